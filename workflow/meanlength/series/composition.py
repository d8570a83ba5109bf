"""A stock's fish by year and length bin."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    from meanlength.inputs.stock_data import StockData

COMPOSITION_COLUMNS = ["year", "lower", "midpoint", "upper", "count"]


# Bin edges come from arithmetic on decimals, so lengths this close count as equal.
SLACK = 1e-9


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
        return stock.bins, np.searchsorted(stock.bins["upper"].to_numpy(), length, side="right")
    width = record_bin_width(stock)
    number = np.floor(length / width + SLACK).astype(int)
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
    np.add.at(counts, (row, position), stock.measured["count"].to_numpy(float))
    edges = {name: np.tile(bins[name].to_numpy(float), len(years)) for name in bins}
    table = pd.DataFrame({"year": years.repeat(len(bins)), **edges, "count": counts.ravel()})
    return table[COMPOSITION_COLUMNS]


def _edges_for_all(stock: StockData, lengths: np.ndarray) -> np.ndarray:
    """The main fleet's bins, with more of the same width for smaller and larger fish."""
    bins = _binned(stock)[0]
    edges = np.append(bins["lower"], bins["upper"].iloc[-1])
    width = np.median(np.diff(edges))
    lower = np.arange(1, math.ceil((edges[0] - lengths.min()) / width) + 1)
    longest = min(
        lengths.max(), 3 * stock.settings.life_history.linf
    )  # the last bin takes the rest
    higher = np.arange(1, math.floor((longest - edges[-1]) / width) + 2)
    if stock.settings.models.equilibrium.plus_group:
        higher = higher[:0]
    return np.unique(
        np.r_[np.maximum(edges[0] - width * lower, 0), edges, edges[-1] + width * higher].round(9)
    )


def fleet_compositions(stock: StockData) -> pd.DataFrame:
    """As `composition`, for every fleet and survey on the same bins, with the column `fleet`."""
    from scipy.sparse import csr_array

    assert stock.fleet_lengths is not None
    edges, tables = _edges_for_all(stock, stock.fleet_lengths["length"].to_numpy(float)), []
    bins = pd.DataFrame(
        {"lower": edges[:-1], "midpoint": (edges[:-1] + edges[1:]) / 2, "upper": edges[1:]}
    )
    for fleet, rows in stock.fleet_lengths.groupby("fleet"):
        lengths, place = np.unique(rows["length"].to_numpy(float), return_inverse=True)
        years, row = np.unique(rows["year"].to_numpy(int), return_inverse=True)
        counts = csr_array((rows["count"].to_numpy(float), (row, place)))
        if stock.layout == "bins" and len(lengths) > 1:
            # A fleet may have wider bins than the main one, so its fish are spread over their bin.
            below = np.clip((edges[1:-1] - lengths[:, None]) / np.diff(lengths).min() + 0.5, 0, 1)
            into = csr_array(np.diff(below.round(6), prepend=0, append=1))
        else:
            position = np.searchsorted(edges[1:-1], lengths * (1 + SLACK), side="right")
            into = csr_array(
                (np.ones(len(lengths)), (np.arange(len(lengths)), position)),
                (len(lengths), len(bins)),
            )
        table = pd.DataFrame({"fleet": fleet, "year": years}).merge(bins, how="cross")
        tables.append(table.assign(count=(counts @ into).toarray().ravel()))
    return pd.concat(tables, ignore_index=True)
