"""Array-level pieces without the global search, for other models and for studies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meanlength.models.stanzas.cells import POLISH, Scanner
from meanlength.models.stanzas.fitting import obstacle
from meanlength.models.stanzas.kernels.layout import INDEX, LENGTH, Effort, Floats
from meanlength.models.stanzas.optimum import describe
from meanlength.models.stanzas.problem import SLACK, StanzaProblem
from meanlength.models.stanzas.result import StanzaFit
from meanlength.models.stanzas.search import constant_theta

Values = Sequence[float] | Floats


@dataclass(frozen=True)
class Evaluation:
    """Derivatives are by (Z1, ..., Z_last, d1, ..., d_last). The index is not scaled by q."""

    nll: float
    gradient: Floats
    mean_length: Floats
    index: Floats
    length_jacobian: Floats  # (year, parameter)
    index_jacobian: Floats


def evaluate_at(
    problem: StanzaProblem, z: Values, change_years: Values, *, cells: Values | None = None
) -> Evaluation:
    """Predictions and nll at a given point, with their derivatives. No bound or spacing applies.

    At a whole change year the derivatives are those from the right, unless `cells`, the calendar
    year in which each change is taken to lie, names the year before.
    """
    theta = _theta(problem, z, change_years)
    corner = np.floor(theta[1::2]) if cells is None else np.subtract(cells, problem.first_year)
    offset = theta[1::2] - corner
    if (np.diff(corner, prepend=0, append=problem.latest_change) < 0).any() or (
        np.abs(offset - 0.5) > 0.5 + SLACK
    ).any():
        raise ValueError("Each change must lie in its cell, and the cells within the series.")
    scanner = Scanner(problem, len(change_years))
    nll = scanner.evaluate(theta, corner)
    fitted = scanner.work.prediction
    order = np.r_[0 : len(theta) : 2, 1 : len(theta) : 2]
    scale = np.concatenate([z, np.ones(len(change_years))])
    jacobian = fitted.jacobian[:, order] / scale[:, None]
    gradient = scanner.work.likelihood.gradient[order] / scale
    mean_length, index = fitted.values
    return Evaluation(nll, gradient, mean_length, index, jacobian[LENGTH].T, jacobian[INDEX].T)


def fit_z(problem: StanzaProblem, change_years: Floats) -> tuple[Floats, Floats]:
    """The least nll, and its Z by stanza, with the changes held at each row of `change_years`.

    A row that breaks the bounds or the spacing gets an infinite nll.
    """
    if unfit := obstacle(problem, 0):
        raise ValueError(unfit.reason)
    times = np.array(change_years, float, ndmin=2) - problem.first_year
    if not np.isfinite(times).all():
        raise ValueError("Change years must be finite.")
    starts = np.full((len(times), 2 * times.shape[1] + 1), constant_theta(problem)[0])
    held = Effort(tolerance=1e-9, margin=np.inf, width=0.0)
    found = Scanner(problem, times.shape[1]).descend(times, starts, held)
    return found.nlls, np.exp(found.thetas[:, ::2])


def polish(problem: StanzaProblem, z: Values, change_years: Values) -> StanzaFit:
    """The local optimum that lies downhill of this start. Its `search` is "local"."""
    changes = len(change_years)
    if unfit := obstacle(problem, changes):
        return unfit
    theta = _theta(problem, z, change_years)
    if (np.diff(change_years) < problem.min_spacing - SLACK).any():
        raise ValueError("The starting change years must be at least min_spacing apart.")
    scanner = Scanner(problem, changes)
    return describe(problem, scanner, scanner.descend_from(theta[None], POLISH).theta, "local", [])


def _theta(problem: StanzaProblem, z: Values, change_years: Values) -> Floats:
    if len(z) != len(change_years) + 1 or not all(0 < rate < np.inf for rate in z):
        raise ValueError("z must be above zero, with one more value than change_years.")
    theta = np.empty(2 * len(z) - 1)
    theta[::2], theta[1::2] = np.log(z), np.subtract(change_years, problem.first_year)
    if len(z) > 1 and not (np.diff([0, *theta[1::2], problem.latest_change]) >= 0).all():
        raise ValueError(
            "Change years must be in order, from the first year to the second-to-last year."
        )
    return theta
