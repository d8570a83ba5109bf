"""The inputs of one Length-SRA fit, as arrays."""

import math
from dataclasses import dataclass

import numpy as np

from meanlength.models.length_sra.kernels.objective import LEADING, Model

Pair = tuple[float, float]

VARIANTS = ("paper", "authors")
PAPER_KAPPA_PRIOR = (math.log(10), 0.6)
LEADING_NAMES = ("log_r0", "log_rinit", "log_kappa")
DEVIATION_LIMIT = 5.0
_LOG_KAPPA_BOUNDS = (0.1, 6.0)
_BELOW_CATCH, _ABOVE_CATCH, _AROUND_PRIOR = 4.0, 8.0, 3.0  # on the log scale

_erfc = np.vectorize(math.erfc, otypes=[float])


def mean_length_at_age(ages: int, linf: float, k: float, t0: float) -> np.ndarray:
    """At ages 1 to `ages`."""
    return linf * -np.expm1(-k * (np.arange(1, ages + 1) - t0))


def age_length_key(mean: np.ndarray, cv: float, edges: np.ndarray) -> np.ndarray:
    """P(bin | age), age by bin. The last bin takes the upper tail; the lower tail is left out."""
    z = (np.append(edges[:-1], np.inf) - mean[:, None]) / (cv * mean[:, None] * math.sqrt(2))
    # Each side of the mean uses its own tail, or far bins would round to zero.
    above, below = -np.diff(_erfc(z)) / 2, np.diff(_erfc(-z)) / 2
    return np.where(z[:, :-1] > 0, above, below)


def survivorship(survival: np.ndarray) -> np.ndarray:
    """Numbers per recruit with a plus group, from survival at age along the last axis."""
    alive = np.ones_like(survival)
    alive[..., 1:] = np.cumprod(survival[..., :-1], axis=-1)
    alive[..., -1] /= 1 - survival[..., -1]
    return alive


def _mean_and_precision(prior: Pair | None) -> Pair:
    return (0.0, 0.0) if prior is None else (float(prior[0]), float(prior[1]) ** -2)


@dataclass(frozen=True, eq=False)
class SraProblem:
    """Ages run from 1. Use `dataclasses.replace` to refit under another assumption."""

    first_year: int
    edges: np.ndarray
    catch: np.ndarray  # year by bin
    index: np.ndarray  # nan in years without one
    weight: np.ndarray
    fecundity: np.ndarray
    survey_vulnerability: np.ndarray
    linf: float
    k: float
    t0: float
    m: float
    variant: str = "paper"
    index_measure: str = "weight"
    cv_length: float = 0.08
    sigma_r: float = 0.6
    sigma_index: float = 0.1
    log_kappa_prior: Pair | None = PAPER_KAPPA_PRIOR
    log_q_prior: Pair | None = None
    log_r0_bounds: Pair | None = None
    log_rinit_bounds: Pair | None = None
    log_kappa_bounds: Pair | None = None

    @property
    def years(self) -> np.ndarray:
        return self.first_year + np.arange(len(self.catch))

    @property
    def midpoints(self) -> np.ndarray:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """A deviation is named for the year in which its cohort is of age 1."""
        cohorts = range(self.first_year - len(self.weight) + 1, self.first_year + len(self.catch))
        return (*LEADING_NAMES, *(f"w_{year}" for year in cohorts))

    def model(self) -> Model:
        ages, authors = len(self.weight), self.variant == "authors"
        mean_length = mean_length_at_age(ages, self.linf, self.k, self.t0)
        key = age_length_key(mean_length, self.cv_length, self.edges)
        unfished = survivorship(np.full(ages, math.exp(-self.m)))
        each_fish = self.weight if self.index_measure == "weight" else 1.0
        # Every array is a fresh C-ordered float copy, so that the kernels compile only once.
        return Model(
            np.array(self.catch, dtype=float, order="C"),
            np.log(self.index, dtype=float),
            np.array(key, order="C"),
            np.array(key.T, order="C"),
            unfished,
            np.array(self.fecundity, dtype=float),
            np.array(self.survey_vulnerability * each_fish, dtype=float),
            math.exp(-self.m),
            float((unfished * self.fecundity).sum()),
            self.sigma_r**2 / 2 if authors else 0.0,
            authors,
            float(self.sigma_index) ** -2,
            float(2 * self.sigma_r if authors else self.sigma_r) ** -2,
            *_mean_and_precision(self.log_kappa_prior),
            *_mean_and_precision(self.log_q_prior),
        )

    def bounds(self, model: Model) -> tuple[np.ndarray, np.ndarray]:
        """Recruitment's default bounds follow the catch, so that its unit does not matter."""
        log_catch = math.log(self.catch.sum(axis=1).mean())
        low, high = log_catch - _BELOW_CATCH, log_catch + _ABOVE_CATCH
        if self.log_q_prior is not None:
            per_recruit = (model.survey * model.survivorship).sum()
            implied = np.nanmean(model.log_index) - self.log_q_prior[0] - math.log(per_recruit)
            high = max(high, implied + _AROUND_PRIOR)
        limits = np.tile([-DEVIATION_LIMIT, DEVIATION_LIMIT], (len(self.parameter_names), 1))
        limits[:LEADING] = (
            self.log_r0_bounds or (low, high),
            self.log_rinit_bounds or (low, high),
            self.log_kappa_bounds or _LOG_KAPPA_BOUNDS,
        )
        return limits[:, 0].copy(), limits[:, 1].copy()
