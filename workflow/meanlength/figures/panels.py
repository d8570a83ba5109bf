"""One stock on one panel. A stock's own figures and the comparison's are both made of these."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.figures.style import COLOURS, DASHES, GREY, INK, MARKERS
from meanlength.outputs.diagnostics import Verdict
from meanlength.outputs.labels import LBSPR, MODELS, model_label
from meanlength.outputs.results import StockResults

OVERFISHING_SHADE = "#f7f2ee"


def by_model(table: pd.DataFrame, column: str) -> Iterator[tuple[str, pd.DataFrame]]:
    """The rows of each model that has values. The assessment comes first, to lie underneath."""
    for model in ("assessment", *MODELS, LBSPR):
        rows = table[table["model"] == model]
        if rows[column].notna().any():
            yield model, rows


def line_style(model: str, truth: bool) -> dict[str, Any]:
    return {
        "color": COLOURS[model],
        "linestyle": DASHES[model],
        "linewidth": 1.0 if model == "assessment" else 1.5,
        "zorder": 3,  # above the axis, where an F of zero lies
        "label": model_label(model, simulated=truth),
    }


def _alone(values: pd.Series) -> list[bool]:
    """The values that have no neighbour, which a line would not show."""
    return (values.notna() & values.shift(1).isna() & values.shift(-1).isna()).tolist()


def model_lines(axes: Axes, table: pd.DataFrame, column: str, truth: bool) -> None:
    for model, rows in by_model(table, column):
        alone = _alone(rows[column])
        marker: dict[str, Any] = (
            {"marker": MARKERS[model], "markevery": alone} if any(alone) else {}
        )
        axes.plot(rows["year"], rows[column], **line_style(model, truth), **marker)


def _observed(axes: Axes, years: pd.Series, values: pd.Series, label: str = "Observed") -> None:
    axes.plot(years, values, "o-", color=GREY, linewidth=0.6, markersize=2.2, label=label)


def from_zero(axes: Axes, *, at_least: float = 0.0) -> None:
    low, high = axes.dataLim.intervaly
    axes.set_ylim(min(0.0, 1.08 * low), 1.08 * max(high, at_least) or 1.0)


def shade_overfishing(axes: Axes) -> None:
    axes.axhline(1, color=GREY, linewidth=0.7, zorder=1)
    axes.axhspan(1, axes.get_ylim()[1], color=OVERFISHING_SHADE, linewidth=0, zorder=0)


def pooled_lengths(axes: Axes, stock: StockResults) -> None:
    pooled = stock.csv("composition").groupby(["lower", "upper"], as_index=False)["count"].sum()
    widths = (pooled["upper"] - pooled["lower"]).to_numpy()
    # A wide bin must not look fuller for being wide.
    share = 100 * pooled["count"].to_numpy() / pooled["count"].sum() * np.median(widths) / widths
    edges = pooled[["lower", "upper"]].to_numpy().ravel()
    axes.fill_between(edges, share.repeat(2), facecolor="#c3ccd5", edgecolor=GREY, lw=0.5)
    axes.axvline(stock.lc, color=INK, linewidth=1, label="Lc")
    axes.axvline(stock.settings.life_history.linf, color=INK, linewidth=1, ls="--", label="Linf")
    axes.set(xlabel=f"Length ({stock.settings.length_unit})", ylabel="Share of fish (%)")
    from_zero(axes)


def mean_lengths(axes: Axes, stock: StockResults) -> None:
    series = stock.csv("series")
    _observed(axes, series["year"], series["mean_length"])
    model_lines(axes, stock.csv("predicted"), "mean_length", stock.has_truth)
    axes.set_ylabel(f"Mean length ({stock.settings.length_unit})")


def index(axes: Axes, stock: StockResults) -> None:
    series, predicted = stock.csv("series"), stock.csv("predicted")
    mean = series["index"].mean() or 1.0
    _observed(axes, series["year"], series["index"] / mean)
    model_lines(axes, predicted.assign(index=predicted["index"] / mean), "index", stock.has_truth)
    axes.set_ylabel("Index (mean = 1)")
    from_zero(axes)


def effort(axes: Axes, stock: StockResults) -> None:
    series = stock.csv("series")
    _observed(axes, series["year"], series["effort"] / (series["effort"].mean() or 1.0), label="")
    axes.set_ylabel("Effort (mean = 1)")
    from_zero(axes)


def total_mortality(axes: Axes, stock: StockResults) -> None:
    model_lines(axes, stock.csv("mortality"), "z", stock.has_truth)
    if (m := stock.settings.life_history.m) is not None:
        axes.axhline(m, color=GREY, linewidth=0.8, linestyle=":", label="M")
    axes.set_ylabel("Z (per year)")
    from_zero(axes)


def estimate_bars(axes: Axes, place: float, row: Verdict, *, upright: bool) -> None:
    """One row of verdict.csv: the life-history range, the interval and the estimate."""

    def draw(values: list[float | None], form: str, **style: Any) -> None:
        places = [place] * len(values)
        drawn = np.array(values, dtype=float)
        points = (places, drawn) if upright else (drawn, places)
        axes.plot(*points, form, color=COLOURS[row.model], solid_capstyle="butt", **style)

    draw([row.mc_lower, row.mc_upper], "-", linewidth=9 if upright else 4, alpha=0.22)
    draw([row.lower, row.upper], "-", linewidth=1.1)
    draw([row.f_ratio], MARKERS[row.model], markersize=4)
