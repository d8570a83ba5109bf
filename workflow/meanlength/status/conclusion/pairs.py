"""What one assessed stock adds to the calibration: its estimates, beside the accepted ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from meanlength.estimators import BY_NAME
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


def main_only(data: FitData) -> FitData:
    stock = replace(data.stock, fleet_lengths=None, fleet_catches=None, indices=None)
    return replace(data, stock=stock)


def refitted(data: FitData) -> Findings:
    """From the models of the catch alone."""
    selected = (BY_NAME[model].selected(data) for model in levels.CATCH.models)
    return findings(data.stock, [fit for fit in selected if fit.status == "ok"], ())


def _estimates(found: Findings, level: levels.Level) -> pd.DataFrame:
    spr = levels.inverse_logit(level.logit_spr(found.spr))
    return pd.DataFrame(
        {"level": level.name, "spr": spr, "depletion": found.depletion(level)}, spr.index
    )


def _at_each_level(case: Case, found: Findings) -> Iterator[pd.DataFrame]:
    """The poorer levels see only the main fleet and the main index."""
    if found.level is levels.SEVERAL:
        yield _estimates(found, levels.SEVERAL)
    main = refitted(data := main_only(case.data))
    if main.level is levels.CATCH:
        yield _estimates(main, levels.CATCH)
        for level, less in _cuts(data, main.spr.index.tolist()):
            if (cut := refitted(less)).level is level:
                yield _estimates(cut, level).tail(1)
    if levels.level_of(found.spr, ()) is levels.SERIES:
        yield _estimates(found, levels.SERIES)
    yield _estimates(found, levels.SNAPSHOT)


def _pairs(case: Case, found: Findings) -> pd.DataFrame:
    assert case.stock.assessment is not None
    accepted = case.stock.assessment.set_index("year")[["spr", "depletion"]].dropna(subset="spr")
    estimates = pd.concat(_at_each_level(case, found)).astype({"depletion": float})
    table = estimates.rename_axis("year").reset_index().assign(stock=case.stock.id)
    table = table.join(accepted.add_prefix("assessment_"), on="year", how="inner")
    table["assessment_depletion"] = table["assessment_depletion"].where(table["depletion"].notna())
    return table[
        ["stock", "level", "year", "spr", "assessment_spr", "depletion", "assessment_depletion"]
    ]


def gather(stocks: Iterable[tuple[Case, Findings]]) -> Experience:
    """Every stock needs an assessment with an SPR."""
    pairs, described = [], []
    for case, found in stocks:
        pairs.append(_pairs(case, found))
        described.append({"stock": case.stock.id, "fingerprint": found.fingerprint, **found.traits})
    table = pd.concat(pairs, ignore_index=True)
    return Experience(table.round(_DECIMALS), pd.DataFrame(described).round(_DECIMALS))
