"""Life-history parameters from an assessment's schedules by age or by length."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

# The fished ages begin where the mean length reaches this quantile of the sampled lengths.
FISHED_QUANTILE = 0.1
FEWEST_AGES = 4
_K_RANGE = (0.005, 5.0)
_T0_RANGE = (-50, 10)


@dataclass(frozen=True)
class Biology:
    """Values under the keys of `life_history`."""

    females: dict[str, float] = field(default_factory=dict)
    males: dict[str, float] = field(default_factory=dict)  # only where they differ
    fitted_growth: bool = False

    @classmethod
    def of_sexes(
        cls, females: dict[str, float], males: dict[str, float], *, fitted_growth: bool
    ) -> "Biology":
        """What the males share is left out, so that it follows a value that stock.yaml sets."""
        own: dict[str, float] = {}
        for keys in (("linf", "k", "t0"), ("m",)):
            given: dict[str, float] = {key: males[key] for key in keys if key in males}
            if not given.items() <= females.items():
                own |= given
        return cls(females, own, fitted_growth)


@dataclass(frozen=True)
class FittedCurve:
    parameters: dict[str, float]  # linf, k, t0
    ages: np.ndarray
    misfit: float  # the largest relative difference in length

    def __str__(self) -> str:
        return (
            f"length at ages {self.ages[0]:g} to {self.ages[-1]:g}; the curve differs from those "
            f"lengths by at most {self.misfit:.1%}"
        )


def fished_ages(length_at_age: np.ndarray, lengths: pd.DataFrame | None) -> slice:
    """The positions of the ages that the sampled fleet catches, up to the oldest."""
    if lengths is None:
        smallest = length_at_age.max() / 2
    else:
        smallest = np.quantile(
            lengths["length"].to_numpy(),
            FISHED_QUANTILE,
            weights=lengths["count"].to_numpy(),
            method="inverted_cdf",
        )
    too_small = np.logical_and.accumulate(length_at_age < smallest).sum()
    return slice(max(min(too_small, len(length_at_age) - FEWEST_AGES), 0), None)


def curve_of_fished_ages(
    length_at_age: pd.Series, lengths: pd.DataFrame | None
) -> FittedCurve | None:
    """Where growth is over by the fished ages, younger ones are needed to show a curve."""
    ages, values = length_at_age.index.to_numpy(float), length_at_age.to_numpy(float)
    if len(ages) < FEWEST_AGES or not np.isfinite(values).all():
        return None
    for used in (fished_ages(values, lengths), ages >= 1):
        curve = _fit_von_bertalanffy(ages[used], values[used])
        if curve and _T0_RANGE[0] < curve.parameters["t0"] < _T0_RANGE[1]:
            return curve
    return None


def _fit_von_bertalanffy(ages: np.ndarray, lengths: np.ndarray) -> FittedCurve | None:
    """Least squares. None where the lengths do not level off, or do not rise."""
    from scipy.optimize import minimize_scalar  # slow to import, and most stocks never need it

    if len(ages) < FEWEST_AGES or not (np.isfinite(ages).all() and (lengths > 0).all()):
        return None

    def solve(log_k: float) -> tuple[float, float, np.ndarray]:
        """At a given K the curve is linear in Linf and in the growth still to come."""
        decay = np.exp(-np.exp(log_k) * (ages - ages.min()))
        design = np.column_stack([np.ones(len(ages)), -decay])
        linf, to_come = np.linalg.lstsq(design, lengths)[0]
        return linf, to_come, linf - to_come * decay - lengths

    low, high = np.log(_K_RANGE)
    log_k = minimize_scalar(
        lambda x: np.square(solve(x)[2]).sum(), bounds=(low, high), options={"xatol": 1e-8}
    ).x
    linf, to_come, residuals = solve(log_k)
    if not (low + 0.01 < log_k < high - 0.01 and linf > 0 and to_come > 1e-6 * linf):
        return None
    k = np.exp(log_k)
    found = {"linf": linf, "k": k, "t0": ages.min() + np.log(to_come / linf) / k}
    rounded = {key: float(f"{value:.5g}") for key, value in found.items()}
    return FittedCurve(rounded, ages, float(np.abs(residuals / lengths).max()))


def maturity_lengths(lengths: np.ndarray, mature: np.ndarray, decimals: int) -> dict[str, float]:
    """`lmat` and `lmat95` of an ogive, as far as it has them.

    Where some adults skip spawning the ogive levels off below 1, and 95% is of that level.
    """
    known = np.isfinite(lengths) & np.isfinite(mature)
    lengths, mature = lengths[known], mature[known]
    if not (mature >= 0.5).any():
        return {}
    lmat, lmat95 = (
        round(_first_reaching(share, lengths, mature), decimals)
        for share in (0.5, 0.95 * mature.max())
    )
    return {"lmat": lmat, "lmat95": lmat95} if lmat95 > lmat else {"lmat": lmat}


def _first_reaching(share: float, lengths: np.ndarray, mature: np.ndarray) -> float:
    last = np.flatnonzero(mature >= share)[0]
    around = slice(max(last - 1, 0), last + 1)
    return float(np.interp(share, mature[around], lengths[around]))
