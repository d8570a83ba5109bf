"""Makes Snakemake follow content. This is the only module that reaches into Snakemake."""

import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from meanlength.errors import UserError
from meanlength.pipeline import housekeeping
from meanlength.pipeline.server import fork_server
from meanlength.provenance.document import Document
from meanlength.provenance.freshness import Freshness
from meanlength.provenance.plan import Plan
from meanlength.provenance.records import JobName, read_records, record_path
from meanlength.workspace import require_stocks, require_workspace


def step_command() -> str:
    # -P keeps a user's own numpy.py or csv.py in the workspace from being imported.
    return f"{shlex.quote(sys.executable)} -P -m meanlength.pipeline"


def any_of(names: Iterable[str]) -> str:
    return "|".join(map(re.escape, names)) or "(?!)"


@contextmanager
def _without_traceback() -> Iterator[None]:
    try:
        yield
    except (UserError, OSError) as error:
        # Snakemake wraps every Exception in a traceback, and lets only this through.
        raise SystemExit(str(error)) from None


class Run:
    """One invocation of the Snakefile."""

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        self._workspace = Path.cwd()
        self._prepared = False
        self._cleanup = ExitStack()
        self._untouched: set[JobName] = set()
        self._asked: list[JobName] = []
        self._reports = str(config.get("reports")).lower() != "false"
        with _without_traceback():
            self.plan = Plan(self._workspace, config.get("study"), config.get("replicates"))

    def targets(self, wildcards: object) -> list[str]:
        # First clear the results of a workspace whose last stock has been removed.
        self._prepare_once(wildcards)
        if not self.plan.study:
            with _without_traceback():
                require_stocks(self._workspace)
        return [record_path(*job) for job in self.plan.jobs if self._reports or not job.presents]

    def after(self, *rules: str) -> Callable[[Any], list[str]]:
        """A rule's input: the records of the jobs of these rules, for its stock or complex."""

        def records(wildcards: Any) -> list[str]:
            self._prepare_once(wildcards)
            jobs = self.plan.jobs_for(wildcards.get("stock"), wildcards.get("complex"))
            # Snakemake ignores the timestamp of an ancient file.
            return [
                ancient(record_path(*job)) if job in self._untouched else record_path(*job)
                for job in jobs
                if job.rule in rules
            ]

        return records

    def follow_content(self) -> None:
        """Have `_prepare` called as the graph of jobs is built, whatever the target.

        While the Snakefile is read, Snakemake does not yet say whether this is a dry run.
        """
        for rule in self._workflow.rules:
            rule.set_input(self._prepare_once)

    def _prepare_once(self, _wildcards: object) -> list[str]:
        if not self._prepared and self._workflow.is_main_process and self._workflow.dag is not None:
            self._prepared = True
            with _without_traceback():
                self._prepare()
        return []

    def _prepare(self) -> None:
        workflow = self._workflow
        executing = workflow.execution_settings is not None and not workflow.dryrun
        if not self.plan.study:
            require_workspace(self._workspace)
        if executing:
            if workflow.touch:
                raise UserError("--touch does not apply: results follow content, not timestamps.")
            self._lock = housekeeping.lock_workspace(self._workspace)
        self._document = Document(self._workspace)
        records = read_records(self._workspace)
        freshness = Freshness(self._workspace, self.plan, records)
        if freshness.invalid and any(word.startswith("--report") for word in sys.argv):
            raise UserError(
                "Some results are stale, so no report was made. Run the workflow first."
            )
        current = freshness.current()
        workflow.dag.forcefiles.update(
            record_path(*job) for job in self.plan.jobs if job not in current
        )
        # What the user forces must carry through to the jobs after it.
        if not (workflow.dag_settings.forcerun or workflow.dag_settings.forcetargets):
            self._untouched = current
        if executing:
            # The document still knows the files of a job whose own record is lost.
            lost = [
                record
                for job, record in self._document.records.items()
                if job.study == self.plan.study and job not in records
            ]
            invalid = [records[job] for job in freshness.invalid]
            housekeeping.remove_results(self._workspace, [*lost, *invalid])
            housekeeping.remove_partial_files(self._workspace)
            housekeeping.drop_outdated_bytecode()
            self._write_document()

    def started(self) -> None:
        wanted = {str(path) for job in self._workflow.dag.needrun_jobs() for path in job.output}
        self._asked = [job for job in self.plan.jobs if record_path(*job) in wanted]
        with _without_traceback():
            self._write_document()
            if self._workflow.local_exec:
                self._cleanup.enter_context(fork_server())

    def ended(self) -> None:
        self._cleanup.close()
        with _without_traceback():
            self._write_document()

    def _write_document(self) -> None:
        records = read_records(self._workspace)
        # Other work stays owed only while some of it is there, so a study can be given up.
        others = {job.study for job in records} - {self.plan.study}
        owed = [job for job in self._document.unfinished if job.study in others]
        self._document.update(records, [*owed, *self._asked])
