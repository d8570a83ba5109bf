"""How close each model comes to the accepted assessments. See docs/real-stocks.md."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from statistics import mean, median
from typing import NamedTuple

import pandas as pd

from meanlength.outputs.comparison import Skill, StockSkill
from meanlength.outputs.labels import COMBINED, SPR_MODELS
from meanlength.status.conclusion.calibration import DEPLETION, SPR, Quantity
from meanlength.status.conclusion.levels import CATCH
from meanlength.status.conclusion.scores import trend

CONSTANT = "constant"


def _pairs(table: pd.DataFrame, of: Quantity, model: str, years: Collection[int]) -> pd.DataFrame:
    """estimate, lower, upper and accepted, in those of the `years` that both sides have."""
    own, accepted = (
        table[table["model"] == name].set_index("year") for name in (model, "assessment")
    )
    if model == CONSTANT:
        own = accepted.assign(**{of.name: of.guess})
    pairs = own[["lower", "upper"]].assign(
        estimate=own[of.name], accepted=accepted[of.name].reindex(own.index)
    )
    return pairs[pairs.index.isin(years)].dropna(subset=["estimate", "accepted"])


class _Scores(NamedTuple):
    error_last: float
    error_all: float
    trend: float | None
    coverage: float | None  # over the years in which the model has an interval


def _scores(pairs: pd.DataFrame) -> _Scores:
    errors, ends = (pairs["estimate"] - pairs["accepted"]).abs(), pairs.dropna()
    inside = ends["accepted"].between(ends["lower"], ends["upper"])
    followed = trend(pairs["estimate"], pairs["accepted"])
    return _Scores(
        errors.iloc[-1], errors.mean(), followed, float(inside.mean()) if len(inside) else None
    )


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return mean(known) if known else None


def stock_skill(
    spr: pd.DataFrame, biomass: pd.DataFrame, main_years: Collection[int], target: float
) -> Iterator[StockSkill]:
    """A row for each model of one stock, from the years with lengths that the model has seen."""
    all_years = {*main_years, *spr["year"][spr["model"] == COMBINED]}
    for model in (CONSTANT, *SPR_MODELS):
        years = all_years if model in (CONSTANT, COMBINED, *CATCH.models) else main_years
        pairs, sizes = _pairs(spr, SPR, model, years), _pairs(biomass, DEPLETION, model, years)
        if len(pairs):
            found = _scores(pairs)
            has_size = len(sizes) and (biomass["model"] == COMBINED).any()
            of_size = _scores(sizes)._asdict() if has_size else {}
            yield StockSkill(
                model=model,
                years=len(pairs),
                year=pairs.index[-1],
                spr=pairs["estimate"].iloc[-1],
                assessment_spr=pairs["accepted"].iloc[-1],
                target=target,
                error_last=found.error_last,
                error_all=found.error_all,
                trend=found.trend,
                coverage=found.coverage if model == COMBINED else None,
                own_coverage=found.coverage,
                **{f"depletion_{name}": value for name, value in of_size.items()},
            )


def _median(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return median(known) if known else None


def _skill(model: str, rows: Sequence[StockSkill], simulated: int) -> Skill:
    overfished = [row for row in rows if row.assessment_spr < row.target]
    return Skill(
        model=model,
        stocks=len(rows),
        error_last=mean(row.error_last for row in rows),
        error_all=mean(row.error_all for row in rows),
        trend=_median(row.trend for row in rows),
        coverage=_mean(row.coverage for row in rows),
        overfishing=len(overfished),
        overfishing_found=sum(row.spr < row.target for row in overfished),
        simulated_stocks=simulated,
        origin="simulated" if simulated else "observed",
        own_coverage=_mean(row.own_coverage for row in rows),
        depletion_stocks=sum(row.depletion_error_last is not None for row in rows),
        depletion_error_last=_mean(row.depletion_error_last for row in rows),
        depletion_error_all=_mean(row.depletion_error_all for row in rows),
        depletion_trend=_median(row.depletion_trend for row in rows),
        depletion_coverage=_mean(row.depletion_coverage for row in rows),
    )


def skill(by_stock: pd.DataFrame) -> list[Skill]:
    """Each stock weighs the same. `by_stock` holds StockSkill rows, each with its `origin`."""
    groups = dict(list(by_stock.groupby("model")))
    return [
        _skill(model, StockSkill.rows(rows), int((rows["origin"] == "simulated").sum()))
        for model in (CONSTANT, *SPR_MODELS)
        if (rows := groups.get(model)) is not None
    ]
