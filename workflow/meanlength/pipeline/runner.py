"""Running one job in this process, in the current workspace."""

import errno
import io
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from meanlength.errors import UserError
from meanlength.pipeline.client import ADDRESS_VARIABLE
from meanlength.pipeline.job import Job
from meanlength.startup import collect_garbage_seldom

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def prepare_process() -> None:
    # With more threads the order of a sum, and so its last digits, would follow the core count.
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    # JAX would hand each small gradient to a pool of threads, which costs more than it saves.
    os.environ |= {"PJRT_NPROC": "1", "JAX_CPU_ENABLE_ASYNC_DISPATCH": "0", "JAX_PLATFORMS": "cpu"}
    collect_garbage_seldom()
    if isinstance(sys.stderr, io.TextIOWrapper):  # the job's log
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")


def run_job(rule: str, key: str = "", *arguments: str) -> None:
    # A job that is stopped cannot clear its temporary files, but the run removes this folder.
    if (address := os.environ.get(ADDRESS_VARIABLE)) and Path(address).exists():
        tempfile.tempdir = str(Path(address).parent)
    job = Job(Path.cwd(), rule, key)
    try:
        import_module(f"meanlength.pipeline.steps.{rule}").run(job, *arguments)
        job.commit()
    except UserError as error:
        sys.exit(str(error))
    except OSError as error:
        if error.errno in _NO_ROOM:
            sys.exit(f"The results cannot be written: {error.strerror}. Free space and run again.")
        if isinstance(error, PermissionError):
            sys.exit(
                f"{error.filename2 or error.filename}: {error.strerror}. Close any program that "
                "has this file open, or change its permissions. Then run again."
            )
        raise
