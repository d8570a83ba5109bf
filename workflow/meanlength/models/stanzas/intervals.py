"""Standard errors and 95% profile-likelihood intervals for ML and MLCR.

`se` is half the interval's width over sqrt(2 * cutoff), which is the Hessian's standard error
where the profile is a parabola. An interval covers every valley of its profile.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.models.intervals import (
    HEURISTIC,
    NLL_RISE,
    ON_BOUND,
    Interval,
    half_width,
    reaches_bound,
    small_sample_rise,
)
from meanlength.models.stanzas.cells import Cells, Scanner
from meanlength.models.stanzas.fitting import obstacle
from meanlength.models.stanzas.kernels.layout import Floats
from meanlength.models.stanzas.problem import StanzaProblem
from meanlength.models.stanzas.profiles import Profile, all_profiles, crossing
from meanlength.models.stanzas.result import StanzaFit
from meanlength.models.stanzas.search import MOST_EXHAUSTIVE, nearby, search

# A valley counts if a ridge this high, or the edge of the interval, parts it from a deeper one.
_RIDGE = 0.5
_GRID = 16
_STEPS_A_YEAR = 4
_PLOTTED_RISE = 10.0


def profile_intervals(problem: StanzaProblem, fit: StanzaFit) -> list[Interval]:
    """For z1.., d1.., z_terminal, sigma_length and, in MLCR, sigma_index and q.

    `fit` is `fit_problem`'s for this problem. One that is not "ok" has no intervals.
    """
    if fit.status != "ok":
        return []
    scanner, cells = _reach(problem, fit, _rise(fit) + 0.2)
    estimates = [*fit.z, *fit.change_years, fit.sigma_length, fit.sigma_index, fit.q]
    intervals = [
        _interval(problem, fit, name, estimate, profile)
        for (name, profile), estimate in zip(
            all_profiles(scanner, cells).items(), estimates, strict=False
        )
        if estimate is not None
    ]
    # No change is later than the last year but one, so the last year lies in the last stanza.
    intervals.insert(2 * fit.changes + 1, replace(intervals[fit.changes], parameter="z_terminal"))
    return intervals


def change_year_profiles(problem: StanzaProblem, fit: StanzaFit) -> pd.DataFrame:
    """The profile nll of each change year, at its estimate and at every quarter of a year.

    Up to two changes, it covers every allowed year. With more, nll is missing where it would be
    more than 10 above the least.
    """
    rows = []
    if fit.status == "ok" and fit.changes:
        rise = math.inf if fit.changes <= 2 else _PLOTTED_RISE
        scanner, cells = _reach(problem, fit, rise)
        for change, estimate in enumerate(cells.theta[1::2]):
            profile = Profile(scanner, cells, 2 * change + 1, cells.thetas[:, 2 * change + 1])
            for time in np.union1d(_quarters(*profile.bounds), [estimate]):
                nll = profile.nll(time)
                known = nll if nll < cells.nll + rise else math.nan
                rows.append((f"d{change + 1}", problem.first_year + time, known))
    return pd.DataFrame(rows, columns=["parameter", "year", "nll"])


def _rise(fit: StanzaFit) -> float:
    sigmas = 1 if fit.sigma_index is None else 2
    return small_sample_rise(fit.n_observations, fit.n_parameters, sigmas)


def _reach(problem: StanzaProblem, fit: StanzaFit, rise: float) -> tuple[Scanner, Cells]:
    found = None if obstacle(problem, fit.changes) else search(problem, fit.changes)
    if found is None or fit.nll is None or abs(found.cells.nll - fit.nll) > 1e-4:
        raise ValueError("The fit is not the best fit of this problem.")
    return found.scanner, nearby(problem, fit.changes, rise)


def _quarters(low: float, high: float) -> Floats:
    steps = np.arange(math.ceil(low * _STEPS_A_YEAR), math.floor(high * _STEPS_A_YEAR) + 1)
    return np.union1d(steps / _STEPS_A_YEAR, [low, high])


def _interval(
    problem: StanzaProblem, fit: StanzaFit, name: str, estimate: float, profile: Profile
) -> Interval:
    rise = NLL_RISE if profile.is_change else _rise(fit)
    cutoff = profile.cells.nll + rise
    inside = profile.at_minima[profile.cells.nlls < cutoff]
    ends = [
        crossing(profile, start, bound, cutoff)
        for start, bound in zip((inside.min(), inside.max()), profile.bounds, strict=True)
    ]
    bounded = [bool(end == bound) for end, bound in zip(ends, profile.bounds, strict=True)]

    def natural(value: float) -> float:
        return float(problem.first_year + value) if profile.is_change else problem.rate(value)

    lower, upper = min(natural(ends[0]), estimate), max(natural(ends[1]), estimate)
    notes = []
    valleys, split = _valleys(profile, ends[0], ends[1], cutoff)
    if len(valleys) > 1:
        places = ", ".join(f"{natural(v):{'.1f' if profile.is_change else '.3g'}}" for v in valleys)
        text = f"The profile has {len(valleys)} minima, near {places}."
        notes.append(Finding("profile_minima", text))
        if split:
            text = "The interval covers all of them, but the data reject some values between them."
            notes.append(Finding("profile_split", text))
    if name in fit.on_bound:
        notes.append(ON_BOUND)
    elif profile.is_change and estimate == round(estimate):
        text = "The estimate is at a whole year, where the likelihood has a kink (a sharp corner)."
        notes.append(Finding("estimate_on_kink", text))
    if any(bounded):
        notes.append(reaches_bound(bounded))
    if fit.changes > MOST_EXHAUSTIVE:
        notes.append(HEURISTIC)
    se = half_width(estimate, lower, upper, bounded) / math.sqrt(2 * rise)
    return Interval(name, estimate, se, lower, upper, tuple(notes), len(valleys), any(bounded))


def _valleys(profile: Profile, low: float, high: float, cutoff: float) -> tuple[list[float], bool]:
    """Where each valley is deepest, and whether the profile leaves the interval between them."""
    grid = _quarters(low, high) if profile.is_change else np.linspace(low, high, _GRID)
    minima = profile.at_minima[profile.cells.nlls < cutoff]
    # The deepest minimum between each two points of the grid, so that no narrow valley is missed.
    deepest = minima[np.unique(np.searchsorted(grid, minima), return_index=True)[1]]
    values = np.union1d(deepest, grid[(minima.min() < grid) & (grid < minima.max())])
    nlls = np.array([profile.nll(value) for value in values])
    valleys = []
    for i in np.flatnonzero(nlls < cutoff):
        ridge = min(nlls[i] + _RIDGE, cutoff)
        walls = np.flatnonzero(nlls > ridge)
        first = walls[walls < i].max(initial=-1) + 1
        if first + nlls[first : walls[walls > i].min(initial=len(nlls))].argmin() == i:
            valleys.append(float(values[i]))
    return valleys, bool(nlls.max() > cutoff)
