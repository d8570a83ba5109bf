"""The status in each model's last year."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from meanlength.outputs.status import ReferencePoint, Status
from meanlength.series.fit_data import changed
from meanlength.status.reference import reference_point

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.estimators.fit import Fit
    from meanlength.inputs.settings.schema import Settings


def classify(f_ratio: float | None) -> str:
    if f_ratio is None or math.isnan(f_ratio):
        return "undetermined"
    return "overfishing" if f_ratio > 1 else "not_overfishing"


def terminal_status(fit: Fit[Any], settings: Settings, reference: ReferencePoint) -> Status:
    """The status in the fit's own last year."""
    if fit.status != "ok":
        return Status(fit.model, None, None, "undetermined", fit.reason)
    year = int(fit.years[-1])
    if fit.own_f_reference:
        return _under_own_selectivity(fit)
    if fit.unmeasured or reference.f_reference is None:
        on_bound = fit.unmeasured.reason if fit.unmeasured else None
        reasons = [on_bound, reference.reason, *reference.warnings]
        return Status(fit.model, year, None, "undetermined", " ".join(filter(None, reasons)))
    ratio = fit.annual_f[-1] / reference.f_reference
    caveats = [*fit.caveats, *_two_values_of_m(fit, settings, reference.lc), *reference.warnings]
    return Status(fit.model, year, ratio, classify(ratio), " ".join(caveats) or None)


def _under_own_selectivity(fit: Fit[Any]) -> Status:
    ratio = fit.annual_f[-1] / fit.own_f_reference[-1]
    known = None if fit.unmeasured or math.isnan(ratio) else ratio
    return Status(fit.model, fit.years[-1], known, classify(known), " ".join(fit.caveats) or None)


def _two_values_of_m(fit: Fit[Any], settings: Settings, lc: float) -> list[str]:
    """The models share one reference point, so a fit with its own M mixes two values of M."""
    if fit.estimated_m is None:
        return []
    own = reference_point(changed(settings, "life_history.m", fit.estimated_m), lc).f_reference
    outcome = f"the ratio is {fit.annual_f[-1] / own:.2f}" if own else "there is no reference point"
    return [
        f"The reference point uses the given M of {settings.life_history.m:.3g}. "
        f"With the estimated M of {fit.estimated_m:.3g}, {outcome}."
    ]


def _assessment_status(assessment: pd.DataFrame) -> Status:
    if assessment.empty:
        reason = "The assessment has no year in common with the mean lengths."
        return Status("assessment", None, None, "undetermined", reason)
    rated = assessment.dropna(subset="f_ratio")
    if rated.empty:
        reason = (
            "The assessment's F has no reference point. Give assessment.f_reference."
            if assessment["f"].notna().any()
            else "The assessment gives no F in these years. Its SPR is in spr.csv."
        )
        return Status("assessment", int(assessment["year"].iloc[-1]), None, "undetermined", reason)
    year, ratio = int(rated["year"].iloc[-1]), float(rated["f_ratio"].iloc[-1])
    return Status("assessment", year, ratio, classify(ratio), None)


def _noting_early_end(row: Status, years: range) -> Status:
    if row.year is None or row.f_ratio is None or not years or row.year >= years[-1]:
        return row
    note = f"This series ends in {row.year}, but the lengths run to {years[-1]}."
    return replace(row, reason=f"{row.reason or ''} {note}".strip())


def statuses(
    chosen: Iterable[Fit[Any]],
    settings: Settings,
    reference: ReferencePoint,
    assessment: pd.DataFrame | None,
    years: range,
) -> list[Status]:
    """A row for each model, and for the assessment. `years` are those of the lengths."""
    rows = [terminal_status(fit, settings, reference) for fit in chosen]
    if assessment is not None:
        rows.append(_assessment_status(assessment))
    return [_noting_early_end(row, years) for row in rows]
