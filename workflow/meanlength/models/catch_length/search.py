"""The posterior mode, from one fixed start, and the covariance there."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular, toeplitz
from scipy.optimize import minimize

from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.population import CATCH_SCALE, INDEX_SCALE, WIDTH
from meanlength.models.length_bins import Floats

_FIRST_F_OVER_M = 0.5  # a start at a high F can crash the stock, which no gradient undoes
_FIRST_STEPS, _RESTARTS, _LATER_STEPS = 400, 6, 120
_NEWTON_STEPS = 4
_FLAT = 0.02  # the steepest slope at a mode, for steps of about one standard error
_STEP = 1e-5
_OUT_OF_RANGE = 1e8
# About what one effective fish tells of Linf, K, M, CV and the width of selectivity; and of SL50.
_SINGLES_PER_FISH = (30, 5, 0.3, 0.3, 0.3)
_SL50_PER_FISH = 15


class Mode(NamedTuple):
    x: Floats
    value: float
    converged: bool
    root: Floats | None  # root @ root.T is the covariance


def start(objective: Objective) -> Floats:
    """F is half of M in the years of the lengths, and follows the catch."""
    population, x = objective.population, objective.centre.copy()
    path = population.seen.catch_path
    relative = path - np.log(np.exp(path[population.seen.sampled[0] :]).mean())
    x[population.f] += math.log(_FIRST_F_OVER_M) + np.minimum(relative, math.log(2))
    residuals = objective.residuals(x, population.state(x))
    x[[CATCH_SCALE, INDEX_SCALE]] = [-np.median(r) if len(r) else 0 for r in residuals]
    return x


def _rough_root(objective: Objective, x: Floats) -> Floats:
    """A cheap guess at a root of the covariance. It sets the search's speed, and not its end."""
    population = objective.population
    seen, biology, given = population.seen, population.biology, population.problem.assumptions
    years, state = len(seen.years), population.state(x)
    known = np.zeros(population.size)
    known[: WIDTH + 1] = np.multiply(_SINGLES_PER_FISH, seen.effective_fish.sum())
    known[population.f], known[population.luck] = 0.3, 1.0
    known[population.sl50] = _SL50_PER_FISH * seen.effective_fish
    hessian = objective.precision + np.diag(known)
    steps = np.diff(np.eye(years), axis=0) / given.sd_f_step
    hessian[population.f, population.f] += steps.T @ steps

    # A year's catch and index depend on earlier recruitment and F, by each age's share of them.
    selected = state.rates.selectivity[-1] * biology.amount["weight"]
    by_class = state.present[-1] * (state.rates.sizes.key @ selected)
    by_age = by_class.reshape(biology.sexes, -1, biology.seasons).sum(axis=(0, 2)) / by_class.sum()
    by_age = np.pad(by_age, (0, years))
    fished = np.minimum(3 * by_age.cumsum(), 1)
    exposed = np.correlate(by_age, fished, "full")[len(by_age) - 1 :]
    exposed[0] /= 2
    slopes = np.zeros((years, population.size))
    slopes[:, population.luck] = np.tril(toeplitz(by_age[:years]))
    slopes[:, population.f] = -0.7 * np.tril(toeplitz(exposed[:years])) * np.exp(x[population.f])
    of_catch, of_index = slopes[seen.catch.rows], slopes[seen.index.rows]
    of_catch[:, population.f] += np.eye(years)[seen.catch.rows]
    of_catch[:, CATCH_SCALE] = of_index[:, INDEX_SCALE] = 1
    hessian += of_catch.T @ of_catch / given.sd_catch**2 + of_index.T @ of_index / given.sd_index**2
    return solve_triangular(cholesky(hessian, lower=True), np.eye(len(hessian)), lower=True).T


def _descend(objective: Objective, x: Floats, root: Floats, steps: int) -> Mode:
    def scaled(step: Floats) -> tuple[float, Floats]:
        value, gradient = objective(x + root @ step)
        if not np.isfinite(value + gradient.sum()):
            return _OUT_OF_RANGE, np.zeros_like(step)
        return value, gradient @ root

    options = {"maxcor": 15, "maxiter": steps, "ftol": 1e-12, "gtol": _FLAT / 10}
    found = minimize(scaled, np.zeros(len(x)), jac=True, method="L-BFGS-B", options=options)
    flat = found.fun < _OUT_OF_RANGE and np.abs(found.jac).max() < _FLAT
    return Mode(x + root @ found.x, float(found.fun), bool(flat), None)


def _exact_root(objective: Objective, x: Floats, rough: Floats) -> tuple[Floats, bool]:
    """From differences of the exact gradient, and whether the surface is a bowl there."""
    here = objective(x)[1]
    hessian = np.array([objective(x + _STEP * way)[1] - here for way in rough.T]) @ rough / _STEP
    if not np.isfinite(hessian).all():
        return rough, False
    curvatures, ways = np.linalg.eigh((hessian + hessian.T) / 2)
    bowl = bool(curvatures[0] > 0)
    return rough @ ways / np.sqrt(curvatures if bowl else np.abs(curvatures) + 0.01), bowl


@np.errstate(all="ignore")  # a trial step may overflow
def find_mode(objective: Objective, *, covariance: bool) -> Mode:
    x = start(objective)
    root = _rough_root(objective, x)
    mode = _descend(objective, x, root, _FIRST_STEPS)
    for _ in range(_RESTARTS):
        if mode.converged:
            break
        root = _exact_root(objective, mode.x, root)[0]
        mode = _descend(objective, mode.x, root, _LATER_STEPS)
    if not (covariance and mode.converged):
        return mode
    x = mode.x
    root, bowl = _exact_root(objective, x, root)
    if not bowl:
        return mode._replace(converged=False)
    # The last digits, so that a change of unit, which changes the rounding, leaves no trace.
    value, gradient = objective(x)
    for _ in range(_NEWTON_STEPS):
        trial = x - root @ (gradient @ root)
        if not (found := objective(trial))[0] < value:
            break
        x, (value, gradient) = trial, found
    return Mode(x, value, True, root)
