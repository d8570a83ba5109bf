"""Catch curves, Beverton-Holt and LB-SPR for each year of one stock."""

from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.finding import with_codes
from meanlength.outputs.equilibrium import EquilibriumEstimate, PredictedShare
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_settings, save_tables


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    settings = load_settings(job, job.key)
    results = estimate_each_year(job.read_csv(f"{folder}/composition.csv"), settings)
    save_tables(job, {EquilibriumEstimate: results.estimates, PredictedShare: results.predicted})
    job.write_json(f"{folder}/equilibrium.json", with_codes(results.summary))
