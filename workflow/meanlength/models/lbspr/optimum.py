"""The best LB-SPR parameters and their covariance."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from meanlength.models.lbspr.kernels import Problem, objective
from meanlength.models.lbspr.problem import evaluate, to_point
from meanlength.models.length_bins import Floats

HIGHEST_F_OVER_M = 100.0
BOUNDS = np.log([[1e-3, 1e-3, 1.0], [0.999, 2.0, 1 + HIGHEST_F_OVER_M]])
_LIMITS = Bounds(*BOUNDS)
TOLERANCE = 1e-14  # in nll for each fish
_SAME_MINIMUM = 1e-7
_MOST_STEPS = 3000  # towards a knife edge of selectivity, the valley is long, curved and flat
_ON_BOUND = 1e-9


class Optimum(NamedTuple):
    point: Floats
    nll_per_fish: float
    converged: bool


def _starts(problem: Problem) -> Floats:
    """Selection of the smallest fish with light fishing, and of large fish with heavy fishing.

    Those are rival explanations of the same lengths, and each can be a local minimum. The other two
    starts are for doubtful cases: one between those, and one with a very gradual selection.
    """
    edges = problem.edges
    smallest, small, middle = np.interp(
        (0.02, 0.2, 0.7), np.cumsum(problem.shares), edges[1 : len(problem.shares) + 1]
    ).tolist()
    starts = [
        (min(smallest, 0.8), 0.1 * smallest, 1.2),
        (min(middle, 0.9), 0.4 * middle, 8.0),
        (min(small, 0.85), 0.3 * small, 2.0),
        (min(small, 0.85), small, 1.0),
    ]
    return np.minimum(np.maximum(np.log(starts), BOUNDS[0]), BOUNDS[1])


def package_start(problem: Problem) -> Floats:
    """The one point from which the LBSPR package searches, kept below Linf."""
    fullest = int(np.argmax(problem.shares))
    mode = min(problem.edges[fullest : fullest + 2].mean(), 0.95)
    return to_point(mode, 1.2 * mode, 0.5)


def descend(problem: Problem, start: Floats, tolerance: float = TOLERANCE) -> Optimum:
    """SLSQP, as it has the least overhead of scipy's methods with bounds."""
    work = np.empty((2, len(problem.edges) - 1, 4))
    gradients: dict[bytes, Floats] = {}  # `jac=True` has a slower cache

    def value(point: Floats) -> float:
        gradient = gradients[point.tobytes()] = np.empty(3)
        return objective(problem, point, gradient, work)

    def gradient(point: Floats) -> Floats:
        known = gradients.get(point.tobytes())
        return evaluate(problem, point).gradient if known is None else known

    options = {"ftol": tolerance, "maxiter": _MOST_STEPS}
    found = minimize(value, start, jac=gradient, method="SLSQP", bounds=_LIMITS, options=options)
    point = found.x
    for bound in BOUNDS:
        point = np.where(abs(point - bound) < _ON_BOUND, bound, point)
    return Optimum(point, float(found.fun), found.success)


def minimise(problem: Problem, tolerance: float = TOLERANCE) -> Optimum:
    starts = _starts(problem)
    light, heavy = found = [descend(problem, start, tolerance) for start in starts[:2]]
    agree = abs(light.nll_per_fish - heavy.nll_per_fish) < _SAME_MINIMUM
    if not agree or light.point[2] == 0:  # without fishing, selectivity must explain everything
        found += [descend(problem, start, tolerance) for start in starts[2:]]
    best = Optimum(np.full(3, np.nan), np.inf, False)
    for one in found:
        # A tie goes to the earlier start, so that rounding does not choose.
        margin = -1e-10 if one.converged and not best.converged else 1e-10
        if one.nll_per_fish < best.nll_per_fish - margin:
            best = one
    return best


def covariance(problem: Problem, point: Floats, n: float, free: np.ndarray) -> Floats | None:
    """The inverse Hessian of the free parameters, with zeros for the rest. None if singular."""
    step = 1e-5
    hessian = np.array(
        [
            evaluate(problem, point + shift).gradient - evaluate(problem, point - shift).gradient
            for shift in step * np.eye(3)[free]
        ]
    )[:, free] / (2 * step)
    hessian = (hessian + hessian.T) / 2
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian)[0] < 1e-8:
        return None
    full = np.zeros((3, 3))
    full[np.ix_(free, free)] = np.linalg.inv(n * hessian)
    return full
