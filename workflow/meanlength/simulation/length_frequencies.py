"""The operating model of Huynh et al. (2018, equations 5-16): the catch after 25 years."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from meanlength.models.length_bins import Floats

M = 0.2
LINF = 500.0
LENGTH_AT_AGE_0 = 75.0
COHORT_GROWTH_SD = 0.15
RECRUITMENT_AUTOCORRELATION = 0.45
YEARS = 25
SEASONS = 4
MAX_AGE = 23
DOME_SD = 65.0
EDGES = np.arange(0.0, 801.0, 5.0)
MIDPOINTS = (EDGES[:-1] + EDGES[1:]) / 2
SELECTIVITIES = ("gradual", "steep", "dome")

# Ages in seasons at the last step, and the year in which the fish of each age recruited.
_AGES = np.arange(MAX_AGE * SEASONS + 1)
_YEAR_CLASS = YEARS - 1 - _AGES // SEASONS
_MEAN_LENGTHS = np.arange(10.0, LINF + 1, 0.5)


def selectivity(shape: str, length: Floats, dome_sd: float = DOME_SD) -> Floats:
    """The paper's Table 1 swaps Gradual and Steep. This follows its text and its results."""
    l50, l95 = 175, 200 if shape == "steep" else 275
    rising = 1 / (1 + np.exp(-math.log(19) * (length - l50) / (l95 - l50)))
    if shape != "dome":
        return rising
    return np.where(length < 325, rising, np.exp(-(((length - 325) / dome_sd) ** 2) / 2))


def draw_recruitment(generator: np.random.Generator, sd: float) -> Floats:
    rho = RECRUITMENT_AUTOCORRELATION
    fresh = math.sqrt(1 - rho**2)
    logs = generator.normal(-(sd**2) / 2 * (1 - rho) / fresh, sd, YEARS).tolist()
    for year in range(1, YEARS):
        logs[year] = rho * logs[year - 1] + fresh * logs[year]
    return np.exp(logs)


def draw_growth(generator: np.random.Generator) -> Floats:
    """The factor on each year class's first length and on all of its growth increments."""
    return np.exp(generator.normal(-(COHORT_GROWTH_SD**2) / 2, COHORT_GROWTH_SD, YEARS))


@dataclass(frozen=True)
class Population:
    k: float
    f: float
    cv_length: float
    shape: str
    dome_sd: float = DOME_SD

    def _length_at_age(self, means: Floats) -> Floats:
        """The probability of each bin for each mean length. The outer bins take the tails."""
        below = ndtr((EDGES / means[:, None] - 1) / self.cv_length)
        below[:, 0], below[:, -1] = 0, 1
        return np.diff(below)

    @cached_property
    def _fishing(self) -> Floats:
        return self.f * selectivity(self.shape, MIDPOINTS, self.dome_sd)

    @cached_property
    def _survival(self) -> Floats:
        return np.exp(-(self._fishing + M) / SEASONS)

    @cached_property
    def _log_survival_by_mean_length(self) -> Floats:
        """Equation 14 depends on a cohort only through its mean length, so it is tabulated."""
        return np.log((self._length_at_age(_MEAN_LENGTHS) * self._survival).sum(axis=1))

    def catch_at_length(self, recruitment: Floats, growth: Floats) -> Floats:
        """Proportions in the last season. Both arguments have a value for each year class."""
        kept = 1 + math.expm1(-self.k / SEASONS) * growth[:, None]
        means = LINF - (LINF - LENGTH_AT_AGE_0 * growth[:, None]) * kept**_AGES
        losses = np.interp(means, _MEAN_LENGTHS, self._log_survival_by_mean_length)
        survivors = np.exp((np.cumsum(losses, axis=1) - losses)[_YEAR_CLASS, _AGES])
        numbers = (recruitment[_YEAR_CLASS] * survivors)[:, None]
        at_length = (numbers * self._length_at_age(means[_YEAR_CLASS, _AGES])).sum(axis=0)
        catch = at_length * self._fishing / (self._fishing + M) * (1 - self._survival)
        return catch / catch.sum()
