"""SPR and the expected catch at length, by the conventions that the LBSPR package reports with.

Lengths are fractions of Linf. Each row of `points` is one set of parameters.
"""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.lbspr.kernels import AGES, LOG_19, Problem
from meanlength.models.lbspr.problem import (
    FITTING_GROUPS,
    age_length_key,
    from_point,
    growth_groups,
)
from meanlength.models.length_bins import Floats


class Maturity(NamedTuple):
    l50: float
    l95: float | None  # None for a knife edge
    fecundity_exponent: float


class PerRecruit(NamedTuple):
    catch: Floats  # proportions in each bin
    spr: Floats | None


def _logistic(length: Floats, l50: Floats | float, l95: Floats | float) -> Floats:
    return 1 / (1 + np.exp(np.minimum(-LOG_19 * (length - l50) / (l95 - l50), 700)))


def _mature(edges: Floats, maturity: Maturity) -> Floats:
    if maturity.l95 is None:
        return np.clip((edges[..., 1:] - maturity.l50) / np.diff(edges), 0, 1)
    return _logistic((edges[..., 1:] + edges[..., :-1]) / 2, maturity.l50, maturity.l95)


def _by_age(
    problem: Problem, cv: float, selected: Floats, f_over_m: Floats, maturity: Maturity | None
) -> tuple[Floats, Floats | None]:
    key, _ = age_length_key(problem.edges, problem.m_over_k, cv, fitting=False)
    unfished = 0.01 ** np.linspace(0, 1, AGES)
    at_age = np.einsum("pj,aj->pa", selected, key)
    alive = unfished ** (1 + f_over_m * np.cumsum(at_age, axis=1) / np.arange(1, AGES + 1))
    numbers = np.einsum("pa,aj->pj", alive, key)
    if maturity is None:
        return numbers, None
    size = (1 - unfished ** (1 / problem.m_over_k)) ** maturity.fecundity_exponent
    eggs = size * (key * _mature(problem.edges, maturity)).sum(axis=1)
    return numbers, (alive * eggs).sum(axis=1)


def _by_group(
    problem: Problem, cv: float, groups: int, z_over_k: Floats, maturity: Maturity | None
) -> tuple[Floats, Floats | None]:
    edges = problem.edges
    linfs, recruits, left = growth_groups(edges, cv, groups)
    kept = left[:, 1:] / np.where(left[:, :-1] > 0, left[:, :-1], 1.0)
    survivors = np.cumprod(kept ** z_over_k[:, None], axis=2)
    numbers = -np.diff(survivors, prepend=1.0) * recruits[:, None] / z_over_k[:, None]
    if maturity is None:
        return numbers.sum(axis=1), None
    size = ((edges[1:] + edges[:-1]) / 2) ** maturity.fecundity_exponent
    eggs = size * _mature(edges / linfs[:, None], maturity)
    return numbers.sum(axis=1), (numbers * eggs).sum(axis=(1, 2))


def per_recruit(
    problem: Problem, points: Floats, *, cv: float, linf: float, maturity: Maturity | None
) -> PerRecruit:
    unfished = points[:1] * (1, 1, 0)
    sl50, sl95, f_over_m = from_point(np.concatenate([points, unfished])[:, None])
    edges, widths = problem.edges, np.diff(problem.edges)
    selected = _logistic(edges[:-1] + widths / 2, sl50, sl95)
    if problem.gtg:
        # The package adds one unit of length here, so the number of groups depends on the unit.
        groups = max(FITTING_GROUPS, math.ceil((4 * cv + 1 / linf) / np.median(widths) - 1e-6))
        fished = f_over_m * _logistic(edges[:-1] - widths / 2, sl50, sl95)
        numbers, eggs = _by_group(problem, cv, groups, problem.m_over_k * (1 + fished), maturity)
    else:
        numbers, eggs = _by_age(problem, cv, selected, f_over_m, maturity)
    catch = (selected * numbers)[:-1]
    spr = eggs[:-1] / eggs[-1] if eggs is not None and eggs[-1] > 0 else None
    return PerRecruit(catch / catch.sum(axis=1, keepdims=True), spr)
