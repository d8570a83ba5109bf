"""What MLeffort is fitted to: checked settings, and the years that effort covers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from meanlength.finding import Finding
from meanlength.models.growth import age_at_length

if TYPE_CHECKING:
    import pandas as pd

LONGEST_GAP = 3


class MissingInput(ValueError):
    """The arguments are valid, but not enough for the model. The message is the reason."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """The choices of the model, with their defaults. `fit_mleffort` explains them."""

    estimate_m: bool = False
    initial_effort: Literal["first"] | float = "first"
    seasons: int = 1
    ages: int | None = None
    timing: float = 0.0

    def __post_init__(self) -> None:
        effort = self.initial_effort
        if effort != "first" and (isinstance(effort, str) or not 0 <= effort < math.inf):
            raise ValueError(f"initial_effort must be 'first' or at least 0, not {effort!r}.")
        for name, count in {"seasons": self.seasons, "ages": self.ages}.items():
            if count is not None and not (count >= 1 and float(count).is_integer()):
                raise ValueError(f"{name} must be a whole number of at least 1, not {count}.")
        if not 0 <= self.timing <= 1:
            raise ValueError(f"timing is a fraction of the year, from 0 to 1, not {self.timing}.")


@dataclass(frozen=True, eq=False)
class MleffortProblem:
    """The arrays run along `years`, which are consecutive. `n` is 0 without a mean length."""

    years: np.ndarray
    mean_length: np.ndarray
    n: np.ndarray
    effort: np.ndarray
    initial_effort: float
    linf: float
    k: float
    lc: float
    m: float | None  # None where it is estimated
    ages: int
    seasons: int
    timing: float
    warnings: tuple[Finding, ...] = ()

    @property
    def n_observations(self) -> int:
        return int(np.count_nonzero(self.n))

    @property
    def n_parameters(self) -> int:
        return 3 if self.m is None else 2

    @classmethod
    def from_series(
        cls,
        series: pd.DataFrame,
        *,
        linf: float,
        k: float,
        lc: float,
        m: float | None = None,
        t0: float | None = None,
        max_age: float | None = None,
        **choices: Any,
    ) -> MleffortProblem:
        """`choices` are the fields of `Options`.

        Raises ValueError on an invalid argument, and MissingInput on too little input.
        """
        _check_biology(linf, k, lc, m, t0, max_age)
        options = Options(**choices)
        years, mean_length, n, effort, gap_warnings = _effort_years(*_columns(series))
        if m is None and not options.estimate_m:
            raise MissingInput(
                "There is no natural mortality. Give life_history.m, or set "
                "models.mleffort.estimate_m."
            )
        ages, initial_effort = options.ages, options.initial_effort
        ages, age_warnings = (ages, ()) if ages else _count_ages(linf, k, lc, t0, max_age)
        problem = cls(
            years=years,
            mean_length=mean_length,
            n=n,
            effort=effort,
            initial_effort=float(effort[0] if initial_effort == "first" else initial_effort),
            linf=float(linf),
            k=float(k),
            lc=float(lc),
            m=None if options.estimate_m or m is None else float(m),
            ages=int(ages),
            seasons=int(options.seasons),
            timing=float(options.timing),
            warnings=gap_warnings + age_warnings,
        )
        if problem.n_observations <= problem.n_parameters:
            raise MissingInput(
                f"MLeffort needs {problem.n_parameters + 1} years with both a mean length and "
                f"effort; this series has {problem.n_observations}."
            )
        return problem


def _check_biology(
    linf: float, k: float, lc: float, m: float | None, t0: float | None, max_age: float | None
) -> None:
    for name, value in {"linf": linf, "k": k, "m": m, "max_age": max_age}.items():
        if value is not None and not 0 < value < math.inf:
            raise ValueError(f"{name} must be a positive number, not {value}.")
    if not 0 <= lc < linf:
        raise ValueError(f"lc must be at least 0 and below linf ({linf}), not {lc}.")
    if t0 is not None and not math.isfinite(t0):
        raise ValueError(f"t0 must be a finite number, not {t0}.")


def _columns(series: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Year, mean length, n and effort, in order of year."""
    if missing := [name for name in ("year", "mean_length", "n") if name not in series]:
        raise ValueError(f"series lacks the column {', '.join(missing)}.")
    if "effort" not in series:
        series = series.assign(effort=np.nan)
    year, mean_length, n, effort = (
        series[name].to_numpy(dtype=float, na_value=np.nan)
        for name in ("year", "mean_length", "n", "effort")
    )
    if not np.isfinite(year).all() or (year % 1).any() or len(set(year)) < len(year):
        raise ValueError("Each year of series must be a whole number, and appear once.")
    for name, values in {"mean_length": mean_length, "n": n, "effort": effort}.items():
        if (bad := (values < 0) | np.isinf(values)).any():
            raise ValueError(f"{name} is negative or infinite in {year[bad][0]:.0f}.")
    if (bad := ~np.isnan(mean_length) & np.isnan(n)).any():
        raise ValueError(f"The mean length of {year[bad][0]:.0f} has no n.")
    n = np.where(np.isnan(mean_length), 0.0, n)
    order = np.argsort(year)
    return year[order].astype(int), mean_length[order], n[order], effort[order]


