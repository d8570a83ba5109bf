"""The fleets of the catch-and-length model: what each one selects, and its share of the fishing."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from meanlength.figures.grid import panel_grid
from meanlength.figures.sheets import drawable
from meanlength.figures.style import GREY, INK, PALETTE, Plot, shared_legend, year_axis
from meanlength.models.catch_length import CatchLengthFit

_SURVEY_STYLES = ((INK, "--"), (INK, ":"), (GREY, "-."))
_LEGEND_COLUMNS, _NAME_INCHES = 3, 1.75
_THINNEST_NUMBERED = 0.12


def numbered(number: str, name: str, inches: float = _NAME_INCHES) -> str:
    """A name cut to fit. Its number, which the page's table has too, tells it from all others."""
    name = " ".join(name.split())
    if not name or not drawable(name):
        return number
    label, font = f"{number}: {name}", FontProperties(size=8.5)
    while TextToPath().get_text_width_height_descent(label, font, False)[0] > 72 * inches:
        label = f"{label[:-2][:60]}…"
    return label


def selectivity_axes(axes: Axes, fit: CatchLengthFit, unit: str) -> None:
    longest = max(fit.edges[-2], fit.linf or 0)
    axes.set(xlabel=f"Length ({unit})", xlim=(0, longest), ylim=(0, 1.05))


def _selectivities(axes: Axes, fit: CatchLengthFit, unit: str) -> None:
    fishing, surveys = ((colour, "-") for colour in PALETTE), iter(_SURVEY_STYLES)
    for number, fleet in enumerate(fit.fleets, 1):
        colour, dashes = next(fishing if fleet.fishes else surveys)
        label = numbered(str(number), fleet.name)
        axes.plot(fit.lengths, fleet.selectivity, dashes, color=colour, lw=1.2, label=label)
    axes.set_title(f"Selectivity in {fit.years[-1]}")
    selectivity_axes(axes, fit, unit)


def _shares(axes: Axes, fit: CatchLengthFit, field: str, title: str) -> None:
    """Each year is a whole step wide, so that one year shows too."""
    edges, below = np.r_[fit.years, fit.years[-1] + 1] - 0.5, np.zeros(len(fit.years))
    fishing = [(number, fleet) for number, fleet in enumerate(fit.fleets, 1) if fleet.fishes]
    margin = len(fit.years) // 15
    for (number, fleet), colour in zip(fishing, PALETTE, strict=False):
        share = np.array(getattr(fleet, field))
        axes.stairs(below + share, edges, baseline=below, fill=True, color=colour, linewidth=0)
        # The number goes where the band stays wide for some years.
        spans = np.lib.stride_tricks.sliding_window_view(
            np.c_[below, below + share].T, 2 * margin + 1, 1
        )
        floor, ceiling = spans[0].max(axis=1), spans[1].min(axis=1)
        at = (ceiling - floor).argmax()
        if ceiling[at] - floor[at] > _THINNEST_NUMBERED:
            place = fit.years[at + margin], (floor[at] + ceiling[at]) / 2
            axes.text(*place, str(number), color="white", weight="bold", ha="center", va="center")
        below = below + share
    axes.set(title=title, xlim=edges[[0, -1]], ylim=(0, 1))
    year_axis(axes, ticks=4)


def plot(fit: CatchLengthFit, unit: str) -> Plot:
    shared = not fit.in_turn and sum(fleet.fishes for fleet in fit.fleets) > 1
    lines = -(-len(fit.fleets) // _LEGEND_COLUMNS)
    figure, axes = panel_grid(3 if shared else 1, tall=1.5, legend_lines=lines)
    _selectivities(axes[0], fit, unit)
    caption = "The selectivity of each fleet, with the numbers of the table of fleets."
    if not all(fleet.fishes for fleet in fit.fleets):
        caption += " Broken lines are surveys."
    if shared:
        _shares(axes[1], fit, "f_share", "Share of the fishing (F)")
        _shares(axes[2], fit, "catch_share", "Share of the catch")
        caption += (
            " The other panels show each fleet's share in each year. A fleet that selects few of "
            "the fish needs a higher F for the same catch."
        )
    shared_legend(figure, columns=_LEGEND_COLUMNS)
    alt = f"Selectivity by length{', and shares by year,' * shared} of {len(fit.fleets)} fleets."
    return Plot("catch_length_fleets", figure, caption, alt)
