"""Every estimator's candidate fits for one stock."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_fit_data, save_fits
from meanlength.status.case import fit_models


def run(job: Job) -> None:
    data = load_fit_data(job, job.key)
    save_fits(job, data, fit_models(data))
