"""From a length frequency to the best LB-SPR parameters and their covariance."""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.lbspr.kernels import AGES, Problem, descend, fill_age_length_key, objective
from meanlength.models.length_bins import ROUNDING, Floats

FITTING_GROUPS = 13
HIGHEST_F_OVER_M = 100.0
BOUNDS = np.log([[1e-3, 1e-3, 1.0], [0.999, 2.0, 1 + HIGHEST_F_OVER_M]])


class Optimum(NamedTuple):
    point: Floats
    nll_per_fish: float
    converged: bool


def to_point(sl50: float, sl95: float, f_over_m: float) -> Floats:
    return np.log([sl50, sl95 - sl50, 1 + f_over_m])


def from_point(points: Floats) -> tuple[Floats, Floats, Floats]:
    """SL50 and SL95 as fractions of Linf, and F/M, along the last axis."""
    sl50 = np.exp(points[..., 0])
    return sl50, sl50 + np.exp(points[..., 1]), np.expm1(points[..., 2])


def pad(edges: Floats, counts: Floats, cv: float) -> tuple[Floats, int]:
    """Edges from 0 to past the largest fish of the model, and the number of bins added in front.

    The last bin must be empty, because `absel` gives it no probability.
    """
    low, high = edges[1] - edges[0], edges[-1] - edges[-2]
    before = max(0, math.ceil(edges[0] / low - 1e-6))
    after = max(int(counts[-1] > 0), math.ceil((1 + 3 * cv - edges[-1]) / high - 1e-6))
    padded = np.concatenate(
        [
            edges[0] - low * np.arange(before, 0, -1),
            edges,
            edges[-1] + high * np.arange(1, after + 1),
        ]
    )
    padded[0] = 0.0
    return padded, before


def age_length_key(
    edges: Floats, m_over_k: float, cv: float, *, fitting: bool
) -> tuple[Floats, np.ndarray]:
    key, spans = np.zeros((AGES, len(edges) - 1)), np.zeros((AGES, 2), dtype=np.int64)
    fill_age_length_key(edges, float(m_over_k), float(cv), fitting, key, spans)
    return key, spans


def growth_groups(edges: Floats, cv: float, groups: int) -> tuple[Floats, Floats, Floats]:
    """Each group's Linf and recruitment, and the growth that it has left at each edge."""
    deviations = np.linspace(-2, 2, groups)
    linfs = 1 + cv * deviations
    left = linfs[:, None] - edges
    return linfs, np.exp(-(deviations**2) / 2), np.where(left > ROUNDING, left, 0.0)


def build_problem(
    edges: Floats, counts: Floats, m_over_k: float, cv: float, *, gtg: bool, plus_group: bool
) -> Problem:
    """`edges` are fractions of Linf."""
    padded, before = pad(edges, counts, cv)
    shares = np.zeros(before + len(counts) if plus_group else len(padded) - 1)
    shares[before : before + len(counts)] = counts / counts.sum()
    if not gtg:
        key, spans = age_length_key(padded, m_over_k, cv, fitting=True)
        return Problem(False, float(m_over_k), padded, shares, key, spans, np.empty(0))
    _, recruits, left = growth_groups(padded, cv, FITTING_GROUPS)
    table = np.diff(np.log(np.where(left > 0, left, 1.0)))
    spans = np.zeros((FITTING_GROUPS, 2), dtype=np.int64)
    spans[:, 1] = (left[:, :-1] > 0).sum(axis=1)
    return Problem(True, float(m_over_k), padded, shares, table, spans, recruits)


def _work(problem: Problem) -> Floats:
    return np.empty((2, len(problem.edges) - 1, 4))


class Evaluation(NamedTuple):
    nll_per_fish: float
    gradient: Floats
    catch: Floats  # in each bin of the problem's shares, to any scale


def evaluate(problem: Problem, point: Floats) -> Evaluation:
    gradient, work = np.empty(3), _work(problem)
    value = objective(problem, point, gradient, np.empty((3, 3)), work)
    return Evaluation(value, gradient, work[0, : len(problem.shares), 0])


def _starts(problem: Problem) -> Floats:
    """Selection among the smallest fish with light fishing, up to the largest with heavy fishing.

    Those are rival explanations of the same lengths, and each can be a local minimum.
    """
    edges = problem.edges
    smallest, small, middle = np.interp(
        (0.02, 0.2, 0.7), np.cumsum(problem.shares), edges[1 : len(problem.shares) + 1]
    ).tolist()
    starts = [
        (min(smallest, 0.8), 0.1 * smallest, 1.2),
        (min(small, 0.85), 0.3 * small, 2.0),
        (min(middle, 0.9), 0.4 * middle, 8.0),
    ]
    return np.minimum(np.maximum(np.log(starts), BOUNDS[0]), BOUNDS[1])


def package_start(problem: Problem) -> Floats:
    """The one point from which the LBSPR package searches, kept below Linf."""
    fullest = int(np.argmax(problem.shares))
    mode = min(problem.edges[fullest : fullest + 2].mean(), 0.95)
    return to_point(mode, 1.2 * mode, 0.5)[None]


def minimise(problem: Problem, starts: Floats | None = None) -> Optimum:
    work, scratch = _work(problem), np.empty((4, 3, 3))
    best = Optimum(np.full(3, np.nan), math.inf, False)
    for point in _starts(problem) if starts is None else starts.copy():
        value, converged = descend(problem, point, BOUNDS, work, scratch)
        # A tie goes to the earlier start, so that rounding does not choose.
        if value < best.nll_per_fish - (1e-10 if best.converged or not converged else -1e-10):
            best = Optimum(point, value, converged)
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
