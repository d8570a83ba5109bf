"""Which recorded jobs still hold, judged by content alone. The run and the audit share this."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

from meanlength.provenance import sources
from meanlength.provenance.plan import Plan
from meanlength.provenance.records import JobName, Record, Records, is_output_path, producers

Kind = Literal["changed", "edited", "missing", "stale", "left over"]


class Finding(NamedTuple):
    kind: Kind
    path: str
    detail: str


class Freshness:
    """The state of the records that belong to a plan: the assessment's, or one study's."""

    def __init__(self, workspace: Path, plan: Plan, records: Records) -> None:
        self._plan = plan
        self._planned = set(plan.jobs)
        self._hash = cache(partial(sources.current_hash, workspace))
        self.records = {job: record for job, record in records.items() if job.study == plan.study}
        self._producers = producers(self.records)
        # Each job that no longer holds, with the reason.
        self.invalid: dict[JobName, str] = {}
        for job, record in self.records.items():
            if reason := self._own_fault(record):
                self.invalid[job] = reason
        self._spread()

    def _changed_inputs(self, record: Record) -> list[str]:
        return [path for path, digest in record.inputs.items() if self._hash(path) != digest]

    def _own_fault(self, record: Record) -> str | None:
        if record.job not in self._planned:
            return "nothing asks for it any more"
        if changed := self._changed_inputs(record):
            return f"{sources.describe(changed[0])} has changed"
        if record.code != record.job.code:
            return "the code has changed"
        size = record.settings.get("replicates")
        if size and size["value"] != self._plan.replicates:
            return "the number of replicates has changed"
        for path, digest in record.inputs.items():
            if digest and is_output_path(path) and path not in self._producers:
                return f"{path} has no record"
        for path, digest in record.outputs.items():
            if self._hash(path) != digest:
                return f"{path} is not as it was written"
        return None

    def _spread(self) -> None:
        readers = defaultdict(list)
        for job, record in self.records.items():
            for path in record.inputs:
                readers[path].append(job)
        queue = list(self.invalid)
        for job in queue:
            for path in self.records[job].outputs:
                for reader in readers[path]:
                    if reader not in self.invalid:
                        self.invalid[reader] = self.invalid[job]
                        queue.append(reader)

    def current(self) -> set[JobName]:
        return self.records.keys() - self.invalid.keys()

    def findings(self) -> Iterator[Finding]:
        for job, reason in self.invalid.items():
            record = self.records[job]
            for path in self._changed_inputs(record):
                if not is_output_path(path):
                    yield self._input_finding(path, record.inputs[path])
            for path, digest in record.outputs.items():
                now = self._hash(path)
                if job not in self._planned:
                    if now:
                        yield Finding("left over", path, reason)
                elif now is None:
                    yield Finding("missing", path, "deleted")
                elif now != digest:
                    yield Finding("edited", path, "its content is not what was written")
                elif not self._only_a_sibling_is_damaged(record, reason):
                    yield Finding("stale", path, reason)

    @staticmethod
    def _only_a_sibling_is_damaged(record: Record, reason: str) -> bool:
        return reason.removesuffix(" is not as it was written") in record.outputs

    def _input_finding(self, path: str, recorded: str | None) -> Finding:
        how = "added" if recorded is None else "edited" if self._hash(path) else "removed"
        return Finding("changed", sources.describe(path), f"{how} since the last run")
