"""SPR and F in each year, with their standard errors and their sensitivity to the life history."""

from __future__ import annotations

import math

import numpy as np

from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.population import CV, LINF, WIDTH, K, M, Population
from meanlength.models.length_bins import Floats

_STEP = 1e-5
_F_RANGE = (1e-4, 100.0)


def spr_slopes(population: Population, x: Floats) -> Floats:
    """The derivatives of each year's logit SPR (rows) by the parameters."""

    def slope(moved: int | slice) -> Floats:
        step = np.zeros_like(x)
        step[moved] = _STEP
        return (population.logit_spr(x + step) - population.logit_spr(x - step)) / (2 * _STEP)

    years = np.arange(len(population.seen.years))
    slopes = np.zeros((len(years), population.size))
    for single in (LINF, K, M, CV, WIDTH):
        slopes[:, single] = slope(single)
    # A year's SPR depends on no other year's F or selectivity, so all years can move at once.
    slopes[years, population.f.start + years] = slope(population.f)
    slopes[years, population.sl50.start + population.seen.curve_of_year] = slope(population.sl50)
    return slopes


def log_f_at_target(population: Population, x: Floats) -> tuple[Floats, Floats]:
    """Under each year's selectivity, and its derivatives. It is nan where no F is high enough."""
    target = population.problem.target_spr
    trial = x.copy()
    low, high = (np.full(len(population.seen.years), math.log(f)) for f in _F_RANGE)
    for _ in range(30):
        trial[population.f] = middle = (low + high) / 2
        too_low = population.logit_spr(trial) > math.log(target / (1 - target))
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    reached = np.where(high < math.log(_F_RANGE[1]), 1.0, np.nan)
    slopes = spr_slopes(population, trial)
    by_f = slopes[:, population.f].diagonal() * reached
    slopes[:, population.f] = 0
    return middle * reached, -slopes / by_f[:, None]


def standard_errors(slopes: Floats, root: Floats) -> Floats:
    return np.linalg.norm(slopes @ root, axis=1)


def sensitivities(objective: Objective, slopes: Floats, root: Floats) -> dict[str, Floats]:
    """How far a refit would move each row, for a unit change in the log of a stated value.

    A stated value is the centre of a prior, and M is the centre of the prior of F as well.
    """
    moves = {name: np.zeros(len(root)) for name in ("linf", "k", "m")}
    moves["linf"][LINF] = moves["k"][K] = moves["m"][M] = 1
    moves["m"][objective.population.f] = 1
    pulled = slopes @ root @ root.T @ objective.precision
    return {name: pulled @ move for name, move in moves.items()}
