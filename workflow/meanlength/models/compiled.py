"""The decorator for numba kernels: compiled once for each install, and never stale.

numba judges its cache by the timestamp of a kernel's own file, and misses edits to the kernels
that it calls. So the cache is keyed by the content of the kernel's whole folder. A kernel may
call only kernels of its own folder.

Jobs that compile at once need no lock. numba renames each finished file into place, so they only
repeat each other's work.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast, overload

import numba

from meanlength.models.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
_CONFIG: Any = numba.config  # its settings are made at import, unseen by a type checker


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(**options: Any) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, **options: Any) -> Any:
    """``numba.njit`` with the disk cache. Division by zero gives inf or nan, as in numpy."""

    def decorate(function: Function) -> Function:
        own = Path(function.__code__.co_filename).resolve()
        folder = cache_folder(Path(__file__), *sorted(own.parent.glob("*.py")))
        users_cache, _CONFIG.CACHE_DIR = _CONFIG.CACHE_DIR, str(folder)
        try:
            dispatcher = numba.njit(cache=True, error_model="numpy", **options)(function)
        finally:
            _CONFIG.CACHE_DIR = users_cache
        return cast(Function, dispatcher)

    return decorate if function is None else decorate(function)
