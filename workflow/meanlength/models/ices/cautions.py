"""What a reader should know about an advice that could be calculated."""

from collections.abc import Iterator

import pandas as pd

from meanlength.models.ices.factors import TREND_YEARS
from meanlength.models.ices.options import Options
from meanlength.models.ices.result import IcesAdvice
from meanlength.words import count_of, in_words, year_ranges

_FAR = 2  # a catch of less than half or more than twice the advice has strayed from it


def cautions(
    found: IcesAdvice, index: pd.Series, catch: pd.Series, options: Options
) -> Iterator[str]:
    last = found.index_years[-1]
    span = options.index_span if found.rule == "chr" else TREND_YEARS
    if gaps := [year for year in range(last - span + 1, last) if year not in index.index]:
        yield (
            f"The index has no value for {year_ranges(gaps)}, so its means are based on fewer "
            "years."
        )
    if found.rule == "chr" and len(index) < TREND_YEARS:
        yield (
            f"The index has only {count_of(len(index), 'year')}, so its trigger value (Itrigger) "
            "is uncertain."
        )
    if found.rule == "rfb" and found.length_years[-1] != last:
        yield f"The lengths end in {found.length_years[-1]}, but the index ends in {last}."
    if found.previous_source == "advice":
        yield from _about_previous(found, catch, last)
    if found.rule != "chr" and (unused := _only_for_chr(options)):
        yield f"Only chr uses {in_words(unused)}, and the rule is {found.rule}."


def _about_previous(found: IcesAdvice, catch: pd.Series, last: int) -> Iterator[str]:
    (year,), recent = found.previous_years, catch.loc[last - 2 : last]
    if not last <= year < found.advice_years[0]:
        yield (
            f"The previous advice is the one for {year}, but an index that ends in {last} gives "
            f"advice from {found.advice_years[0]}. Check that both tables are up to date."
        )
    if len(recent) and not 1 / _FAR <= (ratio := recent.mean() / found.previous) <= _FAR:
        yield (
            f"The mean catch of {year_ranges(recent.index)} is {ratio:.0%} of the previous "
            "advice. Where catches are far from the advice, ICES starts from a mean catch. To do "
            "this, set `catch_years`."
        )


def _only_for_chr(options: Options) -> list[str]:
    given = {
        "harvest_years": bool(options.harvest_years),
        "harvest_multiplier": options.harvest_multiplier != 1,
        "index_span": options.index_span != 1,
        "discard_survival": options.discard_survival > 0,
    }
    return [f"`{name}`" for name, is_given in given.items() if is_given]
