"""Draw one complex's figures."""

from meanlength.steps.figure_files import save_plots
from meanlength.steps.job import Job


def run(job: Job) -> None:
    job.use_outputs_of("complex_fit", job.key)
    save_plots(job, f"reports/figures/complexes/{job.key}", [], False)
