"""Make one complex's page."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.complex_files import use_complex_results
from meanlength.pipeline.steps.notebook import render_report


def run(job: Job) -> None:
    use_complex_results(job)
    job.use_outputs_of("complex_figures", job.key)
    render_report(job, "complex", f"reports/complexes/{job.key}", {"name": job.key})
