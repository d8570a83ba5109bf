"""One fit, in the terms that every estimator shares."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, Protocol, Self, TypeVar

Series = Literal["mean_length", "index"]
Values = tuple[float, ...]


class Result(Protocol):
    """A model's own result, which is saved whole under fits/."""

    @property
    def model(self) -> str: ...

    @property
    def status(self) -> str: ...

    @property
    def reason(self) -> str | None: ...

    def to_dict(self) -> dict[str, Any]: ...

    @classmethod
    def from_dict(cls, values: dict[str, Any], /) -> Self: ...


R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Bound:
    """An estimate that lies on a bound of the search."""

    finding: str
    advice: str  # what to do next or, where it does not matter, why not
    matters: bool = True


@dataclass(frozen=True)
class Unmeasured:
    """From this year on, F is only where the search ended. It gives no ratio and no status."""

    first_year: int
    reason: str


@dataclass(frozen=True, kw_only=True)
class Fit(Generic[R]):
    """Only a fit whose `status` is "ok" has numbers. Annual values run along `years`."""

    result: R
    years: tuple[int, ...] = ()
    annual_z: Values = ()
    annual_f: Values = ()  # nan where M is unknown
    predicted: Mapping[Series, Values] = field(default_factory=dict)
    residuals: Mapping[Series, Values] = field(default_factory=dict)  # standardized, or nan
    bounds: tuple[Bound, ...] = ()
    unmeasured: Unmeasured | None = None
    warnings: tuple[str, ...] = ()  # shown with the fit
    caveats: tuple[str, ...] = ()  # shown with its status
    estimated_m: float | None = None
    # For a model with its own selectivity: each year's F at the target SPR, or nan if it has none.
    own_f_reference: Values = ()
    # For a model of the catch and whole length compositions.
    length_years: tuple[int, ...] = ()
    catch_years: tuple[int, ...] = ()
    # Of logit SPR, by log linf, k and m.
    spr_slopes: Mapping[str, Values] = field(default_factory=dict)
    conflicts: tuple[str, ...] = ()  # the warnings that the stated life history does not fit
    # For a model that chooses among numbers of changes in Z.
    changes: int | None = None
    change_years: Values = ()
    stanza_z: Values = ()
    nll: float | None = None
    n_parameters: int | None = None
    aic: float | None = None
    aicc: float | None = None

    @property
    def model(self) -> str:
        return self.result.model

    @property
    def status(self) -> str:
        """One of ok, skipped and failed."""
        return self.result.status

    @property
    def reason(self) -> str | None:
        return self.result.reason

    def f_references(self, shared: float | None) -> Values:
        """What each year's F is divided by: the model's own reference point, or the shared one."""
        return self.own_f_reference or (shared or math.nan,) * len(self.years)

    @property
    def sampled_years(self) -> list[int]:
        """The years in which the fit saw lengths."""
        if self.length_years:
            return list(self.length_years)
        residuals = self.residuals.get("mean_length") or [0.0] * len(self.years)
        return [year for year, value in zip(self.years, residuals, strict=True) if value == value]
