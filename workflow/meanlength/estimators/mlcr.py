"""MLCR: total mortality from mean lengths and an index of abundance."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar

from meanlength.estimators import needs
from meanlength.estimators.fit import Fit, Series
from meanlength.estimators.interface import Scatter
from meanlength.estimators.ml import ESTIMATOR as ML
from meanlength.estimators.stanzas import StanzaEstimator
from meanlength.models.stanzas import StanzaFit, StanzaProblem, fit_problem
from meanlength.series.years import length_years

if TYPE_CHECKING:
    from meanlength.series.fit_data import FitData

_NO_WEIGHT = 1e-4


class Mlcr(StanzaEstimator):
    name = "mlcr"
    label = "MLCR"
    description = "from mean lengths and an index of abundance"
    colour, dashes, marker = "#D55E00", "--", "s"
    remedies: ClassVar = {
        **ML.remedies,
        "varying_recruitment": (
            "Compare with a recruitment survey, and prefer MLCR to ML. ML mistakes a change in "
            "recruitment for a change in mortality."
        ),
        "shared_errors": (
            "Try a higher models.max_changes, and check whether the lengths and the index come "
            "from the same trips."
        ),
    }

    def problem(self, data: FitData, **options: object) -> StanzaProblem:
        settings = data.settings
        return super().problem(
            data,
            index_error=settings.models.index_error,
            lw_b=settings.life_history.lw_b if settings.index.measure == "weight" else None,
            length_weight=settings.models.weights.lengths,
            index_weight=settings.models.weights.index,
        )

    def skip_reason(self, data: FitData) -> str | None:
        return needs.no_mean_lengths(data) or _no_index(data) or needs.too_few_mean_lengths(data)

    def scatter_against_lone_fits(self, fit: Fit[StanzaFit], data: FitData) -> list[Scatter]:
        """Both series are tried: in a stark conflict MLCR follows one and writes the other off."""
        lengths_alone = ML.candidates(data)
        selected = ML.select(lengths_alone, data.settings)
        if selected.status != "ok":
            return []
        changes = max(fit.result.changes, selected.result.changes)
        index_alone = replace(self.problem(data), length_weight=_NO_WEIGHT, index_weight=1)
        lone_fits: dict[Series, StanzaFit] = {
            "mean_length": lengths_alone[changes].result,
            # Without a change in Z the index is predicted to be level, whatever it does.
            "index": fit_problem(index_alone, max(changes, 1)),
        }
        return [
            _scatter(series, fit.result, alone)
            for series, alone in lone_fits.items()
            if alone.status == "ok"
        ]


def _scatter(series: Series, joint: StanzaFit, alone: StanzaFit) -> Scatter:
    of_index = series == "index"
    sigma = "sigma_index" if of_index else "sigma_length"
    residuals = alone.index_residuals if of_index else alone.length_residuals
    freed = 2 * alone.changes + 1
    spare = sum(map(math.isfinite, residuals)) - freed - of_index  # the index has a q too
    return Scatter(series, getattr(joint, sigma) / getattr(alone, sigma), freed, spare)


def _no_index(data: FitData) -> str | None:
    series, settings = data.series, data.settings
    if series["index"].isna().all():
        return "There is no index of abundance. Add an index table."
    years = length_years(series)
    indexed = int(series["index"][series["year"].between(years[0], years[-1])].count())
    if not indexed:
        return f"The index has no value in the years of the lengths, {years[0]}-{years[-1]}."
    if settings.index.measure == "weight" and settings.life_history.lw_b is None:
        return "An index by weight needs life_history.lw_b."
    return needs.too_few_years("an index", indexed)


ESTIMATOR = Mlcr()
