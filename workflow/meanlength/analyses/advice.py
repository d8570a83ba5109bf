"""A stock's ICES length indicators, and its catch by an ICES rule."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.settings.schema import Settings
from meanlength.inputs.stock_data import StockData
from meanlength.models.ices import IcesAdvice, ices_advice
from meanlength.models.ices.indicators import CRITERIA, indicators
from meanlength.models.ices.lengths import USUAL_MK, Frequencies, centred, floored
from meanlength.outputs.advice import Indicator
from meanlength.series.composition import composition

_FEWEST_CLASSES = 5


def wider_classes(settings: Settings, classes: pd.DataFrame) -> float | None:
    """`advice.class_width`, if it is a whole multiple of the width of every class."""
    width = settings.advice and settings.advice.class_width
    if not width:
        return None
    steps = width / (classes["upper"] - classes["lower"]).to_numpy(float)
    return width if np.allclose(steps, steps.round()) and (steps > 0.5).all() else None


def _table(classes: pd.DataFrame, lengths: np.ndarray, width: float | None) -> pd.DataFrame:
    widths = width or classes["upper"] - classes["lower"]
    return classes[["year", "count"]].assign(length=lengths, width=widths)


def indicator_rows(stock: StockData) -> list[Indicator]:
    """Empty for lengths that are already averaged."""
    settings, classes = stock.settings, composition(stock)
    life, width = settings.life_history, wider_classes(settings, classes)
    midpoints = classes["midpoint"].to_numpy(float)
    frequencies = Frequencies.of(
        _table(classes, centred(midpoints, width) if width else midpoints, width),
        settings.models.equilibrium.plus_group,
    )
    mk = life.m_over_k or USUAL_MK
    return [
        Indicator(year, name, value, CRITERIA[name].is_met(value) if name in CRITERIA else None)
        for year in frequencies.counts
        for name, value in indicators(
            frequencies, year, linf=life.linf, mk=mk, lmat=life.lmat
        ).items()
    ]


def advise(stock: StockData) -> IcesAdvice:
    """For a stock that has the `advice` block."""
    # ICES pools the years' raised numbers, so they are not scaled to the fish measured.
    settings, classes = stock.settings, composition(replace(stock, samples=None))
    options, width = settings.advice, wider_classes(settings, classes)
    assert options is not None
    # Single fish are put in classes by rounding down, as ICES does.
    by_midpoint = stock.layout == "bins" and settings.lengths.bins == "midpoint"
    labels = classes["midpoint" if by_midpoint else "lower"].to_numpy(float)
    found = ices_advice(
        stock.index,
        stock.catch,
        _table(classes, floored(labels, width) if width else labels, width),
        linf=settings.life_history.linf,
        k=settings.life_history.k,
        plus_group=settings.models.equilibrium.plus_group,
        **options.model_dump(exclude={"class_width"}),
    )
    if found.length_years and options.class_width and not width:
        reason = Finding(
            "advice_class_width_uneven",
            f"`class_width`, {options.class_width:g}, is not a whole multiple of the width of "
            "the length classes, so the wider classes would be uneven.",
        )
        return IcesAdvice(
            status="skipped", reason=reason, rule=found.rule, rule_reason=found.rule_reason
        )
    if found.status != "ok":
        return found
    return replace(found, warnings=(*found.warnings, *_cautions(stock, found)))


def _cautions(stock: StockData, found: IcesAdvice) -> Iterator[Finding]:
    settings = stock.settings
    if settings.index.measure != "weight":
        yield Finding(
            "advice_index_in_numbers",
            "The rules are for an index of biomass, but this index is read as an index of "
            "numbers. If it is by weight, set `index: {measure: weight}`.",
        )
    if settings.catch.measure != "weight":
        yield Finding(
            "advice_catch_in_numbers",
            "The rules are for a catch by weight. This catch is in numbers, so the result is also "
            "in numbers.",
        )
    if found.rule == "rfb":
        (year,) = found.length_years
        fish = stock.measured.groupby("year")["count"].sum()[year]
        if fish < settings.models.equilibrium.min_fish:
            yield Finding(
                "advice_few_fish",
                f"The mean length of {year} comes from a sample of only {fish:.0f} fish.",
                fish=round(fish),
            )
    if found.length_years and settings.models.equilibrium.plus_group:
        yield Finding(
            "advice_mean_has_plus_group",
            "The last length class holds all larger fish too, so the mean length is too low.",
        )
    width, linf = settings.advice and settings.advice.class_width, settings.life_history.linf
    if found.length_years and width and width > linf / _FEWEST_CLASSES:
        yield Finding(
            "advice_classes_too_wide",
            f"`class_width` is {width:g} {settings.length_unit}, which leaves fewer than "
            f"{_FEWEST_CLASSES} classes below Linf. Check its unit.",
        )
