"""Reasons to skip a model, which several estimators share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from meanlength.series.years import length_years

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings
    from meanlength.series.fit_data import FitData

FEWEST_YEARS = 3
NO_K = "The model needs K, and only M/K is given. Add life_history.k."


def no_k(settings: Settings) -> str | None:
    return NO_K if settings.life_history.k is None else None


def no_mean_lengths(data: FitData) -> str | None:
    if reason := no_k(data.settings):
        return reason
    linf = data.settings.life_history.linf
    if data.lc >= linf:
        return f"Lc ({data.lc:g}) is not below Linf ({linf:g}). Check Linf, the unit and lc."
    if not length_years(data.series):
        return "No fish is as long as Lc. Check lc, the size limits and the unit."
    return None


def too_few_years(what: str, years: int) -> str | None:
    if years >= FEWEST_YEARS:
        return None
    return f"The model needs {FEWEST_YEARS} years with {what}; this series has {years}."


def too_few_mean_lengths(data: FitData) -> str | None:
    series = data.series
    return too_few_years("a mean length", int(series["mean_length"][series["n"] > 0].count()))
