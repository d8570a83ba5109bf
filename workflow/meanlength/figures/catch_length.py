"""The catch-and-length model's fit to its data, and what it estimates."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from scipy.special import expit

from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.figures import fleets, panels
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import GREY, INK, Plot, shared_legend, year_axis
from meanlength.models.catch_length import CatchLengthFit
from meanlength.models.catch_length.result import LengthFit
from meanlength.outputs.results import StockResults

_YEARS_SHOWN = 5
_COLOUR = ESTIMATOR.colour
_MULTIPLES = ("", ", thousands", ", millions", ", billions")


def plots(stock: StockResults) -> Iterator[Plot]:
    fit, unit = stock.selected(ESTIMATOR), stock.settings.length_unit
    if fit.status != "ok":
        return
    yield _estimates(fit.result, unit, in_numbers=stock.settings.catch.measure == "number")
    yield _fits(fit.result, unit)
    if len(fit.result.fleets) > 1:
        yield fleets.plot(fit.result, unit)
        yield _lengths_by_fleet(fit.result, unit)


def _band(axes: Axes, fit: CatchLengthFit, name: str) -> None:
    axes.fill_between(fit.years, *fit.interval(name), color=_COLOUR, alpha=0.16, linewidth=0)
    axes.plot(fit.years, getattr(fit, name), color=_COLOUR)


def _selectivity(axes: Axes, fit: CatchLengthFit, unit: str) -> None:
    (fleet,), first = fit.fleets, fit.length_years[0]
    if fleet.flat and first < fit.years[-1]:
        sl50, sl95 = (values[fit.years.index(first)] for values in (fit.sl50, fit.sl95))
        selected = expit(np.log(19) * (np.array(fit.lengths) - sl50) / (sl95 - sl50))
        axes.plot(fit.lengths, selected, ":", color=_COLOUR, label=str(first))
    axes.plot(fit.lengths, fleet.selectivity, color=_COLOUR, label=str(fit.years[-1]))
    axes.set_title("(e) Selectivity")
    fleets.selectivity_axes(axes, fit, unit)
    axes.legend(loc="best", handlelength=1.2)


def _biomass(axes: Axes, fit: CatchLengthFit, in_numbers: bool) -> None:
    """In thousands or more, so that the numbers fit in the margin."""
    power = int(np.clip(np.log10(max(fit.biomass) / 10) // 3, 0, len(_MULTIPLES) - 1))
    for values, dashes in ((fit.biomass, "-"), (fit.mature_biomass, ":")):
        axes.plot(fit.years, np.divide(values, 1000**power), dashes, color=_COLOUR)
    axes.set_title(f"(d) {'Fish' if in_numbers else 'Biomass'}{_MULTIPLES[power]}")
    panels.from_zero(axes)


def _estimates(fit: CatchLengthFit, unit: str, *, in_numbers: bool) -> Plot:
    alone = len(fit.fleets) == 1
    figure, axes = panel_grid(4 + alone, tall=1.2, legend=False)
    spr, f, recruits, biomass = axes[:4]
    for own in fit.lone_fits:
        spr.plot(fit.years, own.spr, color=GREY, linewidth=0.5)
    _band(spr, fit, "spr")
    spr.axhline(fit.target_spr or 0, color=GREY, linewidth=0.8, linestyle="--")
    spr.set(title="(a) SPR", ylim=(0, 1))
    _band(f, fit, "annual_f")
    f.plot(fit.years, fit.f_reference, color=GREY, linewidth=0.8, linestyle="--")
    top = max(1.6 * max(fit.annual_f), 1.1 * np.nan_to_num(fit.f_reference[-1]))
    f.set(title="(b) F (per year)", ylim=(0, top))
    recruits.plot(fit.years, fit.recruitment, color=_COLOUR)
    recruits.set_title("(c) Recruits (unfished = 1)")
    panels.from_zero(recruits)
    _biomass(biomass, fit, in_numbers)
    for panel in axes[:4]:
        year_axis(panel, ticks=4, label="")
    if alone:
        _selectivity(axes[4], fit, unit)
    first = fit.sampled_years[0]
    sentences = (
        "What the catch-and-length model estimates, before calibration. Bands are 95% intervals "
        "that assume that the model is correct. Dashed lines are the target SPR and the F that "
        "gives it.",
        "Thin grey lines are the fleets fitted alone." * bool(fit.lone_fits),
        "F is for the length where it is highest. Panel (d) is in the unit of the catch, and its "
        "dotted line is the mature fish.",
        f"Before {first} there are no lengths." * (first > fit.years[0]),
    )
    alt = f"SPR, F, recruitment and biomass by year. SPR ends at {fit.spr[-1]:.2f}."
    return Plot("catch_length", figure, " ".join(filter(None, sentences)), alt)


def _series(axes: Axes, years: Sequence[int], seen: ArrayLike, expected: ArrayLike) -> None:
    axes.plot(years, seen, "o", color=INK, markersize=1.8, label="Observed")
    marker = "_" if len(years) == 1 else ""
    axes.plot(years, expected, color=_COLOUR, marker=marker, markersize=10, label="Model")
    year_axis(axes, ticks=4, label="")


def _composition(
    axes: Axes, fit: LengthFit, all_edges: Sequence[float], rows: slice, unit: str
) -> None:
    """Shares of the usual bin. The two outer bins take whole tails, so they are drawn as usual."""
    inner = np.array(all_edges[1:-1])
    usual = np.median(np.diff(inner))
    edges = np.r_[inner[0] - usual, inner, inner[-1] + usual]
    scale = 100 * usual / np.diff(edges)
    seen, expected = (
        scale * np.average(shares[rows], axis=0, weights=fit.effective_fish[rows])
        for shares in (fit.observed_shares, fit.predicted_shares)
    )
    axes.stairs(seen, edges, fill=True, color="#c3ccd5")
    axes.plot((edges[:-1] + edges[1:]) / 2, expected, color=_COLOUR)
    axes.set_xlabel(f"Length ({unit})")


def _relative_series(fit: CatchLengthFit) -> Iterator[tuple[str, ArrayLike, ArrayLike]]:
    yield "Catch", fit.observed_catch, fit.predicted_catch
    for number, index in enumerate(fit.indices, 1):
        title = fleets.numbered(f"Index {number}" if fit.indices[1:] else "Index", index.name, 1.65)
        yield title, index.observed, index.predicted


def _some_years(fit: LengthFit) -> dict[str, slice]:
    sampled = fit.length_years
    places = np.linspace(0, len(sampled) - 1, min(_YEARS_SHOWN, len(sampled))).round().astype(int)
    years = {f"Fish in {sampled[row]} (%)": slice(row, row + 1) for row in places}
    return {"Fish in all years (%)": slice(None), **years} if len(sampled) > 1 else years


def _fits(fit: CatchLengthFit, unit: str) -> Plot:
    """The lengths of several fleets have a figure of their own."""
    series, alone = list(_relative_series(fit)), len(fit.fleets) == 1
    compositions = _some_years(fit) if alone else {}
    figure, axes = panel_grid(len(series) + alone + len(compositions), tall=1.05)
    unused = iter(axes)
    for (title, seen, expected), panel in zip(series, unused, strict=False):
        mean = np.nanmean(np.asarray(seen))
        _series(panel, fit.years, np.divide(seen, mean), np.divide(expected, mean))
        panel.set_title(title)
        panels.from_zero(panel)
    caption = (
        "The catch-and-length model beside its data. Points are observed. The catch"
        f"{' and each index are' if fit.indices else ' is'} scaled to a mean of 1."
    )
    if alone:
        panel = next(unused)
        _series(panel, fit.length_years, fit.observed_length, fit.predicted_length)
        panel.set_title(f"Mean length, all fish ({unit})")
        caption += " Grey bars are the observed lengths. The model is fitted to every year"
        caption += f", and {_YEARS_SHOWN} are shown." if fit.length_years[_YEARS_SHOWN:] else "."
    for (title, rows), panel in zip(compositions.items(), unused, strict=True):
        _composition(panel, fit, fit.edges, rows, unit)
        panel.set_title(title)
    shared_legend(figure)
    return Plot("catch_length_fits", figure, caption, "The observed data, and the model's fit.")


def _lengths_by_fleet(fit: CatchLengthFit, unit: str) -> Plot:
    count = len(fit.fleets)
    # Two fleets to a row. An odd number leaves the last two places empty.
    figure, axes = panel_grid(2 * (count + count % 2), 4, tall=0.85)
    for spare in axes[2 * count :]:
        spare.remove()
    for at, fleet in enumerate(fit.fleets):
        pooled, by_year = axes[2 * at : 2 * at + 2]
        _composition(pooled, fleet, fit.edges, slice(None), unit)
        heading = fleets.numbered(str(at + 1), fleet.name, 2.6)
        figure.text(0, 1.1, heading, transform=pooled.transAxes, size=8.5)
        pooled.set_ylabel("Fish (%)")
        pooled.locator_params(nbins=3)
        _series(by_year, fleet.length_years, fleet.observed_length, fleet.predicted_length)
        by_year.set_ylabel(f"Mean ({unit})")
        by_year.locator_params(axis="y", nbins=3)
        by_year.set_xticks(sorted({fleet.length_years[0], fleet.length_years[-1]}))
    shared_legend(figure)
    caption = (
        "The fit to the lengths of each fleet: all years together on the left, and the mean "
        "length of all fish by year on the right. Grey bars and points are observed."
    )
    return Plot(
        "catch_length_lengths", figure, caption, f"The fit to the lengths of {count} fleets."
    )
