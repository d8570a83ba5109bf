"""Content hashes of the code."""

import os
from functools import cache
from pathlib import Path

from meanlength import home
from meanlength.files import hash_bytes, hash_file

# Code that only shows results, so that editing it refits nothing.
_PRESENTATION = ("meanlength/figures/", "meanlength/reports/", "workflow/notebooks/")


@cache
def code_files() -> dict[str, Path]:
    """The workflow's files, under names that are the same in a checkout and in a wheel."""
    files = {"Snakefile": home.SNAKEFILE}
    for base, folder in (
        (home.PACKAGE.parent, home.PACKAGE),
        (home.ROOT, home.ROOT / "workflow" / "rules"),
        (home.ROOT, home.NOTEBOOKS),
    ):
        for parent, folders, names in os.walk(folder):
            folders[:] = [name for name in folders if name not in ("__pycache__", "bundled")]
            for name in names:
                if not name.startswith(".") and not name.endswith("~"):
                    path = Path(parent, name)
                    files[path.relative_to(base).as_posix()] = path
    return dict(sorted(files.items()))


@cache
def code_hash(with_presentation: bool = True) -> str:
    lines = (
        f"{name} {hash_file(path)}\n"
        for name, path in code_files().items()
        if with_presentation or not name.startswith(_PRESENTATION)
    )
    return hash_bytes("".join(lines).encode())
