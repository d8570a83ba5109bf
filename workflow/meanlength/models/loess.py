"""Local quadratic regression with tricube weights, as R's loess computes it directly."""

import numpy as np

SPAN = 0.75
# With fewer, each local parabola passes through its points and smooths nothing.
FEWEST_POINTS = 7


def loess(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The smooth of y at each of the distinct x. All nan for too few points or a missing y."""
    smooth = np.full(len(x), np.nan)
    if len(x) < FEWEST_POINTS or np.isnan(y).any():
        return smooth
    for position, centre in enumerate(x):
        offset = (x - centre) / np.sort(np.abs(x - centre))[int(SPAN * len(x)) - 1]
        root_weight = np.clip(1 - np.abs(offset) ** 3, 0, None) ** 1.5
        smooth[position] = np.polyfit(offset, y, 2, w=root_weight)[-1]
    return smooth
