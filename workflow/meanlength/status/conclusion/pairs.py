"""What one assessed stock adds to the calibration: its SPR at each level, beside the accepted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from meanlength.estimators import BY_NAME
from meanlength.outputs.status import Spr
from meanlength.series.fit_data import FitData
from meanlength.status.conclusion import levels
from meanlength.status.conclusion.experience import Experience
from meanlength.status.conclusion.findings import Findings, findings

if TYPE_CHECKING:
    from meanlength.status.case import Case

_FEW_LENGTHS, _SHORT_CATCH = 2, 12  # years left in a cut
_DECIMALS = 4


def _since(data: FitData, year: int, *tables: str) -> FitData:
    present = {name: table for name in tables if (table := getattr(data.stock, name)) is not None}
    cut = {name: table[table["year"] >= year] for name, table in present.items()}
    return replace(data, stock=replace(data.stock, **cut))


def _cuts(data: FitData, years: list[int]) -> Iterator[tuple[levels.Level, FitData]]:
    """The stock as it would look with less data, at the end of each third of its lengths."""
    for count in sorted({max(len(years) * thirds // 3, _FEW_LENGTHS) for thirds in (1, 2, 3)}):
        sampled = years[:count]
        earlier, first = data.until(sampled[-1]), sampled[-1] - _SHORT_CATCH + 1
        yield levels.FEW_LENGTHS, _since(earlier, sampled[-_FEW_LENGTHS:][0], "lengths")
        yield levels.SHORT_CATCH, _since(earlier, first, "lengths", "catch", "index")


def _refitted(data: FitData, level: levels.Level) -> Findings:
    selected = (BY_NAME[model].selected(data) for model in level.models)
    fits = [fit for fit in selected if fit.status == "ok"]
    rows = [
        Spr(point.year, fit.model, point.spr)
        for fit in fits
        for point in BY_NAME[fit.model].spr(fit, data, {})
    ]
    return findings(data.stock, fits, rows)


def _estimates(case: Case, found: Findings) -> Iterator[tuple[levels.Level, pd.Series]]:
    if levels.level_of(found.spr, found.catch_years) is levels.CATCH:
        yield levels.CATCH, levels.CATCH.logit_spr(found.spr)
        for level, data in _cuts(case.data, found.spr.index.tolist()):
            cut = _refitted(data, level)
            if levels.level_of(cut.spr, cut.catch_years) is level:
                yield level, level.logit_spr(cut.spr.tail(1))
    if levels.level_of(found.spr, ()) is levels.SERIES:
        yield levels.SERIES, levels.SERIES.logit_spr(found.spr)
    yield levels.SNAPSHOT, levels.SNAPSHOT.logit_spr(found.spr)


def _pairs(case: Case, found: Findings) -> Iterator[tuple[str, str, int, float, float]]:
    assert case.stock.assessment is not None
    accepted = case.stock.assessment.set_index("year")["spr"].dropna()
    for level, logits in _estimates(case, found):
        for year in logits.index.intersection(accepted.index):
            yield case.stock.id, level.name, year, 1 / (1 + np.exp(-logits[year])), accepted[year]


def gather(stocks: Iterable[tuple[Case, Findings]]) -> Experience:
    """Every stock needs an assessment with an SPR."""
    pairs, described = [], []
    for case, found in stocks:
        pairs += list(_pairs(case, found))
        described.append({"stock": case.stock.id, "fingerprint": found.fingerprint, **found.traits})
    table = pd.DataFrame(pairs, columns=["stock", "level", "year", "spr", "assessment_spr"])
    return Experience(table.round(_DECIMALS), pd.DataFrame(described).round(_DECIMALS))
