"""A length frequency as the LB-SPR objective takes it, and the scale of the parameters."""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.lbspr.kernels import AGES, Problem, fill_age_length_key, objective
from meanlength.models.length_bins import ROUNDING, Floats

FITTING_GROUPS = 13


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


class Evaluation(NamedTuple):
    nll_per_fish: float
    gradient: Floats
    catch: Floats  # in each bin of the problem's shares, to any scale


def evaluate(problem: Problem, point: Floats) -> Evaluation:
    gradient, work = np.empty(3), np.empty((2, len(problem.edges) - 1, 4))
    value = objective(problem, point, gradient, work)
    return Evaluation(value, gradient, work[0, : len(problem.shares), 0])
