"""ML: total mortality from mean lengths alone."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from meanlength.estimators import needs
from meanlength.estimators.stanzas import StanzaEstimator

if TYPE_CHECKING:
    from meanlength.series.fit_data import FitData


class Ml(StanzaEstimator):
    name = "ml"
    label = "ML"
    description = "from mean lengths alone"
    colour, dashes, marker = "#0072B2", "-", "o"
    remedies: ClassVar = {"residual_runs": "Try a higher models.max_changes"}

    def skip_reason(self, data: FitData) -> str | None:
        return needs.no_mean_lengths(data) or needs.too_few_mean_lengths(data)


ESTIMATOR = Ml()
