"""The rows of Length-SRA's tables."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class SraYear(Row):
    """Length-SRA by year. `depletion` is spawning biomass over its unfished value. `index_residual`
    is standardized, and `exploitation` is the mean over ages. `u_target` and `yield_target` are the
    exploitation rate and the yield at an SPR of 40%."""

    FILE = "length_sra"

    year: int
    depletion: float
    depletion_lower: float | None
    depletion_upper: float | None
    spawning_biomass: float
    spawning_biomass_lower: float | None
    spawning_biomass_upper: float | None
    total_biomass: float
    total_biomass_lower: float | None
    total_biomass_upper: float | None
    recruits: float
    recruits_lower: float | None
    recruits_upper: float | None
    index: float | None
    predicted_index: float
    index_residual: float | None
    exploitation: float
    spr: float
    yield_: float
    u_target: float | None
    yield_target: float | None


@dataclass(frozen=True)
class SraParameter(Row):
    """Each parameter, on the log scale."""

    FILE = "length_sra/parameters"

    parameter: str
    estimate: float
    se: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class SraAtLength(Row):
    """Each year and length bin. `vulnerability` is the exploitation rate over that year's mean.
    `capped` is true where the catch exceeds the numbers present."""

    FILE = "length_sra/at_length"

    year: int
    length: float
    catch: float
    numbers: float
    exploitation: float
    vulnerability: float | None
    capped: bool


@dataclass(frozen=True)
class SraAtAge(Row):
    """The numbers of fish and the exploitation rate, by year and age."""

    FILE = "length_sra/at_age"

    year: int
    age: int
    numbers: float
    exploitation: float


@dataclass(frozen=True)
class SraStart(Row):
    """The solution from each starting point. `r0` and `rinit` are unfished and initial recruitment,
    `kappa` is the compensation ratio, and `q` is catchability. `depletion` is the last year's."""

    FILE = "length_sra/starts"

    start: int
    nll: float | None
    r0: float | None
    rinit: float | None
    kappa: float | None
    q: float | None
    depletion: float | None
    max_gradient: float | None


@dataclass(frozen=True)
class SraCheck(Row):
    """Length-SRA's checks, which are also in the stock's `checks.csv`."""

    FILE = "length_sra/checks"

    model: str
    check: str
    passed: bool
    message: str
    codes: str = ""


@dataclass(frozen=True)
class SraRefit(Row):
    """Each refit with one `assumption` changed. `cells_capped` counts the years and bins whose
    catch exceeds the numbers present. `note` has any doubts about the refit."""

    FILE = "length_sra/sensitivity"

    case: str
    assumption: str
    label: str
    status: str
    reason: str | None = None
    nll: float | None = None
    r0: float | None = None
    rinit: float | None = None
    kappa: float | None = None
    q: float | None = None
    depletion: float | None = None
    u_target: float | None = None
    yield_target: float | None = None
    cells_capped: int | None = None
    max_gradient: float | None = None
    note: str | None = None
    codes: str = ""


@dataclass(frozen=True)
class SraRefitYear(Row):
    """The depletion of each refit, by year."""

    FILE = "length_sra/sensitivity_depletion"

    case: str
    year: int
    depletion: float
