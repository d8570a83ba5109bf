"""Tables across stocks. Every row says whether its stock is observed or simulated."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from meanlength.series.years import length_years
from meanlength.status.mortality import STATUS_COLUMNS, stack

if TYPE_CHECKING:
    from meanlength.inputs.settings import Settings, SizeLimit

# Each table also starts with stock and origin.
COLUMNS = {
    "status": STATUS_COLUMNS,
    "overfishing": [
        *("model", "period", "years", "years_overfishing"),
        *("proportion", "first_year", "last_year"),
    ],
    "scaled_f": ["model", "year", "f", "f_ratio", "scaled_f", "loess"],
    "agreement": [
        *("model_a", "model_b", "year", "status_a", "status_b", "agree"),
        *("years", "years_agreeing", "correlation"),
    ],
    "stocks": [
        *("name", "species", "source", "fleet", "assessment_model", "length_unit"),
        *("linf", "k", "t0", "lc", "lc_rule", "lmat", "lw_a", "lw_b", "max_age", "m"),
        *("size_limits", "length_years", "index_years", "fish", "spr", "f_reference"),
    ],
}


@dataclass(frozen=True)
class AssessedStock:
    """What the comparison needs of one stock's results."""

    id: str
    settings: Settings
    lc: dict[str, Any]
    reference: dict[str, Any]
    series: pd.DataFrame
    mortality: pd.DataFrame
    status: pd.DataFrame


def overfishing_by_period(mortality: pd.DataFrame, split_year: int) -> pd.DataFrame:
    """Years with a ratio, and those above 1. The last two periods end in each model's last year."""
    rows = []
    for model, rated in mortality.dropna(subset="f_ratio").groupby("model", sort=False):
        year = rated["year"]
        periods = {
            "before": year < split_year,
            "after": year >= split_year,
            "last_5": year > year.max() - 5,
            "terminal": year == year.max(),
        }
        for period, within in periods.items():
            above = rated["f_ratio"][within] > 1
            span = (year[within].min(), year[within].max())
            rows.append((model, period, len(above), int(above.sum()), above.mean(), *span))
    table = pd.DataFrame(rows, columns=COLUMNS["overfishing"])
    return table.astype({"first_year": "Int64", "last_year": "Int64"})


def _correlation(pair: pd.DataFrame) -> float:
    varies = len(pair) >= 3 and (pair.max() - pair.min() > 1e-9).all()
    return float(np.corrcoef(pair.to_numpy(float).T)[0, 1]) if varies else np.nan


def agreement(mortality: pd.DataFrame) -> pd.DataFrame:
    """Each pair of models in the years they share, so like is set against like."""
    ratios = mortality.pivot(index="year", columns="model", values="f_ratio")
    trends = mortality.pivot(index="year", columns="model", values="scaled_f")
    rows = []
    for a, b in combinations(mortality["model"].unique(), 2):
        above = ratios[[a, b]].dropna() > 1
        same = above[a] == above[b]
        last: tuple[Any, ...] = (None, "undetermined", "undetermined", None)
        if len(above):
            statuses = np.where(above.iloc[-1], "overfishing", "not_overfishing").tolist()
            last = (int(above.index[-1]), *statuses, bool(same.iloc[-1]))
        correlation = _correlation(trends[[a, b]].dropna())
        rows.append((a, b, *last, len(same), int(same.sum()), correlation))
    return pd.DataFrame(rows, columns=COLUMNS["agreement"])


def _span(years: Iterable[int]) -> str | None:
    years = list(years)
    return f"{min(years)} to {max(years)}" if years else None


def _limit_text(limit: SizeLimit) -> str:
    until = "on" if limit.last_year is None else f"to {limit.last_year}"
    return f"{limit.length:g} ({limit.first_year} {until})"


def _description(stock: AssessedStock) -> pd.DataFrame:
    settings, series = stock.settings, stock.series
    row = {
        **settings.model_dump(include={"name", "species", "source", "length_unit"}),
        **settings.life_history.model_dump(),
        "fleet": settings.lengths.fleet,
        "assessment_model": settings.assessment.model,
        "lc": stock.lc["lc"],
        "lc_rule": stock.lc["rule"],
        "size_limits": "; ".join(map(_limit_text, settings.size_limits)),
        "length_years": _span(length_years(series)),
        "index_years": _span(series["year"][series["index"].notna()]),
        "fish": series["n"].sum(),
        "spr": stock.reference["spr"],
        "f_reference": stock.reference["f_reference"],
    }
    return pd.DataFrame([row])


def compare(stocks: Iterable[AssessedStock], split_year: int) -> dict[str, pd.DataFrame]:
    """The comparison's tables, by file name."""
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in COLUMNS}
    for stock in stocks:
        tables = {
            "status": stock.status,
            "overfishing": overfishing_by_period(stock.mortality, split_year),
            "scaled_f": stock.mortality,
            "agreement": agreement(stock.mortality),
            "stocks": _description(stock),
        }
        for name, table in tables.items():
            parts[name].append(table.assign(stock=stock.id, origin=stock.settings.origin))
    tables = {name: stack(parts[name], ["stock", "origin", *COLUMNS[name]]) for name in COLUMNS}
    return {**tables, "stocks": tables["stocks"].astype({"max_age": "Int64"})}
