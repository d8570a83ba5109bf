"""Saving plots, with the list of captions that pages read."""

from collections.abc import Iterable

from meanlength.figures.export import png_and_pdf, stamp
from meanlength.figures.style import Plot
from meanlength.outputs.results import FIGURE_LIST
from meanlength.pipeline.job import Job


def save_plots(job: Job, folder: str, plots: Iterable[Plot], simulated: bool) -> None:
    """Write each plot into `folder`, such as reports/figures/stocks/cobia."""
    listed: dict[str, dict[str, str]] = {}
    for plot in plots:
        if plot.name in listed:
            raise ValueError(f"Two figures in {folder} are both called {plot.name}.")
        caption = plot.caption
        if simulated:
            stamp(plot.figure, "SIMULATED DATA")
            caption = f"{caption} Simulated data."
        png, pdf = png_and_pdf(plot.figure)
        job.write_bytes(f"{folder}/{plot.name}.png", png)
        job.write_bytes(f"{folder}/{plot.name}.pdf", pdf)
        listed[plot.name] = {"caption": caption, "alt": plot.alt}
    job.write_json(f"{folder}/{FIGURE_LIST}", listed)
