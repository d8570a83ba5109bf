"""A stock's folder to validated tables."""

from meanlength.inputs.config import CONFIG, MISNAMED_CONFIG
from meanlength.inputs.stock import read_stock
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import save_stock


def run(job: Job) -> None:
    job.use(CONFIG)
    job.use(MISNAMED_CONFIG)
    job.use_stock_folder(job.key)
    save_stock(job, read_stock(job.workspace, job.key, record=job.use))
