"""The likelihood of MLeffort over mean F and M, and the search for its lowest point."""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from meanlength.models.mleffort.kernels import squared_error
from meanlength.models.mleffort.problem import MleffortProblem
from meanlength.models.roots import find_root

# The ends of a grid are the bounds. Working in mean F makes the unit of effort irrelevant.
F_GRID = (0.0, *np.geomspace(0.002, 5, 40).tolist())
M_GRID = tuple(np.geomspace(0.01, 5, 28).tolist())

Curve = Callable[[float], tuple[float, float]]  # a point's height and slope


def lowest_point(curve: Curve, grid: tuple[float, ...]) -> float:
    """The best of the grid's ends and the floor of every valley that the grid brackets."""
    curve = cache(curve)
    floors = [
        find_root(lambda x: curve(x)[1], left, right)
        for left, right in pairwise(grid)
        if curve(left)[1] < 0 <= curve(right)[1]
    ]
    return min([*floors, *grid], key=lambda x: curve(x)[0])


class Surface:
    """The negative log-likelihood, with sigma at its best value."""

    def __init__(self, problem: MleffortProblem) -> None:
        self.problem = problem
        self.mean_effort = float(problem.effort.mean())
        self._predicted = np.empty(len(problem.years))
        steps = problem.timing * problem.seasons
        part_step = steps - int(steps + 1e-9)
        since_lc = (np.arange(problem.ages * problem.seasons) + part_step) / problem.seasons
        self._arguments = (
            np.append(problem.initial_effort, problem.effort) / self.mean_effort,
            problem.linf - (problem.linf - problem.lc) * np.exp(-problem.k * since_lc),
            int(problem.seasons),
            float(problem.timing),
            np.array(problem.mean_length, dtype=float),
            np.array(problem.n, dtype=float),
            self._predicted,
        )
        counts = problem.n[problem.n > 0]
        self._size = len(counts)
        self._constant = (self._size * (1 + math.log(2 * math.pi)) - np.log(counts).sum()) / 2
        # Keeps the logarithm finite for data without any noise.
        self._least_error = float(counts.sum()) * (1e-10 * problem.linf) ** 2

    def _error(self, mean_f: float, m: float) -> tuple[float, float, float]:
        error, slope_f, slope_m = squared_error(float(mean_f), float(m), *self._arguments)
        return error + self._least_error, slope_f, slope_m

    def nll(self, mean_f: float, m: float) -> tuple[float, float, float]:
        """The value, and its slopes in mean F and M."""
        error, slope_f, slope_m = self._error(mean_f, m)
        half = self._size / 2
        value = half * math.log(error / self._size) + float(self._constant)
        return value, half * slope_f / error, half * slope_m / error

    def sigma(self, mean_f: float, m: float) -> float:
        return math.sqrt(self._error(mean_f, m)[0] / self._size)

    def predicted(self, mean_f: float, m: float) -> np.ndarray:
        self._error(mean_f, m)
        return self._predicted.copy()

    def best_f(self, m: float) -> float:
        return lowest_point(lambda f: self.nll(f, m)[:2], F_GRID)

    def best_m(self, mean_f: float) -> float:
        if self.problem.m is not None:
            return self.problem.m
        return lowest_point(lambda m: self.nll(mean_f, m)[::2], M_GRID)

    def optimum(self) -> tuple[float, float]:
        """Mean F and M. At the best F for an M, the profile's slope is the slope in M alone."""
        m = self.problem.m
        if m is None:
            m = lowest_point(lambda m: self.nll(self.best_f(m), m)[::2], M_GRID)
        return self.best_f(m), m
