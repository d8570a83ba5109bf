"""MSM3 refitted with each stock's M at 60, 80, 100, 120 and 140% of its value."""

import itertools
from typing import NamedTuple

import numpy as np

from meanlength.models.multispecies.descent import Task, descend
from meanlength.models.multispecies.problem import ComplexProblem
from meanlength.models.multispecies.profiles import best_of_groups
from meanlength.models.multispecies.search import nearby, search
from meanlength.models.multispecies.surface import Surface
from meanlength.models.stanzas.cells import Cells
from meanlength.models.stanzas.kernels.layout import Floats
from meanlength.models.stanzas.problem import Z_MAX

LEVELS = (0.6, 0.8, 1.0, 1.2, 1.4)
SEED = 3
MOST_FACTORIAL = 3
RUNS = len(LEVELS) ** MOST_FACTORIAL
_SCOUTS = 12
_REACH = 10.0  # in nll: optima further behind at the given M are not tried at others
_RIVAL = 1.0


class Sensitivity(NamedTuple):
    """By run."""

    factors: Floats  # (run, stock): the multiple of M
    nll: Floats
    z: Floats  # (run, stock, stanza)
    times: Floats  # (run, change), in years since the first


def design(stocks: int) -> Floats:
    """The full factorial for up to three stocks.

    Beyond that, as many runs as for three: the five with all stocks at one level, and a seeded
    sample in which each stock is at each level equally often.
    """
    if stocks <= MOST_FACTORIAL:
        return np.array(list(itertools.product(LEVELS, repeat=stocks)))
    together = np.tile(np.array(LEVELS)[:, None], stocks)
    others = np.tile(together, (RUNS // len(LEVELS) - 1, 1))
    return np.concatenate([together, np.random.default_rng(SEED).permuted(others, axis=0)])


def sensitivity_to_m(problem: ComplexProblem, changes: int) -> Sensitivity:
    """For one change or more. A run that would put an M at or above the largest Z is left out."""
    surface = search(problem, "msm3", changes).surface
    factors = design(len(problem.stocks))
    factors = factors[(factors * surface.m < Z_MAX).all(axis=1)]
    m = factors * surface.m
    # The most extreme runs try every optimum in reach, and the rest those that did well there.
    optima = nearby(problem, "msm3", changes, _REACH)
    scouts = np.argsort(-np.abs(factors - 1).sum(axis=1).round(6), kind="stable")[:_SCOUTS]
    nlls = _refit(surface, optima, m[scouts], 1e-3, _RIVAL).nlls.reshape(len(scouts), -1)
    behind = np.vstack([nlls, optima.nlls])
    behind -= behind.min(axis=1, keepdims=True)
    rivals = optima.take(np.flatnonzero(behind.min(axis=0) < _RIVAL))
    found = _refit(surface, rivals, m, 1e-9, 0.05)
    best = found.take(best_of_groups(found.nlls, np.arange(len(m)).repeat(len(rivals.nlls))))
    times = best.thetas[:, surface.coefficients :]
    return Sensitivity(factors, best.nlls, surface.z(best.thetas, m), times)


def _refit(surface: Surface, cells: Cells, m: Floats, tolerance: float, margin: float) -> Cells:
    """Every row of `cells` under every row of `m`, started at about the same Z."""
    groups = np.arange(len(m)).repeat(len(cells.nlls))
    corners, points = (np.tile(column, (len(m), 1)) for column in cells[:2])
    z = surface.z(points, surface.base_m(len(points)))
    starts = surface.nearest(z, points[:, surface.coefficients :], m[groups])
    return descend(surface, Task(corners, starts, tolerance, margin, groups=groups, m=m[groups]))
