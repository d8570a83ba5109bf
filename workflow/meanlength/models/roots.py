"""Roots of a function of one number."""

from collections.abc import Callable


def find_root(
    function: Callable[[float], float], a: float, b: float, *, tolerance: float = 1e-13
) -> float:
    """A zero between two points where the signs differ, by Brent's method."""
    # Imported here, so that a job that only reads results does not load scipy.
    from scipy.optimize import brentq

    return float(brentq(function, a, b, xtol=tolerance, maxiter=500))
