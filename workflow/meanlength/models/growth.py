"""Von Bertalanffy growth."""

import math


def age_at_length(length: float, *, linf: float, k: float, t0: float) -> float:
    """The inverse of von Bertalanffy growth."""
    return t0 - math.log1p(-length / linf) / k
