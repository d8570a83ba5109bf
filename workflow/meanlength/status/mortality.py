"""A stock's annual mortality, predictions and status, as tables over all of its models."""

from __future__ import annotations

from dataclasses import astuple, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from meanlength.models.loess import loess
from meanlength.status.assess import Fit, TerminalStatus, annual_f, classify, terminal_status

if TYPE_CHECKING:
    from meanlength.inputs.settings import Settings
    from meanlength.status.reference import ReferencePoint

MORTALITY_COLUMNS = ["year", "model", "z", "f", "f_ratio", "scaled_f", "loess"]
PREDICTED_COLUMNS = ["model", "year", "mean_length", "index", "length_residual", "index_residual"]
STATUS_COLUMNS = ["model", "year", "f_ratio", "status", "reason"]
_SMOOTHED = ("mleffort", "assessment")


def stack(tables: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    """The tables end to end, with these columns even where there are no rows."""
    rows = [row for table in tables for row in table.reindex(columns=columns).itertuples(False)]
    return pd.DataFrame(rows, columns=columns)


def z_score(values: np.ndarray) -> np.ndarray:
    """All nan for a constant series, whose spread is only rounding error."""
    known = values[~np.isnan(values)]
    if len(known) < 2 or np.ptp(known) <= 1e-9 * np.abs(known).max():
        return np.full(len(values), np.nan)
    return (values - known.mean()) / known.std(ddof=1)


def _with_trend(table: pd.DataFrame, model: str, level: Any) -> pd.DataFrame:
    scaled = z_score(np.asarray(level, dtype=float))
    smooth = loess(table["year"].to_numpy(float), scaled) if model in _SMOOTHED else np.nan
    return table.assign(model=model, scaled_f=scaled, loess=smooth)


def assessment_series(assessment: pd.DataFrame, settings: Settings, years: range) -> pd.DataFrame:
    """year, f and f_ratio of the accepted assessment, cut to the years of the lengths."""
    table = assessment.reindex(columns=["year", "f", "f_ratio"]).astype(float)
    if reference := settings.assessment.f_reference:
        table["f_ratio"] = table["f_ratio"].fillna(table["f"] / reference)
        table["f"] = table["f"].fillna(table["f_ratio"] * reference)
    return table[table["year"].isin(years)].astype({"year": int})


def mortality_table(
    chosen: dict[str, Fit],
    settings: Settings,
    reference: ReferencePoint,
    assessment: pd.DataFrame | None,
) -> pd.DataFrame:
    """A row for each year of each fitted model, and of `assessment_series` where there is one."""
    tables = []
    for model, fit in chosen.items():
        if fit.status == "ok":
            f = np.array(annual_f(fit, settings.life_history.m))
            ratio = f / (reference.f_reference or np.nan)
            table = pd.DataFrame({"year": fit.years, "z": fit.annual_z, "f": f, "f_ratio": ratio})
            # M is constant, so Z has the z-scores of F, and has them even where M is unknown.
            tables.append(_with_trend(table, model, fit.annual_z))
    if assessment is not None:
        level = assessment["f" if assessment["f"].notna().all() else "f_ratio"]
        tables.append(_with_trend(assessment, "assessment", level))
    return stack(tables, MORTALITY_COLUMNS)


def predicted_table(chosen: dict[str, Fit]) -> pd.DataFrame:
    """Fitted values and standardized residuals."""
    sources = {
        "mean_length": "predicted_length",
        "index": "predicted_index",
        "length_residual": "length_residuals",
        "index_residual": "index_residuals",
    }
    tables = [
        pd.DataFrame({"model": model, "year": fit.years}).assign(
            **{
                column: np.array(values, dtype=float)
                for column, name in sources.items()
                if (values := getattr(fit, name, None))
            }
        )
        for model, fit in chosen.items()
        if fit.status == "ok"
    ]
    return stack(tables, PREDICTED_COLUMNS)


def _assessment_status(assessment: pd.DataFrame) -> TerminalStatus:
    if assessment.empty:
        reason = "The assessment has no year in common with the mean lengths."
        return TerminalStatus("assessment", None, None, "undetermined", reason)
    rated = assessment.dropna(subset="f_ratio")
    if rated.empty:
        reason = "The assessment's F has no reference point. Give assessment.f_reference."
        year = int(assessment["year"].iloc[-1])
        return TerminalStatus("assessment", year, None, "undetermined", reason)
    year, ratio = int(rated["year"].iloc[-1]), float(rated["f_ratio"].iloc[-1])
    return TerminalStatus("assessment", year, ratio, classify(ratio), None)


def _noting_early_end(row: TerminalStatus, years: range) -> TerminalStatus:
    if row.year is None or row.f_ratio is None or row.year >= years[-1]:
        return row
    note = f"This series ends in {row.year}, but the lengths run to {years[-1]}."
    return replace(row, reason=f"{row.reason or ''} {note}".strip())


def status_table(
    chosen: dict[str, Fit],
    settings: Settings,
    reference: ReferencePoint,
    assessment: pd.DataFrame | None,
    years: range,
) -> pd.DataFrame:
    """A row for each model, in its own last year. `years` are those of the lengths."""
    rows = [terminal_status(fit, settings, reference) for fit in chosen.values()]
    if assessment is not None:
        rows.append(_assessment_status(assessment))
    return pd.DataFrame(
        [astuple(_noting_early_end(row, years)) for row in rows], columns=STATUS_COLUMNS
    )
