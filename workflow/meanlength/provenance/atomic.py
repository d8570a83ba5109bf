"""Writes that leave either the whole new file or none of it."""

import os
from collections.abc import Mapping
from pathlib import Path

PARTIAL_SUFFIX = ".meanlength-partial"


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file aside, and only then move them into place, in order."""
    partials = {
        path: path.with_name(f".{os.getpid()}-{number}{PARTIAL_SUFFIX}")
        for number, path in enumerate(contents)
    }
    try:
        for path, partial in partials.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(contents[path])
        for path, partial in partials.items():
            partial.replace(path)
    finally:
        for partial in partials.values():
            partial.unlink(missing_ok=True)
