"""What the results of all the models have in common."""

import math
from dataclasses import asdict, dataclass, fields
from typing import Any, Self

from meanlength.finding import Finding, from_codes, with_codes


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelResult:
    """`status` is "ok", or else "skipped" or "failed" with a `reason` and no estimates."""

    status: str
    reason: str | None = None
    warnings: tuple[Finding, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, as plain values, and the codes of the warnings under `findings`."""
        return {
            name: [None if item != item else item for item in value]
            if isinstance(value, tuple) and self._is_listed(name)
            else value
            for name, value in with_codes(asdict(self)).items()
        }

    def _is_listed(self, name: str) -> bool:
        """Whether `to_dict` gives this tuple as a list, with None in place of nan."""
        return False


@dataclass(frozen=True, kw_only=True)
class AnnualFit(ModelResult):
    """A result whose series run along `years`, and which can be saved and restored."""

    model: str
    years: tuple[int, ...] = ()

    @classmethod
    def from_dict(cls, values: dict[str, Any]) -> Self:
        """The inverse of `to_dict`, also by way of JSON. Keys that are not fields are ignored."""
        values = from_codes(values)
        names = [field.name for field in fields(cls) if field.name in values]
        return cls(**{name: _restored(values[name]) for name in names})


@dataclass(frozen=True, kw_only=True)
class MeanLengthFit(AnnualFit):
    """A maximum-likelihood fit to the mean lengths of `years`."""

    nll: float | None = None
    n_parameters: int | None = None
    n_observations: int | None = None
    aic: float | None = None
    aicc: float | None = None


def _restored(value: Any) -> Any:
    """JSON has no tuples, and inside a collection its null stands for nan."""

    def member(item: Any) -> Any:
        return math.nan if item is None else _restored(item)

    if isinstance(value, dict):
        return {key: member(item) for key, item in value.items()}
    return tuple(map(member, value)) if isinstance(value, list) else value


def information_criteria(
    nll: float, n_parameters: int, n_observations: int
) -> tuple[float, float | None]:
    """AIC and AICc. With too few observations there is no AICc."""
    aic, spare = 2 * (nll + n_parameters), n_observations - n_parameters - 1
    return aic, aic + 2 * n_parameters * (n_parameters + 1) / spare if spare > 0 else None
