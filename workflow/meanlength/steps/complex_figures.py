"""Draw one complex's figures."""

from meanlength.complex_results import ComplexResults
from meanlength.figures.complexes import plots
from meanlength.steps.complex_files import use_complex_results
from meanlength.steps.figure_files import save_plots
from meanlength.steps.job import Job


def run(job: Job) -> None:
    use_complex_results(job)
    results = ComplexResults(job.workspace, job.key)
    save_plots(job, results.figure_folder, plots(results), results.any_simulated)
