"""Saving plots, with the list of captions that pages read."""

from collections.abc import Iterable

from meanlength.figures.export import file_bytes, stamp
from meanlength.figures.style import Plot
from meanlength.outputs.results import FIGURE_LIST
from meanlength.pipeline.job import Job
from meanlength.provenance.sources import FIGURE_VALUES, figure_formats


def save_plots(job: Job, folder: str, plots: Iterable[Plot], simulated: bool) -> None:
    """Write each plot into `folder`, such as reports/figures/stocks/cobia."""
    job.use_values(FIGURE_VALUES)
    formats = figure_formats(job.workspace)
    listed: dict[str, dict[str, object]] = {}
    for plot in plots:
        if plot.name in listed:
            raise ValueError(f"Two figures in {folder} are both called {plot.name}.")
        caption = plot.caption
        if simulated:
            stamp(plot.figure, "SIMULATED DATA")
            caption = f"{caption} Simulated data."
        for suffix in formats:
            job.write_bytes(f"{folder}/{plot.name}.{suffix}", file_bytes(plot.figure, suffix))
        listed[plot.name] = {"caption": caption, "alt": plot.alt, "formats": formats}
    job.write_json(f"{folder}/{FIGURE_LIST}", listed)
