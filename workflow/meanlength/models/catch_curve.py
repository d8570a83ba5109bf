"""The length-converted catch curve (Huynh et al. 2018, equations 1-3)."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from meanlength.finding import Finding
from meanlength.models.equilibrium_fit import EquilibriumFit
from meanlength.models.length_bins import (
    FIRST_RULES,
    LAST_RULES,
    ROUNDING,
    Floats,
    LengthBins,
    finite,
    read_bins,
    require_positive,
)

if TYPE_CHECKING:
    import pandas as pd

RULES = {f"L{n}": rules for n, rules in enumerate(product(FIRST_RULES, LAST_RULES), start=1)}
_TWO_BINS = Finding(
    "catch_curve_on_two_bins", "The line rests on two bins, so it has no standard error."
)


@dataclass(frozen=True, kw_only=True)
class CatchCurveFit(EquilibriumFit):
    """ln(count) = intercept + slope * relative age, over the midpoints `lengths_used`."""

    method: str
    intercept: float | None = None
    slope: float | None = None
    lengths_used: tuple[float, ...] = ()


class Regression(NamedTuple):
    """A value for each sample. Z is nan where there is no feasible estimate."""

    z: Floats
    se: Floats
    intercept: Floats
    slope: Floats


def relative_age(length: Floats, linf: Floats | float) -> Floats:
    return -np.log1p(-length / linf)


def chosen_bins(bins: LengthBins, method: str, linf: Floats) -> NDArray[np.bool_]:
    first, last = RULES[method]
    position = np.arange(len(bins.midpoints))
    return (
        bins.has_age(linf)
        & (position >= bins.first_bin(first)[:, None])
        & (position <= bins.last_bin(last, linf)[:, None])
    )


def regress(bins: LengthBins, used: NDArray[np.bool_], linf: Floats, k: Floats) -> Regression:
    age = relative_age(np.where(used, bins.midpoints, 0.0), linf[:, None])
    log_count = np.log(np.where(used, bins.heights, 1.0))
    n = used.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean_age, mean_log_count = age.sum(axis=1) / n, log_count.sum(axis=1) / n
        x = used * (age - mean_age[:, None])
        y = used * (log_count - mean_log_count[:, None])
        spread = (x * x).sum(axis=1)
        slope = (x * y).sum(axis=1) / spread
        squares = ((y - slope[:, None] * x) ** 2).sum(axis=1)
        se = np.where(n > 2, k * np.sqrt(squares / (n - 2) / spread), np.nan)
    z = np.where(slope <= 1, k * (1 - slope), np.nan)
    return Regression(z, se, mean_log_count - slope * mean_age, slope)


def _fit_chosen(
    bins: LengthBins, used: NDArray[np.bool_], method: str, linf: float, k: float
) -> CatchCurveFit:
    lengths = tuple(bins.midpoints[used[0]].tolist())
    line = regress(bins, used, np.array([linf]), np.array([k]))
    if np.isnan(line.z[0]):
        reason = (
            "Fewer than two bins below Linf hold fish in the chosen range."
            if len(lengths) < 2
            else "Counts rise so steeply with length that Z would be negative."
        )
        return CatchCurveFit(method=method, status="failed", reason=reason, lengths_used=lengths)
    return CatchCurveFit(
        method=method,
        status="ok",
        z=float(line.z[0]),
        se=finite(line.se[0]),
        intercept=float(line.intercept[0]),
        slope=float(line.slope[0]),
        lengths_used=lengths,
        warnings=(_TWO_BINS,) if len(lengths) == 2 else (),
    )


def fit_catch_curve(
    lengths: pd.DataFrame,
    *,
    linf: float,
    k: float,
    method: str = "L5",
    length_range: tuple[float, float] | None = None,
    bin_width: float | None = None,
    plus_group: bool = False,
) -> CatchCurveFit:
    """Estimate Z from one length frequency, assuming equilibrium.

    `lengths` has `length` (bin midpoints) and `count`, and `lower` and `upper` if bins are unequal.
    `method` is one of the rules L1-L9. `length_range`, a first and a last midpoint, replaces it.
    With `plus_group`, the last bin holds all larger fish too, and is left out.
    """
    require_positive(linf=linf, k=k)
    if method not in RULES:
        raise ValueError(f"method must be one of L1 to L9, not {method!r}.")
    bins = read_bins(lengths, bin_width, plus_group)
    if length_range is None:
        return _fit_chosen(bins, chosen_bins(bins, method, np.array([linf])), method, linf, k)
    if np.shape(length_range) != (2,) or not length_range[0] < length_range[1]:
        raise ValueError(f"length_range must be two lengths in rising order, not {length_range!r}.")
    first, last = length_range
    inside = (bins.midpoints >= first * (1 - ROUNDING)) & (bins.midpoints <= last * (1 + ROUNDING))
    return _fit_chosen(bins, inside & bins.has_age(np.array([linf])), "manual", linf, k)
