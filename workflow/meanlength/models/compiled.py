"""The decorator for numba kernels: compiled once for each install, and never stale.

numba judges its cache by the timestamp of a kernel's own file, and misses edits to the kernels
that it calls. So the cache is keyed by the content of the kernel's whole folder. A kernel may
call only kernels of its own folder.

Jobs that compile at once need no lock. numba renames each finished file into place, so they only
repeat each other's work.
"""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba
from platformdirs import user_cache_path

from meanlength import home

Function = TypeVar("Function", bound=Callable[..., Any])
_CONFIG: Any = numba.config  # its settings are made at import, unseen by a type checker


@cache
def _cache_for(source_folder: Path) -> Path:
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for source in sorted(source_folder.glob("*.py")):
        digest.update(source.read_bytes())
    name = f"kernels-{digest.hexdigest()[:16]}"
    if _CONFIG.CACHE_DIR:
        return _writable(Path(_CONFIG.CACHE_DIR, name))
    try:
        return _writable(home.PACKAGE / "__pycache__" / name)
    except OSError:
        return _writable(user_cache_path("meanlength") / name)


def _writable(folder: Path) -> Path:
    """Found by trying, since `os.access` says yes to every folder on Windows."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "writable").touch()
    return folder


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """``numba.njit`` with the disk cache. Division by zero gives inf or nan, as in numpy."""

    def decorate(function: Function) -> Function:
        folder = _cache_for(Path(function.__code__.co_filename).resolve().parent)
        users_cache, _CONFIG.CACHE_DIR = _CONFIG.CACHE_DIR, str(folder)
        try:
            dispatcher = numba.njit(cache=True, error_model="numpy", **options)(function)
        finally:
            _CONFIG.CACHE_DIR = users_cache
        return cast(Function, dispatcher)

    return decorate if function is None else decorate(function)
