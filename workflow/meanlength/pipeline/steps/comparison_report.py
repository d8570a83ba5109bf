"""Make the page that compares the stocks."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.notebook import render_report
from meanlength.pipeline.steps.shown import use_comparison


def run(job: Job) -> None:
    split_year = use_comparison(job)
    job.use_outputs_of("comparison_figures")
    render_report(job, "comparison", "reports/index", {"split_year": split_year})
