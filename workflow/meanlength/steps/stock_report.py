"""Make one stock's page."""

from meanlength.steps.job import Job
from meanlength.steps.notebook import render_report
from meanlength.steps.shown import use_stock_results


def run(job: Job) -> None:
    use_stock_results(job, job.key)
    job.use_outputs_of("stock_figures", job.key)
    render_report(job, "stock", f"reports/stocks/{job.key}", {"stock": job.key})
