"""What a run does before its first job: take the workspace, and clear what no longer holds."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from meanlength import home
from meanlength.errors import UserError
from meanlength.files import PARTIAL_SUFFIX
from meanlength.provenance.hashing import code_hash
from meanlength.provenance.records import OUTPUT_FOLDERS, Record, is_output_path, record_path


def lock_workspace(workspace: Path) -> FileLock:
    """The operating system drops this lock when its process dies, so none is ever left over."""
    lock = FileLock(workspace / ".meanlength" / "lock", timeout=0, thread_local=False)
    try:
        lock.acquire()
    except Timeout:
        raise UserError(
            f"{workspace}: this workspace is in use by another run. "
            "Wait for that run to end, or stop it."
        ) from None
    return lock


def remove_results(workspace: Path, records: Iterable[Record]) -> None:
    """Delete only what the records list. Each record goes last, so a kill forgets nothing."""
    for record in records:
        for path in filter(is_output_path, (*record.outputs, record_path(*record.job))):
            file = workspace / path
            if not file.is_dir():
                file.unlink(missing_ok=True)
            with suppress(OSError):  # a folder that still holds anything stays
                for folder in Path(path).parents[:-2]:
                    (workspace / folder).rmdir()


def remove_partial_files(workspace: Path) -> None:
    for folder in OUTPUT_FOLDERS:
        for partial in (workspace / folder).rglob(f".*{PARTIAL_SUFFIX}"):
            partial.unlink(missing_ok=True)


def drop_outdated_bytecode() -> None:
    """Python trusts its bytecode by size and timestamp, and would miss an edit that keeps both."""
    stamp = home.PACKAGE / "__pycache__" / f"code-{code_hash()}"
    if stamp.exists():
        return
    with suppress(OSError):  # an install that cannot be written to cannot be edited either
        for old in (*home.PACKAGE.rglob("__pycache__/*.pyc"), *stamp.parent.glob("code-*")):
            old.unlink(missing_ok=True)
        stamp.parent.mkdir(exist_ok=True)
        stamp.touch()
