"""The operating model of the Length-SRA paper, and its six scenarios.

The paper gives the paths of exploitation only in words. Here they are straight lines between
the extremes of the authors' program.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from meanlength.models.length_sra import targets
from meanlength.models.length_sra.problem import (
    SraProblem,
    age_length_key,
    mean_length_at_age,
    survivorship,
)

# Constant or Varying selectivity, then a Contrast, One-way trip or Ramp in exploitation.
SCENARIOS = ("CC", "CO", "CR", "VC", "VO", "VR")
UNFISHED_YEARS = 20
YEARS = 30
# The corners of each path: years of data, counted from 0, and the exploitation rate in them.
_PATHS = {
    "C": ((0, 10, 20), (0.1, 0.5, 0.1)),
    "O": ((0, YEARS - 1), (0.1, 0.5)),
    "R": ((0, 20), (0.1, 0.29)),
}
_STEEPNESS = 0.9
_SIGMOID, _DOME = 1e-4, 0.1


@dataclass(frozen=True)
class Population:
    """The defaults are the paper's."""

    ages: int = 10
    first_midpoint: float = 8
    last_midpoint: float = 50
    bin_width: float = 2
    linf: float = 50
    k: float = 0.15
    t0: float = -0.1
    cv_length: float = 0.08
    survival: float = 0.7
    r0: float = 100
    kappa: float = 10
    q: float = 1
    sigma_r: float = 0.6
    sigma_index: float = 0.1
    sigma_catch: float = 0.1
    bias_corrected: bool = True
    # Varying selectivity goes dome, sigmoid, dome year by year; or else the reverse, in pairs.
    dome_first: bool = True

    @property
    def edges(self) -> np.ndarray:
        bins = round((self.last_midpoint - self.first_midpoint) / self.bin_width) + 1
        return self.first_midpoint + self.bin_width * (np.arange(bins + 1) - 0.5)

    @property
    def midpoints(self) -> np.ndarray:
        return self.edges[:-1] + self.bin_width / 2

    @property
    def mean_length(self) -> np.ndarray:
        return mean_length_at_age(self.ages, self.linf, self.k, self.t0)

    @property
    def weight(self) -> np.ndarray:
        return 3e-5 * self.mean_length**3

    @property
    def fecundity(self) -> np.ndarray:
        return np.maximum(self.weight - 0.5, 0)

    @property
    def survey_vulnerability(self) -> np.ndarray:
        return np.minimum(np.arange(self.ages) / 2, 1)


# The values in the authors' program of October 2017, where they are not the paper's.
PROGRAM = Population(
    ages=20, first_midpoint=18, last_midpoint=60, k=0.3, sigma_index=0.2, dome_first=False
)


@dataclass(frozen=True, eq=False)
class Simulated:
    """The years of data: what was observed, and the truth behind it."""

    population: Population
    catch: np.ndarray  # year by bin
    index: np.ndarray
    depletion: np.ndarray
    recruits: np.ndarray
    exploitation: np.ndarray  # year by bin
    truth: dict[str, float]  # the last year's, where it changes

    def problem(self, **options: Any) -> SraProblem:
        """What the estimator is given: the true biology, unless `options` say otherwise."""
        same = (
            *("edges", "weight", "fecundity", "survey_vulnerability", "linf", "k", "t0"),
            *("cv_length", "sigma_r", "sigma_index"),
        )
        known = {name: getattr(self.population, name) for name in same}
        known["m"] = -math.log(self.population.survival)
        return SraProblem(first_year=1, catch=self.catch, index=self.index, **(known | options))


def exploitation_path(scenario: str) -> np.ndarray:
    """The rate on fully selected fish in each year of data."""
    return np.interp(np.arange(YEARS), *_PATHS[scenario[1]])


def thompson(length: np.ndarray, position: Any, steepness: float, dome: Any) -> np.ndarray:
    """Thompson's (1994) curve. It peaks at 1, and is logistic as `dome` goes to 0."""
    distance = steepness * (position - length)
    height = ((1 - dome) / dome) ** dome / (1 - dome)
    return height * np.exp(dome * distance - np.logaddexp(0, distance))


