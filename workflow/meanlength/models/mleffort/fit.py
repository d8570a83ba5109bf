"""Fitting MLeffort, and judging whether the optimum is an estimate at all."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import numpy as np

from meanlength.finding import Finding
from meanlength.models.fits import information_criteria
from meanlength.models.mleffort.problem import MissingInput, MleffortProblem, Options
from meanlength.models.mleffort.result import MleffortFit

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.models.mleffort.surface import Surface

LEAST_MEAN_F = 0.001
# Above this share of a cohort alive at the last age, the missing plus group matters.
_MOST_SURVIVORS = 0.05


def fit_mleffort(
    series: pd.DataFrame,
    *,
    linf: float,
    k: float,
    lc: float,
    m: float | None = None,
    t0: float | None = None,
    max_age: float | None = None,
    estimate_m: bool = Options.estimate_m,
    initial_effort: Literal["first"] | float = Options.initial_effort,
    seasons: int = Options.seasons,
    ages: int | None = Options.ages,
    timing: float = Options.timing,
) -> MleffortFit:
    """Estimate F = q * effort from mean lengths (Then, Hoenig and Huynh 2018).

    `series` has year, mean_length, n and effort. `m` is fixed unless `estimate_m`. The number
    of whole ages from Lc is `ages`, or else follows from `max_age` and `t0`. `initial_effort`
    is the equilibrium effort before the first year, `seasons` the number of recruitment steps
    in a year, and `timing` the fraction of the year at which lengths are observed.

    Too little input gives a `skipped` fit, and an invalid argument a ValueError.
    """
    try:
        problem = MleffortProblem.from_series(
            series,
            linf=linf,
            k=k,
            lc=lc,
            m=m,
            t0=t0,
            max_age=max_age,
            estimate_m=estimate_m,
            initial_effort=initial_effort,
            seasons=seasons,
            ages=ages,
            timing=timing,
        )
    except MissingInput as missing:
        return MleffortFit(status="skipped", reason=str(missing))
    return fit_problem(problem)


def fit_problem(problem: MleffortProblem) -> MleffortFit:
    from meanlength.models.mleffort.surface import Surface

    if reason := _unidentifiable(problem):
        return MleffortFit(status="failed", reason=reason, warnings=problem.warnings)
    surface = Surface(problem)
    mean_f, m = surface.optimum()
    if mean_f < LEAST_MEAN_F:
        cause = (
            "mean length does not fall as effort rises. Use a fixed M, or check the effort series."
            if problem.m is None
            else (
                "the fish are larger than in an unfished stock. Check Linf, K, M and the maximum "
                "age, and try more seasons."
            )
        )
        reason = f"The best mean F is below {LEAST_MEAN_F}: {cause}"
        return MleffortFit(status="failed", reason=reason, warnings=problem.warnings)
    return _describe(surface, mean_f, m)


def _unidentifiable(problem: MleffortProblem) -> str | None:
    """Why the measured fish, and the effort they lived through, cannot give the parameters."""
    if problem.ages * problem.seasons < 2:
        return "With one age, mean length does not depend on mortality. Raise the number of ages."
    sampled = np.flatnonzero(problem.n)
    if problem.mean_length[sampled].max() <= problem.lc:
        return "Every mean length is at or below Lc, which no F can explain. Check the units."
    effort = np.append(problem.initial_effort, problem.effort)
    sees_own_year = problem.timing * problem.seasons + 1e-9 >= 1
    felt = effort[max(sampled[0] + 1 - problem.ages, 0) : sampled[-1] + 1 + sees_own_year]
    if not felt.any():
        return "There was no effort during the life of the measured fish, so q cannot be estimated."
    if problem.m is None and np.ptp(felt) <= 1e-9 * felt.max():
        return "Effort is constant, so F and M cannot be separated. Use a fixed M."
    return None


def _bound_warnings(problem: MleffortProblem, mean_f: float, m: float) -> dict[str, Finding]:
    from meanlength.models.mleffort.surface import F_GRID, M_GRID

    found = {}
    if mean_f >= F_GRID[-1]:
        found["q"] = Finding(
            "q_on_bound",
            f"q is on its upper bound, a mean F of {F_GRID[-1]:g}: the fish are barely larger "
            "than Lc. Check Lc and the growth parameters.",
        )
    if problem.m is None and not M_GRID[0] < m < M_GRID[-1]:
        text = f"M is on its bound of {m:g}, so the data do not determine it. Use a fixed M."
        found["m"] = Finding("m_on_bound", text, m=float(m))
    return found


def _truncation_warnings(problem: MleffortProblem, mean_z: float) -> tuple[Finding, ...]:
    survivors = np.exp(-mean_z * problem.ages)
    if survivors <= _MOST_SURVIVORS:
        return ()
    text = (
        f"{survivors:.0%} of a cohort lives longer than the model's {problem.ages} ages. There is "
        "no plus group, so F is understated if such fish exist. Check the maximum age."
    )
    return (Finding("ages_truncated", text, survivors=float(survivors)),)


def _describe(surface: Surface, mean_f: float, m: float) -> MleffortFit:
    problem = surface.problem
    nll, sigma = surface.nll(mean_f, m)[0], surface.sigma(mean_f, m)
    predicted = surface.predicted(mean_f, m)
    residuals = (problem.mean_length - predicted) * np.sqrt(problem.n) / sigma
    q = mean_f / surface.mean_effort
    size, parameters = problem.n_observations, problem.n_parameters
    aic, aicc = information_criteria(nll, parameters, size)
    bounds = _bound_warnings(problem, mean_f, m)
    return MleffortFit(
        status="ok",
        nll=nll,
        n_parameters=parameters,
        n_observations=size,
        aic=aic,
        aicc=aicc,
        q=q,
        m=m,
        m_estimated=problem.m is None,
        sigma_length=sigma,
        initial_effort=problem.initial_effort,
        ages=problem.ages,
        seasons=problem.seasons,
        timing=problem.timing,
        on_bound=tuple(bounds),
        warnings=(*problem.warnings, *bounds.values(), *_truncation_warnings(problem, mean_f + m)),
        years=tuple(problem.years.tolist()),
        effort=tuple(problem.effort.tolist()),
        annual_z=tuple((q * problem.effort + m).tolist()),
        annual_f=tuple((q * problem.effort).tolist()),
        predicted_length=tuple(predicted.tolist()),
        length_residuals=tuple(residuals.tolist()),
    )
