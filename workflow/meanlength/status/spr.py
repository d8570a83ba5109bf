"""Every model's SPR by year, so that models and assessments are compared on one scale."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import pandas as pd

from meanlength.estimators import BY_NAME
from meanlength.models.intervals import NORMAL_95
from meanlength.outputs.conclusion import Conclusion
from meanlength.outputs.diagnostics import Estimate
from meanlength.outputs.labels import COMBINED, LBSPR
from meanlength.outputs.status import Spr
from meanlength.status.case import Case
from meanlength.status.conclusion.conclude import conclude
from meanlength.status.conclusion.experience import shipped
from meanlength.status.conclusion.findings import findings


def _of_estimators(case: Case, intervals: Sequence[Estimate]) -> Iterator[Spr]:
    for model, fit in case.fitted.items():
        limits = {
            row.parameter: (row.lower, row.upper)
            for row in intervals
            if row.model == model and row.lower is not None and row.upper is not None
        }
        for year, spr, lower, upper in BY_NAME[model].spr(fit, case.data, limits):
            yield Spr(year, model, spr, lower, upper)


def _of_lbspr(equilibrium: pd.DataFrame) -> Iterator[Spr]:
    for year, spr, se in equilibrium[["year", "spr", "spr_se"]].dropna(subset="spr").to_numpy():
        lower = upper = None
        if 0 < spr < 1 and math.isfinite(se):
            # On the logit scale, which keeps the interval between 0 and 1.
            shrink = math.exp(-min(NORMAL_95 * se / (spr * (1 - spr)), 700))
            lower = spr * shrink / (spr * shrink + 1 - spr)
            upper = spr / (spr + (1 - spr) * shrink)
        yield Spr(int(year), LBSPR, spr, lower, upper)


def model_spr(case: Case, intervals: Sequence[Estimate], equilibrium: pd.DataFrame) -> list[Spr]:
    """`intervals` and `equilibrium` are the stock's tables of those names."""
    return [*_of_estimators(case, intervals), *_of_lbspr(equilibrium)]


def combined_spr(case: Case, rows: Sequence[Spr]) -> tuple[Conclusion, list[Spr]]:
    """The conclusion from the models' `rows`, and its estimate in each year."""
    found, settings = findings(case.stock, case.fitted.values(), rows), case.settings
    conclusion, annual = conclude(found, shipped(), settings.uncertainty, settings.reference.spr)
    years = annual[["spr", "lower", "upper"]].itertuples()
    return conclusion, [Spr(int(year), COMBINED, *values) for year, *values in years]


def assessment_spr(assessment: pd.DataFrame | None) -> list[Spr]:
    if assessment is None:
        return []
    known = assessment[["year", "spr"]].dropna()
    return [Spr(int(year), "assessment", spr) for year, spr in known.to_numpy()]
