"""The observations as the objective uses them: free of units, and placed in the model's years."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from meanlength.models.catch_length.problem import CatchLengthProblem, Measure, Series
from meanlength.models.length_bins import ROUNDING, Floats, Positions

LARGEST = 1.5  # of Linf; all larger fish share one bin
_NARROWEST_BIN = 0.024  # of Linf; finer bins cost time and show nothing more
_LEAST_CATCH = 0.005  # of the mean catch; it stands for zero, which has no logarithm
_LONGEST_HISTORY = 100  # years of catch before the first lengths
_RUN_IN = 15  # years before the first lengths, for the cohorts that are in them


@dataclass(frozen=True)
class LogSeries:
    rows: Positions  # among the model's years
    logs: Floats  # about their mean
    unit: float  # a value is unit * exp(log)
    measure: Measure


def _log_series(series: Series, first_year: int) -> LogSeries:
    logs = np.log(series.values)
    centre = logs.mean() if len(logs) else 0.0
    return LogSeries(series.years - first_year, logs - centre, np.exp(centre), series.measure)


def usable_catch(problem: CatchLengthProblem) -> Series:
    """Up to the last lengths, from the year before the fishery began. Empty if all is zero."""
    first, last = problem.length_years[[0, -1]]
    catch = problem.catch.between(first - _LONGEST_HISTORY, last)
    if not catch.values.any():
        return catch.between(1, 0)
    least = _LEAST_CATCH * catch.values.mean()
    catch = catch.between(catch.years[catch.values > least][0] - 1, last)
    return Series(catch.years, np.maximum(catch.values, least), catch.measure)


def _first_bins(edges: Floats, fish: Floats) -> list[int]:
    """The first of each run of bins that become one. Each empty tail becomes one bin."""
    held = np.flatnonzero(fish)
    firsts, previous = [0], -np.inf if held[0] else edges[0]
    for position in range(max(held[0], 1), min(held[-1] + 2, len(fish))):
        edge = edges[position] + ROUNDING
        if edge - previous >= _NARROWEST_BIN and 2 * ROUNDING < edge < LARGEST:
            firsts.append(position)
            previous = edges[position]
    return firsts


class Observations:
    """Lengths are shares of the females' stated Linf."""

    def __init__(self, problem: CatchLengthProblem, ages: int) -> None:
        fish = problem.counts.sum(axis=1)
        shares = problem.counts / fish[:, None]
        edges = problem.edges / problem.sexes[0].linf
        midpoints, pooled = (edges[:-1] + edges[1:]) / 2, shares.mean(axis=0)
        firsts = _first_bins(edges, pooled)
        self.edges = np.append(edges[firsts], edges[-1])
        self.shares = np.add.reduceat(shares, firsts, axis=1)
        weights = pooled + ROUNDING
        self.bin_lengths = np.add.reduceat(weights * midpoints, firsts)
        self.bin_lengths /= np.add.reduceat(weights, firsts)
        self.effective_fish = 1 / (1 / fish + 1 / problem.assumptions.most_fish)
        heights = pooled / np.diff(edges)
        rising = np.argmax(heights >= 0.6 * (1 - ROUNDING) * heights.max())
        self.rising_limb = float(np.clip(midpoints[rising], 0.1, 0.95))

        catch, last = usable_catch(problem), problem.length_years[-1]
        first = min(problem.length_years[0] - min(_RUN_IN, ages), catch.years[0])
        self.years = np.arange(first, last + 1)
        self.sampled = problem.length_years - first
        self.catch = _log_series(catch, first)
        self.index = _log_series(problem.index.between(first, last), first)
        self.catch_path = np.interp(self.years - first, self.catch.rows, self.catch.logs)
        # Selectivity is estimated for each year with lengths, and holds until the next one.
        self.curve_of_year = np.searchsorted(self.sampled[1:], self.years - first, side="right")
