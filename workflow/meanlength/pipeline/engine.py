"""Makes Snakemake follow content: what the rules call, and what a run does first and last.

A run deletes the old outputs of its jobs first, so that a job that fails leaves no stale file.
The rules have no `conda:` lines, because every job runs in the Python that runs Snakemake.
"""

import atexit
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, ClassVar

from snakemake.io import ancient

from meanlength.errors import UserError
from meanlength.inputs.settings.config import CONFIG
from meanlength.pipeline import housekeeping, signals, undocumented
from meanlength.pipeline.plan import Plan
from meanlength.pipeline.server import fork_server
from meanlength.pipeline.state import State
from meanlength.provenance.code import keep_file_lists
from meanlength.provenance.lineage import raw_inputs
from meanlength.provenance.records import JobName, is_output_path
from meanlength.workspace import (
    misread_part,
    require_drive_letter,
    require_stocks,
    require_workspace,
    stock_file_names,
)

# -P keeps a user's own numpy.py or csv.py in the workspace from being imported.
STEP = (sys.executable, "-P", "-m", "meanlength.pipeline")
InputFunction = Callable[[Any], list[str]]


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except (UserError, OSError) as error:
        # Snakemake wraps every Exception in a traceback, and lets only this through.
        raise SystemExit(str(error)) from None


class Run:
    """One invocation of the Snakefile."""

    latest: ClassVar["Run | None"] = None  # for the command, which runs Snakemake in its process

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        self._workspace = Path.cwd()
        self._submitted = undocumented.is_submitted_job(workflow)
        self._cleanup = ExitStack()
        self._signal = cache(partial(signals.signal, self._workspace))
        # Snakemake asks again after the stale records are deleted, and needs the same answer.
        self._spoils_later_jobs = cache(lambda job: self.state.spoils_later_jobs(job))
        self._in_graph: set[JobName] = set()
        self._default_target = False
        self._on_sigterm = signal.getsignal(signal.SIGTERM)
        self._started: set[JobName] | None = None
        with _without_traceback():
            require_drive_letter(self._workspace)
            self.plan = Plan(self._workspace, config)
            if not self.plan.study:
                require_workspace(self._workspace)
        if not self._submitted:
            Run.latest = self
            # Snakemake calls no handler when it finds nothing to do.
            atexit.register(self._name_what_stays_stale)

    @cached_property
    def state(self) -> State:
        with _without_traceback():
            return State(self._workspace, self.plan)

    def targets(self, _wildcards: object) -> list[str]:
        self._default_target = True
        with _without_traceback():
            untidy = self.state.is_untidy()
            # The results of the last stock are cleared before its absence is refused.
            if not self.plan.study and (self.plan.stocks or not untidy):
                require_stocks(self._workspace)
            return self.plan.targets() + ([self._signal("it is time to tidy up")] if untidy else [])

    def by_content(self, rule: str, *inputs: Iterable[str] | InputFunction) -> list[Any]:
        """A rule's inputs. Their timestamps are ignored, and the job runs if it is stale."""

        def triggers(wildcards: Any) -> list[str]:
            if self._submitted:
                return []
            with _without_traceback():
                return self._triggers(self.plan.job(rule, wildcards))

        return [triggers, *map(ancient, inputs)]

    def _triggers(self, job: JobName) -> list[str]:
        if job not in self.plan.jobs:
            hint = f"Add --config study={job.study}." if job.study else "Check the file's path."
            raise UserError(f"This workspace has no job {job.rule} for {job.key!r}. {hint}")
        self._in_graph.add(job)
        if job in self.state.faults:
            return [self._signal(self.state.faults[job].reason)]
        if job in self.state.records:
            return self.state.earlier_records(job)
        # In a new workspace there is no old file that Snakemake could take for a result.
        return [] if self.state.is_new else [self._signal("some results have no record yet")]

    def group_of_extract(self, wildcards: Any) -> str | None:
        """Snakemake refuses a group whose first and last jobs run without those between them."""
        job = JobName("extract", wildcards.stock)
        return "stock" if self._submitted or self._spoils_later_jobs(job) else None

    def raw_files(self, wildcards: Any) -> list[str]:
        """A stock's folder, the config, and any other file that the stock was last read from."""
        stock = wildcards.stock
        paths = [f"stocks/{stock}/{name}" for name in stock_file_names(self._workspace, stock)]
        if not self._submitted and (last := self.state.records.get(JobName("extract", stock))):
            paths += [path for path in raw_inputs([last]) if not is_output_path(path)]
        return list(filter(self._can_be_declared, dict.fromkeys([*paths, CONFIG])))

    def _can_be_declared(self, path: str) -> bool:
        """Snakemake fails on some names and on a future date. The record still has the file."""
        file = self._workspace / path
        with suppress(OSError):
            return not misread_part(path) and file.stat().st_mtime <= time.time()
        return False

    def labels(self, content: str) -> Callable[[Any], dict[str, str]]:
        """For `report()`. Snakemake calls this only as it makes its report."""

        def labels_if_current(_wildcards: object) -> dict[str, str]:
            if self._in_graph & self.state.faults.keys():
                sys.exit("Some results are stale, so no report was made. Run the workflow first.")
            return {"content": content}

        return labels_if_current

    def started(self) -> None:
        if callable(self._on_sigterm):  # the command's handler, which Snakemake has just replaced
            with suppress(ValueError):  # only the main thread may set one
                signal.signal(signal.SIGTERM, self._on_sigterm)
        with _without_traceback():
            if undocumented.only_touches(self._workflow):
                raise UserError(
                    "--touch does not apply. Results are remade when the content of a file "
                    "changes, and timestamps are not used."
                )
            self._cleanup.enter_context(housekeeping.workspace_lock(self._workspace))
            outputs = undocumented.outputs_to_be_made(self._workflow)
            self._started = {job for job, path in self.plan.jobs.items() if path in outputs}
            self.state.clear_for(self._started, self._default_target)
            if not self.plan.study:
                require_stocks(self._workspace)
            housekeeping.drop_outdated_bytecode()
            keep_file_lists(self._workspace, {job.rule for job in self._started})
            if undocumented.runs_jobs_here(self._workflow):
                self._cleanup.enter_context(fork_server())

    def ended(self) -> None:
        with self._cleanup, _without_traceback():
            self.state.take_in(self._started or set())
            signals.clear(self._workspace)
            self._signal.cache_clear()

    def _name_what_stays_stale(self) -> None:
        with suppress(SystemExit, OSError):  # whatever is wrong has been said already
            # A dry run has shown the jobs of its graph, each with its reason.
            shown = self._in_graph if self._started is None else set()
            for line in self.state.describe_stale(but=shown):
                print(line, file=sys.stderr)
