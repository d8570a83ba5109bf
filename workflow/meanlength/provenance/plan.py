"""The jobs that a workspace calls for, as it stands now."""

from collections.abc import Iterable
from pathlib import Path

from meanlength.errors import UserError
from meanlength.inputs.outline import outline
from meanlength.provenance.records import JobName
from meanlength.simulation.study_sizes import STUDIES, chunk_names
from meanlength.workspace import stock_ids

STOCK_RULES = ("extract", "series", "fit", "status", "diagnose", "equilibrium")


def _complex_jobs(name: str) -> list[JobName]:
    return [JobName(f"complex_{stage}", name) for stage in ("fit", "figures", "report")]


def _study_jobs(study: str, replicates: int) -> list[JobName]:
    return [
        *(JobName("study_chunk", f"{study}/{chunk}") for chunk in chunk_names(study, replicates)),
        *(JobName(rule, study) for rule in ("study_summary", "study_figures", "study_report")),
    ]


def study_replicates(study: str, replicates: object = None) -> int:
    if study not in STUDIES:
        raise UserError(f"There is no study {study!r}. Choose one of: {', '.join(STUDIES)}.")
    if replicates is None:
        return STUDIES[study].replicates
    if not isinstance(replicates, int) or replicates < 1:
        raise UserError(f"replicates must be a whole number from 1 up, not {replicates!r}.")
    return replicates


def study_sizes(*job_lists: Iterable[JobName]) -> dict[str, int]:
    """The replicates that each study among these jobs was asked for: where its last chunk stops."""
    sizes: dict[str, int] = {}
    for job in (job for jobs in job_lists for job in jobs if job.study):
        stop = int(job.key.rpartition("-")[2]) if job.rule == "study_chunk" else 1
        sizes[str(job.study)] = max(sizes.get(str(job.study), 1), stop)
    return sizes


class Plan:
    """Either the assessment of every stock or, where one is named, a study."""

    def __init__(self, workspace: Path, study: str | None = None, replicates: object = None):
        self.study = study
        self.replicates = study_replicates(study, replicates) if study else 0
        self.stocks = [] if study else stock_ids(workspace)
        self._outlines = {stock: outline(workspace / "stocks" / stock) for stock in self.stocks}
        self.complexes: dict[str, list[str]] = {}
        for stock, found in self._outlines.items():
            if found.complex:
                self.complexes.setdefault(found.complex, []).append(stock)
        self.jobs = _study_jobs(study, self.replicates) if study else self._assessment_jobs()

    def _stock_jobs(self, stock: str) -> list[JobName]:
        found = self._outlines[stock]
        rules = [*STOCK_RULES, *(["length_sra"] if found.length_sra else [])]
        return [
            *(JobName("fetch", sha256) for _, sha256 in found.pinned),
            *(JobName(rule, stock) for rule in (*rules, "stock_figures", "stock_report")),
        ]

    def _assessment_jobs(self) -> list[JobName]:
        jobs = [job for stock in self.stocks for job in self._stock_jobs(stock)]
        jobs += [job for name in self.complexes for job in _complex_jobs(name)]
        if self.stocks:
            jobs += map(JobName, ("compare", "comparison_figures", "comparison_report"))
        return list(dict.fromkeys(jobs))

    def jobs_for(self, stock: str | None, complex_name: str | None) -> list[JobName]:
        """The jobs that concern one stock, or one complex and its stocks, or else all of them."""
        if stock is not None:
            return self._stock_jobs(stock)
        if complex_name is None:
            return self.jobs
        members = (job for stock in self.complexes[complex_name] for job in self._stock_jobs(stock))
        return [*members, *_complex_jobs(complex_name)]
