"""Catch curves, Beverton-Holt and LB-SPR for each year of one stock."""

from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_settings


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    settings = load_settings(job, job.key)
    results = estimate_each_year(job.read_csv(f"{folder}/composition.csv"), settings)
    job.write_csv(f"{folder}/equilibrium.csv", results.estimates)
    job.write_csv(f"{folder}/equilibrium_predicted.csv", results.predicted)
    job.write_json(f"{folder}/equilibrium.json", results.summary)
