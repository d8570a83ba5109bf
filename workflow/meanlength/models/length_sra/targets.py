"""Vulnerability, and the exploitation rate and yield that leave 40% of spawning per recruit."""

import numpy as np

from meanlength.models.length_sra.problem import survivorship

TARGET_SPR = 0.4
_F_STEP = 0.001  # the paper's grid
_F_STEPS = 8192  # it stops at F = 1, and would report that end as if it met the target


def vulnerability(exploitation: np.ndarray) -> np.ndarray:
    """Each row over its mean; nan in a year without catch."""
    mean = exploitation.mean(axis=-1, keepdims=True)
    return exploitation / np.where(mean > 0, mean, np.nan)


def smoothed_vulnerability(exploitation: np.ndarray) -> np.ndarray:
    """The mean of each year and the one before, from the third year on."""
    yearly = vulnerability(exploitation)
    smoothed = np.full_like(yearly, np.nan)
    smoothed[2:] = (yearly[2:] + yearly[1:-1]) / 2
    return smoothed


def spawning_ratio(exploitation: np.ndarray, survival: float, fecundity: np.ndarray) -> np.ndarray:
    """SPR under each row of exploitation rates at age."""
    fished = survivorship(survival * (1 - exploitation))
    unfished = survivorship(np.full(len(fecundity), survival))
    return (fished * fecundity).sum(axis=-1) / (unfished * fecundity).sum()


def targets(
    at_age: np.ndarray,
    *,
    survival: float,
    fecundity: np.ndarray,
    weight: np.ndarray,
    r0: float,
    kappa: float,
) -> tuple[np.ndarray, np.ndarray]:
    """The rate and the yield for each row of vulnerability; nan where no F reaches the target."""

    def exploitation(steps: np.ndarray) -> np.ndarray:
        return -np.expm1(-_F_STEP * steps[:, None] * at_age)

    def surplus(steps: np.ndarray) -> np.ndarray:
        return spawning_ratio(exploitation(steps), survival, fecundity) - TARGET_SPR

    low, high = np.zeros(len(at_age)), np.full(len(at_age), float(_F_STEPS))
    reached = surplus(high) <= 0
    for _ in range(_F_STEPS.bit_length() - 1):  # SPR falls as F rises, so bisect the grid
        middle = (low + high) / 2
        above = surplus(middle) > 0
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    steps = np.where(reached, np.where(surplus(low) <= -surplus(high), low, high), np.nan)
    rates = exploitation(steps)
    recruits = r0 * (kappa - 1 / spawning_ratio(rates, survival, fecundity)) / (kappa - 1)
    per_recruit = (survivorship(survival * (1 - rates)) * rates * weight).sum(axis=-1)
    return -np.expm1(-_F_STEP * steps), np.maximum(recruits, 0) * per_recruit
