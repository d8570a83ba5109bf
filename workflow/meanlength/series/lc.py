"""Lc: the length from which fish count."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from meanlength.finding import Finding, from_codes, with_codes
from meanlength.inputs.findings import listed
from meanlength.series.annual import mean_lengths
from meanlength.series.composition import SLACK, composition
from meanlength.series.years import sampled_years

if TYPE_CHECKING:
    from meanlength.inputs.stock_data import StockData

_NOTABLE_BIAS = 0.05
_WELL_SAMPLED = 30  # fish in a year
_FROM_ZERO = Finding(
    "lc_mode_starts_at_zero",
    "The fullest bin starts at 0, and no gear catches fish of that length. So Lc is the upper "
    "edge of that bin. Check the bins, or give a numeric lc.",
)


@dataclass(frozen=True)
class LcChoice:
    lc: float
    rule: str  # mode, mode-midpoint or given
    mode: float | None = None  # what the rule gave, before any size limit
    raised_to_limit: float | None = None  # the size limit that moved Lc up
    bin_width: float | None = None  # of the bin that holds Lc
    warnings: tuple[Finding, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return with_codes(vars(self))

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> LcChoice:
        return cls(**from_codes(saved))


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
    from_zero = mode <= SLACK
    if from_zero:
        lc = float(pooled["upper"].iloc[fullest])
    limit = largest_size_limit(stock)
    raised = lc < limit - SLACK
    if raised:
        edges = np.union1d(pooled["lower"], pooled["upper"])
        lc = float(min(edges[edges >= limit - SLACK], default=limit))
    warnings = (_FROM_ZERO,) * from_zero + _mode_warnings(pooled, fullest)
    warnings += _offset_warnings(stock, pooled, lc)
    warnings += _lost_year_warnings(stock, lc)
    return LcChoice(lc, rule, mode, limit if raised else None, _width_at(pooled, lc), warnings)


def _width_at(bins: pd.DataFrame, length: float) -> float:
    position = min(int(np.searchsorted(bins["upper"], length + SLACK)), len(bins) - 1)
    return round(float(bins["upper"].iloc[position] - bins["lower"].iloc[position]), 9)


def _mode_warnings(pooled: pd.DataFrame, fullest: int) -> tuple[Finding, ...]:
    counts, widths = pooled["count"].to_numpy(), (pooled["upper"] - pooled["lower"]).to_numpy()
    density = counts / widths
    doubts = {
        Finding(
            "lc_mode_is_tied",
            "Several bins are equally full, and the smallest is taken as the mode.",
        ): np.count_nonzero(counts == counts[fullest]) > 1,
        Finding(
            "lc_mode_is_last_bin", "The fullest bin is the last one, which may be a plus group."
        ): fullest == len(counts) - 1,
        Finding(
            "lc_mode_is_wide_bin",
            "The fullest bin has the most fish only because it is wider than others.",
        ): density[fullest] < density.max() * (1 - 1e-6),
    }
    return tuple(
        doubt.worded(f"{doubt} Consider a numeric lc.") for doubt, holds in doubts.items() if holds
    )


def largest_size_limit(stock: StockData) -> float:
    """Of the size limits that were in force in a year with lengths; 0 if none was."""
    years = sampled_years(stock.lengths)
    in_force = [
        limit.length
        for limit in stock.settings.size_limits
        if any(limit.first_year <= year <= (limit.last_year or year) for year in years)
    ]
    return max(in_force, default=0.0)


def _lost_year_warnings(stock: StockData, lc: float) -> tuple[Finding, ...]:
    """A well sampled year that lies wholly below Lc would otherwise pass for a gap."""
    sampled = stock.measured.groupby("year")["count"].sum()
    lost = sampled.index[(sampled >= _WELL_SAMPLED) & (mean_lengths(stock, lc)["n"] == 0)]
    if lost.empty:
        return ()
    return (
        Finding(
            "lc_above_a_whole_year",
            f"Every fish of {listed(lost)} is below Lc, so there is no mean length. Check the unit "
            "and the gear.",
            years=lost.tolist(),
        ),
    )


def _offset_warnings(stock: StockData, bins: pd.DataFrame, lc: float) -> tuple[Finding, ...]:
    """Bins count whole, so the fish that are averaged start at an edge wherever Lc is."""
    if stock.layout == "records":
        return _coarse_record_warnings(stock.measured, lc)
    counted = bins["lower"][bins["midpoint"] >= lc - SLACK]
    if counted.empty or abs(counted.iloc[0] - lc) <= 1e-6 * lc:
        return ()
    edge = counted.iloc[0]
    return (
        Finding(
            "lc_off_bin_edge",
            f"Lc is {lc:g}, but the bins in the mean length start at {edge:g}, which "
            f"{'overstates' if edge < lc else 'understates'} Z. An Lc on a bin edge avoids this.",
            edge=float(edge),
            overstates_z=bool(edge < lc),
        ),
    )


def _coarse_record_warnings(records: pd.DataFrame, lc: float) -> tuple[Finding, ...]:
    """Coarsely rounded records are bins in disguise, which start half a step below their label."""
    counts = records[records["length"] >= lc - SLACK].groupby("length")["count"].sum()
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
        Finding(
            "lc_off_record_step",
            f"Lengths are recorded in steps of {step:g}, so the fish in the mean length start at "
            f"{start:g}, not at Lc. That {'overstates' if bias > 0 else 'understates'} Z by about "
            f"{abs(bias / (1 - bias)):.0%}. Set lc to {start:g}.",
            start=float(start),
            bias_of_z=float(bias / (1 - bias)),
        ),
    )
