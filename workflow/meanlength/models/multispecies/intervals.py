"""Standard errors and 95% profile-likelihood intervals for the multispecies models."""

import math
from dataclasses import dataclass, replace

import numpy as np

from meanlength.finding import Finding
from meanlength.models import stanzas
from meanlength.models.intervals import (
    HEURISTIC,
    NLL_RISE,
    ON_BOUND,
    half_width,
    reaches_bound,
    small_sample_rise,
)
from meanlength.models.multispecies.problem import ComplexProblem, simplest_form
from meanlength.models.multispecies.profiles import Parameter, interval_ends
from meanlength.models.multispecies.result import MultispeciesFit
from meanlength.models.multispecies.search import every_minimum, search
from meanlength.models.multispecies.surface import Surface
from meanlength.models.stanzas.intervals import profile_intervals
from meanlength.models.stanzas.kernels.layout import LENGTH, Floats
from meanlength.models.stanzas.problem import Z_MAX

_WIDEST_RATIO = 1000.0  # the profile of delta or epsilon stops here, and at its inverse
_NUDGE = 1e-5
_ON_EDGE = 1e-6
_FLAT = 1e-4


@dataclass(frozen=True)
class Estimate:
    """A parameter of one stock, or of all where `stock` is None."""

    stock: str | None
    parameter: str
    estimate: float
    se: float = math.nan
    se_method: str | None = None  # "hessian", or "profile" where the Hessian is meaningless
    lower: float = math.nan
    upper: float = math.nan
    notes: tuple[Finding, ...] = ()


def estimates(problem: ComplexProblem, fit: MultispeciesFit) -> list[Estimate]:
    """Every Z, change year, delta and epsilon of an "ok" fit, with its uncertainty."""
    model = simplest_form(fit.model, fit.changes)
    if model == "ssm":
        return [row for name in problem.stocks for row in _single(problem, name, fit.changes)]
    found = search(problem, model, fit.changes)
    surface, point = found.surface, found.cells.theta
    parameters = [replace(each, rise=_rise(problem, fit, each)) for each in _parameters(surface)]
    spread = covariance(surface, point)
    cells = every_minimum(problem, model, fit.changes, max(each.rise for each in parameters))
    ends = interval_ends(surface, cells, parameters)
    corners = cells.leading(NLL_RISE).corners
    split = [f"d{i}" for i, years in enumerate(corners.T, 1) if _has_gap(years)]
    values = {(row.stock, row.parameter): row.estimate for row in point_estimates(fit)}
    rows = []
    for parameter, limits in zip(parameters, ends, strict=True):
        stock = None if parameter.stock is None else list(problem.stocks)[parameter.stock]
        value = values[stock, parameter.name]
        if math.isnan(value):
            text = "The stock has no lengths in this period of constant Z, or after it."
            note = Finding("joint_z_without_lengths", text)
            rows.append(Estimate(stock, parameter.name, value, notes=(note,)))
            continue
        row = _estimate(stock, parameter, value, limits, spread, problem.years.start)
        notes = list(row.notes)
        if parameter.name in split:
            notes.append(Finding("joint_interval_has_gaps", "The interval has gaps."))
        if not found.exhaustive:
            notes.append(HEURISTIC)
        rows.append(replace(row, notes=tuple(notes)))
    return rows


def _rise(problem: ComplexProblem, fit: MultispeciesFit, parameter: Parameter) -> float:
    """A stock's parameter rests on that stock's sigma, so on its years and not on everyone's."""
    if parameter.is_change:
        return NLL_RISE
    stocks = list(problem.stocks.values())
    if parameter.stock is None:
        return small_sample_rise(fit.n_observations, fit.n_parameters, len(stocks))
    return small_sample_rise(sum(stocks[parameter.stock].counts), fit.n_parameters / len(stocks))


def _has_gap(years: Floats) -> bool:
    return bool((np.diff(np.unique(years)) > 1).any())


def point_estimates(fit: MultispeciesFit) -> list[Estimate]:
    """The same parameters without their uncertainty."""
    model = simplest_form(fit.model, fit.changes)

    def numbered(stock: str | None, name: str, values: tuple[float, ...]) -> list[Estimate]:
        return [Estimate(stock, f"{name}{i}", value) for i, value in enumerate(values, 1)]

    rows = []
    for stock, z in fit.z.items():
        rows += numbered(stock, "z", z)
        rows += numbered(stock, "d", fit.change_years[stock]) if model == "ssm" else []
    if model != "ssm":
        rows += numbered(None, "d", next(iter(fit.change_years.values())))
    if model in ("msm2", "msm3"):
        rows += numbered(None, "delta", fit.delta)
        rows += [Estimate(name, "epsilon", value) for name, value in fit.epsilon.items()][1:]
    return rows


