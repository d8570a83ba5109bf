"""Whether every result of a workspace is intact and current. Nothing here writes."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from meanlength.files import PARTIAL_SUFFIX
from meanlength.provenance import document
from meanlength.provenance.freshness import Finding, Freshness
from meanlength.provenance.records import (
    RECORD_FOLDERS,
    JobName,
    Records,
    read_records,
    record_path,
    study_sizes,
    versions,
)
from meanlength.provenance.subjects import Subjects

# An unrecorded file of such a kind, in a folder that the pipeline fills, passes for a result.
_RESULT_SUFFIXES = (".csv", ".json", ".html", ".ipynb", ".png", ".pdf", ".record")
_RESULT_PLACES = (
    *(f"results/{name}/" for name in ("stocks", "complexes", "comparison", "studies")),
    *(f"reports/{name}/" for name in ("stocks", "complexes", "figures", "studies")),
    *(f"{folder}/" for folder in RECORD_FOLDERS),
    "reports/index.",
)


@dataclass(frozen=True)
class Audit:
    records: Records
    assessed: bool  # false for a workspace that is used only for studies
    studies: dict[str, int]  # with their replicates
    findings: list[Finding]
    notes: list[str]

    @property
    def passed(self) -> bool:
        return not self.findings


def audit(workspace: Path) -> Audit:
    summary = document.Document(workspace)
    on_disk = read_records(workspace)
    records = dict(sorted({**summary.records, **on_disk}.items()))
    jobs = {*records, *summary.unfinished}
    subjects, studies = Subjects(workspace), study_sizes(jobs)
    assessed = not studies or any(job.study is None for job in jobs)
    findings = [
        *_document_findings(workspace, summary, on_disk),
        *Freshness(workspace, records, subjects.include, studies).findings(),
    ]
    # Each run notes what the rules call for, so only a stock added since is unknown to it.
    for job in filter(subjects.include, summary.unfinished - records.keys()):
        findings.append(Finding("missing", _what_it_makes(job), "not made yet"))
    if assessed:
        for stock in subjects.stocks.keys() - {job.key for job in jobs if job.kind == "stock"}:
            findings.append(Finding("missing", f"results/stocks/{stock}", "not made yet"))
    if not records:
        findings.append(Finding("missing", "results", "nothing has been made here"))
    notes = list(_version_notes(records))
    for path in _unrecorded_files(workspace, records):
        if path.endswith(PARTIAL_SUFFIX):
            findings.append(Finding("left over", path, "an interrupted run began to write it"))
        elif _passes_for_a_result(path):
            detail = "it looks like a result, but no job wrote it; move or delete it yourself"
            findings.append(Finding("left over", path, detail))
        else:
            notes.append(f"{path} was not written by the pipeline, and is not audited.")
    return Audit(records, assessed, studies, sorted(set(findings)), notes)


def _passes_for_a_result(path: str) -> bool:
    hidden = "/." in path  # such as the checkpoint that Jupyter saves of a report
    return path.startswith(_RESULT_PLACES) and path.endswith(_RESULT_SUFFIXES) and not hidden


def _document_findings(
    workspace: Path, summary: document.Document, on_disk: Records
) -> Iterator[Finding]:
    if not summary.intact:
        if (workspace / document.PATH).exists():
            yield Finding("edited", document.PATH, "it does not match its own checksum")
        else:
            yield Finding("missing", document.PATH, "no run has written it")
        return
    for job in summary.records.keys() - on_disk.keys():
        path = record_path(*job)
        yield Finding(
            "edited" if (workspace / path).exists() else "missing", path, "a job's record"
        )
    if any(summary.records.get(job) != record for job, record in on_disk.items()):
        yield Finding("stale", document.PATH, "a run was interrupted, or is still going")


def _what_it_makes(job: JobName) -> str:
    return f"the results of rule {job.rule}" + (f" for {job.key}" if job.key else "")


def _unrecorded_files(workspace: Path, records: Records) -> list[str]:
    known = {document.PATH, *(path for record in records.values() for path in record.files)}
    known |= {"results/README.md", "reports/README.md"}
    found = (
        path.relative_to(workspace).as_posix()
        for folder in ("results", "reports")
        for path in (workspace / folder).rglob("*")
        if path.is_file()
    )
    return sorted(set(found) - known)


def _version_notes(records: Records) -> Iterator[str]:
    used = {item for record in records.values() for item in record.versions.items()}
    now = versions()
    for name, version in sorted(used):
        if now.get(name) != version:
            yield (
                f"Some results were made with {name} {version}. The installed version is "
                f"{now.get(name)}."
            )
