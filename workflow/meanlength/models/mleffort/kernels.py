"""Predicted mean lengths of MLeffort and their weighted squared error, with derivatives."""

import math

import numpy as np

from meanlength.models.compiled import kernel


@kernel
def squared_error(
    q: float,
    m: float,
    effort: np.ndarray,
    lengths: np.ndarray,
    seasons: int,
    timing: float,
    observed: np.ndarray,
    n: np.ndarray,
    predicted: np.ndarray,
) -> tuple[float, float, float]:
    """Sum of n (observed - predicted)^2, and its slopes in q and M. Fills `predicted`.

    `effort` starts with the equilibrium effort before the first year. `lengths` is the length
    of each cohort when observed, youngest first. A cohort numbers exp(-q E - M A), where E is
    the effort and A the time it has lived through, so the mean length's slopes are minus its
    covariances with E and A.
    """
    step = 1.0 / seasons
    survival = np.empty(len(effort))
    for year in range(len(effort)):
        survival[year] = math.exp(-(q * effort[year] + m) * step)
    steps_this_year = int(timing * seasons + 1e-9)
    error = slope_q = slope_m = 0.0
    for year in range(len(observed)):
        # Part of a step thins every cohort alike, so only whole steps count.
        past, steps_left = year + 1, steps_this_year
        alive, exposure = 1.0, 0.0
        total = by_length = by_exposure = by_age = length_exposure = length_age = 0.0
        for cohort in range(len(lengths)):
            total += alive
            by_length += alive * lengths[cohort]
            by_exposure += alive * exposure
            by_age += alive * cohort
            length_exposure += alive * lengths[cohort] * exposure
            length_age += alive * lengths[cohort] * cohort
            if steps_left == 0:
                past, steps_left = max(past - 1, 0), seasons
            steps_left -= 1
            alive *= survival[past]
            exposure += effort[past]
            if alive < 1e-30:
                break
        mean = by_length / total
        predicted[year] = mean
        if n[year] > 0:
            residual = observed[year] - mean
            error += n[year] * residual * residual
            pull = 2 * n[year] * residual * step / total
            slope_q += pull * (length_exposure - mean * by_exposure)
            slope_m += pull * (length_age - mean * by_age)
    return error, slope_q, slope_m
