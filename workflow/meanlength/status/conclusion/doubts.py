"""Reasons to withhold a conclusion, and questions about the inputs that it depends on."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from meanlength.finding import Finding
from meanlength.status.conclusion.levels import Level

if TYPE_CHECKING:
    from meanlength.status.conclusion.experience import Experience
    from meanlength.status.conclusion.findings import Findings

FEWEST_FISH, FEWEST_RECENT_FISH, _RECENT_YEARS = 50, 10, 5
_SUDDEN_FALL, _YEARS_BEFORE = 0.5, 3
_CHANGE_OF_UNIT = 200  # times. The largest lasting step in the assessed stocks is 22.


def _too_few_fish(found: Findings, year: int) -> Iterator[Finding]:
    if found.fish is None:
        return
    first = year - _RECENT_YEARS + 1
    if (total := found.fish.sum()) < FEWEST_FISH:
        text = f"Only {total:.0f} fish were measured in all years together."
        yield Finding("too_few_fish", text, fish=float(total))
    elif (recent := found.fish.loc[first:].sum()) < FEWEST_RECENT_FISH:
        text = f"The years {first} to {year} have only {recent:.0f} measured fish."
        yield Finding("too_few_recent_fish", text, fish=float(recent), since=first)


def _catch_used(found: Findings, level: Level, year: int) -> dict[int, float]:
    if found.catch is None or not any(own.catch_years for own in found.support_for(level)):
        return {}
    used = found.catch.loc[:year]
    return dict(zip(used.index, used, strict=True))


def _changes_of_unit(catch: dict[int, float]) -> Iterator[Finding]:
    """A step in the catch that lasts, and is about as large as from tonnes to kilograms."""
    years = [year for year, amount in catch.items() if amount > 0]
    amounts = np.array([catch[year] for year in years])
    for at in range(1, len(years)):
        before, after = amounts[max(at - _YEARS_BEFORE, 0) : at], amounts[at : at + _YEARS_BEFORE]
        steps = np.array([after[0] / before[-1], np.median(after) / np.median(before)])
        if steps.min() > _CHANGE_OF_UNIT or steps.max() < 1 / _CHANGE_OF_UNIT:
            text = (
                f"The catch goes from {before[-1]:g} in {years[at - 1]} to {after[0]:g} in "
                f"{years[at]}. Check that every year has the same unit."
            )
            yield Finding("catch_step", text, year=int(years[at]))
            return


def refusals(found: Findings, experience: Experience, level: Level, year: int) -> Iterator[Finding]:
    """Why the calibration does not hold for this stock."""
    yield from experience.unfamiliar(found.traits)
    # Another model of the same level may still measure F, but it shares the life history.
    yield from [found.unmeasured[model] for model in level.models if model in found.unmeasured][:1]
    yield from _too_few_fish(found, year)
    if year < found.spr.index[-1]:
        text = f"No model gave an SPR for {found.spr.index[-1]}, the last year sampled."
        yield Finding("last_year_without_spr", text, year=int(found.spr.index[-1]))
    catch = _catch_used(found, level, year)
    yield from _changes_of_unit(catch)
    if catch and catch[max(catch)] == 0:
        text = (
            f"The catch of {max(catch)} is 0, but fish were measured in {year}. If that catch is "
            "unknown, leave its cell empty."
        )
        yield Finding("last_catch_is_zero", text, year=int(max(catch)))


def overruled(word: str, own_spr: float, target: float) -> Iterator[Finding]:
    """The pull toward the assessed stocks must not decide against the stock's own data."""
    if word == ("unlikely" if own_spr < target else "likely"):
        text = (
            f"The models themselves give an SPR of {own_spr:.2f}. Only the calibration moves it "
            "to the other side of the target."
        )
        yield Finding("calibration_overrules", text, spr=own_spr)


def questions(found: Findings, level: Level, year: int) -> Iterator[Finding]:
    """What may be a mistake in the input, but may also be true."""
    yield from found.guesses
    catch = _catch_used(found, level, year)
    if len(catch) > _YEARS_BEFORE:
        *before, last = list(catch.values())[-_YEARS_BEFORE - 1 :]
        if 0 < last < _SUDDEN_FALL * (usual := np.median(before)):
            text = (
                f"Check that the catch of {max(catch)} covers the whole year. It is only "
                f"{last / usual:.0%} of the usual catch of the three years before, which raises "
                "the SPR."
            )
            yield Finding("last_catch_is_low", text, year=int(max(catch)), share=last / usual)
    for support in found.support_for(level):
        yield from support.questions
