"""Weight at age as a short sum of exponentials, so that biomass is a short sum of x_r.

Relative weight is (1 - c exp(-K a))^b, where c = 1 - Lc/Linf and a is the time since reaching Lc.
Its binomial series needs thousands of terms for a small Lc. But past j = b the terms share one
sign, so Gaussian quadrature over log j replaces them all by a few.
"""

import math
from functools import lru_cache

import numpy as np

from meanlength.models.stanzas.kernels.layout import Floats

_MOST_TERMS = 20_000
_NEGLIGIBLE = 1e-16


@lru_cache(maxsize=64)
def weight_terms(relative_lc: float, b: float) -> tuple[Floats, Floats]:
    """Multiples of K, starting with 0 and 1, and the coefficient of each exponential."""
    head = max(math.ceil(b), 2)
    needed = math.log(_NEGLIGIBLE) / math.log1p(-relative_lc)
    j = np.arange(head + 16 + min(int(needed), _MOST_TERMS), dtype=float)
    terms = np.cumprod(np.concatenate([[1.0], (b - j[:-1]) / j[1:] * (relative_lc - 1)]))
    tail = head + np.flatnonzero(np.abs(terms[head:]) > _NEGLIGIBLE)
    nodes = 2 + math.ceil(min(-1.75 * math.log(relative_lc), 14))  # for nine digits
    if len(tail) <= nodes:
        return j[: head + len(tail)], terms[: head + len(tail)]
    total = terms[tail].sum()
    points, masses = _gauss_rule(np.log(j[tail]), terms[tail] / total, nodes)
    return np.concatenate([j[:head], np.exp(points)]), np.append(terms[:head], total * masses)


def _gauss_rule(points: Floats, masses: Floats, nodes: int) -> tuple[Floats, Floats]:
    """The Gauss rule of a discrete distribution, by Lanczos and Golub-Welsch."""
    jacobi = np.zeros((nodes + 1, nodes + 1))
    previous, current = np.zeros_like(masses), np.sqrt(masses)
    for i in range(nodes):
        jacobi[i, i] = (points * current * current).sum()
        following = (points - jacobi[i, i]) * current - jacobi[i, i - 1] * previous
        jacobi[i + 1, i] = math.sqrt((following * following).sum())
        previous, current = current, following / jacobi[i + 1, i]
    values, vectors = np.linalg.eigh(jacobi[:nodes, :nodes])
    return values, vectors[0] ** 2
