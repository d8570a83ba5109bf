"""Predictions, likelihood and derivatives, against quadrature and plain formulas."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from meanlength.models.stanzas import StanzaProblem, fit_problem
from meanlength.models.stanzas.cells import Scanner
from meanlength.models.stanzas.local import evaluate_at
from support.stanzas import FIRST_YEAR, GROWTH, closed_form, integrated, simulate

SERIES = simulate(np.random.default_rng(1), [0.4, 0.9, 0.5], [5.3, 12.0], 20)
CV = np.linspace(0.1, 0.4, 20)


def problem(**options):
    return StanzaProblem.from_series(SERIES, **{"model": "mlcr", **GROWTH, **options})


@pytest.mark.parametrize(
    ("z", "times"),
    [
        ([0.5], []),
        ([0.01, 5.0], [0.0]),
        ([5.0, 0.01, 1.0], [3.0, 18.0]),
        ([0.3, 1.2, 0.2, 0.7], [2.25, 2.75, 11.5]),
    ],
)
@pytest.mark.parametrize("lc", [0.8, 4.0, 30.0, 76.0])
@pytest.mark.parametrize("b", [None, 2.6, 3.0, 3.3])
def test_predictions_agree_with_quadrature(z, times, lc, b):
    growth = GROWTH | {"lc": lc}
    found = evaluate_at(problem(lc=lc, lw_b=b), z, np.add(times, FIRST_YEAR))
    for year in (0, 3, 4, 12, 19):
        numbers, lengths, index = (
            integrated(z, times, year, power=power, **growth) for power in (0, 1, b or 0)
        )
        assert found.mean_length[year] == pytest.approx(80 * lengths / numbers, rel=1e-10)
        assert found.index[year] == pytest.approx(index, rel=1e-8)


@given(
    st.lists(st.floats(0.01, 5), min_size=4, max_size=4),
    st.lists(st.floats(0, 18), min_size=3, max_size=3).map(sorted),
)
def test_predictions_agree_with_a_sum_over_stanzas(z, times):
    found = evaluate_at(problem(), z, np.add(times, FIRST_YEAR))
    length, numbers = closed_form(z, times, 20, **GROWTH)
    assert found.mean_length == pytest.approx(length, rel=1e-9)
    assert found.index == pytest.approx(numbers, rel=1e-9)


@pytest.mark.parametrize(
    "options",
    [
        {"model": "ml"},
        {},
        {"lw_b": 3.1, "index_error": "normal"},
        {"lw_b": 2.8, "length_weight": 0.3, "index_weight": 2},
    ],
)
def test_derivatives_agree_with_differences(options):
    stock, point = problem(**options), np.array([0.3, 1.1, 0.6, 1984.4, 1991.7])
    at = evaluate_at(stock, point[:3], point[3:])
    for p, step in enumerate(1e-5 * np.eye(5)):
        up, down = (evaluate_at(stock, x[:3], x[3:]) for x in (point + step, point - step))
        assert at.gradient[p] == pytest.approx((up.nll - down.nll) / 2e-5, rel=1e-5)
        by_length = (up.mean_length - down.mean_length) / 2e-5
        assert at.length_jacobian[:, p] == pytest.approx(by_length, abs=1e-6)
        assert at.index_jacobian[:, p] == pytest.approx((up.index - down.index) / 2e-5, abs=1e-6)


@pytest.mark.parametrize(("cell", "step"), [(1989, -1e-6), (1990, 1e-6)])
def test_a_kink_has_a_derivative_on_each_side(cell, step):
    at = evaluate_at(problem(), [0.4, 0.8], [1990], cells=[cell])
    beside = evaluate_at(problem(), [0.4, 0.8], [1990 + step])
    assert at.gradient[2] == pytest.approx((beside.nll - at.nll) / step, rel=1e-4)


@pytest.mark.parametrize("error", ["lognormal", "normal"])
@pytest.mark.parametrize("cv", [None, CV])
@pytest.mark.parametrize("weights", [(1, 1), (0.5, 3)])
def test_nll_is_the_full_normal_density_at_the_best_sigmas_and_q(error, cv, weights):
    stock = problem(index_error=error, length_weight=weights[0], index_weight=weights[1])
    fit = fit_problem(replace(stock, index_cv=cv), 2)
    scale = np.log if error == "lognormal" else np.asarray
    relative = 1.0
    if cv is not None:
        relative = np.sqrt(np.log1p(cv**2)) if error == "lognormal" else cv * SERIES["index"]

    def nll(sigma_length, sigma_index, q):
        sd = sigma_length / np.sqrt(SERIES["n"])
        lengths = norm.logpdf(SERIES["mean_length"], fit.predicted_length, sd)
        predicted = scale(np.array(fit.predicted_index) * q / fit.q)
        index = norm.logpdf(scale(SERIES["index"]), predicted, sigma_index * relative)
        return -weights[0] * lengths.sum() - weights[1] * index.sum()

    best = np.array([fit.sigma_length, fit.sigma_index, fit.q])
    assert fit.nll == pytest.approx(nll(*best))
    assert all(nll(*best * (1 + step)) > fit.nll for step in 1e-3 * np.r_[np.eye(3), -np.eye(3)])
    standardized = scale(SERIES["index"]) - scale(fit.predicted_index)
    assert fit.index_residuals == pytest.approx(standardized / (fit.sigma_index * relative))
    assert np.mean(np.square(fit.length_residuals)) == pytest.approx(1)


def test_many_points_at_once_give_the_gauss_newton_matrix():
    stock = problem(model="ml")
    thetas = np.array([[-1, 4.5, -0.2], [0.1, 12.25, -0.7]])
    found = Scanner(stock, 1).evaluate_rows(thetas, np.floor(thetas[:, 1::2]))
    for theta, nll, gradient, curvature in zip(thetas, *found, strict=True):
        z = np.exp(theta[::2])
        at, scale = evaluate_at(stock, z, theta[1::2] + FIRST_YEAR), np.array([z[0], 1, z[1]])
        variance = np.mean(stock.n * (stock.mean_length - at.mean_length) ** 2)
        jacobian = at.length_jacobian[:, [0, 2, 1]] * scale
        assert nll == pytest.approx(at.nll)
        assert gradient == pytest.approx(at.gradient[[0, 2, 1]] * scale)
        assert curvature == pytest.approx(jacobian.T * stock.n @ jacobian / variance)
