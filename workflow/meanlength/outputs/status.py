"""The rows that say what a stock's status is. See docs/methods/status.md."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class Selection(Row):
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
    FILE = "predicted"

    model: str
    year: int
    mean_length: float | None
    index: float | None
    length_residual: float | None
    index_residual: float | None


@dataclass(frozen=True)
class Status(Row):
    FILE = "status"

    model: str
    year: int | None
    f_ratio: float | None
    status: str  # overfishing, not_overfishing or undetermined
    reason: str | None  # why it is undetermined, or else a caveat
    codes: str = ""  # of the findings in `reason`, with spaces between them


@dataclass(frozen=True)
class Spr(Row):
    FILE = "spr"

    year: int
    model: str
    spr: float
    lower: float | None = None
    upper: float | None = None
