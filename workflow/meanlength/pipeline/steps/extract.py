"""A stock's folder to validated tables."""

from meanlength.inputs.settings.config import CONFIG, MISNAMED_CONFIG
from meanlength.inputs.stock import read_stock
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import save_stock
from meanlength.provenance import sources
from meanlength.workspace import job_key, require_usable_names, stock_ids


def run(job: Job) -> None:
    for stock_id in stock_ids(job.workspace):
        if job_key(stock_id) == job.key:
            require_usable_names(job.workspace, stock_id)
    job.use(CONFIG)
    job.use(MISNAMED_CONFIG)
    job.use_stock_folder(job.key)
    # While these values stay the same, an edit of their files refits nothing.
    job.use_values(sources.SHARED_VALUES)
    job.use_values(sources.stock_values(job.key))
    save_stock(job, read_stock(job.workspace, job.key, record=job.use))
