"""The factors of the rules. Each function gives some fields of `IcesAdvice`, or refuses."""

from collections.abc import Collection, Iterable
from typing import Any

import pandas as pd

from meanlength.finding import Finding
from meanlength.models.ices.lengths import Frequencies, length_at_f_equal_m
from meanlength.models.ices.options import Options
from meanlength.models.ices.result import NoAdvice
from meanlength.models.length_bins import ROUNDING
from meanlength.words import year_ranges

Fields = dict[str, Any]

TREND_YEARS = 5
_CHECK_UNITS = "Check both values and their units."


def _require(years: Iterable[int], present: Collection[int], setting: str, what: str) -> None:
    if absent := [year for year in years if year not in present]:
        raise NoAdvice(
            Finding(
                "advice_names_absent_years",
                f"`{setting}` names {year_ranges(absent)}, but there {what} for that time.",
                key=setting,
                years=absent,
            )
        )


def _window(index: pd.Series, first: int, last: int) -> tuple[float, tuple[int, ...]]:
    """The mean and its years. A missing year drops out, and the window does not stretch."""
    values = index.loc[first:last]
    return float(values.mean()), tuple(values.index.tolist())


def previous_catch(catch: pd.Series, advice: pd.Series, options: Options) -> Fields:
    if options.previous_advice:
        return {"previous": float(options.previous_advice), "previous_source": "setting"}
    remedy = "Give `previous_advice`, or the `catch_years` whose mean catch should be used instead."
    if years := options.catch_years:
        _require(years, catch.index, "catch_years", "is no catch")
        value, source = catch[list(years)].mean(), "catch"
    elif advice.empty:
        raise NoAdvice(
            Finding(
                "advice_needs_previous",
                f"The rule needs the previous advice, and no catch table has an `advice`. {remedy}",
            )
        )
    else:
        value, source, years = advice.iloc[-1], "advice", (int(advice.index[-1]),)
    if value == 0:
        raise NoAdvice(
            Finding(
                "advice_previous_is_zero",
                f"The {source} of {year_ranges(years)} is zero, so the rule cannot start from it. "
                + remedy,
            )
        )
    return {"previous": float(value), "previous_source": source, "previous_years": years}


def trend(index: pd.Series) -> Fields:
    last = int(index.index[-1])
    first = last - TREND_YEARS + 1
    if index.index[0] > first:
        raise NoAdvice(
            Finding(
                "advice_index_too_short",
                f"The index is too short. It covers {year_ranges(index.index)}, and the rule needs "
                f"{TREND_YEARS} years, to compare the last two with the three before them.",
            )
        )
    recent, recent_years = _window(index, last - 1, last)
    earlier, earlier_years = _window(index, first, last - 2)
    if not earlier > 0:
        raise NoAdvice(
            Finding(
                "advice_index_gives_no_trend",
                f"The index has no value above zero from {first} to {last - 2}, so it gives no "
                "trend.",
            )
        )
    return {
        "r": recent / earlier,
        "index_recent": recent,
        "recent_years": recent_years,
        "index_earlier": earlier,
        "earlier_years": earlier_years,
    }


def safeguard(index: pd.Series, span: int, options: Options) -> Fields:
    loss_year = int(index.idxmin() if options.loss_year is None else options.loss_year)
    _require([loss_year], index.index, "loss_year", "is no index")
    loss, last = float(index[loss_year]), int(index.index[-1])
    if loss == 0:
        raise NoAdvice(
            Finding(
                "advice_index_gives_no_trigger",
                f"The index is zero in {loss_year}, so it gives no trigger. "
                "Set `loss_year` to the year of the lowest value that is above zero.",
                year=loss_year,
            )
        )
    current, years = _window(index, last - span + 1, last)
    trigger = options.w * loss
    return {
        # The clause depends on whether b is 1, which must not turn on the last binary digit.
        "b": 1.0 if current >= trigger * (1 - ROUNDING) else current / trigger,
        "index": current,
        "index_years": years,
        "index_loss": loss,
        "loss_year": loss_year,
        "index_trigger": trigger,
    }


