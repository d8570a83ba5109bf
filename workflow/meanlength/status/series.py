"""From a stock's tables to Lc, its length composition and its annual series."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from meanlength.inputs.findings import listed

if TYPE_CHECKING:
    from meanlength.inputs.stock_data import StockData

SERIES_COLUMNS = ["year", "mean_length", "n", "index", "effort", "index_cv"]
COMPOSITION_COLUMNS = ["year", "lower", "midpoint", "upper", "count"]
# Bin edges come from arithmetic on decimals, so lengths this close count as equal.
_SLACK = 1e-9
_NOTABLE_BIAS = 0.05
_WELL_SAMPLED = 30  # fish in a year


@dataclass(frozen=True)
class LcChoice:
    lc: float
    rule: str  # mode, mode-midpoint or given
    mode: float | None = None  # what the rule gave, before any size limit
    raised_to_limit: float | None = None  # the size limit that moved Lc up
    bin_width: float | None = None  # of the bin that holds Lc
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def record_bin_width(stock: StockData) -> float:
    """The user's width, or else the 1, 2 or 5 times a power of ten nearest 2% of Linf."""
    if stock.settings.lengths.bin_width:
        return stock.settings.lengths.bin_width
    target = 0.02 * stock.settings.life_history.linf
    power = 10.0 ** math.floor(math.log10(target))
    widths = [round(step * power, 9) for step in (1, 2, 5, 10)]
    return min(widths, key=lambda width: abs(math.log(width / target)))


def _binned(stock: StockData) -> tuple[pd.DataFrame, np.ndarray]:
    """The bins, and the position among them of each row of the lengths."""
    length = stock.lengths["length"].to_numpy(float)
    if stock.bins is not None:
        return stock.bins, np.searchsorted(stock.bins["upper"].to_numpy(), length)
    width = record_bin_width(stock)
    number = np.floor(length / width + _SLACK).astype(int)
    lower = np.arange(number.min(), number.max() + 1) * width
    bins = pd.DataFrame({"lower": lower, "midpoint": lower + width / 2, "upper": lower + width})
    return bins.round(9), number - number.min()


def composition(stock: StockData) -> pd.DataFrame:
    """Fish in every bin of every sampled year. Empty for lengths that are already averaged."""
    if stock.layout == "means":
        return pd.DataFrame(columns=COMPOSITION_COLUMNS)
    bins, position = _binned(stock)
    years, row = np.unique(stock.lengths["year"].to_numpy(int), return_inverse=True)
    counts = np.zeros((len(years), len(bins)))
    np.add.at(counts, (row, position), stock.lengths["count"].to_numpy(float))
    edges = {name: np.tile(bins[name].to_numpy(float), len(years)) for name in bins}
    table = pd.DataFrame({"year": years.repeat(len(bins)), **edges, "count": counts.ravel()})
    return table[COMPOSITION_COLUMNS]


def choose_lc(stock: StockData) -> LcChoice:
    """The length from which fish count, by the rule in the stock's settings."""
    rule = stock.settings.lc
    if stock.layout == "means":
        if isinstance(rule, str):
            raise ValueError("Lengths that are already averaged need a numeric lc.")
        return LcChoice(float(rule), "given")
    pooled = composition(stock).groupby(["lower", "midpoint", "upper"], as_index=False).sum()
    if not isinstance(rule, str):
        warnings = _offset_warnings(stock, pooled, rule) + _lost_year_warnings(stock, rule)
        return LcChoice(float(rule), "given", None, None, _width_at(pooled, rule), warnings)
    fullest = int(pooled["count"].to_numpy().argmax())
    lc = mode = float(pooled["lower" if rule == "mode" else "midpoint"].iloc[fullest])
    limit = max((limit.length for limit in stock.settings.size_limits), default=0.0)
    raised = mode < limit - _SLACK
    if raised:
        edges = np.union1d(pooled["lower"], pooled["upper"])
        lc = float(min(edges[edges >= limit - _SLACK], default=limit))
    warnings = _mode_warnings(pooled, fullest) + _offset_warnings(stock, pooled, lc)
    warnings += _lost_year_warnings(stock, lc) + (_limit_warnings(stock, limit) if raised else ())
    return LcChoice(lc, rule, mode, limit if raised else None, _width_at(pooled, lc), warnings)


def _width_at(bins: pd.DataFrame, length: float) -> float:
    position = min(int(np.searchsorted(bins["upper"], length + _SLACK)), len(bins) - 1)
    return round(float(bins["upper"].iloc[position] - bins["lower"].iloc[position]), 9)


