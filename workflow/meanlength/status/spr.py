"""Every model's SPR and depletion by year, beside the conclusion's and the assessment's."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import pandas as pd

from meanlength.estimators import BY_NAME
from meanlength.models.intervals import NORMAL_95
from meanlength.outputs.diagnostics import Estimate
from meanlength.outputs.labels import COMBINED, LBSPR
from meanlength.outputs.status import Biomass, Spr
from meanlength.status.case import Case
from meanlength.status.conclusion.conclude import Concluded, conclude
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


def concluded(case: Case, rows: Sequence[Spr]) -> Concluded:
    """From the models' `rows`."""
    found, settings = findings(case.stock, case.fitted.values(), rows), case.settings
    return conclude(found, shipped(), settings.uncertainty, settings.reference)


def _accepted(case: Case, column: str) -> list[tuple[int, float]]:
    if case.stock.assessment is None:
        return []
    known = case.stock.assessment.reindex(columns=["year", column]).dropna()
    return [(int(year), value) for year, value in known.to_numpy()]


def spr_table(case: Case, rows: Sequence[Spr], found: Concluded) -> pd.DataFrame:
    years = found.spr[["spr", "lower", "upper"]].itertuples()
    combined = [Spr(int(year), COMBINED, *values) for year, *values in years]
    accepted = [Spr(year, "assessment", spr) for year, spr in _accepted(case, "spr")]
    return Spr.table([*rows, *combined, *accepted])


def biomass_table(case: Case, found: Concluded) -> pd.DataFrame:
    own = [
        Biomass(year, model, *values)
        for model, fit in case.fitted.items()
        for year, *values in BY_NAME[model].stock_size(fit)
    ]
    combined = [
        Biomass(int(year), COMBINED, depletion, lower, upper, p_overfished=chance)
        for year, depletion, lower, upper, chance in found.depletion.itertuples()
    ]
    accepted = [Biomass(year, "assessment", value) for year, value in _accepted(case, "depletion")]
    return Biomass.table([*own, *combined, *accepted])
