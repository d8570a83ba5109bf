"""ML, MLCR and MLeffort for one stock."""

from meanlength.status.assess import fit_models
from meanlength.steps.fit_files import save_fits
from meanlength.steps.job import Job
from meanlength.steps.stock_files import load_settings


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    settings = load_settings(job, job.key)
    lc = job.read_json(f"{folder}/lc.json")["lc"]
    save_fits(job, job.key, fit_models(job.read_csv(f"{folder}/series.csv"), settings, lc))
