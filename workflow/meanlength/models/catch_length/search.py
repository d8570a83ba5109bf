"""The posterior mode, from one fixed start, and the covariance there."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular, toeplitz
from scipy.optimize import minimize

from meanlength.models.catch_length.objective import Objective
from meanlength.models.length_bins import Floats

TRACKED = ("logit_spr", "trial_logit_spr", "log_depletion")  # the outputs that get standard errors
_FIRST_F_OVER_M = 0.5  # a start at a high F can crash the stock, which no gradient undoes
_FIRST_STEPS, _RESTARTS, _LATER_STEPS = 400, 6, 120
_NEWTON_STEPS = 4
_MEMORY = 40  # past steps that L-BFGS learns the curvature from
_FLAT = 0.02  # the steepest slope at a mode, for steps of about one standard error
_STEP = 1e-5
_OUT_OF_RANGE = 1e8
# About what one effective fish tells of Linf, K, M and CV; of the width of selectivity, its peak
# and its dome; and of SL50.
_LIFE_PER_FISH, _SHAPE_PER_FISH, _SL50_PER_FISH = (20, 5, 1, 0.3), (0.6, 2, 0.1), 10


class Mode(NamedTuple):
    x: Floats
    value: float
    converged: bool
    root: Floats  # root @ root.T is about the covariance


def start(objective: Objective) -> Floats:
    """F is half of M in the years of the lengths, and follows the catch."""
    seen, x = objective.seen, objective.centre.copy()
    relative = seen.catch_path - np.log(np.exp(seen.catch_path[seen.sampled[0] :]).mean())
    x[objective.f] += math.log(_FIRST_F_OVER_M) + np.minimum(relative, math.log(2))
    found = objective.outputs(x)
    of_indices = (seen.log_index - found.log_index[:, : seen.log_index.shape[1]]).T
    x[objective.scales] = [np.nanmedian(r) for r in (seen.log_catch - found.log_catch, *of_indices)]
    return x


def _rough_root(objective: Objective, x: Floats) -> Floats:
    """A cheap guess at a root of the covariance. It sets the search's speed, and not its end."""
    seen, given, assumed = objective.seen, objective.given, objective.problem.assumptions
    years, fish = len(seen.years), seen.effective_fish.sum(axis=0)
    known = np.zeros(objective.size)
    known[objective.life] = np.multiply(_LIFE_PER_FISH, fish.sum())
    known[objective.f], known[objective.recruits] = 0.3, 1.0 + assumed.sd_recruitment**-2
    for own, shape, sl50 in zip(fish, objective.shapes, objective.sl50s, strict=True):
        known[shape] = np.multiply(_SHAPE_PER_FISH, own)[: len(shape)]
        known[sl50] = _SL50_PER_FISH * own / len(sl50)
    hessian = objective.precision + np.diag(known)
    steps = np.diff(np.eye(years), axis=0) / assumed.sd_f_step
    hessian[np.ix_(objective.f, objective.f)] += steps.T @ steps

    # A year's catch and index depend on earlier recruitment and F, by each age's share of them.
    found, length = objective.outputs(x), -np.expm1(-given.growth[:, 0])
    curve = np.interp(length, given.lengths, found.f_shares[-1] @ found.selectivity[-1])
    f = np.exp(x[objective.f][-1]) / given.seasons
    by_class = np.exp(-np.cumsum(given.m[:, 0] + f * curve)) * curve * length**3
    by_age = np.bincount(np.arange(len(length)) // given.seasons, by_class / by_class.sum())
    by_age = np.pad(by_age, (0, years))
    fished = np.minimum(3 * by_age.cumsum(), 1)
    exposed = np.correlate(by_age, fished, "full")[len(by_age) - 1 :]
    exposed[0] /= 2
    slopes = np.zeros((years, objective.size))
    slopes[:, objective.recruits] = np.tril(toeplitz(by_age[:years]))[:, 1:]
    slopes[:, objective.f] = -0.7 * np.tril(toeplitz(exposed[:years])) * np.exp(x[objective.f])
    for place, logs in enumerate((seen.log_catch, *seen.log_index.T)):
        own = slopes.copy()
        own[:, objective.scales[place]] = 1
        if not place:
            own[:, objective.f] += np.eye(years)
        own = own[~np.isnan(logs)] / (assumed.sd_index if place else assumed.sd_catch)
        hessian += own.T @ own
    return solve_triangular(cholesky(hessian, lower=True), np.eye(len(hessian)), lower=True).T


def _descend(objective: Objective, x: Floats, root: Floats, steps: int, goal: float) -> Mode:
    def scaled(step: Floats) -> tuple[float, Floats]:
        value, gradient, _ = objective(x + root @ step)
        if not np.isfinite(value + gradient.sum()):
            return _OUT_OF_RANGE, np.zeros_like(step)
        return value, gradient @ root

    options = {"maxcor": _MEMORY, "maxiter": steps, "ftol": 1e-12, "gtol": goal}
    found = minimize(scaled, np.zeros(len(x)), jac=True, method="L-BFGS-B", options=options)
    flat = found.fun < _OUT_OF_RANGE and np.abs(found.jac).max() < _FLAT
    return Mode(x + root @ found.x, float(found.fun), bool(flat), root)


def _exact_root(objective: Objective, x: Floats, rough: Floats) -> tuple[Floats, bool, Floats]:
    """From differences of the exact gradient, and whether the surface is a bowl there.

    With it comes how far the tracked outputs move along each column of the root.
    """

    def at(point: Floats) -> Floats:
        _, gradient, outputs = objective(point)
        return np.concatenate([gradient, *(getattr(outputs, name) for name in TRACKED)])

    here = at(x)
    slopes = np.array([at(x + _STEP * way) - here for way in rough.T]) / _STEP
    hessian, moves = slopes[:, : len(x)] @ rough, slopes[:, len(x) :].T
    if not np.isfinite(hessian).all():
        return rough, False, moves
    curvatures, ways = np.linalg.eigh((hessian + hessian.T) / 2)
    bowl = bool(curvatures[0] > 0)
    turn = ways / np.sqrt(curvatures if bowl else np.abs(curvatures) + 0.01)
    return rough @ turn, bowl, moves @ turn


@np.errstate(all="ignore")  # a trial step may overflow
def find_mode(objective: Objective, *, precise: bool = False) -> Mode:
    """`precise` is for a fit that is reported without the last steps of `with_covariance`."""
    x, goal = start(objective), _FLAT / (200 if precise else 2)
    mode = _descend(objective, x, _rough_root(objective, x), _FIRST_STEPS, goal)
    for _ in range(_RESTARTS):
        if mode.converged:
            break
        root = _exact_root(objective, mode.x, mode.root)[0]
        mode = _descend(objective, mode.x, root, _LATER_STEPS, goal)
    return mode


@np.errstate(all="ignore")
def with_covariance(objective: Objective, mode: Mode) -> tuple[Mode, dict[str, Floats]]:
    """The mode with its exact root, and how each tracked output moves along that root."""
    x = mode.x
    root, bowl, moves = _exact_root(objective, x, mode.root)
    # The last digits, so that a change of unit, which changes the rounding, leaves no trace.
    value, gradient, _ = objective(x)
    for _ in range(_NEWTON_STEPS):
        trial = x - root @ (gradient @ root)
        if not (found := objective(trial))[0] < value:
            break
        x, (value, gradient, _) = trial, found
    by_output = moves.reshape(len(TRACKED), -1, len(x))[:, : len(objective.seen.years)]
    return Mode(x, value, bowl, root), dict(zip(TRACKED, by_output, strict=True))
