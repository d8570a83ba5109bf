"""A dense BFGS descent inside box bounds.

The cap bends the objective so sharply that it is nearly kinked. A full inverse Hessian with a weak
Wolfe line search copes with that, where a limited-memory method crawls.
"""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.length_sra.kernels import entry, inner
from meanlength.models.length_sra.kernels.objective import (
    LEADING,
    Model,
    State,
    dot,
    product,
    value_and_gradient,
)

_MAX_ITERATIONS = 2000
_MAX_TRIALS = 40
_TOLERANCE = 1e-8  # of the slope of ln(1 + objective)
_ROUNDING = 1e-13
_MEAN_WEIGHT = 1000.0


class Box(NamedTuple):
    """x = middle + half * sin(z / half) keeps x inside for any z, and can reach a bound."""

    middle: np.ndarray
    half: np.ndarray
    x: np.ndarray
    gradient: np.ndarray


@inner
def _evaluate(z: np.ndarray, box: Box, model: Model, state: State, slope: np.ndarray) -> float:
    """ln(1 + objective), which tames the cap's huge penalties far from the optimum.

    Only the first len(z) parameters move.
    """
    x, half, gradient = box.x, box.half, box.gradient
    for i in range(len(z)):
        x[i] = box.middle[i] + half[i] * math.sin(z[i] / half[i])
        slope[i] = math.cos(z[i] / half[i])
    value = value_and_gradient(x, model, state, gradient)
    if model.centred:  # pin the mean, which centring leaves free, so that the bounds hold
        mean = x[LEADING] - state.deviations[0]
        value += _MEAN_WEIGHT * mean**2 / 2
        for i in range(LEADING, len(x)):
            gradient[i] += _MEAN_WEIGHT * mean / (len(x) - LEADING)
    for i in range(len(z)):
        slope[i] *= gradient[i] / (1 + value)
    return math.log1p(value) if math.isfinite(value + dot(slope, slope)) else math.inf


@inner
def _update(inverse: np.ndarray, step: np.ndarray, change: np.ndarray, work: np.ndarray) -> None:
    curvature = dot(step, change)
    if curvature > 0:
        product(change, inverse, work)
        weight = (1 + dot(change, work) / curvature) / 2
        for i in range(len(step)):
            work[i] = (weight * step[i] - work[i]) / curvature
        for i in range(len(step)):
            step_i, work_i = step[i], work[i]
            for j in range(len(step)):
                inverse[i, j] += step_i * work[j] + work_i * step[j]


@entry
def descend(z: np.ndarray, box: Box, model: Model, state: State, work: np.ndarray) -> None:
    """Move z to a local minimum, and leave that point in `box.x`.

    `work` has len(z) columns: five rows of scratch, then the first inverse Hessian.
    """
    slope, trial, trial_slope, step, scratch = work[0], work[1], work[2], work[3], work[4]
    inverse = work[5:]
    value = _evaluate(z, box, model, state, slope)
    for _ in range(_MAX_ITERATIONS):
        product(slope, inverse, step)
        fall = dot(slope, step)
        if not (fall > 0 and dot(slope, slope) > _TOLERANCE**2):
            break
        short, long, found = 0.0, math.inf, False
        length, trial_value = min(1.0, 1 / math.sqrt(dot(step, step))), value
        for _ in range(_MAX_TRIALS):
            for i in range(len(z)):
                trial[i] = z[i] - length * step[i]
            trial_value = _evaluate(trial, box, model, state, trial_slope)
            if not trial_value <= value - 1e-4 * length * fall + _ROUNDING:
                long = length
            elif dot(trial_slope, step) > 0.9 * fall:
                short = length
            else:
                found = True
                break
            length = (short + long) / 2 if long < math.inf else 3 * length
        if not found:
            break
        for i in range(len(z)):
            step[i], z[i] = trial[i] - z[i], trial[i]
            slope[i], trial_slope[i] = trial_slope[i], trial_slope[i] - slope[i]
        _update(inverse, step, trial_slope, scratch)
        value = trial_value
    _evaluate(z, box, model, state, slope)
