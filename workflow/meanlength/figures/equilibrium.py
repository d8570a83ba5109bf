"""Figures of the equilibrium estimators: every year beside ML, and the latest year in detail."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.analyses.equilibrium import FAMILIES, latest_year
from meanlength.estimators import BASELINE
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import (
    COLOURS,
    GREY,
    INK,
    LIGHT,
    Plot,
    log_scale,
    shared_legend,
    year_axis,
)
from meanlength.models.catch_curve import relative_age
from meanlength.outputs.featured import featured
from meanlength.outputs.results import StockResults

_COLOURS = {
    "Catch curve": COLOURS["catch_curve"],
    "Beverton-Holt": COLOURS["beverton_holt"],
    "LB-SPR": COLOURS["lbspr"],
}
_MARKERS = dict(zip(FAMILIES, "os^", strict=True))


def plots(results: StockResults) -> Iterator[Plot]:
    estimates = featured(results.csv("equilibrium"))
    fitted = estimates[estimates["status"] == "ok"]
    if fitted.empty:
        return
    if fitted["year"].nunique() > 1:
        yield _by_year(results, fitted)
    yield _one_year(results, fitted[fitted["year"] == latest_year(fitted)])


def _z_by_year(axes: Axes, results: StockResults, fitted: pd.DataFrame) -> None:
    for family, methods in FAMILIES.items():
        rows = fitted[fitted["method"].isin(methods)]
        if len(rows):
            label = family if len(methods) == 1 else f"{family} {rows['method'].iloc[0]}"
            points = rows["year"], rows["z"], _MARKERS[family]
            axes.plot(*points, color=_COLOURS[family], markersize=3, label=label)
    mortality = results.csv("mortality")
    baseline = mortality[mortality["model"] == BASELINE.name]
    if not baseline.empty:
        axes.plot(baseline["year"], baseline["z"], color=BASELINE.colour, label=BASELINE.label)
    if (m := results.settings.life_history.m) is not None:
        axes.axhline(m, color=GREY, linestyle=":", linewidth=1, label="M")
    axes.set(title="Total mortality", ylabel="Z (per year)")
    if fitted["z"].max() > 5 * fitted["z"].median():
        log_scale(axes)
    else:
        axes.set_ylim(bottom=0)


def _spr_by_year(axes: Axes, results: StockResults, rows: pd.DataFrame) -> None:
    colour, reach = _COLOURS["LB-SPR"], 2 * rows["spr_se"]
    axes.vlines(rows["year"], rows["spr"] - reach, rows["spr"] + reach, color=colour, lw=0.8)
    axes.plot(rows["year"], rows["spr"], _MARKERS["LB-SPR"], color=colour, ms=3)
    axes.axhline(results.settings.reference.spr, color=INK, ls="--", lw=0.8, label="Target SPR")
    axes.set(title="LB-SPR, with two standard errors", ylabel="SPR", ylim=(0, 1.05))


def _by_year(results: StockResults, fitted: pd.DataFrame) -> Plot:
    subjects = {"z": _z_by_year, "spr": _spr_by_year}
    shown = [column for column in subjects if fitted[column].notna().any()]
    figure, panels = panel_grid(len(shown), tall=1.9, sharex=True)
    for axes, column in zip(panels, shown, strict=True):
        subjects[column](axes, results, fitted.dropna(subset=column))
        year_axis(axes)
    shared_legend(figure, columns=6)
    return Plot(
        "equilibrium_by_year",
        figure,
        "Estimates from each year's lengths alone. These methods assume equilibrium, so they "
        "respond late to a change in mortality.",
        f"{' and '.join(shown).upper()} by year from the equilibrium methods.",
    )


def _histogram(axes: Axes, results: StockResults, bins: pd.DataFrame, year: int) -> None:
    shares = 100 * bins["count"] / bins["count"].sum()
    axes.stairs(shares, [*bins["lower"], bins["upper"].iloc[-1]], fill=True, color=LIGHT)
    predicted = results.csv("equilibrium_predicted").query("year == @year")
    if not predicted.empty:
        expected = 100 * predicted["proportion"]
        axes.plot(predicted["length"], expected, color=_COLOURS["LB-SPR"], label="LB-SPR fit")
    filled, linf = bins[bins["count"] > 0], results.settings.life_history.linf
    axes.axvline(linf, color=INK, linestyle="-.", linewidth=0.8, label="Linf")
    axes.set_xlim(0.7 * filled["lower"].min(), 1.1 * max(filled["upper"].max(), linf))
    axes.set(title=f"Lengths in {year}", ylabel="Share of fish (%)")
    axes.set(xlabel=f"Length ({results.settings.length_unit})", ylim=(0, None))


def _catch_curve(axes: Axes, results: StockResults, line: pd.Series, bins: pd.DataFrame) -> None:
    linf = results.settings.life_history.linf
    widths = bins["upper"] - bins["lower"]
    bins = bins.assign(height=bins["count"] * widths.min() / widths, slack=widths / 4)
    bins = bins[(bins["count"] > 0) & (bins["midpoint"] < linf)]
    age, height = relative_age(bins["midpoint"].to_numpy(), linf), np.log(bins["height"])
    used = bins["midpoint"].between(
        line["first_length"] - bins["slack"], line["last_length"] + bins["slack"]
    )
    colour = _COLOURS["Catch curve"]
    axes.plot(age[~used], height[~used], "o", color=GREY, mfc="none", label="Bin left out")
    axes.plot(age[used], height[used], "o", color=colour, label="Bin used")
    axes.plot(age[used], line["intercept"] + line["slope"] * age[used], color=colour)
    axes.set(title=f"Catch curve {line['method']}", xlabel="Relative age, −ln(1 − L/Linf)")
    axes.set_ylabel("ln(count)")


def _one_year(results: StockResults, fitted: pd.DataFrame) -> Plot:
    year = fitted["year"].iloc[0]
    bins = results.csv("composition").query("year == @year")
    curve = fitted[fitted["method"].isin(FAMILIES["Catch curve"])]
    figure, panels = panel_grid(1 + len(curve), tall=1.8)
    _histogram(panels[0], results, bins, year)
    caption = f"The lengths of {year}, the latest year with an estimate."
    if len(curve):
        _catch_curve(panels[1], results, curve.iloc[0], bins)
        caption += (
            " The points that the catch curve uses should lie on a straight line. A bend means "
            "that mortality or selectivity changes with age, or has changed over time."
        )
    shared_legend(figure)
    alt = f"A histogram of the lengths of {year}{', and their catch curve' * len(curve)}."
    return Plot("equilibrium_latest", figure, caption, alt)