def _effort_years(
    year: np.ndarray, mean_length: np.ndarray, n: np.ndarray, effort: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, tuple[Finding, ...]]:
    """The series from the first effort to the last that is not after the last length."""
    if np.isnan(effort).all():
        raise MissingInput(
            "There is no effort. Add an effort table, or landings and an index for the same years."
        )
    known = ~np.isnan(effort) & (year <= year[n > 0].max(initial=year[0] - 1))
    if not known.any():
        raise MissingInput("No year has effort before or with a mean length.")
    if not effort[known].any():
        raise MissingInput("Effort is zero in every year.")
    years = np.arange(year[known][0], year[known][-1] + 1)
    inside = (year >= years[0]) & (year <= years[-1]) & (n > 0)
    lengths, counts = np.full(len(years), np.nan), np.zeros(len(years))
    lengths[year[inside] - years[0]] = mean_length[inside]
    counts[year[inside] - years[0]] = n[inside]
    filled = np.interp(years, year[known], effort[known])
    return years, lengths, counts, filled, _gap_warnings(year[known])


def _gap_warnings(years_with_effort: np.ndarray) -> tuple[Finding, ...]:
    gaps = []
    for position in np.flatnonzero(np.diff(years_with_effort) > 1):
        first, last = years_with_effort[position] + 1, years_with_effort[position + 1] - 1
        gaps.append(str(first) if first == last else f"{first}-{last}")
        if last - first >= LONGEST_GAP:
            raise MissingInput(
                f"Effort is missing for {gaps[-1]}, and only gaps of up to {LONGEST_GAP} years "
                "are interpolated. Fill the gap, or remove the effort before it."
            )
    text = f"Effort is interpolated for {', '.join(gaps)}."
    return (Finding("effort_interpolated", text, gaps=gaps),) if gaps else ()


def _count_ages(
    linf: float, k: float, lc: float, t0: float | None, max_age: float | None
) -> tuple[int, tuple[Finding, ...]]:
    if max_age is None:
        raise MissingInput(
            "There is no maximum age. Give life_history.max_age or models.mleffort.ages."
        )
    tc = age_at_length(lc, linf=linf, k=k, t0=t0 or 0.0)
    ages = math.floor(max_age - tc + 1e-9) + 1
    if ages < 2:
        raise MissingInput(
            f"Fish reach Lc at age {tc:.1f}, which leaves less than a year before the maximum "
            f"age of {max_age:g}. Check max_age, the growth parameters and Lc."
        )
    assumed = "t0 is not given and is taken as 0. It sets only the number of ages."
    return ages, (Finding("ages_without_t0", assumed),) if t0 is None else ()
