"""Growth, maturity and survival, on a grid of age classes and length cells."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr

from meanlength.models.catch_length.problem import CatchLengthProblem, Measure
from meanlength.models.length_bins import ROUNDING, Floats

_WIDEST_CELL = 0.05  # of Linf
_TOP_CELL = 1.4
_MOST_SEASONS = 6
_OLDEST = 50
_YOUNGEST = 0.1  # years after t0; a curve fitted to older fish may start after age 0


def count_ages(problem: CatchLengthProblem) -> int:
    """From age 0 to a plus group, which starts once growth has ended or hardly a fish is left."""
    female = problem.sexes[0]
    limits = (problem.max_age or _OLDEST, 3.5 / female.k + female.t0, 5 / female.m, _OLDEST)
    return max(3, math.ceil(min(limits))) + 1


class Sizes(NamedTuple):
    key: Floats  # the share of each class (rows) in each cell
    scores: Floats  # of each edge between cells, in SDs from each class's mean
    cv: float
    growth_left: Floats  # the derivative of each class's log length by log K


class Biology:
    """A class is a sex, an age and a season, in that order. Lengths are shares of Linf."""

    def __init__(self, problem: CatchLengthProblem, bin_edges: Floats) -> None:
        female, ages = problem.sexes[0], count_ages(problem)
        self.sexes = len(problem.sexes)
        self.seasons = min(_MOST_SEASONS, math.ceil(_MOST_SEASONS * female.k))
        age = (np.arange(ages * self.seasons) + 0.5) / self.seasons
        if ages - 1 < (problem.max_age or math.inf):
            # The plus group gets the mean length that it would have without fishing.
            still_to_grow = math.expm1(-female.m) / math.expm1(-female.m - female.k)
            age[-self.seasons :] -= math.log(still_to_grow) / female.k
        self.females = slice(len(age))
        self._linf = np.repeat([sex.linf / female.linf for sex in problem.sexes], len(age))
        self._growth = np.concatenate(
            [sex.k * np.maximum(age - sex.t0, _YOUNGEST) for sex in problem.sexes]
        )
        self.m = np.repeat([sex.m for sex in problem.sexes], len(age)) / self.seasons

        # The first and last bins take all smaller and larger fish. Wide bins are cut into cells.
        bounds = np.r_[0, bin_edges[1:-1], max(_TOP_CELL, bin_edges[-2] + _WIDEST_CELL)]
        cells = np.maximum(np.ceil(np.diff(bounds) / _WIDEST_CELL - ROUNDING), 1).astype(int)
        self.bin_of_cell = np.repeat(np.arange(len(cells)), cells)
        self.first_cells = cells.cumsum() - cells
        widths = (np.diff(bounds) / cells)[self.bin_of_cell]
        self._cell_edges = widths.cumsum()[:-1]
        self.lengths = widths.cumsum() - widths / 2
        weights = self.lengths**problem.lw_b
        self.amount: dict[Measure, Floats] = {"weight": weights, "number": np.ones_like(weights)}
        maturing = (self.lengths * female.linf - problem.lmat) / (problem.lmat95 - problem.lmat)
        self.eggs = weights * expit(math.log(19) * maturing)

    def sizes(self, linf_factor: float, k_factor: float, cv: float) -> Sizes:
        growth = self._growth * k_factor
        grown = -np.expm1(-growth)
        scores = (self._cell_edges / (self._linf * linf_factor * grown)[:, None] - 1) / cv
        below = ndtr(scores)
        key = np.ones((len(below), len(self.lengths)))
        key[:, :-1] = below
        key[:, 1:] -= below
        return Sizes(key, scores, cv, growth * (1 - grown) / grown)

    def survivors(self, z: Floats) -> Floats:
        """Females for each recruit at the start of each class, for each row of mortalities."""
        alive = np.exp(z - z.cumsum(axis=-1))
        plus = np.s_[..., -self.seasons :]
        alive[plus] /= -np.expm1(-z[plus].sum(axis=-1, keepdims=True))
        return alive


def growth_gradient(sizes: Sizes, by_key: Floats) -> tuple[float, float, float]:
    """A derivative by the key, as derivatives by log Linf, log K and log CV."""
    density = np.exp(-(sizes.scores**2) / 2) / math.sqrt(2 * math.pi)
    by_score = (by_key[:, :-1] - by_key[:, 1:]) * density
    by_spread = -(by_score * sizes.scores).sum(axis=1)
    by_length = by_spread - by_score.sum(axis=1) / sizes.cv
    return by_length.sum(), by_length @ sizes.growth_left, by_spread.sum()
