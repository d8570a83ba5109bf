"""The catch-and-length model's fit to its data, and what it estimates."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from scipy.special import expit

from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.figures import panels
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import GREY, INK, Plot, shared_legend, year_axis
from meanlength.models.catch_length import CatchLengthFit
from meanlength.outputs.results import StockResults

_YEARS_SHOWN = 5
_COLOUR = ESTIMATOR.colour


def plots(stock: StockResults) -> Iterator[Plot]:
    fit = stock.selected(ESTIMATOR)
    if fit.status == "ok":
        yield _estimates(fit.result, stock.settings.length_unit)
        yield _fits(fit.result, stock.settings.length_unit)


def _band(axes: Axes, fit: CatchLengthFit, name: str) -> None:
    axes.fill_between(fit.years, *fit.interval(name), color=_COLOUR, alpha=0.16, linewidth=0)
    axes.plot(fit.years, getattr(fit, name), color=_COLOUR)


def _selectivity(axes: Axes, fit: CatchLengthFit, unit: str) -> None:
    lengths = np.linspace(0, max(fit.edges[-2], fit.sl95[-1]), 100)
    for year, dashes in {fit.length_years[0]: ":", fit.length_years[-1]: "-"}.items():
        sl50, sl95 = (values[fit.years.index(year)] for values in (fit.sl50, fit.sl95))
        selected = expit(np.log(19) * (lengths - sl50) / (sl95 - sl50))
        axes.plot(lengths, selected, dashes, color=_COLOUR, label=str(year))
    axes.set(title="(d) Selectivity", xlabel=f"Length ({unit})", ylim=(0, 1.05))
    axes.legend(loc="upper left")


def _estimates(fit: CatchLengthFit, unit: str) -> Plot:
    figure, (spr, f, recruits, selectivity) = panel_grid(4, tall=1.3, legend=False)
    _band(spr, fit, "spr")
    spr.axhline(fit.target_spr or 0, color=GREY, linewidth=0.8, linestyle="--")
    spr.set(title="(a) SPR", ylim=(0, 1))
    _band(f, fit, "annual_f")
    f.plot(fit.years, fit.f_reference, color=GREY, linewidth=0.8, linestyle="--")
    top = max(1.6 * max(fit.annual_f), 1.1 * np.nan_to_num(fit.f_reference[-1]))
    f.set(title="(b) F of fully selected fish (per year)", ylim=(0, top))
    recruits.plot(fit.years, fit.recruitment, color=_COLOUR)
    recruits.set_title("(c) Recruitment (unfished = 1)")
    panels.from_zero(recruits)
    for axes in (spr, f, recruits):
        year_axis(axes)
    _selectivity(selectivity, fit, unit)
    caption = (
        "What the catch-and-length model estimates, before calibration. Bands are 95% intervals "
        "that assume that the model is correct. Dashed lines are the target SPR and the F that "
        f"gives it. Before {fit.length_years[0]} there are no lengths."
    )
    alt = f"SPR, F, recruitment and selectivity. SPR ends at {fit.spr[-1]:.2f}."
    return Plot("catch_length", figure, caption, alt)


def _series(axes: Axes, years: tuple[int, ...], seen: np.ndarray, expected: np.ndarray) -> None:
    axes.plot(years, seen, "o", color=INK, markersize=1.8, label="Observed")
    marker = "_" if len(years) == 1 else ""
    axes.plot(years, expected, color=_COLOUR, marker=marker, markersize=10, label="Model")
    year_axis(axes, ticks=4, label="")


def _composition(axes: Axes, fit: CatchLengthFit, rows: slice, title: str, unit: str) -> None:
    """Shares of the usual bin. The two outer bins take whole tails, so they are drawn as usual."""
    inner = np.array(fit.edges[1:-1])
    usual = np.median(np.diff(inner))
    edges = np.r_[inner[0] - usual, inner, inner[-1] + usual]
    scale = 100 * usual / np.diff(edges)
    seen, expected = (
        scale * np.average(shares[rows], axis=0, weights=fit.effective_fish[rows])
        for shares in (fit.observed_shares, fit.predicted_shares)
    )
    axes.stairs(seen, edges, fill=True, color="#c3ccd5")
    axes.plot((edges[:-1] + edges[1:]) / 2, expected, color=_COLOUR)
    axes.set(title=title, xlabel=f"Length ({unit})")


def _fits(fit: CatchLengthFit, unit: str) -> Plot:
    sampled = fit.length_years
    series = {
        "Catch (mean = 1)": (fit.years, fit.observed_catch, fit.predicted_catch),
        "Index (mean = 1)": (fit.years, fit.observed_index, fit.predicted_index),
        f"Mean length, all fish ({unit})": (sampled, fit.observed_length, fit.predicted_length),
    }
    series = {title: values for title, values in series.items() if np.isfinite(values[1]).any()}
    places = np.linspace(0, len(sampled) - 1, min(_YEARS_SHOWN, len(sampled))).round().astype(int)
    compositions = {f"Fish in {sampled[row]} (%)": slice(row, row + 1) for row in places}
    if len(sampled) > 1:
        compositions = {"Fish in all years (%)": slice(None), **compositions}
    figure, axes = panel_grid(len(series) + len(compositions), tall=1.05)
    for panel, (title, (years, seen, expected)) in zip(axes, series.items(), strict=False):
        relative = years is not sampled
        mean = np.nanmean(seen) if relative else 1
        _series(panel, years, np.divide(seen, mean), np.divide(expected, mean))
        panel.set_title(title)
        if relative:
            panels.from_zero(panel)
    for panel, (title, chosen) in zip(axes[len(series) :], compositions.items(), strict=True):
        _composition(panel, fit, chosen, title, unit)
    shared_legend(figure)
    caption = (
        "The catch-and-length model beside its data. Points and grey bars are observed. The model "
        "is fitted to the lengths of every year"
    ) + (f", of which {len(places)} are shown." if len(places) < len(sampled) else ".")
    return Plot("catch_length_fits", figure, caption, "Observed and fitted catch, index, lengths.")
