"""Describe the fit at a given point: its predictions, residuals, criteria and warnings."""

import math

import numpy as np

from meanlength.finding import Finding
from meanlength.models.fits import information_criteria
from meanlength.models.stanzas.cells import Scanner
from meanlength.models.stanzas.kernels.layout import INDEX, LENGTH, Floats
from meanlength.models.stanzas.problem import StanzaProblem
from meanlength.models.stanzas.result import StanzaFit, unfitted

_COMPONENTS = ("mean lengths", "index")
_ON_BOUND = 1e-6


def describe(
    problem: StanzaProblem, scanner: Scanner, theta: Floats, how: str, notes: list[Finding]
) -> StanzaFit:
    """The fit at theta, whose change times must be allowed."""
    changes, data = len(theta) // 2, problem.data
    fitted, found = scanner.work.prediction, scanner.work.likelihood
    nll = scanner.evaluate(theta)
    if not math.isfinite(nll):
        return unfitted(problem, changes, "failed", "The likelihood is not finite.")
    sigma_length, sigma_index, q = scales = found.scales.tolist()
    if data.components == 2 and q <= 0:
        return unfitted(problem, changes, "failed", "The index is negative overall.")
    residuals: list[tuple[float, ...]] = [(), ()]
    for part in range(data.components):
        if scales[part] ** 2 < 100 * data.least_variance[part]:
            reason = (
                f"The model fits the {_COMPONENTS[part]} exactly, so the error cannot be "
                "estimated and the likelihood has no maximum."
            )
            return unfitted(problem, changes, "failed", reason)
        standardized = found.residuals[part] * np.sqrt(data.precision[part]) / scales[part]
        residuals[part] = tuple(np.where(problem.present[part], standardized, np.nan).tolist())
    z, times = list(map(problem.rate, theta[::2].tolist())), theta[1::2].tolist()
    bounded = _on_bounds(problem, z, times)
    size, count = problem.parameter_count(changes), sum(problem.counts)
    aic, aicc = information_criteria(nll, size, count)
    with_index = data.components == 2
    return StanzaFit(
        model=problem.model,
        status="ok",
        changes=changes,
        nll=nll,
        n_parameters=size,
        n_observations=count,
        aic=aic,
        aicc=aicc,
        z=tuple(z),
        change_years=tuple(problem.first_year + time for time in times),
        sigma_length=sigma_length,
        sigma_index=sigma_index if with_index else None,
        q=q if with_index else None,
        search=how,
        on_bound=tuple(dict.fromkeys(name for on in bounded for name in on.values["parameters"])),
        warnings=(*bounded, *_cv_warnings(problem), *notes),
        years=tuple(problem.years),
        annual_z=annual_z(z, times, len(problem.years)),
        predicted_length=tuple(fitted.values[LENGTH].tolist()),
        predicted_index=tuple((q * fitted.values[INDEX]).tolist()) if with_index else (),
        length_residuals=residuals[LENGTH],
        index_residuals=residuals[INDEX],
    )


def annual_z(z: list[float], times: list[float], years: int) -> tuple[float, ...]:
    """The average Z of each year, given change times in years since the first."""
    annual = [z[0]] * years
    for before, after, time in zip(z, z[1:], times, strict=False):
        year = int(time)
        mixed = annual[year] + (after - before) * (year + 1 - time)
        annual[year:] = [after if time == year else mixed] + [after] * (years - year - 1)
    return tuple(annual)


def _on_bounds(problem: StanzaProblem, z: list[float], times: list[float]) -> list[Finding]:
    """A warning for each active bound, with the `parameters` that it holds."""
    lowest, highest = problem.z_bounds
    found = []
    for i, rate in enumerate(z, 1):
        if rate < lowest * (1 + _ON_BOUND):
            bound = f"{lowest:g}" if problem.m is None else f"M = {lowest:g}"
            text = f"Z{i} is on its lower bound, {bound}."
            found.append(Finding("z_on_lower_bound", text, parameters=[f"z{i}"], bound=lowest))
        elif rate > highest * (1 - _ON_BOUND):
            text = f"Z{i} is on its upper bound, {highest:g}."
            found.append(Finding("z_on_upper_bound", text, parameters=[f"z{i}"], bound=highest))
    for i, time in enumerate(times, 1):
        if not _ON_BOUND < time < problem.latest_change - _ON_BOUND:
            side, year = "earliest" if time < 0.5 else "latest", problem.first_year + time
            text = f"Change {i} is on a bound: {year:.0f}, the {side} allowed."
            found.append(Finding("change_on_bound", text, parameters=[f"d{i}"], side=side))
        if i > 1 and time - times[i - 2] < problem.min_spacing + _ON_BOUND:
            text = (
                f"Changes {i - 1} and {i} are on a bound: {problem.min_spacing:g} years apart, "
                "the least that min_spacing allows."
            )
            found.append(Finding("changes_at_min_spacing", text, parameters=[f"d{i - 1}", f"d{i}"]))
    return found


def _cv_warnings(problem: StanzaProblem) -> list[Finding]:
    lacking = 0 if problem.fitted_cv is None else int(np.isnan(problem.fitted_cv).sum())
    text = f"The index has no CV in {lacking} of its years. The median CV is used for those years."
    return [Finding("index_cv_filled", text, years=lacking)] if lacking else []
