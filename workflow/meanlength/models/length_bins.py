"""Length frequencies in bins, and the rules that pick the fully selected ones (Huynh et al. 2018).

Counts have a row for each sample, so one call serves one year or a thousand simulated ones.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Floats = NDArray[np.float64]
Positions = NDArray[np.intp]
FirstRule = Literal["half-peak", "peak", "peak-plus"]
LastRule = Literal["5+", "90% Linf", "100% Linf"]
FIRST_RULES: tuple[FirstRule, ...] = ("half-peak", "peak", "peak-plus")
LAST_RULES: tuple[LastRule, ...] = ("5+", "90% Linf", "100% Linf")

# A relative difference this small is rounding, so a change of unit never changes a rule's choice.
ROUNDING = 1e-9
_MOST_BINS = 20_000


@dataclass(frozen=True)
class LengthBins:
    """Adjoining bins. With `plus_group`, the last also holds every larger fish."""

    edges: Floats
    counts: Floats  # sample by bin
    plus_group: bool = False

    @cached_property
    def midpoints(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @cached_property
    def closed(self) -> NDArray[np.bool_]:
        """True for every bin but a plus group."""
        return np.arange(len(self.midpoints)) < len(self.midpoints) - self.plus_group

    @cached_property
    def heights(self) -> Floats:
        """Fish for each width of the narrowest bin, so that a wide bin does not pass for a peak."""
        widths = np.diff(self.edges)
        return self.counts * self.closed / np.round(widths / widths.min(), 6)

    def first_bin(self, rule: FirstRule) -> Positions:
        """Peak-plus is one past the end where the last bin is the fullest."""
        share = 0.5 if rule == "half-peak" else 1.0
        least = share * (1 - ROUNDING) * self.heights.max(axis=1, keepdims=True)
        return np.argmax(self.heights >= least, axis=1) + (rule == "peak-plus")

    def has_age(self, linf: Floats) -> NDArray[np.bool_]:
        """The bins that hold fish and whose midpoint the growth curve reaches."""
        return (self.heights > 0) & (self.midpoints < linf[:, None] * (1 - ROUNDING))

    def last_bin(self, rule: LastRule, linf: Floats) -> Positions:
        """-1 where no bin meets the rule."""
        usable = self.has_age(linf)
        if rule == "90% Linf":
            return _last_true(usable & (self.edges[:-1] <= 0.9 * linf[:, None] * (1 + ROUNDING)))
        if rule == "5+":
            five = _last_true(self.closed & (self.counts >= 5 * (1 - ROUNDING)))
            return np.minimum(five, _last_true(usable))
        return _last_true(usable)


def _last_true(flags: NDArray[np.bool_]) -> Positions:
    return np.where(flags, np.arange(flags.shape[1]), -1).max(axis=1)


def require_positive(**values: object) -> None:
    for name, value in values.items():
        if (
            isinstance(value, bool)
            or not isinstance(value, Real)
            or not 0 < float(value) < math.inf
        ):
            raise ValueError(f"{name} must be a positive number, not {value!r}.")


def _column(table: pd.DataFrame, name: str) -> Floats:
    if name not in getattr(table, "columns", ()):
        raise ValueError(f"lengths must be a DataFrame with a column {name!r}.")
    try:
        values = table[name].to_numpy(dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"The column {name!r} must hold numbers.") from None
    if not np.isfinite(values).all():
        raise ValueError(f"The column {name!r} has a missing or infinite value.")
    return values


def _equal_bins(midpoints: Floats, width: float | None) -> tuple[Floats, Positions]:
    """Edges, and the position of each midpoint. Bins that the table leaves out are empty."""
    if width is None:
        if len(midpoints) < 2:
            raise ValueError("One row does not show the width of a bin. Give bin_width.")
        width = float(np.diff(midpoints).min())
    steps = (midpoints - midpoints[0]) / width
    if np.abs(steps - np.round(steps)).max() > 1e-4 or steps[-1] > _MOST_BINS:
        raise ValueError(
            f"The lengths are not midpoints of bins {width:g} wide. "
            "Give bin_width, or the columns 'lower' and 'upper' for unequal bins."
        )
    positions = np.round(steps).astype(np.intp)
    return midpoints[0] + width * (np.arange(positions[-1] + 2) - 0.5), positions


def _stated_bins(lower: Floats, upper: Floats) -> tuple[Floats, Positions]:
    """Edges, and the position of each row. A gap between two rows is an empty bin."""
    gaps = lower[1:] - upper[:-1]
    slack = 1e-6 * (upper - lower).min()
    if slack <= 0 or (gaps < -slack).any():
        raise ValueError("Each bin needs 'lower' below 'upper', and bins must not overlap.")
    edges = np.sort(np.concatenate([lower, upper[:-1][gaps > slack], upper[-1:]]))
    return edges, np.searchsorted(edges, lower)


def read_bins(lengths: pd.DataFrame, bin_width: float | None, plus_group: bool) -> LengthBins:
    """One sample, from `length` and `count`, and `lower` and `upper` where the table has them."""
    midpoints, counts = _column(lengths, "length"), _column(lengths, "count")
    if len(counts) == 0:
        raise ValueError("lengths has no rows.")
    if counts.min() < 0 or midpoints.min() < 0:
        raise ValueError("Lengths and counts must not be negative.")
    if bin_width is not None:
        require_positive(bin_width=bin_width)
    order = np.argsort(midpoints)
    if (np.diff(midpoints[order]) == 0).any():
        raise ValueError("A length appears twice. Give one row a bin, for one year at a time.")
    if "lower" in lengths.columns and "upper" in lengths.columns:
        lower, upper = _column(lengths, "lower"), _column(lengths, "upper")
        if ((midpoints < lower) | (midpoints > upper)).any():
            raise ValueError("Each length must lie between its 'lower' and 'upper'.")
        edges, positions = _stated_bins(lower[order], upper[order])
    else:
        edges, positions = _equal_bins(midpoints[order], bin_width)
    filled = np.zeros((1, len(edges) - 1))
    filled[0, positions] = counts[order]
    return LengthBins(edges, filled, plus_group)


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
