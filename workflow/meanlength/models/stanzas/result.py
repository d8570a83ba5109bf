"""The result of fitting ML or MLCR."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import Any

from meanlength.models.stanzas.problem import StanzaProblem


@dataclass(frozen=True, kw_only=True)
class StanzaFit:
    """A fit with Z constant between change years.

    `status` is "ok", or else "skipped" or "failed" with a `reason` and no estimates. A number
    that does not exist is None. The tuples from `annual_z` on run along `years`, and a residual
    is nan in a year with no observation. `on_bound` names parameters, as in "z1" or "d2".
    """

    model: str
    status: str
    reason: str | None = None
    changes: int
    nll: float | None = None
    n_parameters: int
    n_observations: int
    aic: float | None = None
    aicc: float | None = None
    z: tuple[float, ...] = ()
    change_years: tuple[float, ...] = ()
    sigma_length: float | None = None
    sigma_index: float | None = None
    q: float | None = None
    search: str | None = None
    on_bound: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    annual_z: tuple[float, ...] = ()
    predicted_length: tuple[float, ...] = ()
    predicted_index: tuple[float, ...] = ()
    length_residuals: tuple[float, ...] = ()
    index_residuals: tuple[float, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Plain values for JSON, with None in place of nan."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            name: [None if item != item else item for item in value]
            if isinstance(value, tuple)
            else value
            for name, value in values.items()
        }

    @classmethod
    def from_dict(cls, values: dict[str, Any]) -> StanzaFit:
        """The inverse of `to_dict`. Keys that are not fields are ignored."""
        known = {field.name: values[field.name] for field in fields(cls) if field.name in values}
        for name, value in known.items():
            if isinstance(value, list):
                known[name] = tuple(math.nan if item is None else item for item in value)
        return cls(**known)


def unfitted(problem: StanzaProblem, changes: int, status: str, reason: str) -> StanzaFit:
    """A fit with no estimates, whose `status` is "skipped" or "failed"."""
    return StanzaFit(
        model=problem.model,
        status=status,
        reason=reason,
        changes=changes,
        n_parameters=problem.parameter_count(changes),
        n_observations=sum(problem.counts),
    )
