"""A stock's folder to validated tables."""

from meanlength.inputs.config import CONFIG
from meanlength.inputs.stock import read_stock
from meanlength.steps.job import Job
from meanlength.steps.stock_files import save_stock


def run(job: Job) -> None:
    job.use(CONFIG)
    job.use_stock_folder(job.key)
    stock = read_stock(job.workspace, job.key)
    for path in stock.named_files:
        job.use(path)
    save_stock(job, stock)
