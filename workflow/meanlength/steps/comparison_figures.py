"""Draw the figures that compare the stocks."""

from meanlength.figures.comparison import plots
from meanlength.steps.figure_files import save_plots
from meanlength.steps.job import Job
from meanlength.steps.shown import use_comparison
from meanlength.stock_results import ComparisonResults


def run(job: Job) -> None:
    results = ComparisonResults(job.workspace, use_comparison(job))
    save_plots(job, results.figure_folder, plots(results), results.simulated)
