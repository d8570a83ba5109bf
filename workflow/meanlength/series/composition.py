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
