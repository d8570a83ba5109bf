"""The result of a catch-and-length fit."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from meanlength.finding import Finding
from meanlength.models.fits import AnnualFit

Values = tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class CatchLengthFit(AnnualFit):
    """A fit that is not `ok` has a `reason` and no numbers. A value that is not known is nan."""

    model: str = "catch_length"
    nll: float | None = None  # the negative log posterior, less a constant
    n_parameters: int | None = None
    # Released fields, which a posterior has no values for.
    n_observations: None = None
    aic: None = None
    aicc: None = None
    converged: bool = False
    target_spr: float | None = None
    linf: float | None = None  # these three are the estimates, and the females'
    m: float | None = None
    cv_length: float | None = None
    seasons: int | None = None
    on_bound: tuple[str, ...] = ()
    conflicts: tuple[Finding, ...] = ()  # the warnings that the stated life history does not fit

    # Along `years`, which run from the first catch or lengths to the last lengths.
    annual_f: Values = ()  # of fully selected fish
    annual_z: Values = ()
    spr: Values = ()
    f_reference: Values = ()  # F at the target SPR; nan where no F brings SPR so low
    f_ratio: Values = ()
    se_log_f: Values = ()
    se_logit_spr: Values = ()
    se_log_f_ratio: Values = ()
    spr_by_linf: Values = ()  # the derivative of logit SPR by the log of the stated Linf
    spr_by_k: Values = ()
    spr_by_m: Values = ()
    recruitment: Values = ()  # relative to an unfished stock's
    sl50: Values = ()
    sl95: Values = ()
    observed_catch: Values = ()
    predicted_catch: Values = ()
    observed_index: Values = ()
    predicted_index: Values = ()

    # Along `length_years`. Narrow bins are joined, and the outer two take all fish beyond them.
    length_years: tuple[int, ...] = ()
    edges: Values = ()
    observed_shares: tuple[Values, ...] = ()
    predicted_shares: tuple[Values, ...] = ()
    effective_fish: Values = ()
    observed_length: Values = ()  # the mean of all fish, and not only of those above Lc
    predicted_length: Values = ()
    length_residuals: Values = ()  # of the mean, standardized by the effective sample

    @property
    def catch_years(self) -> tuple[int, ...]:
        observed = zip(self.years, self.observed_catch, strict=True)
        return tuple(year for year, catch in observed if not math.isnan(catch))

    def interval(self, of: str, level: float = 0.95) -> tuple[Values, Values]:
        """The limits of spr, annual_f or f_ratio along `years`, if the assumptions are true."""
        errors = {"spr": "se_logit_spr", "annual_f": "se_log_f", "f_ratio": "se_log_f_ratio"}
        if of not in errors or not 0 < level < 1:
            raise ValueError("Ask for spr, annual_f or f_ratio, at a level between 0 and 1.")
        values = np.array(getattr(self, of))
        reach = NormalDist().inv_cdf((1 + level) / 2) * np.array(getattr(self, errors[of]))
        factors = np.exp(np.outer([-1, 1], np.minimum(reach, 100)))
        limits = values * factors
        if of == "spr":
            limits /= limits + 1 - values
        lower, upper = limits.tolist()
        return tuple(lower), tuple(upper)

    def _is_listed(self, name: str) -> bool:
        return True
