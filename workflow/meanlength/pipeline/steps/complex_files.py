"""Recording the results that a complex's figures and page show."""

from meanlength.pipeline.job import Job


def use_complex_results(job: Job) -> None:
    job.use_outputs_of("complex_fit", job.key)
    for stock in job.complex_members(job.key):
        job.use_outputs_of("extract", stock)
        job.use_outputs_of("series", stock)
