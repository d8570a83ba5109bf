"""Intervals, Monte Carlo draws, diagnostics and the checklist of one stock."""

from meanlength.diagnostics.case import Case
from meanlength.diagnostics.checks import checklist
from meanlength.diagnostics.evidence import Evidence
from meanlength.diagnostics.intervals import change_year_table, interval_table
from meanlength.diagnostics.monte_carlo import sensitivity
from meanlength.diagnostics.verdict import verdict_table
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_fits
from meanlength.pipeline.steps.stock_files import load_stock
from meanlength.series.lc import LcChoice
from meanlength.status.mortality import stack


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    stock = load_stock(job, job.key)
    job.seeds["uncertainty"] = stock.settings.uncertainty.seed
    case = Case(
        stock,
        LcChoice(**job.read_json(f"{folder}/lc.json")),
        job.read_csv(f"{folder}/series.csv"),
        load_fits(job, job.key, stock.settings),
    )
    evidence = Evidence(case)
    intervals, checks = interval_table(case), checklist(evidence)
    if stock.settings.length_sra is not None:
        checks = stack([checks, job.read_csv(f"{folder}/length_sra/checks.csv")], list(checks))
    peels, paths = evidence.retrospective
    for name, table in {
        "intervals": intervals,
        "checks": checks,
        "verdict": verdict_table(evidence, intervals),
        "robustness": evidence.robustness,
        "diagnostics/draws": evidence.draws,
        "diagnostics/monte_carlo": evidence.draw_summary,
        "diagnostics/sensitivity": sensitivity(evidence.draws),
        "diagnostics/runs": evidence.runs,
        "diagnostics/residual_correlation": evidence.correlation,
        "diagnostics/modal_length": evidence.modal_lengths,
        "diagnostics/z_against_lc": evidence.z_against_lc,
        "diagnostics/change_years": change_year_table(case),
        "diagnostics/peels": peels,
        "diagnostics/peel_paths": paths,
        "diagnostics/mohns_rho": evidence.rho,
    }.items():
        job.write_csv(f"{folder}/{name}.csv", table)
