"""The result of a catch-and-length fit."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, Self

import numpy as np

from meanlength.finding import Finding
from meanlength.models.fits import AnnualFit

Values = tuple[float, ...]


def tuples(arrays: Mapping[str, np.ndarray]) -> dict[str, Any]:
    """The arrays, as fields of a result."""

    def nested(values: np.ndarray) -> tuple:
        return tuple(values.tolist() if values.ndim == 1 else map(nested, values))

    return {name: nested(values) for name, values in arrays.items()}


@dataclass(frozen=True, kw_only=True)
class LengthFit:
    """One fleet's rising limb, and the fit to its lengths."""

    sl50: Values = ()  # along the result's `years`
    sl95: Values = ()
    # Along `length_years`. Narrow bins are joined, and the outer two take all fish beyond them.
    length_years: tuple[int, ...] = ()
    observed_shares: tuple[Values, ...] = ()
    predicted_shares: tuple[Values, ...] = ()
    effective_fish: Values = ()
    observed_length: Values = ()  # the mean of all fish, and not only of those above Lc
    predicted_length: Values = ()
    length_residuals: Values = ()  # of the mean, standardized by the effective sample


@dataclass(frozen=True, kw_only=True)
class FleetFit(LengthFit):
    name: str
    fishes: bool  # or else it has no catch, and only samples the stock
    flat: bool  # or else its selectivity may be domed
    joined: tuple[str, ...]  # the other fleets whose catch it takes
    selectivity: Values  # in the last year, along the result's `lengths`; its peak is 1
    # Along the result's `years`. They are empty where each fleet was fitted in turn.
    f_share: Values
    catch_share: Values


@dataclass(frozen=True, kw_only=True)
class IndexFit:
    name: str
    measure: str
    selectivity_of: str  # empty where each fleet was fitted in turn
    observed: Values  # along the result's `years`
    predicted: Values


@dataclass(frozen=True, kw_only=True)
class LoneFit:
    """The estimates from one fleet's lengths, as if that fleet took the whole catch."""

    name: str
    spr: Values  # along the result's `years`
    depletion: Values


@dataclass(frozen=True, kw_only=True)
class CatchLengthFit(LengthFit, AnnualFit):
    """A fit that is not `ok` has a `reason` and no numbers. A value that is not known is nan.

    The fields of `LengthFit` are those of the main fleet.
    """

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
    fleets: tuple[FleetFit, ...] = ()
    indices: tuple[IndexFit, ...] = ()
    in_turn: bool = False  # the estimates are the means of `lone_fits`
    lone_fits: tuple[LoneFit, ...] = ()  # none where one fleet is all that there is
    sampled_years: tuple[int, ...] = ()  # with lengths of any fleet or survey
    edges: Values = ()  # of the bins
    lengths: Values = ()  # at which selectivity is given

    # Along `years`, which run from the first catch or lengths to the last lengths.
    annual_f: Values = ()  # at the length where it is highest
    annual_z: Values = ()
    spr: Values = ()
    f_reference: Values = ()  # F at the target SPR; nan where no F brings SPR so low
    f_ratio: Values = ()
    depletion: Values = ()  # spawning output over its unfished value
    biomass: Values = ()  # the year's mean, in the unit of the catch; fish, for a catch in numbers
    mature_biomass: Values = ()  # of both sexes
    se_log_depletion: Values = ()
    se_log_f: Values = ()
    se_logit_spr: Values = ()
    se_log_f_ratio: Values = ()
    spr_by_linf: Values = ()  # the derivative of logit SPR by the log of the stated Linf
    spr_by_k: Values = ()
    spr_by_m: Values = ()
    depletion_by_linf: Values = ()  # the same for log depletion
    depletion_by_k: Values = ()
    depletion_by_m: Values = ()
    recruitment: Values = ()  # relative to an unfished stock's
    observed_catch: Values = ()
    predicted_catch: Values = ()
    observed_index: Values = ()  # the main index
    predicted_index: Values = ()

    @classmethod
    def from_dict(cls, values: dict[str, Any]) -> Self:
        fit: Any = super().from_dict(values)
        kinds = {"fleets": FleetFit, "indices": IndexFit, "lone_fits": LoneFit}
        parts = {
            name: tuple(kind(**own) for own in getattr(fit, name)) for name, kind in kinds.items()
        }
        return replace(fit, **parts)

    @property
    def catch_years(self) -> tuple[int, ...]:
        observed = zip(self.years, self.observed_catch, strict=True)
        return tuple(year for year, catch in observed if not math.isnan(catch))

    def interval(self, of: str, level: float = 0.95) -> tuple[Values, Values]:
        """The limits of spr, depletion, annual_f or f_ratio, if the assumptions are true."""
        errors = {
            "spr": "se_logit_spr",
            "annual_f": "se_log_f",
            "f_ratio": "se_log_f_ratio",
            "depletion": "se_log_depletion",
        }
        if of not in errors or not 0 < level < 1:
            raise ValueError(
                "Ask for spr, depletion, annual_f or f_ratio, at a level between 0 and 1."
            )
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