def _parameters(surface: Surface) -> list[Parameter]:
    unit, count, changes = np.eye(surface.size), len(surface.m), surface.changes
    found = [
        Parameter(f"z{i}", stock, weights, (math.log(lowest), math.log(Z_MAX)), surface.m[stock])
        for stock, lowest in enumerate(surface.lowest)
        for i, weights in enumerate(surface.design[stock], 1)
    ]
    for i, weights in enumerate(unit[surface.coefficients :]):
        latest = surface.scanners[0].latest - (changes - 1 - i) * surface.spacing
        bounds = (i * surface.spacing, latest)
        found.append(Parameter(f"d{i + 1}", None, weights, bounds, is_change=True))
    if surface.model != "msm1":
        wide = (-math.log(_WIDEST_RATIO), math.log(_WIDEST_RATIO))
        found += [Parameter(f"delta{i + 1}", None, unit[count + i], wide) for i in range(changes)]
        epsilons = unit[count + changes : surface.coefficients]
        found += [Parameter("epsilon", i, weights, wide) for i, weights in enumerate(epsilons, 1)]
    return found


def covariance(surface: Surface, point: Floats) -> Floats | None:
    """The inverse Hessian. None on a kink or a bound, or where the optimum is not a clear one."""
    corner, m = np.floor(point[None, surface.coefficients :]), surface.base_m(1)
    room = surface.limits(corner, m)[0] - surface.normals @ point
    above_m = surface.z(point[None], m)[0] - surface.lowest[:, None]
    if min(room.min(), above_m.min()) < _ON_EDGE:
        return None
    nudges = _NUDGE * np.eye(surface.size)
    points = point + np.concatenate([nudges, -nudges])
    repeated = corner.repeat(len(points), 0), m.repeat(len(points), 0)
    ahead, behind = np.split(surface.evaluate(points, *repeated).gradient, 2)
    hessian = (ahead - behind + (ahead - behind).T) / (4 * _NUDGE)
    if np.linalg.eigvalsh(hessian)[0] < _FLAT:
        return None
    return np.asarray(np.linalg.inv(hessian), np.float64)


def _hessian_se(parameter: Parameter, value: float, spread: Floats) -> float:
    slope = 1.0 if parameter.is_change else value - parameter.offset
    return slope * math.sqrt(parameter.weights @ spread @ parameter.weights)


def _estimate(
    stock: str | None,
    parameter: Parameter,
    value: float,
    limits: Floats,
    spread: Floats | None,
    first_year: int,
) -> Estimate:
    ends = first_year + limits if parameter.is_change else np.exp(limits)
    lower, upper = min(float(ends[0]), value), max(float(ends[1]), value)
    cut = [bool(end == bound) for end, bound in zip(limits, parameter.bounds, strict=True)]
    notes = []
    if any(on and math.isclose(end, value) for end, on in zip(ends, cut, strict=True)):
        notes.append(ON_BOUND)
    if any(cut):
        notes.append(reaches_bound(cut))
    se, method = math.nan, None
    if spread is not None:
        se, method = _hessian_se(parameter, value, spread), "hessian"
    elif not (any(cut) and parameter.name.startswith(("delta", "epsilon"))):
        # That of a normal estimate with an interval as wide.
        se, method = half_width(value, lower, upper, cut) / math.sqrt(2 * parameter.rise), "profile"
    return Estimate(stock, parameter.name, value, se, method, lower, upper, tuple(notes))


def _alone(problem: ComplexProblem, name: str, changes: int) -> tuple[Surface, Floats]:
    """One stock's own fit, as a point of a complex of one."""
    stock = problem.stocks[name]
    fit = stanzas.fit_problem(stock, changes)
    point = np.r_[np.log(fit.z), np.subtract(fit.change_years, stock.first_year)]
    return Surface(ComplexProblem({name: stock}), "msm1", changes), point


def _single(problem: ComplexProblem, name: str, changes: int) -> list[Estimate]:
    stock, (surface, point) = problem.stocks[name], _alone(problem, name, changes)
    spread, rows = covariance(surface, point), []
    intervals = profile_intervals(stock, stanzas.fit_problem(stock, changes))
    for parameter, found in zip(_parameters(surface), intervals, strict=False):
        se, method = found.se, "profile"
        if spread is not None:
            se, method = _hessian_se(parameter, found.estimate, spread), "hessian"
        limits = found.lower, found.upper
        rows.append(
            Estimate(name, found.parameter, found.estimate, se, method, *limits, found.notes)
        )
    return rows


def prediction_errors(problem: ComplexProblem, model: str, changes: int) -> dict[str, Floats]:
    """The delta-method SE of each stock's predicted mean lengths, along the years.

    Empty where there is no covariance.
    """
    found = search(problem, model, changes)
    surface, point = found.surface, found.cells.theta
    spread = covariance(surface, point)
    if spread is None:
        return {}
    errors = {}
    for i, (name, theta) in enumerate(
        zip(problem.stocks, surface.stock_thetas(point), strict=True)
    ):
        scanner = surface.scanners[i]
        scanner.evaluate(theta)
        fitted = scanner.work.prediction
        affected = np.arange(len(problem.years)) >= fitted.first[:, None]
        slopes = np.where(affected, fitted.jacobian[LENGTH], 0.0)
        slopes[::2] *= 1 - surface.m[i] / np.exp(theta[::2, None])
        jacobian = slopes.T @ surface.maps[i]
        errors[name] = np.sqrt(((jacobian @ spread) * jacobian).sum(axis=1))
    return errors
