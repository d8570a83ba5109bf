"""What the catch-and-length model is given: observations, life history and assumptions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from meanlength.models.length_bins import Floats, require_positive

Years = NDArray[np.int64]
Measure = Literal["weight", "number"]
# An SD of zero fixes its parameter.
_MAY_BE_ZERO = (
    "sd_linf",
    "sd_k",
    "sd_m",
    "sd_cv_length",
    "sd_sl50_step",
    "sd_sl50_at_size_limit",
    "f_follows_catch",
)


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """Every SD is on the log scale. docs/conclusion.md gives the reason for each."""

    steepness: float = 0.85
    start: Literal["fished", "unfished"] = "fished"
    flat: tuple[str, ...] | None = None  # by default, the fleet with the largest fish
    sd_recruitment: float = 0.5
    most_fish: float = 30.0  # the effective size of a very large sample
    sd_catch: float = 0.1
    sd_index: float = 0.3
    sd_f_step: float = 0.3
    f_follows_catch: float = 0.5  # the share of a change in log catch that is expected in log F
    sd_mean_f: float = 1.0  # about M
    sd_sl50_step: float = 0.02
    sd_sl50_at_size_limit: float = 0.3
    sd_linf: float = 0.05
    sd_k: float = 0.01
    sd_m: float = 0.1
    cv_length: float = 0.1
    sd_cv_length: float = 0.3

    def __post_init__(self) -> None:
        if self.start not in ("fished", "unfished"):
            raise ValueError(f"start must be 'fished' or 'unfished', not {self.start!r}.")
        numbers = {
            name: value for name, value in vars(self).items() if name not in ("start", "flat")
        }
        require_positive(
            **{
                name: value
                for name, value in numbers.items()
                if value != 0 or name not in _MAY_BE_ZERO
            }
        )
        if not 0.2 < self.steepness <= 1:
            raise ValueError(f"steepness must be above 0.2 and at most 1, not {self.steepness}.")


@dataclass(frozen=True)
class Sex:
    linf: float
    k: float
    t0: float
    m: float


@dataclass(frozen=True)
class Series:
    years: Years  # increasing, and perhaps with gaps
    values: Floats
    measure: Measure
    name: str = ""  # of its fleet or survey

    def between(self, first: float, last: float) -> Series:
        kept = (self.years >= first) & (self.years <= last)
        return replace(self, years=self.years[kept], values=self.values[kept])


@dataclass(frozen=True)
class Samples:
    """The lengths of one fleet or survey."""

    name: str
    survey: bool
    years: Years
    counts: Floats  # year by bin; every year has fish


@dataclass(frozen=True, kw_only=True)
class CatchLengthProblem:
    edges: Floats
    samples: tuple[Samples, ...]  # the main fleet first
    catch: Series  # the total
    fleet_catches: tuple[Series, ...]
    indices: tuple[Series, ...]  # the main one first
    sexes: tuple[Sex, ...]  # females first; one alone stands for both
    lmat: float
    lmat95: float
    lw_b: float
    max_age: int | None
    selectivity_changes: tuple[int, ...]
    target_spr: float
    assumptions: Assumptions = field(default_factory=Assumptions)

    @property
    def length_years(self) -> Years:
        return np.unique(
            np.concatenate([np.zeros(0, np.int64), *(own.years for own in self.samples)])
        )

    def without_index(self, name: str) -> CatchLengthProblem:
        return replace(self, indices=tuple(index for index in self.indices if index.name != name))

    def assuming(self, **changes: Any) -> CatchLengthProblem:
        return replace(self, assumptions=replace(self.assumptions, **changes))
