"""Draw the figures that compare the stocks."""

from meanlength.figures.comparison import plots
from meanlength.outputs.results import ComparisonResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.pipeline.steps.shown import use_comparison


def run(job: Job) -> None:
    results = ComparisonResults(job.workspace, use_comparison(job))
    save_plots(job, results.figure_folder, plots(results), results.simulated)
