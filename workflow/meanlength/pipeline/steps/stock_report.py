"""Make one stock's page."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.notebook import render_report
from meanlength.pipeline.steps.shown import use_stock_results


def run(job: Job) -> None:
    use_stock_results(job, job.key)
    job.use_outputs_of("stock_figures", job.key)
    render_report(job, "stock", f"reports/stocks/{job.key}", {"stock": job.key})