def _reference_lengths(lengths: Frequencies, options: Options) -> Fields:
    lc, years = options.lc, options.lc_years
    if lc is None:
        years = years or lengths.recent_years
        _require(years, lengths.counts, "lc_years", "are no lengths")
        lc = lengths.lc_of_years(years, options.lc_method)
    elif lc < lengths.smallest / 2:
        raise NoAdvice(
            Finding(
                "advice_lc_below_every_fish",
                f"`lc`, {lc:g}, is far below the smallest fish, {lengths.smallest:g}. "
                + _CHECK_UNITS,
            )
        )
    lfem, linf = options.lfem, options.linf
    for key, name, length in (("lc", "The rule's Lc", lc), ("lfem", "`lfem`", lfem)):
        if linf and length and length >= linf:
            raise NoAdvice(
                Finding(
                    "advice_length_not_below_linf",
                    f"{name}, {length:g}, is not below Linf, {linf:g}. {_CHECK_UNITS}",
                    key=key,
                )
            )
    if lfem is None:
        if linf is None:
            raise NoAdvice(
                Finding(
                    "advice_needs_linf",
                    "The rule needs `linf` to find the mean length at which F equals M.",
                )
            )
        lfem = length_at_f_equal_m(lc, linf, options.mk, options.gamma)
    if lfem <= lc:
        raise NoAdvice(
            Finding(
                "advice_lfem_not_above_lc",
                f"`lfem`, {lfem:g}, is not above the rule's Lc, {lc:g}. {_CHECK_UNITS}",
            )
        )
    return {"lc": float(lc), "lc_years": years, "lfem": float(lfem)}


def length_ratio(lengths: Frequencies | None, options: Options) -> Fields:
    if lengths is None:
        raise NoAdvice(
            Finding(
                "advice_rfb_needs_lengths",
                "The rfb rule needs length compositions. Without them, use rb.",
            )
        )
    found, year = _reference_lengths(lengths, options), max(lengths.counts)
    mean = lengths.mean_length(year, found["lc"], options.include_lc)
    if mean is None:
        raise NoAdvice(
            Finding(
                "advice_no_fish_above_lc",
                f"The last year with lengths, {year}, has no fish above the rule's Lc, "
                f"{found['lc']:g}.",
                year=year,
            )
        )
    return found | {"f": mean / found["lfem"], "mean_length": mean, "length_years": (year,)}


def _years_of_light_fishing(
    candidates: list[int], lengths: Frequencies | None, options: Options
) -> Fields:
    if lengths is None:
        raise NoAdvice(
            Finding(
                "advice_chr_needs_lengths",
                "The chr rule needs length compositions, or else `harvest_years`.",
            )
        )
    found = _reference_lengths(lengths, options)
    tested = tuple(year for year in candidates if year in lengths.counts)
    if not tested:
        raise NoAdvice(
            Finding(
                "advice_no_year_has_all_data",
                "No year has lengths, a catch and an index, so there is no harvest rate.",
            )
        )
    means = {year: lengths.mean_length(year, found["lc"], options.include_lc) for year in tested}
    least = found["lfem"] * (1 - ROUNDING)
    years = tuple(year for year, mean in means.items() if mean and mean >= least)
    if not years:
        raise NoAdvice(
            Finding(
                "advice_no_year_reaches_lfem",
                f"The mean length is below LF=M ({found['lfem']:.4g}) in every year with a catch "
                "and an index, so the target harvest rate is undefined.",
            )
        )
    return found | {"harvest_years": years, "length_years": tested}


def target_harvest_rate(
    index: pd.Series,
    catch: pd.Series,
    discards: pd.Series,
    lengths: Frequencies | None,
    options: Options,
) -> Fields:
    if catch.empty:
        raise NoAdvice(
            Finding("advice_chr_needs_catch", "The chr rule needs a table of the catch by year.")
        )
    positive = index.index[index > 0]
    if options.harvest_years:
        _require(options.harvest_years, catch.index, "harvest_years", "is no catch")
        _require(options.harvest_years, positive, "harvest_years", "is no index above zero")
        found: Fields = {"harvest_years": options.harvest_years}
    else:
        candidates = positive.intersection(catch.index).tolist()
        found = _years_of_light_fishing(candidates, lengths, options)
    years = list(found["harvest_years"])
    dead = catch[years]
    if options.discard_survival:
        discarded = discards.reindex(years)
        if unusable := dead.index[~(discarded <= dead)].tolist():
            raise NoAdvice(
                Finding(
                    "advice_discards_unusable",
                    "With `discard_survival`, the catch table needs `discards` that are part of "
                    f"its catch. They are missing or above the catch in {year_ranges(unusable)}.",
                    years=unusable,
                )
            )
        dead = dead - options.discard_survival * discarded
    rate = options.harvest_multiplier * float((dead / index[years]).mean())
    return found | {"harvest_rate": rate}
