"""Hashes of files, and writes that leave either the whole new file or none of it."""

import hashlib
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


def relative_path(path: str | Path, start: Path) -> str:
    """With forward slashes on every system. A path on another drive stays absolute."""
    try:
        path = os.path.relpath(path, start)
    except ValueError:
        path = os.path.normpath(path)
    return path.replace(os.path.sep, "/")


def hash_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def hash_file(path: Path) -> str | None:
    """The SHA-256 of a file, or None where there is no file to read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError):
        return None
