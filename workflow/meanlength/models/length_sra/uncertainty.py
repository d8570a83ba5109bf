"""Standard errors from the curvature at the optimum, and the delta method."""

from collections.abc import Callable

import numpy as np

from meanlength.models.length_sra.kernels.objective import LEADING
from meanlength.models.length_sra.search import Surface

_STEP = 1e-6  # well inside the cap's bend, which is 1e-4 wide
_FLAT = 1e-6


def jacobian(function: Callable[[np.ndarray], np.ndarray], x: np.ndarray) -> np.ndarray:
    """Central differences, a column for each parameter."""
    steps = _STEP * np.eye(len(x))
    return np.column_stack([function(x + step) - function(x - step) for step in steps]) / (
        2 * _STEP
    )


def covariance(surface: Surface, x: np.ndarray) -> np.ndarray | None:
    """None where the optimum is flat in some direction, or on a bound."""
    if surface.on_bound(x).any():
        return None
    hessian = jacobian(surface.gradient, x)
    # Centred deviations can all shift together at no cost. Lend that direction a curvature of 1
    # for the inversion, and take it out again.
    shift = np.zeros_like(hessian)
    if surface.model.centred:
        shift[LEADING:, LEADING:] = 1 / (len(x) - LEADING)
    hessian = (hessian + hessian.T) / 2 + shift
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian)[0] < _FLAT:
        return None
    return np.linalg.inv(hessian) - shift


def standard_errors(
    function: Callable[[np.ndarray], np.ndarray], x: np.ndarray, spread: np.ndarray | None
) -> np.ndarray:
    """Of each value of `function`, given the parameters' covariance."""
    if spread is None:
        return np.full(len(function(x)), np.nan)
    slopes = jacobian(function, x)
    # einsum sums in one thread, so the result does not depend on the number of cores.
    return np.sqrt((np.einsum("ij,jk->ik", slopes, spread) * slopes).sum(axis=1))
