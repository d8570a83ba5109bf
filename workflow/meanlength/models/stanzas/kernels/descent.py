"""Local minimization of the likelihood inside each of many cells of change years."""

import math

from meanlength.models.stanzas.kernels.layout import Data, Descent, Effort, Floats, Work
from meanlength.models.stanzas.kernels.likelihood import evaluate
from meanlength.models.stanzas.kernels.options import entry, inner
from meanlength.models.stanzas.kernels.step import TOUCHING, minimize_model

_ITERATIONS = 200
_LONGEST_STEP = 1.0  # in log Z
# Gauss-Newton crawls near the optimum of noisy data, so below this fall in nll BFGS takes over.
_SLOW_PROGRESS = 0.02
# A cell is given up only if this many times the expected gain would still leave it out of reach.
_OPTIMISM = 4.0


@inner
def _update_hessian(theta: Floats, gradient: Floats, at: Descent) -> None:
    """Powell's damped BFGS update, for the move from theta to the trial point."""
    size = len(theta)
    modelled = seen = 0.0
    for p in range(size):
        at.secant[p] = 0.0
        for other in range(size):
            at.secant[p] += at.hessian[p, other] * (at.trial[other] - theta[other])
        modelled += at.secant[p] * (at.trial[p] - theta[p])
        seen += (gradient[p] - at.gradient[p]) * (at.trial[p] - theta[p])
    if not modelled > 1e-16:
        return
    mix = 1.0 if seen > 0.2 * modelled else 0.8 * modelled / (modelled - seen)
    mixed = mix * seen + (1 - mix) * modelled
    for p in range(size):
        change = mix * (gradient[p] - at.gradient[p]) + (1 - mix) * at.secant[p]
        for other in range(size):
            paired = mix * (gradient[other] - at.gradient[other]) + (1 - mix) * at.secant[other]
            at.hessian[p, other] += (
                change * paired / mixed - at.secant[p] * at.secant[other] / modelled
            )


@inner
def _hoped_gain(data: Data, gain: float) -> float:
    """A generous forecast. Sigma shrinks with the residuals, which the model leaves out."""
    pole = 0.25 * data.weights[0] * data.counts[0]
    if data.components == 2:
        pole = 0.25 * max(data.weights[0], data.weights[1]) * min(data.counts[0], data.counts[1])
    return -_OPTIMISM * pole * math.log(1 - gain / pole) if gain < pole else math.inf


@inner
def _descend(data: Data, theta: Floats, reach: float, tolerance: float, work: Work) -> float:
    """Move theta to a minimum in the current cell, unless its nll is bound to exceed `reach`."""
    at, found, target, size = work.descent, work.likelihood, work.step.target, len(theta)
    nll, length, descent = math.inf, 1.0, 0.0
    for p in range(size):
        at.trial[p] = theta[p]
    for _ in range(_ITERATIONS):
        trial_nll = evaluate(data, at.trial, at.cell, work.prediction, found)
        fall = nll - trial_nll
        if fall > 0.05 * length * descent:
            if fall < _SLOW_PROGRESS:
                _update_hessian(theta, found.gradient, at)
            for p in range(size):
                theta[p], at.gradient[p] = at.trial[p], found.gradient[p]
                for other in range(size if fall >= _SLOW_PROGRESS else 0):
                    at.hessian[p, other] = found.curvature[p, other]
            nll = trial_nll
            gain = minimize_model(theta, at, data.spacing, work.step)
            if gain < tolerance or nll - _hoped_gain(data, gain) > reach:
                break
            length, descent = 1.0, 0.0
            for p in range(size):
                descent -= at.gradient[p] * (target[p] - theta[p])
                length = min(length, _LONGEST_STEP / abs(target[p] - theta[p]))
        elif length * descent > tolerance:
            parabola = 0.5 * length * descent / (length * descent - fall)
            length *= min(parabola, 0.5) if parabola > 0.1 else 0.1
        else:
            break
        for p in range(size):
            at.trial[p] = target[p] - (1 - length) * (target[p] - theta[p])
    return nll


@inner
def _enter_cell(
    data: Data, theta: Floats, corner: Floats, width: float, bounds: Floats, at: Descent
) -> bool:
    """Set the cell's bounds and move theta inside them. False if no point of it is allowed."""
    size = len(theta)
    for p in range(size):
        at.lower[p], at.upper[p] = bounds[0, p], bounds[1, p]
        if p % 2:
            at.cell[p // 2] = int(corner[p // 2])
            at.lower[p] = max(at.lower[p], corner[p // 2])
            at.upper[p] = min(at.upper[p], corner[p // 2] + width)
    for p in range(size - 4, 0, -2):
        at.upper[p] = min(at.upper[p], at.upper[p + 2] - data.spacing)
    for p in range(size):
        if at.lower[p] > at.upper[p] + 100 * TOUCHING:
            return False
        at.upper[p] = max(at.upper[p], at.lower[p])
        least = max(at.lower[p], theta[p - 2] + data.spacing) if p % 2 and p > 1 else at.lower[p]
        theta[p] = min(max(theta[p], least), at.upper[p])
    return True


@inner
def _cross_edges(theta: Floats, corner: Floats, bounds: Floats, upward: bool) -> bool:
    """Hand each change at a whole year to the cell after it, or before. False if none moves."""
    moved = False
    for change in range(len(corner)):
        time = theta[2 * change + 1]
        if upward and corner[change] + 1 == time < bounds[1, 2 * change + 1]:
            corner[change], moved = time, True
        elif not upward and corner[change] == time > bounds[0, 2 * change + 1]:
            corner[change], moved = time - 1, True
    return moved


@entry
def scan(
    data: Data,
    corners: Floats,
    thetas: Floats,
    nlls: Floats,
    bounds: Floats,
    best: float,
    effort: Effort,
    work: Work,
) -> None:
    """Minimize from each row of `thetas`, in place. A cell that is not allowed gets nll = inf."""
    started = False
    for row in range(len(thetas)):
        theta, corner = thetas[row], corners[row]
        for p in range(0, len(theta) if effort.warm and started else 0, 2):
            last = work.descent.trial[p]
            theta[p] = min(max(work.step.target[p], last - _LONGEST_STEP), last + _LONGEST_STEP)
        nlls[row], idle_moves, upward = math.inf, 0, False
        while idle_moves < 2 and _enter_cell(
            data, theta, corner, effort.width, bounds, work.descent
        ):
            nll = _descend(data, theta, best + effort.margin, effort.tolerance, work)
            idle_moves = 0 if nll < nlls[row] - effort.tolerance else idle_moves + 1
            nlls[row], best, started = nll, min(best, nll), True
            if not effort.roam or nll > best + effort.margin:
                break
            while idle_moves < 2:
                upward = not upward
                if _cross_edges(theta, corner, bounds, upward):
                    break
                idle_moves += 1