def _mode_warnings(pooled: pd.DataFrame, fullest: int) -> tuple[str, ...]:
    counts, widths = pooled["count"].to_numpy(), (pooled["upper"] - pooled["lower"]).to_numpy()
    density = counts / widths
    doubts = {
        "Several bins are equally full, and the smallest is taken as the mode.": (
            np.count_nonzero(counts == counts[fullest]) > 1
        ),
        "The fullest bin is the last one, which may be a plus group.": fullest == len(counts) - 1,
        "The fullest bin is fullest only because it is wider than others.": (
            density[fullest] < density.max() * (1 - 1e-6)
        ),
    }
    return tuple(f"{doubt} Consider a numeric lc." for doubt, holds in doubts.items() if holds)


def _limit_warnings(stock: StockData, length: float) -> tuple[str, ...]:
    first, last = stock.lengths["year"].min(), stock.lengths["year"].max()
    for limit in stock.settings.size_limits:
        in_force = limit.first_year <= last and (limit.last_year or last) >= first
        if in_force and limit.length == length:
            return ()
    return (
        f"Lc is raised to clear the size limit of {length:g}, which was not in force in the years "
        "of the lengths. Remove that limit, or give a numeric lc.",
    )


def _lost_year_warnings(stock: StockData, lc: float) -> tuple[str, ...]:
    """A well sampled year that lies wholly below Lc would otherwise pass for a gap."""
    sampled = stock.lengths.groupby("year")["count"].sum()
    lost = sampled.index[(sampled >= _WELL_SAMPLED) & (_mean_lengths(stock, lc)["n"] == 0)]
    if lost.empty:
        return ()
    return (
        f"Every fish of {listed(lost)} is below Lc, and gives no mean length. "
        "Check the unit and the gear.",
    )


def _offset_warnings(stock: StockData, bins: pd.DataFrame, lc: float) -> tuple[str, ...]:
    """Bins count whole, so the fish that are averaged start at an edge wherever Lc is."""
    if stock.layout == "records":
        return _coarse_record_warnings(stock.lengths, lc)
    counted = bins["lower"][bins["midpoint"] >= lc - _SLACK]
    if counted.empty or abs(counted.iloc[0] - lc) <= 1e-6 * lc:
        return ()
    edge = counted.iloc[0]
    return (
        f"Lc is {lc:g}, but the bins that count start at {edge:g}, which "
        f"{'overstates' if edge < lc else 'understates'} Z. An Lc on a bin edge avoids this.",
    )


def _coarse_record_warnings(records: pd.DataFrame, lc: float) -> tuple[str, ...]:
    """Coarsely rounded records are bins in disguise, which start half a step below their label."""
    counts = records[records["length"] >= lc - _SLACK].groupby("length")["count"].sum()
    # In a small sample, gaps between lengths say nothing about rounding.
    if len(counts) < 3 or counts.sum() < 5 * len(counts):
        return ()
    lengths = counts.index.to_numpy(float)
    step = np.diff(lengths).min()
    start = lengths[0] - step / 2
    bias = (lc - start) / (np.average(lengths, weights=counts) - start)
    if lengths[0] - lc >= step or abs(bias) < _NOTABLE_BIAS:
        return ()
    return (
        f"Lengths are recorded in steps of {step:g}, so the fish that count start at {start:g}, "
        f"not at Lc. That {'overstates' if bias > 0 else 'understates'} Z by about "
        f"{abs(bias / (1 - bias)):.0%}. Set lc to {start:g}.",
    )


def _mean_lengths(stock: StockData, lc: float) -> pd.DataFrame:
    """mean_length and n, indexed by every sampled year."""
    lengths = stock.lengths
    if stock.layout == "means":
        n = lengths["n"].astype(float)
        means = lengths.assign(n=n, mean_length=lengths["mean_length"].where(n > 0))
        return means.set_index("year")[["mean_length", "n"]]
    count = lengths["count"].where(lengths["length"] >= lc - _SLACK, 0).astype(float)
    n = count.groupby(lengths["year"]).sum()
    total = (count * lengths["length"]).groupby(lengths["year"]).sum()
    return pd.DataFrame({"mean_length": total / n.where(n > 0), "n": n})


def _by_year(table: pd.DataFrame | None, column: str) -> pd.Series:
    if table is None or column not in table:
        return pd.Series(dtype=float, index=pd.Index([], dtype=int))
    return table.set_index("year")[column].astype(float)


def annual_series(stock: StockData, lc: float) -> pd.DataFrame:
    """A row for each year from the first to the last with lengths, an index or effort."""
    index, effort = _by_year(stock.index, "index"), _by_year(stock.effort, "effort")
    if stock.effort is None:
        effort = (_by_year(stock.landings, "landings") / index[index > 0]).dropna()
    means = _mean_lengths(stock, lc)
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


def length_years(series: pd.DataFrame) -> range:
    """From the first to the last year with a mean length."""
    years = series["year"][series["mean_length"].notna() & (series["n"] > 0)]
    return range(int(years.min()), int(years.max()) + 1) if len(years) else range(0)
