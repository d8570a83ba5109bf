"""A stock's Length-SRA figures."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.ticker import EngFormatter

from meanlength.figures.panels import from_zero
from meanlength.figures.style import (
    COLOURS,
    GREY,
    INK,
    PALETTE,
    Plot,
    log_scale,
    new_figure,
    shared_legend,
    year_axis,
)
from meanlength.outputs.results import StockResults

_COLOUR = COLOURS["length_sra"]
_BAND_ROOM = 2.0  # times the highest estimate; a wider band would flatten the line
_PANELS = {
    "Prior on q": "q_prior",
    "Prior on kappa": "kappa_prior",
    "Linf": "linf",
    "Recruitment penalty, sigma_r": "sigma_r",
    "Natural mortality": "m",
    "Variant": "variant",
}
# Dashes tell the cases apart, since a colour on a stock's page means a model.
_CASES = {
    "low": ("Lower", INK, "--"),
    "high": ("Higher", INK, ":"),
    "prior": ("No prior", INK, "-"),
    "variant": ("The other variant", GREY, "-."),
}


def _with_band(axes: Axes, annual: pd.DataFrame, name: str) -> None:
    years, lower, upper = annual["year"], annual[f"{name}_lower"], annual[f"{name}_upper"]
    axes.plot(years, annual[name], color=_COLOUR, label="Estimate")
    if upper.notna().any():
        axes.fill_between(years, lower, upper, color=_COLOUR, alpha=0.2, lw=0, label="95% interval")
    highest = annual[name].max()
    axes.set_ylim(0, 1.05 * np.fmin(np.fmax(upper.max(), highest), _BAND_ROOM * highest))


def _trajectories(results: StockResults) -> Plot:
    annual = results.csv("length_sra")
    years = annual["year"]
    figure, panels = new_figure(2, 3, height=4.4)
    index, depletion, biomass, recruits, rate, harvest = panels
    index.plot(years, annual["predicted_index"], color=_COLOUR)
    index.plot(years, annual["index"], "o", color=INK, markersize=2.5, label="Observed")
    for axes, name in (
        (depletion, "depletion"),
        (biomass, "spawning_biomass"),
        (recruits, "recruits"),
    ):
        _with_band(axes, annual, name)
    for axes, name, target in (
        (rate, "exploitation", "u_target"),
        (harvest, "yield", "yield_target"),
    ):
        axes.plot(years, annual[name], color=_COLOUR)
        axes.plot(years, annual[target], "--", color=INK, linewidth=1, label="At SPR 40%")
    from_zero(rate)
    from_zero(harvest)
    log_scale(index)
    titles = (
        "Index (log scale)",
        "Depletion",
        "Spawning biomass",
        "Recruits",
        "Exploitation rate",
        "Yield",
    )
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(title)
        if axes.get_ylim()[1] > 1e4:
            axes.yaxis.set_major_formatter(EngFormatter(sep=""))
        year_axis(axes, ticks=4)
    shared_legend(figure)
    return Plot(
        "length_sra",
        figure,
        "Length-SRA's fit to the index, and the stock that it implies. Depletion is spawning "
        "biomass divided by its unfished level, and the exploitation rate is the mean over ages. "
        "Recruits are in the unit of the catch, and biomass and yield are in that unit times "
        "weight. A very wide interval continues beyond the top of its panel.",
        "Six time series: the index with its fit, depletion, spawning biomass, recruits, "
        "exploitation rate and yield.",
    )


def _at_length(results: StockResults) -> Plot:
    cells = results.csv("length_sra/at_length")
    capped = cells[cells["capped"]]
    figure, panels = new_figure(1, 2, height=3.0, sharey=True)
    for axes, name in zip(panels, ("exploitation", "vulnerability"), strict=True):
        grid = cells.pivot(index="length", columns="year", values=name)
        top = cells[name].max() if name == "exploitation" else cells[name].quantile(0.99)
        mesh = axes.pcolormesh(
            grid.columns, grid.index, grid, cmap="Blues", norm=Normalize(0, top), rasterized=True
        )
        figure.colorbar(mesh, ax=axes, extend="max" if top < cells[name].max() else "neither")
        axes.set_title(name.capitalize())
        year_axis(axes)
    if not capped.empty:
        style = {"color": PALETTE[4], "markersize": 2, "label": "Catch exceeds the numbers present"}
        panels[0].plot(capped["year"], capped["length"], "o", **style)  # type: ignore[arg-type]
    panels[0].set_ylabel(f"Length ({results.settings.length_unit})")
    shared_legend(figure)
    return Plot(
        "length_sra_at_length",
        figure,
        "The share of the fish of each length that was caught in each year. Vulnerability is that "
        "share divided by the year's mean. Both include any sampling error in the catch, and any "
        "error in growth.",
        "Two heat maps by year and length: exploitation and vulnerability.",
    )


def _sensitivity(results: StockResults) -> Plot:
    cases = results.csv("length_sra/sensitivity")
    paths = dict(list(results.csv("length_sra/sensitivity_depletion").groupby("case")))
    shown = {title: name for title, name in _PANELS.items() if name in set(cases["assumption"])}
    figure, panels = new_figure(2, 3, height=4.2, panels=len(shown), sharey=True)
    for axes, (title, assumption) in zip(panels, shown.items(), strict=True):
        base = paths["base"]
        axes.plot(base["year"], base["depletion"], color=_COLOUR, linewidth=2.2, label="As fitted")
        for case in cases.loc[cases["assumption"] == assumption, "case"]:
            if case in paths:
                label, colour, dashes = _CASES[case.rpartition("_")[2]]
                path = paths[case]
                axes.plot(path["year"], path["depletion"], dashes, color=colour, lw=1, label=label)
        axes.set_title(title)
        year_axis(axes, ticks=4)
    highest = max(path["depletion"].max() for path in paths.values())
    room = max(_BAND_ROOM * paths["base"]["depletion"].max(), cases["depletion"].max())
    panels[0].set_ylim(0, 1.05 * min(highest, room))
    for axes in panels[::3]:
        axes.set_ylabel("Depletion")
    shared_legend(figure)
    return Plot(
        "length_sra_sensitivity",
        figure,
        "Depletion when the model is refitted with one assumption changed. The table gives the "
        "size of each change. A line far from the fit continues beyond the top of its panel.",
        "Depletion over time, in a panel for each assumption that was changed.",
    )


def plots(results: StockResults) -> Iterator[Plot]:
    if results.settings.length_sra and results.json("length_sra/fit")["status"] == "ok":
        yield _trajectories(results)
        yield _at_length(results)
        yield _sensitivity(results)
