"""The result of an MLeffort fit."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, fields
from typing import Any, Literal


@dataclass(frozen=True, kw_only=True)
class MleffortFit:
    """A fit that is not `ok` has a `reason` and no numbers. The series run along `years`."""

    model: str = "mleffort"
    status: Literal["ok", "skipped", "failed"]
    reason: str | None = None
    nll: float | None = None
    n_parameters: int | None = None
    n_observations: int | None = None
    aic: float | None = None
    aicc: float | None = None
    q: float | None = None
    m: float | None = None
    m_estimated: bool = False
    sigma_length: float | None = None
    initial_effort: float | None = None
    ages: int | None = None
    seasons: int | None = None
    timing: float | None = None
    on_bound: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    effort: tuple[float, ...] = ()
    annual_z: tuple[float, ...] = ()
    annual_f: tuple[float, ...] = ()
    predicted_length: tuple[float, ...] = ()
    length_residuals: tuple[float, ...] = ()  # standardized; nan without a mean length

    def to_dict(self) -> dict[str, Any]:
        """Plain values for JSON, with None in place of nan."""
        residuals = [None if math.isnan(value) else value for value in self.length_residuals]
        return {**asdict(self), "length_residuals": residuals}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> MleffortFit:
        values = {field.name: saved[field.name] for field in fields(cls) if field.name in saved}
        for name, value in values.items():
            if isinstance(value, list):
                values[name] = tuple(math.nan if item is None else item for item in value)
        return cls(**values)
