"""Draw the figures that compare the stocks."""

import gc
from collections.abc import Iterable, Iterator

from meanlength.figures.comparison import plots
from meanlength.figures.style import Plot
from meanlength.outputs.results import ComparisonResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.pipeline.steps.shown import use_comparison


def _freeing_each(drawn: Iterable[Plot]) -> Iterator[Plot]:
    """With many stocks a figure is large, and only the garbage collector frees it."""
    for plot in drawn:
        gc.collect()
        yield plot


def run(job: Job) -> None:
    results = ComparisonResults(job.workspace, use_comparison(job))
    save_plots(job, results.figure_folder, _freeing_each(plots(results)), results.simulated)
