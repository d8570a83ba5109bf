"""A bracketing root finder. Importing scipy's would cost a job more than all of its solving."""

from collections.abc import Callable

_MAX_STEPS = 200


def find_root(
    function: Callable[[float], float], a: float, b: float, *, tolerance: float = 1e-11
) -> float:
    """A zero between two points where the signs differ, by the Illinois method."""
    at_a, at_b = function(a), function(b)
    if at_a == 0:
        return a
    if not at_a * at_b <= 0:
        raise ValueError(f"The function does not change sign between {a} and {b}.")
    for step in range(_MAX_STEPS):
        if at_b == 0 or abs(b - a) <= tolerance:
            break
        x = b - at_b * (b - a) / (at_b - at_a)
        # A regular bisection keeps a badly scaled function from stalling the secant.
        if step % 6 == 5 or not min(a, b) <= x <= max(a, b):
            x = (a + b) / 2
        at_x = function(x)
        if (at_x < 0) != (at_b < 0):
            a, at_a = b, at_b
        else:
            at_a /= 2
        b, at_b = x, at_x
    return b
