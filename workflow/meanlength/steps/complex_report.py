"""Make one complex's page."""

from meanlength.steps.job import Job
from meanlength.steps.notebook import render_report


def run(job: Job) -> None:
    job.use_outputs_of("complex_fit", job.key)
    job.use_outputs_of("complex_figures", job.key)
    render_report(job, "complex", f"reports/complexes/{job.key}", {"name": job.key})
