"""ML, MLCR and MLeffort for one stock."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import save_fits
from meanlength.pipeline.steps.stock_files import load_settings
from meanlength.status.assess import fit_models


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    settings = load_settings(job, job.key)
    lc = job.read_json(f"{folder}/lc.json")["lc"]
    save_fits(job, job.key, fit_models(job.read_csv(f"{folder}/series.csv"), settings, lc))
