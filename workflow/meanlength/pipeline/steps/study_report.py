"""Make a study's page."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.notebook import render_report
from meanlength.pipeline.steps.studies import module_name


def run(job: Job) -> None:
    job.use_outputs_of("study_summary", job.key)
    job.use_outputs_of("study_figures", job.key)
    render_report(job, f"study_{module_name(job.key)}", f"reports/studies/{job.key}", {})
