"""The fleets and indices of the catch-and-length model, and how their fits are combined."""

import math

from markupsafe import Markup

from meanlength.estimators.catch_length import ESTIMATOR, JOINT_WEIGHT
from meanlength.models.catch_length import CatchLengthFit
from meanlength.models.catch_length.result import IndexFit
from meanlength.outputs.results import StockResults
from meanlength.outputs.risk import spr_text
from meanlength.reports import blocks
from meanlength.words import count_of, in_words


def _span(years: tuple[int, ...]) -> Markup:
    if len(years) == 1:
        return blocks.together(str(years[0]))
    span = blocks.together(f"{years[0]}–{years[-1]}")
    return blocks.join(span, blocks.aside(count_of(len(years), "year")))


def _filled(rows: list[dict[str, object]]) -> dict[str, str]:
    """The columns that have any value."""
    return {key: key for key in rows[0] if any(row[key] is not None for row in rows)}


def how_combined(stock: StockResults, fit: CatchLengthFit) -> Markup:
    if not fit.lone_fits:
        return Markup()
    flat = " and had flat selectivity" * (stock.settings.models.catch_length.flat is None)
    alone = (
        f"as if it took the whole catch{flat}. That gave an SPR of "
        f"{in_words(spr_text(own.spr[-1]) for own in fit.lone_fits)} in {fit.years[-1]}."
    )
    used = ESTIMATOR.name in stock.conclusion.basis
    if fit.in_turn:
        failed = any(warning.code == "joint_fit_failed" for warning in fit.warnings)
        cause = "The joint fit failed" if failed else "The catch is not split among these fleets"
        return blocks.paragraph(
            f"{cause}, so each fleet was fitted in turn, {alone}",
            "The estimates here are the mean of those fits.",
            "The conclusion calibrates that mean." * used,
            "Give the catch by fleet to fit them together." * (not failed),
        )
    count = len(fit.lone_fits)
    return blocks.paragraph(
        "The estimates here are from the joint fit of all fleets and surveys.",
        f"{f'Each of {count} fleets' if count > 1 else 'One fleet'} was also fitted alone, {alone}",
        f"The conclusion calibrates a weighted mean, with {JOINT_WEIGHT:.0%} on the joint fit and "
        f"{1 - JOINT_WEIGHT:.0%} on the {'mean of the fleets' if count > 1 else 'fleet'} alone. "
        "SPR is averaged on the logit scale, and depletion on the log scale." * used,
    )


def fleet_table(stock: StockResults, fit: CatchLengthFit) -> Markup:
    if len(fit.fleets) == 1 and not fit.fleets[0].name:
        return Markup()
    alone = {own.name: own.spr[-1] for own in fit.lone_fits}
    rows: list[dict[str, object]] = [
        {
            "No.": number,
            "Name": fleet.name,
            "Role": "Fleet" if fleet.fishes else "Survey",
            "Selectivity": blocks.together("Flat" if fleet.flat else "May be domed"),
            "Also takes the catch of": ", ".join(fleet.joined) or None,
            "Lengths": _span(fleet.length_years),
            "SPR alone": alone.get(fleet.name),
        }
        for number, fleet in enumerate(fit.fleets, 1)
    ]
    sentences = (
        "The fleets whose lengths the model uses.",
        "One that has no catch is treated as a survey." * any(not own.fishes for own in fit.fleets),
        f"SPR alone is for {fit.years[-1]}, from a fit to that fleet's lengths." * bool(alone),
    )
    return blocks.table(
        rows,
        " ".join(filter(None, sentences)),
        simulated=stock.simulated,
        columns=_filled(rows),
        formats={"SPR alone": spr_text},
    )


def _index_cells(fit: CatchLengthFit, index: IndexFit) -> dict[str, object]:
    residuals = {
        year: math.log(seen / expected)
        for year, seen, expected in zip(fit.years, index.observed, index.predicted, strict=True)
        if seen > 0
    }
    return {
        "Name": index.name or None,
        "Measure": index.measure.capitalize(),
        "Selectivity of": index.selectivity_of or None,
        "Years": _span(tuple(residuals)),
        "Misfit": math.hypot(*residuals.values()) / math.sqrt(len(residuals)),
    }


def index_table(stock: StockResults, fit: CatchLengthFit) -> Markup:
    if not fit.indices:
        return Markup()
    rows = [{"No.": at, **_index_cells(fit, index)} for at, index in enumerate(fit.indices, 1)]
    return blocks.table(
        rows,
        "The indices that the model uses. The misfit is the root mean square of the log residuals. "
        f"The model assumes {stock.settings.models.catch_length.sd_index:g}, so it does not follow "
        "an index whose misfit is much larger.",
        simulated=stock.simulated,
        columns=_filled(rows),
        formats={"Misfit": ".2f"},
    )
