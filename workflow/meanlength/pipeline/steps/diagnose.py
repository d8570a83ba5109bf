"""Intervals, Monte Carlo draws, diagnostics and the checklist of one stock."""

from meanlength.diagnostics.checks import checklist
from meanlength.diagnostics.evidence import Evidence
from meanlength.diagnostics.intervals import change_year_table, interval_table
from meanlength.diagnostics.monte_carlo import sensitivity
from meanlength.diagnostics.verdict import verdict_table
from meanlength.outputs import diagnostics as rows
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_case
from meanlength.pipeline.steps.stock_files import save_tables


def run(job: Job) -> None:
    folder, case = f"results/stocks/{job.key}", load_case(job)
    job.seeds["uncertainty"] = case.settings.uncertainty.seed
    evidence = Evidence(case)
    intervals, checks = interval_table(case), checklist(evidence)
    if case.settings.length_sra is not None:
        others = job.read_csv(f"{folder}/length_sra/checks.csv")
        checks = rows.Check.table([*rows.Check.rows(checks), *rows.Check.rows(others)])
    peels, paths = evidence.retrospective
    save_tables(
        job,
        {
            rows.Estimate: intervals,
            rows.Check: checks,
            rows.Verdict: verdict_table(evidence, intervals),
            rows.Robustness: evidence.robustness,
            rows.Draw: evidence.draws,
            rows.DrawSummary: evidence.draw_summary,
            rows.Sensitivity: sensitivity(evidence.draws),
            rows.ResidualRuns: evidence.runs,
            rows.ResidualCorrelation: evidence.correlation,
            rows.ModalLength: evidence.modal_lengths,
            rows.Rung: evidence.z_against_lc,
            rows.ChangeYearProfile: change_year_table(case),
            rows.Peel: peels,
            rows.PeelPath: paths,
            rows.MohnsRho: evidence.rho,
        },
    )
