"""Length frequencies by year, and ICES's own Lc, mean length and LF=M."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from meanlength.models.ices.tables import numbers, years_of
from meanlength.models.length_bins import ROUNDING, Floats

USUAL_MK = 1.5
_POOLED_YEARS = 5


@dataclass(frozen=True)
class Frequencies:
    """Only years with fish are kept."""

    lengths: Floats  # of each class, ascending
    counts: dict[int, Floats]  # by year, ascending
    # What one fish adds to the height of each class. A wide class must not pass for the fullest,
    # and a plus group, whose weight is zero, cannot be it.
    weights: Floats

    @classmethod
    def of(cls, table: pd.DataFrame, plus_group: bool = False) -> Frequencies:
        """From `year`, `length` and `count`, and `width` where the classes differ in it."""
        years, rows = np.unique(years_of(table, "lengths"), return_inverse=True)
        lengths, columns = np.unique(numbers(table, "lengths", "length"), return_inverse=True)
        counts, widths = np.zeros((len(years), len(lengths))), np.ones(len(lengths))
        np.add.at(counts, (rows, columns), numbers(table, "lengths", "count"))
        if "width" in table:
            widths[columns] = numbers(table, "lengths", "width")
            if not widths.all():
                raise ValueError("The column 'width' of lengths must be positive.")
        weights = 1 / np.round(widths / widths.min(initial=np.inf), 6)
        if plus_group and len(lengths) > 1:
            weights[-1] = 0
        filled = {int(year): row for year, row in zip(years, counts, strict=True) if row.any()}
        return cls(lengths, filled, weights)

    @property
    def recent_years(self) -> tuple[int, ...]:
        return tuple(self.counts)[-_POOLED_YEARS:]

    @property
    def smallest(self) -> float:
        """The first class with a fish in any year."""
        return float(self.lengths[np.any(list(self.counts.values()), axis=0)][0])

    def lc(self, counts: Floats) -> float:
        """The smallest class with at least half as many fish as the fullest."""
        heights = counts * self.weights
        heights = heights if heights.any() else counts
        return float(self.lengths[np.argmax(heights >= heights.max() / 2 * (1 - ROUNDING))])

    def lc_of_years(self, years: tuple[int, ...], method: Literal["pooled", "mean"]) -> float:
        counts = [self.counts[year] for year in years]
        if method == "pooled":
            return self.lc(np.sum(counts, axis=0))
        return float(np.mean([self.lc(row) for row in counts]))

    def mean_length(self, year: int, lc: float, include_lc: bool = True) -> float | None:
        """None where the year has no fish that long."""
        used = self.lengths > lc * (1 - ROUNDING if include_lc else 1 + ROUNDING)
        counts = self.counts[year][used]
        return float(np.average(self.lengths[used], weights=counts)) if counts.any() else None


def floored(labels: Floats, width: float) -> Floats:
    """The labels of wider classes, as the advice rules regroup them."""
    return np.round(np.floor(labels / width + ROUNDING) * width, 9)


def centred(midpoints: Floats, width: float) -> Floats:
    """The midpoints of wider classes that hold their upper edge, as the indicators regroup them."""
    return np.round((np.ceil(midpoints / width - ROUNDING) - 0.5) * width, 9)


def length_at_f_equal_m(lc: float, linf: float, mk: float = USUAL_MK, gamma: float = 1) -> float:
    """The mean length above `lc` at equilibrium, where F is `gamma` times M."""
    return (linf / mk + (gamma + 1) * lc) / (1 / mk + gamma + 1)
