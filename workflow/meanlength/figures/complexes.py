"""The figures of a complex."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.estimators import BASELINE
from meanlength.figures import panels
from meanlength.figures.sheets import draw_sheet, split, stock_label
from meanlength.figures.style import (
    GREY,
    INK,
    LIGHT,
    PALETTE,
    Plot,
    new_figure,
    shared_legend,
    year_axis,
)
from meanlength.models.intervals import NLL_RISE, NORMAL_95
from meanlength.models.stanzas.problem import Z_MAX
from meanlength.outputs.complexes import ComplexResults, count_of_changes
from meanlength.outputs.results import StockResults

# SSM is ML, stock by stock. The others take Tol's muted colours, which no other model has.
_LINES: dict[str, dict[str, Any]] = {
    "ssm": {"color": BASELINE.colour, "linestyle": "--"},
    "msm1": {"color": "#882255", "linestyle": "-"},
    "msm2": {"color": "#999933", "linestyle": ":"},
    "msm3": {"color": "#44AA99", "linestyle": "-."},
}
_MARKERS = "os^vD<>PX"
_SAMPLE_SIZES, _AREAS = (100, 250, 500), np.array([4, 12, 26, 48])
_GOLDEN = 0.618034  # its multiples scatter evenly, and with no trend
_MOST_NAMED = 6


def plots(results: ComplexResults) -> Iterator[Plot]:
    changes = count_of_changes(results.shown_changes)

    def having(table: str) -> list[StockResults]:
        listed = set(results.csv(table)["stock"])
        return [stock for stock in results.included if stock.id in listed]

    sheets = partial(_sheets, results)
    yield from sheets(
        "lengths",
        having("modal_lengths"),
        panels.pooled_lengths,
        "The lengths of all years pooled. Mean lengths include only fish of length Lc or more.",
    )
    yield from sheets(
        "fits",
        results.included,
        partial(_fits, results),
        f"Observed mean lengths, and those that each model predicts with {changes}. The circles "
        "become larger at 100, 250 and 500 fish. The band is MSM1's 95% interval by the delta "
        "method. There is no band if the fit is on a bound or at a kink of the likelihood.",
    )
    yield from _profiles(results)
    yield from sheets(
        "sensitivity",
        []
        if results.where("sensitivity", changes=results.shown_changes).empty
        else results.included,
        partial(_sensitivity, results),
        f"MSM3's Z with {changes}, against the stock's own M. Each point is one combination of "
        "the stocks' values of M. Points with the same M are spread sideways so that they do not "
        "overlap.",
    )
    yield from sheets(
        "modes",
        having("modal_lengths"),
        partial(_modes, results),
        "The midpoint of each year's fullest bin. A mode that rises past Lc suggests that "
        "selectivity changed, which the models would mistake for a fall in Z.",
    )
    yield from sheets(
        "lc",
        having("z_against_lc"),
        partial(_against_lc, results),
        f"Each stock's own Z with {changes}, as Lc is raised from the value in use. A Z that "
        "keeps rising suggests that Lc is too low, or that the largest fish escape the gear.",
    )


def _sheets(
    results: ComplexResults,
    name: str,
    stocks: Sequence[StockResults],
    draw: Callable[[Axes, StockResults], object],
    caption: str,
) -> Iterator[Plot]:
    for sheet in split(stocks):
        alt = f"{caption.partition('. ')[0]}. One panel for each of {len(sheet.stocks)} stocks."
        yield sheet.plot(name, draw_sheet(results, sheet, draw), caption, alt)


def _fits(results: ComplexResults, axes: Axes, stock: StockResults) -> None:
    series = stock.csv("series").dropna(subset="mean_length")
    areas = _AREAS[np.digitize(series["n"], _SAMPLE_SIZES)]
    style: dict[str, Any] = {
        "facecolor": "none",
        "edgecolor": GREY,
        "linewidth": 0.6,
        "label": "Observed",
    }
    axes.scatter(series["year"], series["mean_length"], s=areas, **style)
    predicted = results.where("predicted", stock=stock.id, changes=results.shown_changes)
    for model, line in _LINES.items():
        rows = predicted[predicted["model"] == model]
        if model == "msm1" and rows["se"].notna().any():
            ends = [rows["mean_length"] + side * NORMAL_95 * rows["se"] for side in (-1, 1)]
            axes.fill_between(rows["year"], *ends, color=LIGHT, linewidth=0, zorder=0)
        if len(rows):
            axes.plot(rows["year"], rows["mean_length"], lw=1.2, label=model.upper(), **line)
    axes.set_ylabel(f"Mean length ({stock.settings.length_unit})")
    year_axis(axes, ticks=4)


def _profiles(results: ComplexResults) -> Iterator[Plot]:
    changes = results.shown_changes
    for model, rows in results.where("profile", changes=changes).groupby("model"):
        columns = min(changes, 2)
        lines = -(-changes // columns)
        figure, axes = new_figure(lines, columns, panels=changes, height=1 + 2.2 * lines)
        for number, panel in enumerate(axes, 1):
            _profile(panel, rows[rows["parameter"] == f"d{number}"], _stock_lines(results, rows))
            year_axis(panel, label=f"Year of change {number}")
        shared_legend(figure, columns=2)
        caption = (
            f"The profile likelihood of the common change year in {str(model).upper()} with "
            f"{count_of_changes(changes)}, and each stock's part in it. Each curve is drawn "
            "relative to its own minimum. The stock with the deepest minimum gives the most "
            "information about the year. Years where the total is under the dotted line are "
            "within the 95% interval."
        )
        if changes > 1:
            caption += " Years where the total is above 10 are not drawn."
        alt = "Lines of negative log-likelihood against the change year, in total and by stock."
        yield Plot(f"profile-{model}", figure, caption, alt)


def _stock_lines(results: ComplexResults, rows: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """By stock. Only those whose nll varies most get a colour and a name."""
    ranges = rows.groupby("stock")["nll"].max() - rows.groupby("stock")["nll"].min()
    named = [stock for stock in results.included if stock.id in ranges.nlargest(_MOST_NAMED).index]
    other = {"color": LIGHT, "label": "Other stocks", "zorder": 1}
    lines: dict[str, dict[str, Any]] = {stock.id: other for stock in results.included}
    for place, stock in enumerate(named):
        # A legend leaves out a label that starts with an underscore.
        label = "\u200b" + stock_label(results, stock, 52)
        lines[stock.id] = {"color": PALETTE[place], "label": label, "dashes": (6 - place, 1)}
    return lines


def _profile(axes: Axes, rows: pd.DataFrame, lines: dict[str, dict[str, Any]]) -> None:
    nll = rows.pivot(index="change_year", columns="stock", values="nll")
    total = nll.sum(axis=1, skipna=False)
    axes.plot(nll.index, total - total.min(), color=INK, linewidth=1.8, label="All stocks")
    for stock, line in lines.items():
        axes.plot(nll.index, nll[stock] - nll[stock].min(), linewidth=1.1, **line)
    axes.axhline(NLL_RISE, color=GREY, linewidth=0.8, linestyle=":")
    axes.set(ylabel="Rise in negative log-likelihood", ylim=(0, None))


def _stanza_style(number: int) -> dict[str, Any]:
    colour = PALETTE[number % len(PALETTE)]
    return {"color": colour, "marker": _MARKERS[number], "label": f"Z{number + 1}"}


def _sensitivity(results: ComplexResults, axes: Axes, stock: StockResults) -> None:
    runs = results.where("sensitivity", stock=stock.id, changes=results.shown_changes)
    for number, (_, rows) in enumerate(runs.groupby("parameter")):
        percent = 100 * rows["m_factor"] + 10 * (_GOLDEN * rows["run"] % 1 - 0.5)
        axes.plot(percent, rows["estimate"], ls="", ms=2.4, mew=0, **_stanza_style(number))
    axes.set_xticks(100 * runs["m_factor"].unique())
    axes.set(xlabel=f"M (% of {stock.settings.life_history.m:g})", ylabel="Z (per year)")


def _modes(results: ComplexResults, axes: Axes, stock: StockResults) -> None:
    modes = results.where("modal_lengths", stock=stock.id)
    axes.plot(modes["year"], modes["modal_length"], "o", color=PALETTE[0], ms=2.5, label="Mode")
    axes.axhline(stock.lc, color=INK, linewidth=0.8, linestyle="--", label="Lc")
    axes.set_ylabel(f"Modal length ({stock.settings.length_unit})")
    year_axis(axes, ticks=4)


def _against_lc(results: ComplexResults, axes: Axes, stock: StockResults) -> None:
    ladder = results.where("z_against_lc", stock=stock.id)
    for number, (_, rows) in enumerate(ladder.groupby("parameter")):
        axes.plot(rows["lc"], rows["estimate"], lw=1, **_stanza_style(number))
    if (ladder["estimate"] >= Z_MAX).any():
        axes.axhline(Z_MAX, color=GREY, linewidth=0.8, linestyle=":", label="Largest Z searched")
    axes.set(xlabel=f"Lc ({stock.settings.length_unit})", ylabel="Z (per year)")
    panels.from_zero(axes)
