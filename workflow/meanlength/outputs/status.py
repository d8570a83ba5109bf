"""The rows and documents that say what a stock's status is. See docs/methods/status.md."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class ReferencePoint:
    """reference.json"""

    spr: float
    lc: float
    f_reference: float | None = None
    reason: str | None = None  # why there is none
    age_rounding: str = "nearest"
    tc: int | None = None  # the whole ages used
    tmat: int | None = None
    tc_exact: float | None = None
    tmat_exact: float | None = None
    warnings: tuple[str, ...] = ()
    by_rounding: dict[str, float | None] = field(default_factory=dict)
    curve: dict[str, list[float]] = field(default_factory=lambda: {"f": [], "spr": []})

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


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


@dataclass(frozen=True)
class Spr(Row):
    FILE = "spr"

    year: int
    model: str
    spr: float
    lower: float | None = None
    upper: float | None = None
