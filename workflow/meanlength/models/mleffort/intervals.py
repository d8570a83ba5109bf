"""Standard errors and 95% profile-likelihood intervals for MLeffort."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from meanlength.finding import Finding
from meanlength.models.intervals import Interval, small_sample_rise
from meanlength.models.mleffort.problem import MleffortProblem
from meanlength.models.mleffort.result import MleffortFit
from meanlength.models.mleffort.surface import F_GRID, M_GRID, Surface, lowest_point
from meanlength.models.roots import find_root

_EXACT_EFFORT = Finding(
    "effort_taken_as_exact", "The interval does not include any error in the last year's effort."
)

Profile = Callable[[float], float]


def profile_intervals(problem: MleffortProblem, fit: MleffortFit) -> list[Interval]:
    """q, m where it is estimated, sigma_length, f_terminal and z_terminal."""
    if fit.q is None or fit.m is None or fit.sigma_length is None:
        return []
    surface, sigma = Surface(problem), fit.sigma_length
    rise = small_sample_rise(problem.n_observations, problem.n_parameters)
    interval_of = partial(_interval, rise=rise)
    last = float(problem.effort[-1]) / surface.mean_effort
    mean_f = interval_of(
        "mean_f",
        lambda f: surface.nll(f, surface.best_m(f))[0],
        F_GRID[-1] if "q" in fit.on_bound else fit.q * surface.mean_effort,
        F_GRID,
    )
    intervals = [_rescaled(mean_f, "q", 1 / surface.mean_effort)]
    if problem.m is None:
        intervals.append(
            interval_of("m", lambda m: surface.nll(surface.best_f(m), m)[0], fit.m, M_GRID)
        )
        z_grid = np.geomspace(M_GRID[0], M_GRID[-1] + last * F_GRID[-1], 40).tolist()
        z = interval_of(
            "z_terminal", lambda z: _nll_at_z(surface, z, last), fit.annual_z[-1], tuple(z_grid)
        )
    else:
        z = _rescaled(mean_f, "z_terminal", last, fit.m)
    spread = interval_of(
        "sigma_length",
        lambda s: problem.n_observations * (math.log(s) + (sigma / s) ** 2 / 2),
        sigma,
        (sigma / 100, sigma * 100),
    )
    terminal = [
        replace(interval, notes=(*interval.notes, _EXACT_EFFORT))
        for interval in (_rescaled(mean_f, "f_terminal", last), z)
    ]
    return [*intervals, spread, *terminal]


def _nll_at_z(surface: Surface, z: float, last: float) -> float:
    """The best fit along the line M + last * mean F = z."""
    if last == 0:
        return surface.nll(surface.best_f(z), z)[0]
    least, most = max((z - M_GRID[-1]) / last, 0), min((z - M_GRID[0]) / last, F_GRID[-1])

    def along(f: float) -> tuple[float, float]:
        value, slope_f, slope_m = surface.nll(f, z - last * f)
        return value, slope_f - last * slope_m

    return along(lowest_point(along, (least, *(f for f in F_GRID if least < f < most), most)))[0]


def _rescaled(interval: Interval, parameter: str, factor: float, shift: float = 0.0) -> Interval:
    return replace(
        interval,
        parameter=parameter,
        estimate=shift + factor * interval.estimate,
        se=factor * interval.se,
        lower=shift + factor * interval.lower,
        upper=shift + factor * interval.upper,
    )


def _interval(
    parameter: str, profile: Profile, estimate: float, grid: tuple[float, ...], rise: float
) -> Interval:
    """Everything between the outermost values that the data accept. The grid's ends are bounds."""
    profile = cache(profile)
    estimate = min(max(estimate, grid[0]), grid[-1])

    def excess(value: float) -> float:
        return profile(value) - profile(estimate) - rise

    points = sorted({*grid, estimate})
    crossings = [
        find_root(excess, left, right)
        for left, right in pairwise(points)
        if (excess(left) < 0) != (excess(right) < 0)
    ]
    bounds = {"lower": grid[0], "upper": grid[-1]}
    open_ends = {side: end for side, end in bounds.items() if excess(end) < 0}
    ends = sorted([*crossings, *open_ends.values()])
    lower, upper = ends[0], ends[-1]
    notes = [
        Finding(
            "open_interval", f"The {side} end is a bound, not a limit set by the data.", side=side
        )
        for side in open_ends
    ]
    if len(ends) > 2:
        text = "The profile has several minima, and the interval covers all of them."
        notes.append(Finding("interval_covers_minima", text))
    se = _curvature_se(profile, estimate, min(estimate - lower, upper - estimate) / 50)
    if se is None:
        se = max(estimate - lower, upper - estimate) / math.sqrt(2 * rise)
        text = (
            "The standard error is calculated from the interval, because the curvature cannot be "
            "used here."
        )
        notes.append(Finding("se_from_interval", text))
    valleys = len(ends) // 2
    return Interval(parameter, estimate, se, lower, upper, tuple(notes), valleys, bool(open_ends))


def _curvature_se(profile: Profile, estimate: float, step: float) -> float | None:
    """The usual standard error, which has no meaning on a bound or a flat profile."""
    if step <= 1e-12 * estimate:
        return None
    bend = profile(estimate - step) - 2 * profile(estimate) + profile(estimate + step)
    return step / math.sqrt(bend) if bend > 1e-11 else None
