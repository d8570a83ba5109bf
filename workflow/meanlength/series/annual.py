"""A stock's annual series: mean length from Lc up, sample size, index and effort."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from meanlength.inputs.stock_data import NOMINAL_SAMPLE
from meanlength.series.composition import SLACK

if TYPE_CHECKING:
    from meanlength.inputs.stock_data import StockData

SERIES_COLUMNS = ["year", "mean_length", "n", "index", "effort", "index_cv"]


def mean_lengths(stock: StockData, lc: float) -> pd.DataFrame:
    """mean_length and n, indexed by every sampled year."""
    lengths = stock.measured
    if stock.layout == "means":
        n = lengths["n"].astype(float)
        means = lengths.assign(n=n, mean_length=lengths["mean_length"].where(n > 0))
        return means.set_index("year")[["mean_length", "n"]]
    count = lengths["count"].where(lengths["length"] >= lc - SLACK, 0).astype(float)
    n = count.groupby(lengths["year"]).sum()
    total = (count * lengths["length"]).groupby(lengths["year"]).sum()
    means = total / n.where(n > 0)
    if stock.samples is not None and stock.samples["n"].isna().all():
        n = n.mask(n > 0, NOMINAL_SAMPLE)  # so that the years weigh equally at any Lc
    return pd.DataFrame({"mean_length": means, "n": n})


def _by_year(table: pd.DataFrame | None, column: str) -> pd.Series:
    if table is None or column not in table:
        return pd.Series(dtype=float, index=pd.Index([], dtype=int))
    return table.set_index("year")[column].astype(float)


def annual_series(stock: StockData, lc: float) -> pd.DataFrame:
    """A row for each year from the first to the last with lengths, an index or effort."""
    index, effort = _by_year(stock.index, "index"), _by_year(stock.effort, "effort")
    if stock.effort is None:
        effort = (_by_year(stock.landings, "landings") / index[index > 0]).dropna()
    means = mean_lengths(stock, lc)
    years = [*means.index, *index.index, *effort.index]
    series = means.reindex(pd.RangeIndex(int(min(years)), int(max(years)) + 1, name="year"))
    series["n"] = series["n"].fillna(0.0)
    for name, values in (
        ("index", index),
        ("effort", effort),
        ("index_cv", _by_year(stock.index, "cv")),
    ):
        series[name] = values.reindex(series.index)
    return series.reset_index()[SERIES_COLUMNS]
