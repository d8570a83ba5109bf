"""Recording the results that a figure or a page shows."""

from meanlength.pipeline.job import Job
from meanlength.provenance.plan import STOCK_RULES


def use_stock_results(job: Job, stock_id: str) -> None:
    for rule in STOCK_RULES:
        job.use_outputs_of(rule, stock_id)
    if job.read_json(f"results/stocks/{stock_id}/data/stock.json")["settings"]["length_sra"]:
        job.use_outputs_of("length_sra", stock_id)


def use_comparison(job: Job) -> int:
    """Record the comparison and every stock in it. Gives the year that splits its periods."""
    from meanlength.inputs.config import CONFIG, read_workspace_settings

    job.use_outputs_of("compare")
    for stock_id in job.stock_ids():
        use_stock_results(job, stock_id)
    job.use(CONFIG)
    return read_workspace_settings(job.workspace).comparison.split_year
