"""The intervals of the selected fits, carried through to the F ratio."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd

from meanlength.estimators import BY_NAME
from meanlength.estimators.fit import Fit
from meanlength.finding import codes_of
from meanlength.models.intervals import Interval
from meanlength.outputs.diagnostics import ChangeYearProfile, Estimate
from meanlength.status.case import Case


def _rescaled(interval: Interval, parameter: str, *, less: float = 0, per: float = 1) -> Interval:
    """A profile interval survives any increasing transformation, so its ends carry over."""
    estimate, lower, upper = (
        max(value - less, 0.0) / per
        for value in (interval.estimate, interval.lower, interval.upper)
    )
    moved = replace(interval, estimate=estimate, lower=lower, upper=upper)
    return replace(moved, parameter=parameter, se=interval.se / per)


def _estimates(case: Case, fit: Fit[Any]) -> list[Estimate]:
    own = {found.parameter: found for found in BY_NAME[fit.model].intervals(fit, case.data)}
    intervals = dict(own)
    if "z_terminal" in own and (m := case.settings.life_history.m):
        intervals.setdefault("f_terminal", _rescaled(own["z_terminal"], "f_terminal", less=m))
    reference = case.references[fit.model].f[-1]
    if "f_terminal" in intervals and not math.isnan(reference) and not fit.unmeasured:
        intervals.setdefault(
            "f_ratio", _rescaled(intervals["f_terminal"], "f_ratio", per=reference)
        )
    # A note may quote values, which are those of the parameter that was profiled.
    source = "F" if "f_terminal" in own else "Z"
    rows = []
    for name, found in intervals.items():
        note = found.note
        if name not in own and note:
            valleys = f", and the values below are values of {source}" * (found.valleys > 1)
            note = (
                f"This interval is calculated from the interval of the last {source}{valleys}. "
                f"{note}"
            )
        ends = (found.lower, found.upper)
        rows.append(
            Estimate(fit.model, name, found.estimate, found.se, *ends, note, codes_of(found.notes))
        )
    return rows


def interval_table(case: Case) -> pd.DataFrame:
    return Estimate.table(row for fit in case.fitted.values() for row in _estimates(case, fit))


def change_year_table(case: Case) -> pd.DataFrame:
    """The profile of each change year of the selected fits, as nll above the optimum."""
    return ChangeYearProfile.table(
        ChangeYearProfile(model, *point)
        for model, fit in case.fitted.items()
        for point in BY_NAME[model].change_year_profiles(fit, case.data)
    )
