"""Which recorded jobs still hold, judged by content alone. The run and the audit share this."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

from meanlength.finding import Finding
from meanlength.provenance import code, sources
from meanlength.provenance.records import JobName, Record, Records, is_output_path

Kind = Literal["changed", "edited", "missing", "stale", "left over"]


class Flaw(NamedTuple):
    """What the audit says of one file."""

    kind: Kind
    path: str
    detail: Finding


class Fault(NamedTuple):
    job: JobName  # where it arose, which may be upstream of the job that it spoils
    reason: Finding

    @property
    def is_rewording(self) -> bool:
        """The job runs again to record an edited file. Its results will be the same."""
        return self.reason.code == "settings_only_reworded"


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
        own = [
            Fault(job, why) for job, record in records.items() if (why := self._own_reason(record))
        ]
        self.faults = {fault.job: fault for fault in own if not fault.is_rewording}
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

    def _own_reason(self, record: Record) -> Finding | None:
        job = record.job
        if not self._wanted(job):
            return Finding("job_unwanted", "nothing asks for it any more")
        changed = self._changed_inputs(record)
        reworded = set(map(sources.settings_file, record.inputs))
        reworded -= set(map(sources.settings_file, changed))
        for source in changed:
            if source not in reworded:
                text = f"{sources.describe(source)} has changed"
                return Finding("job_input_changed", text, source=source)
        if record.code != code.rule_hash(job.rule):
            files = code.changed_files(self._workspace, job.rule, record.code)
            where = files[0] if files else f"rule {job.rule}"
            return Finding("job_code_changed", f"the code has changed in {where}", where=where)
        size = record.settings.get("replicates")
        if size and size["value"] != self._replicates.get(job.key):
            return Finding("job_replicates_changed", "the number of replicates has changed")
        for path, digest in record.inputs.items():
            if digest and is_output_path(path) and path not in self._recorded:
                return Finding("job_input_unrecorded", f"{path} has no record", source=path)
        for path, digest in record.outputs.items():
            if self._hash(path) != digest:
                return Finding("job_output_damaged", f"{path} is not as it was written", path=path)
        if changed:
            text = f"{changed[0]} was edited without changing a setting of the stock"
            return Finding("settings_only_reworded", text, source=changed[0])
        return None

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

    def flaws(self) -> Iterator[Flaw]:
        for job, fault in self.faults.items():
            record = self._records[job]
            for source in self._changed_inputs(record):
                named_already = sources.settings_file(source) in record.inputs
                if not is_output_path(source) and not named_already:
                    yield self._changed_input(source, record.inputs[source])
            own_damage = fault.reason.code == "job_output_damaged" and fault.job == job
            for path, digest in record.outputs.items():
                now = self._hash(path)
                if not self._wanted(job):
                    if now:
                        yield Flaw("left over", path, fault.reason)
                elif now is None:
                    yield Flaw("missing", path, Finding("result_deleted", "deleted"))
                elif now != digest:
                    edited = Finding("result_edited", "its content is not what was written")
                    yield Flaw("edited", path, edited)
                elif not own_damage:  # which leaves the job's other files as good as they were
                    yield Flaw("stale", path, fault.reason)

    def _changed_input(self, path: str, recorded: str | None) -> Flaw:
        how = "added" if recorded is None else "edited" if self._hash(path) else "removed"
        detail = Finding("raw_input_changed", f"{how} since the last run", how=how)
        return Flaw("changed", sources.describe(path), detail)
