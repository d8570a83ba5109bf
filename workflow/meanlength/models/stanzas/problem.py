"""One series with its life history and options: everything a fit of ML or MLCR depends on.

A fit runs from the first to the last mean length, and ignores the index outside those years.
With CVs, the index's SD is sigma * sqrt(log(1 + CV^2)) if lognormal (with no Jacobian), and
sigma * CV * index if normal. Weights other than 1 take the usual meaning from AIC and intervals.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from meanlength.models.stanzas.biomass import weight_terms
from meanlength.models.stanzas.kernels.layout import INDEX, LENGTH, Data, Floats
from meanlength.models.stanzas.series import annual_columns

if TYPE_CHECKING:
    import pandas as pd

Z_WITHOUT_M = 0.01
Z_MAX = 5.0
# Change times that differ by less than this are the same.
SLACK = 1e-9
# A sigma this small, relative to the data, is a perfect fit.
PERFECT_SIGMA = 1e-7


@dataclass(frozen=True, eq=False, kw_only=True)
class StanzaProblem:
    """The arrays run over consecutive years from `first_year`, with nan where there is no value.

    Vary a problem with `dataclasses.replace`. Never write into its arrays: its fits are remembered.
    """

    model: str
    first_year: int
    mean_length: Floats
    n: Floats
    index: Floats | None = None
    index_cv: Floats | None = None
    linf: float
    k: float
    lc: float
    m: float | None = None
    min_spacing: float = 3
    index_error: str = "lognormal"
    lw_b: float | None = None
    length_weight: float = 1
    index_weight: float = 1

    def __post_init__(self) -> None:
        if self.model not in ("ml", "mlcr"):
            raise ValueError(f"model must be 'ml' or 'mlcr', not {self.model!r}.")
        if self.index_error not in ("lognormal", "normal"):
            raise ValueError(
                f"index_error must be 'lognormal' or 'normal', not {self.index_error!r}."
            )
        for name in ("linf", "k", "lc", "length_weight", "index_weight", "min_spacing"):
            _check_number(name, getattr(self, name), zero_allowed=name == "min_spacing")
        for name in ("m", "lw_b"):
            if getattr(self, name) is not None:
                _check_number(name, getattr(self, name), zero_allowed=False)
        for name in ("n", "index", "index_cv"):
            column = getattr(self, name)
            if column is not None and len(column) != len(self.mean_length):
                raise ValueError(f"{name} and mean_length must cover the same years.")

    @classmethod
    def from_series(cls, series: pd.DataFrame, *, model: str, **options: Any) -> StanzaProblem:
        """Span the first to the last year with a mean length. `options` are the other fields."""
        first_year, columns = annual_columns(series, with_index=model == "mlcr")
        fields: dict[str, Any] = columns
        return cls(model=model, first_year=first_year, **fields, **options)

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + len(self.mean_length))

    @property
    def z_bounds(self) -> tuple[float, float]:
        return Z_WITHOUT_M if self.m is None else float(self.m), Z_MAX

    @property
    def latest_change(self) -> int:
        """The last year but one, counted from the first."""
        return len(self.mean_length) - 2

    def rate(self, log_z: float) -> float:
        """Z from its log. One on a bound equals it exactly, so that Z - M is then 0."""
        for bound in self.z_bounds:
            if log_z == math.log(bound):
                return bound
        return math.exp(log_z)

    def parameter_count(self, changes: int) -> int:
        return 2 * (changes + 1) + 2 * (self.model == "mlcr")

    @cached_property
    def present(self) -> np.ndarray:
        """Whether each component has an observation in each year."""
        present = np.zeros((2, len(self.mean_length)), bool)
        present[LENGTH] = np.isfinite(self.mean_length) & (self.n > 0)
        if self.model == "mlcr" and self.index is not None:
            present[INDEX] = np.isfinite(self.index)
        return present

    @cached_property
    def counts(self) -> tuple[int, int]:
        """How many mean lengths and index values are fitted."""
        lengths, index = self.present
        return int(np.count_nonzero(lengths)), int(np.count_nonzero(index))

    @cached_property
    def data(self) -> Data:
        """The problem as the kernels read it."""
        observed, precision = np.zeros((2, 2, len(self.mean_length)))
        np.copyto(observed[LENGTH], self.mean_length, where=self.present[LENGTH])
        np.copyto(precision[LENGTH], self.n, where=self.present[LENGTH])
        lognormal, sizes = self.index_error == "lognormal", [float(self.linf), 1.0]
        if self.index is not None and self.counts[INDEX]:
            index = self.index[self.present[INDEX]]
            observed[INDEX, self.present[INDEX]] = np.log(index) if lognormal else index
            precision[INDEX, self.present[INDEX]] = self._index_precision(index)
            sizes[INDEX] = 1.0 if lognormal else float(np.abs(index).max())
        weights = np.array([self.length_weight, self.index_weight], float)
        logs = np.log(precision / math.tau, where=self.present, out=np.zeros_like(precision))
        multiples, shares = self._index_terms()
        return Data(
            observed,
            precision,
            np.array(self.counts, float),
            weights,
            -0.5 * float((weights * logs.sum(axis=1)).sum()),
            precision.max(axis=1) * np.square(sizes) * (PERFECT_SIGMA / 10) ** 2,
            np.full(3, np.nan),
            multiples * float(self.k),
            shares,
            float(self.linf),
            float(self.linf - self.lc),
            2 if self.counts[INDEX] else 1,
            lognormal,
            float(self.min_spacing),
        )

    @cached_property
    def fitted_cv(self) -> Floats | None:
        """The CV of each fitted index value, nan where it lacks one, or None if all do."""
        if self.index_cv is None:
            return None
        cv = self.index_cv[self.present[INDEX]]
        return None if np.isnan(cv).all() else cv

    def _index_precision(self, index: Floats) -> Floats | float:
        if self.fitted_cv is None:
            return 1.0
        cv = np.where(np.isnan(self.fitted_cv), np.nanmedian(self.fitted_cv), self.fitted_cv)
        return 1 / (np.log1p(cv**2) if self.index_error == "lognormal" else (cv * index) ** 2)

    def _index_terms(self) -> tuple[Floats, Floats]:
        if self.lw_b is None or self.model == "ml":
            return np.array([0.0, 1.0]), np.array([1.0, 0.0])
        return weight_terms(float(self.lc / self.linf), float(self.lw_b))


def _check_number(name: str, value: Any, *, zero_allowed: bool) -> None:
    is_number = isinstance(value, float | int | Real) and not isinstance(value, bool)
    if not (is_number and math.isfinite(value) and (value > 0 or (zero_allowed and value == 0))):
        wanted = "zero or more" if zero_allowed else "above zero"
        raise ValueError(f"{name} must be a number {wanted}, not {value!r}.")
