"""Annual mortality, as rows for one model or for the accepted assessment."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from meanlength.estimators import BY_NAME
from meanlength.models.loess import loess
from meanlength.outputs.status import Mortality

if TYPE_CHECKING:
    from meanlength.estimators.fit import Fit, Reference
    from meanlength.inputs.settings.schema import Settings


def z_score(values: np.ndarray) -> np.ndarray:
    """All nan for a constant series, whose spread is only rounding error."""
    known = values[~np.isnan(values)]
    if len(known) < 2 or np.ptp(known) <= 1e-9 * np.abs(known).max():
        return np.full(len(values), np.nan)
    return (values - known.mean()) / known.std(ddof=1)


def _trend(years: ArrayLike, level: ArrayLike, smoothed: bool) -> tuple[np.ndarray, np.ndarray]:
    scaled = z_score(np.asarray(level, dtype=float))
    smooth = loess(np.asarray(years, dtype=float), scaled) if smoothed else scaled * np.nan
    return scaled, smooth


def model_mortality(fit: Fit[Any], reference: Reference) -> Iterator[Mortality]:
    ratios = np.array(fit.annual_f) / reference.f
    if fit.unmeasured:
        ratios[np.array(fit.years) >= fit.unmeasured.first_year] = np.nan
    # M is constant, so Z has the z-scores of F, and has them even where M is unknown.
    trend = _trend(fit.years, fit.annual_z, BY_NAME[fit.model].smoothed)
    for year, *values in zip(fit.years, fit.annual_z, fit.annual_f, ratios, *trend, strict=True):
        yield Mortality(year, fit.model, *values)


def assessment_series(assessment: pd.DataFrame, settings: Settings, years: range) -> pd.DataFrame:
    """year, f and f_ratio of the accepted assessment, cut to the years of the lengths."""
    table = assessment.reindex(columns=["year", "f", "f_ratio"]).astype(float)
    if reference := settings.assessment.f_reference:
        table["f_ratio"] = table["f_ratio"].fillna(table["f"] / reference)
        table["f"] = table["f"].fillna(table["f_ratio"] * reference)
    return table[table["year"].isin(years)].astype({"year": int})


def assessment_mortality(series: pd.DataFrame) -> Iterator[Mortality]:
    """`series` is that of `assessment_series`."""
    series = series.dropna(subset=["f", "f_ratio"], how="all")  # years with only an SPR
    level = series["f" if series["f"].notna().all() else "f_ratio"]
    trend = _trend(series["year"], level, smoothed=True)
    for year, *values in zip(series["year"], series["f"], series["f_ratio"], *trend, strict=True):
        yield Mortality(year, "assessment", None, *values)
