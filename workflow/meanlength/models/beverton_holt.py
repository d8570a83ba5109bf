"""The Beverton-Holt estimator of Z from a mean length (Huynh et al. 2018, equation 4)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from meanlength.finding import Finding
from meanlength.models.equilibrium_fit import EquilibriumFit
from meanlength.models.length_bins import (
    FIRST_RULES,
    Floats,
    LengthBins,
    finite,
    read_bins,
    require_positive,
)

if TYPE_CHECKING:
    import pandas as pd

RULES = {f"B{n}": rule for n, rule in enumerate(FIRST_RULES, start=1)}
_ONE_BIN = Finding(
    "beverton_holt_on_one_bin", "All fish above Lc are in one bin, so its width sets Z."
)


@dataclass(frozen=True, kw_only=True)
class BevertonHoltFit(EquilibriumFit):
    """`n` and `mean_length` are of the fish above `lc`."""

    method: str
    lc: float | None = None
    mean_length: float | None = None
    n: float = 0.0


class Estimate(NamedTuple):
    """A value for each sample. Z is nan where there is no feasible estimate."""

    z: Floats
    se: Floats
    lc: Floats
    n: Floats
    occupied_bins: Floats


def estimate(bins: LengthBins, method: str, linf: Floats, k: Floats) -> Estimate:
    """Z/K is the growth that the fish had left over the growth that they made since Lc.

    That is equation 4. A fish of a plus group adds only its growth up to that group's lower edge,
    which is the same as giving the group the mean length that Z itself implies.
    """
    first = bins.first_bin(RULES[method])
    lc = bins.edges[first]
    counts = bins.counts * (np.arange(len(bins.midpoints)) >= first[:, None])
    left = bins.closed * (linf[:, None] - bins.midpoints)
    made = np.where(bins.closed, bins.midpoints, bins.edges[:-1]) - lc[:, None]
    n, total_made = counts.sum(axis=1), (counts * made).sum(axis=1)
    occupied = (counts > 0).sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = (counts * left).sum(axis=1) / total_made
        squares = (counts * (left - ratio[:, None] * made) ** 2).sum(axis=1)
        se = k * np.sqrt(squares * n / (n - 1)) / total_made
    z = np.where(ratio > 0, k * ratio, np.nan)
    return Estimate(z, np.where((occupied > 1) & (n > 1), se, np.nan), lc, n, occupied)


def fit_beverton_holt(
    lengths: pd.DataFrame,
    *,
    linf: float,
    k: float,
    method: str = "B1",
    bin_width: float | None = None,
    plus_group: bool = False,
) -> BevertonHoltFit:
    """Estimate Z from the mean of one length frequency, assuming equilibrium.

    `lengths` has `length` (bin midpoints) and `count`, and `lower` and `upper` if bins are unequal.
    Lc is the lower edge of the half-peak (B1), peak (B2) or peak-plus (B3) bin. With `plus_group`,
    the last bin holds all larger fish too. The standard error takes counts for independent fish.
    """
    require_positive(linf=linf, k=k)
    if method not in RULES:
        raise ValueError(f"method must be B1, B2 or B3, not {method!r}.")
    bins = read_bins(lengths, bin_width, plus_group)
    z, se, lc, n, occupied = (
        float(value[0]) for value in estimate(bins, method, np.array([linf]), np.array([k]))
    )
    if np.isnan(z):
        reason = (
            "The mean length above Lc is not below Linf, so Z would not be positive."
            if bins.heights[0, bins.midpoints > lc].any()
            else "No fish of known length are above Lc."
        )
        return BevertonHoltFit(method=method, status="failed", reason=reason, lc=lc, n=n)
    return BevertonHoltFit(
        method=method,
        status="ok",
        z=z,
        se=finite(se),
        lc=lc,
        mean_length=(z * lc + k * linf) / (z + k),
        n=n,
        warnings=(_ONE_BIN,) if occupied == 1 else (),
    )
