from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.stats import norm

from meanlength.models.length_sra.problem import VARIANTS, age_length_key
from meanlength.models.length_sra.search import Surface, search
from meanlength.models.length_sra.targets import smoothed_vulnerability, targets
from meanlength.models.length_sra.uncertainty import jacobian
from meanlength.simulation.length_sra import Population
from support.length_sra import simulated


def plain_objective(problem, x):
    """The equations again, in numpy, sharing no code with the model."""
    authors = problem.variant == "authors"
    ages, survival = len(problem.weight), np.exp(-problem.m)
    r0, rinit, kappa = np.exp(x[:3])
    w = x[3:] - x[3:].mean() * authors
    strength = np.exp(w - authors * problem.sigma_r**2 / 2)
    mean = problem.linf * (1 - np.exp(-problem.k * (np.arange(1, ages + 1) - problem.t0)))
    below = norm.cdf(problem.edges[:, None], mean, problem.cv_length * mean)
    above = norm.sf(problem.edges[:, None], mean, problem.cv_length * mean)
    below[-1], above[-1] = 1, 0
    # Far above the mean, a difference of two values near 1 would lose its digits.
    key = np.where(below[:-1] > 0.5, -np.diff(above, axis=0), np.diff(below, axis=0))
    lx = survival ** np.arange(ages)
    lx[-1] /= 1 - survival
    phi = lx @ problem.fecundity
    numbers, total, surveyed = rinit * lx * strength[:ages][::-1], 0.0, []
    for catch, next_strength in zip(problem.catch, [*strength[ages:], 1], strict=True):
        surveyed.append(numbers @ (problem.survey_vulnerability * problem.weight))
        left = 1 - catch / (key @ numbers)
        total += 0.01 * ((left[left < 1e-4] - 1e-4) ** 2).sum()
        left = np.where(left < 1e-4, 1e-4 / (2 - left / 1e-4), left)
        alive, spawning = survival * (1 - (1 - left) @ key), numbers @ problem.fecundity
        recruits = kappa / phi * spawning / (1 + (kappa - 1) / (r0 * phi) * spawning)
        numbers = np.append(recruits * next_strength, (numbers * alive)[:-1])
        numbers[-1] /= 1 - alive[-1]
    z = np.log(problem.index / surveyed)
    total += np.nansum((z - np.nanmean(z)) ** 2) / (2 * problem.sigma_index**2)
    total += w @ w / (2 * (problem.sigma_r * (1 + authors)) ** 2)
    for value, prior in ((x[2], problem.log_kappa_prior), (np.nanmean(z), problem.log_q_prior)):
        total += (value - prior[0]) ** 2 / (2 * prior[1] ** 2) if prior else 0
    return total


def awkward_case(variant, seed, log_r0, ages=7):
    """Gaps in the index, a year without catch, and a point away from any optimum."""
    problem = simulated("VC", seed, ages=ages).problem(variant=variant, log_q_prior=(0.2, 0.3))
    catch, index = problem.catch.copy(), problem.index.copy()
    catch[4], index[::3] = 0, np.nan
    x = np.random.default_rng(seed).normal(0.1, 0.2, len(problem.parameter_names))
    x[:3] += log_r0, log_r0, 2.5
    return replace(problem, catch=catch, index=index), x


@pytest.mark.parametrize("variant", VARIANTS)
@given(seed=st.integers(0, 999), log_r0=st.floats(4.6, 7), ages=st.integers(6, 13))
@example(seed=101, log_r0=4.75, ages=6)
def test_the_objective_matches_the_equations_written_plainly(variant, seed, log_r0, ages):
    problem, x = awkward_case(variant, seed, log_r0, ages)
    assert Surface(problem).value(x) == pytest.approx(plain_objective(problem, x), rel=1e-7)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(("log_r0", "capped"), [(6.0, False), (4.2, True), (3.9, True)])
def test_the_gradient_matches_finite_differences(variant, log_r0, capped):
    problem, x = awkward_case(variant, 3, log_r0)
    surface = Surface(problem)
    assert (surface.state(x).components[-1] > 0) == capped
    numeric = jacobian(lambda point: np.array([surface.value(point)]), x)[0]
    assert surface.gradient(x) == pytest.approx(numeric, abs=1e-7 * np.abs(numeric).max())


def test_the_gradient_holds_inside_the_bend_of_the_cap():
    problem, x = awkward_case("authors", 3, 6.0)
    problem.catch[10, 8] = Surface(problem).state(x).numbers_at_length[10, 8]
    surface = Surface(problem)
    step = 1e-8 * np.eye(len(x))[0]
    numeric = (surface.value(x + step) - surface.value(x - step)) / 2e-8
    assert surface.gradient(x)[0] == pytest.approx(numeric, rel=1e-5)


@pytest.mark.parametrize("variant", VARIANTS)
def test_another_optimiser_finds_the_same_optimum(variant):
    surface = Surface(simulated("CR", 2).problem(variant=variant, log_q_prior=(0, 0.2)))
    start = np.zeros(len(surface.lower))
    start[:3] = 5, 5, 2
    other = minimize(surface.value, start, jac=surface.gradient, method="BFGS")
    ours = search(surface, 1, 0)[0]
    assert ours.objective == pytest.approx(other.fun, abs=1e-7)
    assert ours.x[:3] == pytest.approx(other.x[:3], abs=1e-4)


def test_far_bins_keep_their_small_probabilities():
    key = age_length_key(np.array([50.0]), 0.02, np.array([38.0, 40, 60, 62, 64]))[0]
    tail = norm.sf(10) - norm.sf(12)
    assert key == pytest.approx([tail, 1, tail, norm.sf(12)], rel=1e-9, abs=0)


def targets_of(at_age, kappa=10):
    stock = Population()
    biology = {"survival": 0.7, "fecundity": stock.fecundity, "weight": stock.weight}
    return np.ravel(targets(np.array([at_age], dtype=float), r0=100, kappa=kappa, **biology))


@pytest.mark.parametrize("at_age", [np.ones(10), np.arange(10) / 4.5, [10] + [0] * 9, [0.1] * 10])
def test_a_stock_fished_at_the_target_rate_settles_at_spr_40_and_the_target_yield(at_age):
    stock, (u_target, yield_target) = Population(), targets_of(at_age)
    rate = 1 - (1 - u_target) ** np.array(at_age)
    numbers = 100 * 0.7 ** np.arange(10) / np.append(np.ones(9), 0.3)
    unfished = numbers @ stock.fecundity
    for _ in range(500):
        depletion, survivors = numbers @ stock.fecundity / unfished, numbers * 0.7 * (1 - rate)
        numbers = np.append(1000 * depletion / (1 + 9 * depletion), survivors[:-1])
        numbers[-1] += survivors[-1]
    assert depletion / (numbers[0] / 100) == pytest.approx(0.4, abs=0.002)
    assert (numbers * rate) @ stock.weight == pytest.approx(yield_target, rel=1e-6)


def test_a_target_that_no_rate_reaches_has_no_value():
    assert np.isnan(targets_of([0] * 9 + [10])).all()


def test_a_stock_that_cannot_stand_the_target_yields_nothing():
    assert targets_of(np.ones(10), kappa=2)[1] == 0


def test_vulnerability_is_averaged_over_two_years_from_the_third():
    smoothed = smoothed_vulnerability(np.array([[1, 1], [0.1, 0.3], [0.2, 0.2], [0, 0]]))
    assert smoothed[2] == pytest.approx([0.75, 1.25])
    assert np.isnan(smoothed[[0, 1, 3]]).all()
