"""A fishery that is richer than any of the estimators: the source of the six stand-ins.

Cohorts enter monthly at age 0, and each is split into groups that differ in Linf. Fishing
follows a logistic selectivity curve. Fish below a size limit are released and survive.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

MONTHS = 12
_GROWTH_GROUPS = 51


@dataclass(frozen=True, kw_only=True)
class Fishery:
    linf: float
    k: float
    t0: float
    m: float
    max_age: int  # fish die on completing this age
    l50: float  # lengths at 50% and 95% selection
    l95: float
    f: np.ndarray  # on fully selected fish, by year; the first also holds before the series
    size_limit: np.ndarray  # by year; 0 for none
    edges: np.ndarray  # of the length bins
    cv_linf: float = 0.07
    sigma_recruitment: float = 0.25
    sigma_index: float = 0.15
    sigma_landings: float = 0.05
    fish_per_year: int = 1000


@dataclass(frozen=True)
class History:
    """Annual series, true or observed."""

    catch_at_length: np.ndarray  # years by bins; the end bins take whatever lies beyond
    index: np.ndarray
    landings: np.ndarray


def _lognormal(random: np.random.RandomState, sigma: float, size: int) -> np.ndarray:
    """Multipliers with a mean of 1."""
    return np.exp(sigma * random.standard_normal(size) - sigma**2 / 2)


def _lengths(fishery: Fishery) -> np.ndarray:
    """Mid-month length, by month of age and growth group. The groups are equally likely."""
    ages = (np.arange((fishery.max_age + 1) * MONTHS) + 0.5) / MONTHS
    scores = [NormalDist().inv_cdf((i + 0.5) / _GROWTH_GROUPS) for i in range(_GROWTH_GROUPS)]
    linf = fishery.linf * (1 + fishery.cv_linf * np.array(scores))
    return np.outer(-np.expm1(-fishery.k * (ages - fishery.t0)), linf)


def project(fishery: Fishery, random: np.random.RandomState) -> History:
    """The true history, after a lifetime at the first year's F. Recruits average 1 a year."""
    lengths = _lengths(fishery)
    steepness = math.log(19) / (fishery.l95 - fishery.l50)
    selected = (1 + np.tanh(steepness * (lengths - fishery.l50) / 2)) / 2
    bins = np.searchsorted(fishery.edges[1:-1], lengths.ravel(), side="right")
    burn_in = fishery.max_age + 1
    years = [0] * burn_in + list(range(len(fishery.f)))
    recruits = _lognormal(random, fishery.sigma_recruitment, len(years))
    alive = np.zeros_like(lengths)
    exposed = []
    for year, recruitment in zip(years, recruits, strict=True):
        kept = selected * (lengths >= fishery.size_limit[year])
        monthly_z = (fishery.m + fishery.f[year] * kept) / MONTHS
        survival, at_starts = np.exp(-monthly_z), np.zeros_like(lengths)
        for _ in range(MONTHS):
            alive[0] = recruitment / (MONTHS * _GROWTH_GROUPS)
            at_starts += alive
            alive[1:] = (alive * survival)[:-1]
        average = at_starts / MONTHS * (1 - survival) / monthly_z
        exposed.append(np.bincount(bins, (kept * average).ravel(), len(fishery.edges) - 1))
    available = np.array(exposed[burn_in:])
    catch = available * fishery.f[:, np.newaxis]
    return History(catch, available.sum(axis=1), catch.sum(axis=1))


def observe(fishery: Fishery, truth: History, random: np.random.RandomState) -> History:
    """A random sample of each year's catch, and the index and landings with lognormal error."""
    years = len(truth.index)
    samples = [
        random.multinomial(fishery.fish_per_year, catch / catch.sum())
        for catch in truth.catch_at_length
    ]
    return History(
        np.array(samples),
        truth.index * _lognormal(random, fishery.sigma_index, years),
        truth.landings * _lognormal(random, fishery.sigma_landings, years),
    )
