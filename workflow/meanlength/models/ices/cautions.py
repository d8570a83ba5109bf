"""What a reader should know about an advice that could be calculated."""

from collections.abc import Iterator

import pandas as pd

from meanlength.finding import Finding
from meanlength.models.ices.factors import TREND_YEARS
from meanlength.models.ices.lengths import Frequencies
from meanlength.models.ices.options import Options
from meanlength.models.ices.result import IcesAdvice
from meanlength.models.ices.rounding import tonnage
from meanlength.words import count_of, in_words, year_ranges

_FAR = 2  # a ratio; inches and centimetres, the nearest two units, differ by more
_FAR_FOR_DISCARDS = 10  # their share of the catch changes much from one advice to the next


def cautions(
    found: IcesAdvice, series: dict[str, pd.Series], lengths: Frequencies | None, options: Options
) -> Iterator[Finding]:
    index, last = series["index"], found.index_years[-1]
    span = options.index_span if found.rule == "chr" else TREND_YEARS
    if gaps := [year for year in range(last - span + 1, last) if year not in index.index]:
        yield Finding(
            "advice_index_has_gaps",
            f"The index has no value for {year_ranges(gaps)}, so its means are based on fewer "
            "years.",
            years=gaps,
        )
    if found.rule == "chr" and len(index) < TREND_YEARS:
        yield Finding(
            "advice_trigger_from_few_years",
            f"The index has only {count_of(len(index), 'year')}, so its trigger value (Itrigger) "
            "is uncertain.",
            years=len(index),
        )
    if found.rule == "rfb" and found.length_years[-1] != last:
        yield Finding(
            "advice_lengths_and_index_end_apart",
            f"The lengths end in {found.length_years[-1]}, but the index ends in {last}.",
        )
    yield from _about_amounts(found, series["catch"], series["advice"], options)
    if lengths and found.lc:
        yield from _about_given_lengths(found.lc, lengths, options)
    if found.rule != "chr" and (unused := _only_for_chr(options)):
        yield Finding(
            "advice_keys_only_for_chr",
            f"Only chr uses {in_words(f'`{key}`' for key in unused)}, and the rule is "
            f"{found.rule}.",
            keys=unused,
        )


def _far_apart(one: float, other: float, ratio: float = _FAR) -> bool:
    return max(one, other) > ratio * min(one, other)


def _about_amounts(
    found: IcesAdvice, catch: pd.Series, advice: pd.Series, options: Options
) -> Iterator[Finding]:
    assert found.previous is not None
    name, recent = ("advice", advice.tail(1)) if catch.empty else ("mean catch", catch.tail(3))
    usual = float(recent.mean())
    if found.previous_source != "catch" and len(recent) and _far_apart(usual, found.previous):
        yield Finding(
            "advice_previous_far_from_catch",
            f"The previous advice is {tonnage(found.previous)}, but the {name} of "
            f"{year_ranges(recent.index)} is {tonnage(usual)}. Check that both are in the same "
            "unit. Where catches are far from the advice, ICES starts from a mean catch. To do "
            "this, set `catch_years`.",
            ratio=usual / found.previous,
        )
    given, expected = options.previous_discards, (options.discard_rate or 0) * found.previous
    is_used = found.previous_dead != found.previous
    if given and is_used and _far_apart(given, expected, _FAR_FOR_DISCARDS):
        yield Finding(
            "advice_previous_discards_far_from_rate",
            f"`previous_discards` is {given:g}, but `discard_rate` gives {tonnage(expected)}. "
            "Check that it is in the unit of the catch.",
        )


def _about_given_lengths(lc: float, lengths: Frequencies, options: Options) -> Iterator[Finding]:
    own_lc = lengths.lc_of_years(lengths.recent_years, "pooled")
    own_mean = lengths.mean_length(max(lengths.counts), lc)
    for key, given, name, own in (
        ("lc", options.lc, "an Lc", own_lc),
        ("lfem", options.lfem, "a mean length", own_mean),
    ):
        if given and own and _far_apart(given, own):
            yield Finding(
                "advice_length_far_from_fish",
                f"`{key}` is {given:g}, but the recent lengths give {name} of {own:.4g}. Check "
                f"that `{key}` is in the same unit as the lengths.",
                key=key,
            )


def _only_for_chr(options: Options) -> list[str]:
    given = {
        "harvest_years": bool(options.harvest_years),
        "harvest_multiplier": options.harvest_multiplier != 1,
        "index_span": options.index_span != 1,
        "discard_survival": options.discard_survival > 0,
    }
    return [name for name, is_given in given.items() if is_given]
