"""What the catch-and-length model is given: observations, life history and assumptions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from meanlength.models.length_bins import Floats

Years = NDArray[np.int64]
Measure = Literal["weight", "number"]


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    """Every SD is on the log scale. docs/methods/catch-length.md gives the reason for each."""

    steepness: float = 0.85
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

    def between(self, first: float, last: float) -> Series:
        kept = (self.years >= first) & (self.years <= last)
        return Series(self.years[kept], self.values[kept], self.measure)


@dataclass(frozen=True, kw_only=True)
class CatchLengthProblem:
    length_years: Years
    edges: Floats
    counts: Floats  # year by bin; every year has fish
    catch: Series
    index: Series
    sexes: tuple[Sex, ...]  # females first; one alone stands for both
    lmat: float
    lmat95: float
    lw_b: float
    max_age: int | None
    selectivity_changes: tuple[int, ...]
    target_spr: float
    assumptions: Assumptions = field(default_factory=Assumptions)

    def without_index(self) -> CatchLengthProblem:
        return replace(self, index=self.index.between(1, 0))

    def assuming(self, **changes: float) -> CatchLengthProblem:
        return replace(self, assumptions=replace(self.assumptions, **changes))
