"""Draw one complex's figures."""

from meanlength.figures.complexes import plots
from meanlength.outputs.complexes import ComplexResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.complex_files import use_complex_results
from meanlength.pipeline.steps.figure_files import save_plots


def run(job: Job) -> None:
    use_complex_results(job)
    results = ComplexResults(job.workspace, job.key)
    save_plots(job, results.figure_folder, plots(results), results.any_simulated)
