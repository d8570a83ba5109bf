"""A run's progress and failures, shown in place of Snakemake's account of every job."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

_ROUTINE_ERRORS = ("RuleException", "At least one job did not complete", "Exiting because a job")


class JobWatcher(logging.Filter):
    """A filter and not a handler, because Snakemake removes the handlers of its logger."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self._progress = progress
        self._task = progress.add_task("Running jobs", total=None)
        self._tenths_shown = -1
        self.jobs_done = 0
        self.failed_logs: list[Path] = []

    def filter(self, record: logging.LogRecord) -> bool:
        fields = vars(record)
        event = fields.get("event")
        if event == "progress":
            self._advance(fields["done"], fields["total"])
        elif event == "job_error":
            self._note_failure(fields)
        elif event == "group_error":
            for job in fields["job_error_info"]:
                self._note_failure(job)
        elif record.levelno >= logging.WARNING:
            return not any(text in record.getMessage() for text in _ROUTINE_ERRORS)
        return False

    def _advance(self, done: int, total: int) -> None:
        # Snakemake counts the target too, which is no job.
        self.jobs_done, total = min(done, total - 1), total - 1
        self._progress.update(self._task, completed=self.jobs_done, total=total)
        tenths = 10 * self.jobs_done // max(total, 1)
        if not self._progress.console.is_terminal and tenths > self._tenths_shown:
            self._tenths_shown = tenths
            self._progress.console.print(f"{self.jobs_done} of {total} jobs done", highlight=False)

    def _note_failure(self, job: dict[str, Any]) -> None:
        self.failed_logs += [Path(log) for log in job["log"][:1]]


@contextmanager
def watch_jobs() -> Iterator[JobWatcher]:
    console = Console(stderr=True)
    columns = (TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn())
    bar = Progress(
        *columns,
        TimeElapsedColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
    watcher = JobWatcher(bar)
    logger = logging.getLogger("snakemake.logging")
    logger.addFilter(watcher)
    try:
        with bar:
            yield watcher
    finally:
        logger.removeFilter(watcher)
