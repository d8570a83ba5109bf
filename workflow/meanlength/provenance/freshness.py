"""Which recorded jobs still hold, judged by content alone. The run and the audit share this."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from enum import Enum
from functools import cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

from meanlength.provenance import code, sources
from meanlength.provenance.records import JobName, Record, Records, is_output_path

Kind = Literal["changed", "edited", "missing", "stale", "left over"]


class Finding(NamedTuple):
    kind: Kind
    path: str
    detail: str


class Cause(Enum):
    UNWANTED = "nothing asks for it any more"
    INPUT = "{} has changed"
    CODE = "the code has changed in {}"
    SIZE = "the number of replicates has changed"
    UNRECORDED = "{} has no record"
    DAMAGED = "{} is not as it was written"
    # The job runs again to record the new file. Its results will be the same.
    REWORDED = "{} was edited without changing a setting of the stock"


class Fault(NamedTuple):
    job: JobName  # where it arose, which may be upstream of the job that it spoils
    cause: Cause
    what: str = ""

    def __str__(self) -> str:
        return self.cause.value.format(self.what)


class Freshness:
    """`replicates` gives the size that each study should have."""

    def __init__(
        self,
        workspace: Path,
        records: Records,
        wanted: Callable[[JobName], bool],
        replicates: Mapping[str, int],
    ) -> None:
        self._workspace = workspace
        self._records = records
        self._wanted = wanted
        self._replicates = replicates
        self._hash = cache(partial(sources.current_hash, workspace))
        self._recorded = {path for record in records.values() for path in record.files}
        self._readers: dict[str, list[JobName]] = defaultdict(list)
        for job, record in records.items():
            for path in record.inputs:
                self._readers[path].append(job)
        own = [fault for record in records.values() if (fault := self._own_fault(record))]
        self.faults = {fault.job: fault for fault in own if fault.cause is not Cause.REWORDED}
        self._spread(list(self.faults))
        self._spread_rewording([fault for fault in own if fault.job not in self.faults])

    def _changed_inputs(self, record: Record) -> list[str]:
        def changed(source: str) -> bool:
            # Values are parsed only if their file has changed, which keeps an idle run quick.
            file = sources.settings_file(source)
            if file is not None and file in record.inputs and not changed(file):
                return False
            return self._hash(source) != record.inputs[source]

        return list(filter(changed, record.inputs))

    def _own_fault(self, record: Record) -> Fault | None:
        job = record.job
        if not self._wanted(job):
            return Fault(job, Cause.UNWANTED)
        changed = self._changed_inputs(record)
        reworded = set(map(sources.settings_file, record.inputs))
        reworded -= set(map(sources.settings_file, changed))
        for source in changed:
            if source not in reworded:
                return Fault(job, Cause.INPUT, sources.describe(source))
        if record.code != code.rule_hash(job.rule):
            files = code.changed_files(self._workspace, job.rule, record.code)
            return Fault(job, Cause.CODE, files[0] if files else f"rule {job.rule}")
        size = record.settings.get("replicates")
        if size and size["value"] != self._replicates.get(job.key):
            return Fault(job, Cause.SIZE)
        for path, digest in record.inputs.items():
            if digest and is_output_path(path) and path not in self._recorded:
                return Fault(job, Cause.UNRECORDED, path)
        for path, digest in record.outputs.items():
            if self._hash(path) != digest:
                return Fault(job, Cause.DAMAGED, path)
        return Fault(job, Cause.REWORDED, changed[0]) if changed else None

    def _spread(self, queue: list[JobName]) -> None:
        for job in queue:
            for path in self._records[job].files:
                for reader in self._readers[path]:
                    if reader not in self.faults:
                        self.faults[reader] = self.faults[job]
                        queue.append(reader)

    def _spread_rewording(self, faults: list[Fault]) -> None:
        """It reaches only the pages, which read the record to show the hashes of the raw files."""
        self.faults |= {fault.job: fault for fault in faults}
        pages = {
            page: fault
            for fault in faults
            for page in self._readers[self._records[fault.job].path]
            if page not in self.faults
        }
        self.faults |= pages
        self._spread(list(pages))

    def findings(self) -> Iterator[Finding]:
        for job, fault in self.faults.items():
            record = self._records[job]
            for source in self._changed_inputs(record):
                named_already = sources.settings_file(source) in record.inputs
                if not is_output_path(source) and not named_already:
                    yield self._input_finding(source, record.inputs[source])
            only_a_sibling_is_damaged = fault.cause is Cause.DAMAGED and fault.job == job
            for path, digest in record.outputs.items():
                now = self._hash(path)
                if not self._wanted(job):
                    if now:
                        yield Finding("left over", path, str(fault))
                elif now is None:
                    yield Finding("missing", path, "deleted")
                elif now != digest:
                    yield Finding("edited", path, "its content is not what was written")
                elif not only_a_sibling_is_damaged:
                    yield Finding("stale", path, str(fault))

    def _input_finding(self, path: str, recorded: str | None) -> Finding:
        how = "added" if recorded is None else "edited" if self._hash(path) else "removed"
        return Finding("changed", sources.describe(path), f"{how} since the last run")
