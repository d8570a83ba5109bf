"""The observations as the equations use them: free of units, and placed in the model's years."""

from __future__ import annotations

import numpy as np

from meanlength.models.catch_length.fleets import Arrangement, effective_fish, pooled_shares
from meanlength.models.catch_length.problem import CatchLengthProblem, Series
from meanlength.models.catch_length.shapes import CELLS, YEARS
from meanlength.models.length_bins import ROUNDING, Floats

LARGEST = 1.5  # of Linf; all larger fish share one bin
_NARROWEST_BIN = 0.024  # of Linf; finer bins cost time and show nothing more
_WIDEST_CELL, _TOP_CELL = 0.05, 1.4
_LEAST_CATCH = 0.005  # of the mean catch; it stands for zero, which has no logarithm
_LONGEST_HISTORY = 100  # years of catch before the first lengths
RUN_IN = 15  # years before the first lengths, for the cohorts that are in them
_NO_FISHING = 1e-4  # times F, before the first catch of a stock that was unfished


def usable_catch(problem: CatchLengthProblem) -> Series:
    """Up to the last lengths, from the year before the fishery began. Empty if all is zero."""
    first, last = problem.length_years[[0, -1]]
    catch = problem.catch.between(max(first - _LONGEST_HISTORY, last - YEARS + 2), last)
    if not catch.values.any():
        return catch.between(1, 0)
    least = _LEAST_CATCH * catch.values.mean()
    catch = catch.between(catch.years[catch.values > least][0] - 1, last)
    return Series(catch.years, np.maximum(catch.values, least), catch.measure)


def _first_bins(edges: Floats, fish: Floats, narrowest: float) -> list[int]:
    """The first of each run of bins that become one. Each empty tail becomes one bin."""
    held = np.flatnonzero(fish)
    firsts, previous = [0], -np.inf if held[0] else edges[0]
    for position in range(max(held[0], 1), min(held[-1] + 2, len(fish))):
        edge = edges[position] + ROUNDING
        if edge - previous >= narrowest and 2 * ROUNDING < edge < LARGEST:
            firsts.append(position)
            previous = edges[position]
    return firsts


class Grid:
    """The model's bins, and the cells that wide bins are cut into, in shares of the stated Linf."""

    def __init__(self, problem: CatchLengthProblem) -> None:
        given = problem.edges / problem.sexes[0].linf
        pooled = sum(pooled_shares(problem, samples) for samples in problem.samples) + np.zeros(1)
        for narrowest in _NARROWEST_BIN * 1.25 ** np.arange(20):
            self.firsts = _first_bins(given, pooled, narrowest)
            self.edges = np.append(given[self.firsts], given[-1])
            # The first and last bins take all smaller and larger fish.
            bounds = np.r_[0, self.edges[1:-1], max(_TOP_CELL, self.edges[-2] + _WIDEST_CELL)]
            cells = np.maximum(np.ceil(np.diff(bounds) / _WIDEST_CELL - ROUNDING), 1).astype(int)
            if cells.sum() <= CELLS:
                break
        weights = pooled + ROUNDING
        self.bin_lengths = self.joined(weights * (given[:-1] + given[1:]) / 2) / self.joined(
            weights
        )
        self.bin_of_cell = np.repeat(np.arange(len(cells)), cells)
        widths = (np.diff(bounds) / cells)[self.bin_of_cell]
        self.cell_edges, self.lengths = widths.cumsum()[:-1], widths.cumsum() - widths / 2

    def joined(self, by_given_bin: Floats) -> Floats:
        return np.add.reduceat(by_given_bin, self.firsts, axis=-1)


class Observations:
    """Every fit of one problem has the same years and bins, whichever fleets it has."""

    def __init__(self, problem: CatchLengthProblem, arrangement: Arrangement, ages: int) -> None:
        self.problem, self.arrangement, self.grid = problem, arrangement, Grid(problem)
        catch, (first_lengths, last) = usable_catch(problem), problem.length_years[[0, -1]]
        unfished = problem.assumptions.start == "unfished"
        first = min(first_lengths - min(RUN_IN, ages), catch.years[0] - unfished)
        self.years = np.arange(first, last + 1)
        self.sampled = problem.length_years - first
        self.is_fished = np.where(unfished & (self.years < catch.years[0]), _NO_FISHING, 1.0)
        self.log_catch, self.catch_unit = self._logs(catch)
        known = ~np.isnan(self.log_catch)
        self.catch_path = np.interp(self.years, self.years[known], self.log_catch[known])
        indices = [self._logs(index) for index, _ in arrangement.indices]
        self.log_index = np.array([logs for logs, _ in indices]).reshape(-1, len(self.years)).T
        self.index_units = [unit for _, unit in indices]
        shape = (len(self.years), len(arrangement.fleets))
        self.effective_fish = np.zeros(shape)
        self.length_shares = np.zeros((*shape, len(self.grid.firsts)))
        for place, fleet in enumerate(arrangement.fleets):
            counts, rows = fleet.samples.counts, fleet.samples.years - first
            self.effective_fish[rows, place] = effective_fish(problem, fleet.samples)
            self.length_shares[rows, place] = self.grid.joined(counts / counts.sum(axis=1)[:, None])

    def by_year(self, series: Series) -> Floats:
        """nan in a year without a value."""
        values, kept = np.full(len(self.years), np.nan), series.between(*self.years[[0, -1]])
        values[kept.years - self.years[0]] = kept.values
        return values

    def _logs(self, series: Series) -> tuple[Floats, float]:
        """About their mean, so that a value is the unit times exp(log)."""
        logs = np.log(self.by_year(series))
        centre = 0.0 if np.isnan(logs).all() else np.nanmean(logs)
        return logs - centre, float(np.exp(centre))

    def catch_shares(self) -> Floats:
        """By year and fleet. A year without a split has the shares of the years around it."""
        fleets = self.arrangement.fleets
        nothing = np.zeros(len(self.years))
        caught = np.array(
            [np.nansum([nothing, *map(self.by_year, fleet.catches)], axis=0) for fleet in fleets]
        )
        known = caught.any(axis=0)
        if not known.any():
            return np.tile([float(fleet.fishes) for fleet in fleets], (len(self.years), 1))
        shares = caught[:, known] / caught[:, known].sum(axis=0)
        return np.array([np.interp(self.years, self.years[known], own) for own in shares]).T
