"""How close each model's SPR comes to that of the accepted assessments. See docs/real-stocks.md."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from statistics import mean, median

import numpy as np
import pandas as pd

from meanlength.outputs.comparison import Skill, StockSkill
from meanlength.outputs.labels import COMBINED, SPR_MODELS

CONSTANT, CONSTANT_SPR = "constant", 0.5


def trend(estimate: pd.Series, accepted: pd.Series) -> float | None:
    """A constant estimate follows no trend. Under three years, there is none to follow."""
    if len(estimate) < 3 or np.ptp(accepted) < 1e-9:
        return None
    return float(np.corrcoef(estimate, accepted)[0, 1]) if np.ptp(estimate) > 1e-9 else 0.0


def agrees(conclusion: str, assessment_spr: float, target: float) -> bool | None:
    """None for `unclear`, which is neither right nor wrong."""
    return (
        None if conclusion == "unclear" else (conclusion == "likely") == (assessment_spr < target)
    )


def _coverage(spr: pd.DataFrame, model: str, accepted: pd.Series) -> float | None:
    """Over the years in which the model has an interval."""
    ends = spr[spr["model"] == model].set_index("year").reindex(accepted.index)
    ends = ends.dropna(subset=["lower", "upper"])
    inside = accepted[ends.index].between(ends["lower"], ends["upper"])
    return float(inside.mean()) if len(inside) else None


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return mean(known) if known else None


def stock_skill(spr: pd.DataFrame, years: Collection[int], target: float) -> Iterator[StockSkill]:
    """A row for each model of one spr.csv, from the `years` with lengths that both sides have."""
    wide = spr[spr["year"].isin(years)].pivot(index="year", columns="model", values="spr")
    wide = wide.assign(**{CONSTANT: CONSTANT_SPR}).reindex(
        columns=[CONSTANT, *SPR_MODELS, "assessment"]
    )
    for model in wide.columns[:-1]:
        pairs = wide[[model, "assessment"]].dropna()
        if len(pairs):
            errors = (pairs[model] - pairs["assessment"]).abs()
            coverage = _coverage(spr, model, pairs["assessment"])
            yield StockSkill(
                model=model,
                years=len(pairs),
                year=pairs.index[-1],
                spr=pairs[model].iloc[-1],
                assessment_spr=pairs["assessment"].iloc[-1],
                target=target,
                error_last=errors.iloc[-1],
                error_all=errors.mean(),
                trend=trend(pairs[model], pairs["assessment"]),
                coverage=coverage if model == COMBINED else None,
                own_coverage=coverage,
            )


def _skill(model: str, rows: Sequence[StockSkill], simulated: int) -> Skill:
    trends = [row.trend for row in rows if row.trend is not None]
    overfished = [row for row in rows if row.assessment_spr < row.target]
    return Skill(
        model=model,
        stocks=len(rows),
        error_last=mean(row.error_last for row in rows),
        error_all=mean(row.error_all for row in rows),
        trend=median(trends) if trends else None,
        coverage=_mean(row.coverage for row in rows),
        overfishing=len(overfished),
        overfishing_found=sum(row.spr < row.target for row in overfished),
        simulated_stocks=simulated,
        origin="simulated" if simulated else "observed",
        own_coverage=_mean(row.own_coverage for row in rows),
    )


def skill(by_stock: pd.DataFrame) -> list[Skill]:
    """Each stock weighs the same. `by_stock` holds StockSkill rows, each with its `origin`."""
    groups = dict(list(by_stock.groupby("model")))
    return [
        _skill(model, StockSkill.rows(rows), int((rows["origin"] == "simulated").sum()))
        for model in (CONSTANT, *SPR_MODELS)
        if (rows := groups.get(model)) is not None
    ]