def selectivity(scenario: str, population: Population) -> np.ndarray:
    """Year by bin. A varying curve moves 8 cm towards small fish as it becomes a dome."""
    year = np.arange(YEARS)[:, None]
    if scenario[0] == "C":
        return thompson(population.midpoints, np.full_like(year, 32), _STEEPNESS, _SIGMOID)
    if population.dome_first:
        domed = np.cos(np.pi * year / (YEARS - 1)) ** 2
    else:
        domed = np.sin(np.pi * (year // 2) / (YEARS // 2 - 1)) ** 2
    dome = _SIGMOID + (_DOME - _SIGMOID) * domed
    return thompson(population.midpoints, 36 - 8 * domed, _STEEPNESS, dome)


def _project(population: Population, rates: np.ndarray, strengths: np.ndarray) -> np.ndarray:
    """Numbers by year and age from the unfished state, under these exploitation rates at age."""
    r0, kappa, fecundity = population.r0, population.kappa, population.fecundity
    numbers = np.empty_like(rates)
    numbers[0] = r0 * survivorship(np.full(population.ages, population.survival))
    unfished = (numbers[0] * fecundity).sum()
    for year, survival in enumerate(population.survival * (1 - rates[:-1])):
        depletion = (numbers[year] * fecundity).sum() / unfished
        expected = r0 * kappa * depletion / (1 + (kappa - 1) * depletion)
        numbers[year + 1, 0] = expected * strengths[year + 1]
        numbers[year + 1, 1:] = (numbers[year] * survival)[:-1]
        numbers[year + 1, -1] /= 1 - survival[-1]
    return numbers


def _last_targets(population: Population, rates: np.ndarray) -> dict[str, float]:
    u_target, yield_target = targets.targets(
        targets.vulnerability(rates[-1:]),
        survival=population.survival,
        fecundity=population.fecundity,
        weight=population.weight,
        r0=population.r0,
        kappa=population.kappa,
    )
    return {"u_target": float(u_target[0]), "yield_target": float(yield_target[0])}


def simulate(
    scenario: str, population: Population, random: np.random.Generator | np.random.RandomState
) -> Simulated:
    if scenario not in SCENARIOS:
        raise ValueError(f"scenario must be one of {', '.join(SCENARIOS)}, not {scenario!r}.")
    key = age_length_key(population.mean_length, population.cv_length, population.edges)
    at_length = exploitation_path(scenario)[:, None] * selectivity(scenario, population)
    at_age = np.einsum("tl,al->ta", at_length, key)
    bias = population.sigma_r**2 / 2 if population.bias_corrected else 0.0
    strengths = np.exp(random.normal(-bias, population.sigma_r, UNFISHED_YEARS + YEARS))
    history = _project(population, np.pad(at_age, ((UNFISHED_YEARS, 0), (0, 0))), strengths)
    numbers = history[UNFISHED_YEARS:]

    surveyed = (numbers * population.survey_vulnerability * population.weight).sum(axis=1)
    index = population.q * surveyed * random.lognormal(0, population.sigma_index, YEARS)
    catch = np.einsum("ta,al->tl", numbers, key) * at_length
    observed = catch * random.lognormal(0, population.sigma_catch, catch.shape)
    observed *= (catch.sum(axis=1) / observed.sum(axis=1))[:, None]

    spawning = (history * population.fecundity).sum(axis=1)
    depletion = spawning[UNFISHED_YEARS:] / spawning[0]
    truth = {
        "r0": float(population.r0),
        "rinit": float(numbers[0, 0] / strengths[UNFISHED_YEARS]),
        "kappa": float(population.kappa),
        "depletion": float(depletion[-1]),
        "q": float(population.q),
    } | _last_targets(population, at_age)
    return Simulated(population, observed, index, depletion, numbers[:, 0], at_length, truth)
