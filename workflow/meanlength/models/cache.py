"""Where compiled code is kept. A folder is named by its source's content, so is never stale."""

import hashlib
import os
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from meanlength import home


@cache
def cache_folder(*sources: Path) -> Path:
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources))
    name = f"kernels-{digest.hexdigest()[:16]}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return _writable(Path(chosen, name))
    try:
        return _writable(home.PACKAGE / "__pycache__" / name)
    except OSError:
        return _writable(user_cache_path("meanlength") / name)


def _writable(folder: Path) -> Path:
    """Found by trying, since `os.access` says yes to every folder on Windows."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "writable").touch()
    return folder
