"""The rows that say what a stock's status is. See docs/mean-length.md."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class Selection(Row):
    """Each successful fit that was a candidate for selection. `delta` is its criterion minus the
    lowest criterion of that model."""

    FILE = "selection"

    model: str
    changes: int
    nll: float | None
    aic: float | None
    aicc: float | None
    selected: bool
    n_parameters: int | None
    delta: float  # its criterion less the model's lowest


@dataclass(frozen=True)
class Mortality(Row):
    """Mortality by year in the selected fits and the assessment. `scaled_f` is F minus its mean,
    over its standard deviation. `loess` smooths `scaled_f`."""

    FILE = "mortality"

    year: int
    model: str
    z: float | None
    f: float | None
    f_ratio: float | None
    scaled_f: float | None
    loess: float | None


@dataclass(frozen=True)
class Predicted(Row):
    """The mean length and index that each selected fit predicts. Residuals are standardized."""

    FILE = "predicted"

    model: str
    year: int
    mean_length: float | None
    index: float | None
    length_residual: float | None
    index_residual: float | None


@dataclass(frozen=True)
class Status(Row):
    """Each model's status in its last year: `overfishing`, `not_overfishing` or `undetermined`.
    `reason` says why it is undetermined, or else gives any cautions."""

    FILE = "status"

    model: str
    year: int | None
    f_ratio: float | None
    status: str  # overfishing, not_overfishing or undetermined
    reason: str | None  # why it is undetermined, or else a caveat
    codes: str = ""  # of the findings in `reason`, with spaces between them


@dataclass(frozen=True)
class Spr(Row):
    """Each model's SPR by year. The model `combined` is the conclusion, and its interval is a
    calibrated 80% interval. The other intervals include only noise in the data."""

    FILE = "spr"

    year: int
    model: str
    spr: float
    lower: float | None = None
    upper: float | None = None


@dataclass(frozen=True)
class Biomass(Row):
    """Depletion by year: spawning output over its unfished value. The model `combined` is the
    conclusion, with a calibrated 80% interval. `biomass` and `mature_biomass` are the year's means
    in the unit of the catch, and are not calibrated."""

    FILE = "biomass"

    year: int
    model: str
    depletion: float
    lower: float | None = None
    upper: float | None = None
    biomass: float | None = None
    mature_biomass: float | None = None
    p_overfished: float | None = None
