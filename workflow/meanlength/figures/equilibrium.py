"""Figures of the equilibrium estimators: every year beside ML, and the latest year in detail."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.analyses.equilibrium import FAMILIES, featured_catch_curve, latest_year
from meanlength.estimators import BASELINE
from meanlength.figures.style import (
    COLOURS,
    GREY,
    INK,
    LIGHT,
    Plot,
    log_scale,
    new_figure,
    shared_legend,
    year_axis,
)
from meanlength.models.catch_curve import relative_age
from meanlength.outputs.results import StockResults

_COLOURS = {
    "Catch curve": COLOURS["catch_curve"],
    "Beverton-Holt": COLOURS["beverton_holt"],
    "LB-SPR": COLOURS["lbspr"],
}
_MARKERS = dict(zip(FAMILIES, "os^", strict=True))


def plots(results: StockResults) -> Iterable[Plot]:
    estimates = results.csv("equilibrium")
    fitted = estimates[estimates["status"] == "ok"]
    if fitted.empty:
        return
    if results.settings.life_history.k is None:
        yield from _without_z(results, fitted)
        return
    mortality = results.csv("mortality")
    baseline = mortality[mortality["model"] == BASELINE.name]
    if fitted["year"].nunique() > 1:
        yield _by_year(results, fitted, baseline)
    year = latest_year(estimates)
    yield _one_year(
        results, estimates[estimates["year"] == year], baseline[baseline["year"] == year], year
    )


def _without_z(results: StockResults, fitted: pd.DataFrame) -> Iterator[Plot]:
    """With only M/K, LB-SPR is the one method that runs."""
    if fitted["spr"].count() > 1:
        figure, (axes,) = new_figure(height=3)
        _spr_by_year(axes, results, fitted)
        year_axis(axes, ticks=10)
        shared_legend(figure)
        caption = (
            "SPR from each year's lengths alone. LB-SPR responds late to a change in mortality."
        )
        yield Plot("equilibrium_by_year", figure, caption, "SPR by year from LB-SPR.")
    year = latest_year(fitted)
    figure, (axes,) = new_figure(height=3)
    _histogram(axes, results, results.csv("composition").query("year == @year"), year)
    shared_legend(figure)
    caption = f"The fit of LB-SPR in {year}, the latest year with an estimate."
    yield Plot("equilibrium_latest", figure, caption, f"The lengths of {year} and the fit.")


def _z_by_year(
    axes: Axes, results: StockResults, fitted: pd.DataFrame, baseline: pd.DataFrame
) -> None:
    for shift, (family, methods) in zip((-0.25, 0, 0.25), FAMILIES.items(), strict=True):
        z = fitted[fitted["method"].isin(methods)].groupby("year")["z"]
        if len(z):
            years, colour = z.min().index + shift, _COLOURS[family]
            axes.vlines(years, z.min(), z.max(), color=colour, linewidth=0.8)
            axes.plot(years, z.median(), _MARKERS[family], color=colour, ms=3, label=family)
    if not baseline.empty:
        axes.plot(baseline["year"], baseline["z"], color=BASELINE.colour, label=BASELINE.label)
    if (m := results.settings.life_history.m) is not None:
        axes.axhline(m, color=GREY, linestyle=":", linewidth=1, label="M")
    axes.set(title="Total mortality", ylabel="Z (per year)")
    if fitted["z"].max() > 5 * fitted["z"].median():
        log_scale(axes)
    else:
        axes.set_ylim(bottom=0)


def _bins_by_year(axes: Axes, results: StockResults, curves: pd.DataFrame) -> None:
    widest = curves.groupby("year").agg({"first_length": "min", "last_length": "max"})
    method = featured_catch_curve(curves)
    chosen = curves[curves["method"] == method]
    axes.vlines(widest.index, widest["first_length"], widest["last_length"], color=LIGHT, lw=3)
    colour = _COLOURS["Catch curve"]
    axes.vlines(chosen["year"], chosen["first_length"], chosen["last_length"], color=colour, lw=1.5)
    axes.set(
        title=f"Bins used by catch curve {method} (grey: by any rule)",
        ylabel=f"Length ({results.settings.length_unit})",
    )


def _spr_by_year(axes: Axes, results: StockResults, rows: pd.DataFrame) -> None:
    colour, reach = _COLOURS["LB-SPR"], 2 * rows["spr_se"]
    axes.vlines(rows["year"], rows["spr"] - reach, rows["spr"] + reach, color=colour, lw=0.8)
    axes.plot(rows["year"], rows["spr"], _MARKERS["LB-SPR"], color=colour, ms=3)
    axes.axhline(results.settings.reference.spr, color=INK, ls="--", lw=0.8, label="Target SPR")
    axes.set(title="LB-SPR, with two standard errors", ylabel="SPR", ylim=(0, 1.05))


def _by_year(results: StockResults, fitted: pd.DataFrame, baseline: pd.DataFrame) -> Plot:
    curves = fitted[fitted["method"].isin(FAMILIES["Catch curve"])]
    candidates = ((_bins_by_year, curves), (_spr_by_year, fitted.dropna(subset="spr")))
    lower = [(draw, rows) for draw, rows in candidates if not rows.empty]
    figure, panels = new_figure(
        1 + len(lower),
        height=3 + 1.3 * len(lower),
        sharex=True,
        height_ratios=[2] + [1] * len(lower),
    )
    _z_by_year(panels[0], results, fitted, baseline)
    for axes, (draw, rows) in zip(panels[1:], lower, strict=True):
        draw(axes, results, rows)
    year_axis(panels[-1], ticks=10)
    shared_legend(figure, columns=6)
    return Plot(
        "equilibrium_by_year",
        figure,
        "Equilibrium estimates from each year's lengths alone. For the catch curve and "
        "Beverton-Holt, a point is the median over the rules for choosing bins, and its bar is "
        "their range. They assume equilibrium, so they respond late to a change in mortality.",
        "Total mortality by year from the equilibrium methods, beside the ML series.",
    )


def _histogram(axes: Axes, results: StockResults, bins: pd.DataFrame, year: int) -> None:
    axes.stairs(bins["count"], [*bins["lower"], bins["upper"].iloc[-1]], fill=True, color=LIGHT)
    predicted = results.csv("equilibrium_predicted").query("year == @year")
    if not predicted.empty:
        counts = predicted["proportion"] * bins["count"].sum()
        axes.plot(predicted["length"], counts, color=_COLOURS["LB-SPR"], label="LB-SPR fit")
    filled, linf = bins[bins["count"] > 0], results.settings.life_history.linf
    axes.axvline(linf, color=INK, linestyle="-.", linewidth=0.8, label="Linf")
    axes.set_xlim(0.7 * filled["lower"].min(), 1.1 * max(filled["upper"].max(), linf))
    axes.set(title=f"Lengths in {year}", ylabel="Count")
    axes.set(xlabel=f"Length ({results.settings.length_unit})", ylim=(0, None))


def _ranges(axes: Axes, results: StockResults, rows: pd.DataFrame, bins: pd.DataFrame) -> None:
    """What each rule kept. Beverton-Holt keeps every fish above its Lc."""
    rows = rows[(rows["method"] != "LB") & (rows["status"] == "ok")]
    first = rows["first_length"].fillna(rows["lc"])
    last = rows["last_length"].fillna(bins.loc[bins["count"] > 0, "upper"].max())
    colours = np.where(rows["lc"].isna(), _COLOURS["Catch curve"], _COLOURS["Beverton-Holt"])
    axes.hlines(range(len(rows)), first, last, color=colours, linewidth=3)
    axes.set_yticks(range(len(rows)), rows["method"])
    axes.set(title="Bins that each rule used", ylim=(len(rows), -1))
    axes.set_xlabel(f"Length ({results.settings.length_unit})")


def _catch_curve(axes: Axes, results: StockResults, rows: pd.DataFrame, bins: pd.DataFrame) -> None:
    method = featured_catch_curve(rows)
    if method is None:
        axes.set_axis_off()
        axes.set_title("No catch curve could be fitted")
        return
    line, linf = rows[rows["method"] == method].iloc[0], results.settings.life_history.linf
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
    axes.set(title=f"Catch curve {method}", xlabel="Relative age, −ln(1 − L/Linf)")
    axes.set_ylabel("ln(count)")


def _z_by_method(axes: Axes, rows: pd.DataFrame, baseline: pd.DataFrame) -> None:
    rows = rows.reset_index(drop=True)
    for family, methods in FAMILIES.items():
        own, colour = rows[rows["method"].isin(methods)], _COLOURS[family]
        axes.vlines(own.index, own["z"] - 2 * own["se"], own["z"] + 2 * own["se"], colour, lw=0.8)
        axes.plot(own.index, own["z"], _MARKERS[family], color=colour)
    for z in baseline["z"]:
        axes.axhline(z, color=BASELINE.colour, linewidth=1, label=BASELINE.label)
    axes.set_xticks(rows.index, rows["method"], fontsize=6.5)
    highest = max([rows["z"].max(), *baseline["z"]])
    axes.set_ylim(0, min(1.05 * axes.get_ylim()[1], 2 * highest))
    axes.set(title="Z, with two standard errors", ylabel="Z (per year)")


def _one_year(results: StockResults, rows: pd.DataFrame, baseline: pd.DataFrame, year: int) -> Plot:
    bins = results.csv("composition").query("year == @year")
    figure, (histogram, curve, ranges, estimates) = new_figure(2, 2)
    _histogram(histogram, results, bins, year)
    _catch_curve(curve, results, rows, bins)
    _ranges(ranges, results, rows, bins)
    ranges.set_xlim(histogram.get_xlim())
    _z_by_method(estimates, rows, baseline)
    shared_legend(figure)
    return Plot(
        "equilibrium_latest",
        figure,
        f"The equilibrium methods in {year}, the latest year with an estimate. The points that a "
        "catch curve uses should lie on a straight line. A bend means that mortality or "
        "selectivity changes with age, or has changed over time.",
        f"The lengths of {year}, their catch curve, the bins that each rule used, and each Z.",
    )
