"""The conclusion's SPR and depletion through time, and the two together as a Kobe plot."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from meanlength.figures import panels
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import COLOURS, GREY, Plot, shared_legend, year_axis
from meanlength.outputs.labels import COMBINED, model_label
from meanlength.outputs.results import StockResults
from meanlength.outputs.risk import each_model, in_doubt
from meanlength.outputs.stock_size import LITTLE_SKILL
from meanlength.words import in_words

_COLOUR = COLOURS[COMBINED]
_ONE_FAULT, _BOTH_FAULTS, _CROSS = "#fdf6e3", "#f9ddd2", "#b4451f"
_DOUBTED = " There is a doubt or a question about this stock, so the estimate may be wrong."


def plots(stock: StockResults) -> Iterator[Plot]:
    if stock.conclusion.spr is not None:
        yield _spr(stock)
    if (limit := stock.conclusion.depletion_limit) is not None:
        yield _depletion(stock, limit)
        yield _kobe(stock, limit)


def _ours_and_accepted(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    own = table[table["model"] == COMBINED]
    within = table["year"].between(own["year"].min(), own["year"].max())
    return own, table[(table["model"] == "assessment") & within]


def _not_used(stock: StockResults, accepted: pd.DataFrame) -> str:
    if accepted.empty:
        return ""
    source = model_label("assessment", simulated=stock.has_truth).lower()
    return f" The {source} is shown for comparison. The estimate does not use it."


def _size_cautions(stock: StockResults) -> str:
    return f" {LITTLE_SKILL}{_DOUBTED * in_doubt(stock.conclusion)}"


def _estimate(axes: Axes, own: pd.DataFrame, column: str) -> None:
    axes.plot(own["year"], own[column], "o-", color=_COLOUR, markersize=2.5, label="Estimate")
    # One year has no width of its own.
    year = own["year"].iloc[0]
    ends = own if len(own) > 1 else own.iloc[[0, 0]].assign(year=[year - 0.1, year + 0.1])
    band = ends["year"], ends["lower"], ends["upper"]
    axes.fill_between(*band, color=_COLOUR, alpha=0.16, linewidth=0, label="80% interval")


def _limit(axes: Axes, limit: float, called: str) -> None:
    axes.axhspan(0, limit, color=panels.OVERFISHING_SHADE, linewidth=0, zorder=0)
    axes.axhline(limit, color=GREY, lw=0.9, ls="--", label=f"{called} ({limit:g})")
    year_axis(axes, ticks=8, label="")


def _spr(stock: StockResults) -> Plot:
    found, table = stock.conclusion, stock.csv("spr")
    own, accepted = _ours_and_accepted(table)
    figure, (axes,) = panel_grid(tall=1.45, title_lines=0, x_label=False)
    if found.uses_catch:
        _estimate(axes, own, "spr")
        caption = "SPR in each year with lengths."
        alt = f"SPR by year, with an 80% interval. It ends at {found.spr:.2f} in {found.year}."
    else:
        models = table[table["model"].isin(found.basis) & (table["year"] <= found.year)]
        panels.model_lines(axes, models, "spr", stock.has_truth)
        for line in axes.lines:
            line.set(
                clip_on=False, marker="o", markersize=2.5, markevery=None
            )  # SPR may lie on the axis
        caption = "Each model's own SPR by year."
        alt = f"{caption} In {found.year}: {in_words(each_model(found))}."
    _limit(axes, found.target, "Target")
    panels.model_lines(axes, accepted, "spr", stock.has_truth)
    axes.set(ylabel="SPR", ylim=(0, 1))
    shared_legend(figure)
    caption += " An SPR below the dashed line means overfishing."
    return Plot("spr", figure, caption + _not_used(stock, accepted), alt)


def _depletion(stock: StockResults, limit: float) -> Plot:
    found, (own, accepted) = stock.conclusion, _ours_and_accepted(stock.csv("biomass"))
    figure, (axes,) = panel_grid(tall=1.45, title_lines=0, x_label=False)
    _estimate(axes, own, "depletion")
    _limit(axes, limit, "Limit")
    panels.model_lines(axes, accepted, "depletion", stock.has_truth)
    axes.set_ylabel("Depletion")
    panels.from_zero(axes, at_least=1)
    shared_legend(figure)
    caption = "Depletion in each year with lengths. The stock is overfished below the dashed line."
    return Plot(
        "depletion",
        figure,
        caption + _not_used(stock, accepted) + _size_cautions(stock),
        f"Depletion by year, with an 80% interval. It ends at {found.depletion:.2f}.",
    )


def _quadrants(axes: Axes, limit: float, target: float) -> None:
    """Fishing rises upwards, as in every Kobe plot. No corner is green, as none is surely safe."""
    right = 1.05 * max(axes.dataLim.x1, 1)
    axes.axvspan(0, limit, color=_ONE_FAULT, linewidth=0, zorder=0)
    axes.axhspan(0, target, color=_ONE_FAULT, linewidth=0, zorder=0)
    axes.fill_between([0, limit], 0, target, color=_BOTH_FAULTS, linewidth=0, zorder=0)
    axes.axvline(limit, color=GREY, lw=0.9, ls="--")
    axes.axhline(target, color=GREY, lw=0.9, ls="--")
    axes.set(xlim=(0, right), ylim=(1, 0))
    words: dict[str, Any] = {"transform": axes.transAxes, "color": GREY, "size": 7.5}
    axes.text(0.01, 0.02, f"Overfished\n(below {limit:g})", **words)
    axes.text(0.99, 0.98, f"Overfishing (SPR below {target:g})", ha="right", va="top", **words)


def _label_ends(axes: Axes, path: pd.DataFrame) -> None:
    """Each on the side away from the other, so that they never cover each other."""
    first, last = path.iloc[0], path.iloc[-1]
    upwards = 1 if last["spr"] <= first["spr"] else -1
    for end, side in ((last, upwards), (first, -upwards))[: len(path)]:
        axes.annotate(
            str(end["year"]),
            (end["depletion"], end["spr"]),
            (5, 8 * side),
            textcoords="offset points",
            va="center",
            weight="bold",
            bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.8},
        )


def _kobe(stock: StockResults, limit: float) -> Plot:
    both = stock.csv("spr").merge(
        stock.csv("biomass"), on=["year", "model"], suffixes=("", "_size")
    )
    own, accepted = _ours_and_accepted(both)
    last = own.iloc[-1]
    figure, (axes,) = panel_grid(tall=2.7, title_lines=0)
    if len(accepted):
        source = model_label("assessment", simulated=stock.has_truth)
        label = f"{source}, to {accepted['year'].iloc[-1]}"
        style: dict[str, Any] = {
            "color": "#999999",
            "linewidth": 1,
            "markevery": [-1],
            "markersize": 4.5,
        }
        axes.plot(accepted["depletion"], accepted["spr"], "D-", label=label, **style)
    path = own["depletion"], own["spr"]
    axes.plot(*path, "o-", color=_COLOUR, linewidth=0.9, markersize=2.2, label="Estimate")
    x, y = last["depletion"], last["spr"]
    cross = f"80% intervals in {last['year']}"
    axes.plot([last["lower_size"], last["upper_size"]], [y, y], color=_CROSS, label=cross)
    axes.plot([x, x], [last["lower"], last["upper"]], color=_CROSS)
    ends = own.iloc[[0, -1]]
    axes.plot(ends["depletion"], ends["spr"], "o", color=_COLOUR, ms=6, markeredgecolor="white")
    _label_ends(axes, own)
    _quadrants(axes, limit, stock.conclusion.target)
    axes.locator_params(axis="x", nbins=9)
    axes.set(xlabel="Depletion (unfished = 1)", ylabel="SPR (more fishing is higher up)")
    shared_legend(figure)
    caption = (
        "Kobe plot: the size of the stock and the fishing, in each year with lengths. In the top "
        "left corner, the stock is overfished and there is also overfishing."
    )
    return Plot(
        "kobe",
        figure,
        caption + _not_used(stock, accepted) + _size_cautions(stock),
        f"SPR against depletion. In {last['year']}, depletion is {x:.2f} and SPR is {y:.2f}.",
    )
