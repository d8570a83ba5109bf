"""The status in each model's last year."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from meanlength.estimators import BY_NAME
from meanlength.estimators.reference import ReferencePoint
from meanlength.finding import Finding, codes_of
from meanlength.outputs.status import Status

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.estimators.fit import Fit, Reference
    from meanlength.inputs.settings.schema import Settings


def classify(f_ratio: float | None) -> str:
    if f_ratio is None or math.isnan(f_ratio):
        return "undetermined"
    return "overfishing" if f_ratio > 1 else "not_overfishing"


def _status(model: str, year: int, ratio: float | None, said: Iterable[Finding | None]) -> Status:
    found = list(filter(None, said))
    return Status(model, year, ratio, classify(ratio), " ".join(found) or None, codes_of(found))


def reference_of(fit: Fit[Any], settings: Settings, shared: ReferencePoint) -> Reference:
    return BY_NAME[fit.model].reference(fit, settings, shared)


def terminal_status(fit: Fit[Any], reference: Reference) -> Status:
    """The status in the fit's own last year."""
    if fit.status != "ok":
        return Status(fit.model, None, None, "undetermined", fit.reason)
    year, ratio = int(fit.years[-1]), fit.annual_f[-1] / reference.f[-1]
    if fit.unmeasured or math.isnan(ratio):
        on_bound = fit.unmeasured.reason if fit.unmeasured else None
        return _status(fit.model, year, None, [on_bound, reference.reason, *reference.caveats])
    return _status(fit.model, year, ratio, [*fit.caveats, *reference.caveats])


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
    text = f"This series ends in {row.year}, but the lengths run to {years[-1]}."
    note = Finding("series_ends_early", text)
    reason, codes = f"{row.reason or ''} {note}", f"{row.codes} {note.code}"
    return replace(row, reason=reason.strip(), codes=codes.strip())


def statuses(
    chosen: Iterable[Fit[Any]],
    references: Mapping[str, Reference],
    assessment: pd.DataFrame | None,
    years: range,
) -> list[Status]:
    """A row for each model, and for the assessment. `years` are those of the lengths."""
    rows = [terminal_status(fit, references[fit.model]) for fit in chosen]
    if assessment is not None:
        rows.append(_assessment_status(assessment))
    return [_noting_early_end(row, years) for row in rows]
