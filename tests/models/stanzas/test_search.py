"""The search finds the global optimum, and keeps to the bounds and the spacing."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength import fit_ml, fit_mlcr
from meanlength.models.stanzas import StanzaProblem, fit_problem
from meanlength.models.stanzas.local import evaluate_at, fit_z, polish
from support.findings import codes
from support.stanza_restarts import best_of_random_starts
from support.stanzas import FIRST_YEAR, GROWTH, awkward_series, plain_nll, simulate, slow_search


def awkward_problem(seed, model, years=None, **options):
    series, growth = awkward_series(seed, years)
    return StanzaProblem.from_series(series, model=model, **growth, **options)


@pytest.mark.parametrize("model", ["ml", "mlcr"])
@pytest.mark.parametrize(
    ("seed", "years", "changes", "spacing"),
    [
        (1, 20, 1, 3),
        (2, 25, 1, 3),
        (3, 10, 2, 2.5),
        *(pytest.param(seed, 30, 1, 3, marks=pytest.mark.slow) for seed in range(10, 20)),
        *(pytest.param(seed, 18, 2, 3, marks=pytest.mark.slow) for seed in range(20, 25)),
        pytest.param(30, 15, 3, 2.7, marks=pytest.mark.slow),
    ],
)
def test_an_independent_search_finds_nothing_better(model, seed, years, changes, spacing):
    series, growth = awkward_series(seed, years)
    fit = fit_problem(awkward_problem(seed, model, years, min_spacing=spacing), changes)
    times = np.subtract(fit.change_years, FIRST_YEAR)
    assert fit.nll == pytest.approx(plain_nll(series, fit.z, times, model=model, growth=growth))
    assert (
        fit.nll < slow_search(series, changes, model=model, growth=growth, spacing=spacing) + 1e-5
    )


# Series with an optimum that trusts one component, lies on the last year, or is easily pruned.
@pytest.mark.parametrize(
    "seed", [24, 42, 105, 130, 490, 695, 898, 1023, 1305, 1435, 1525, 1775, 1781, 1853, 2336, 2416]
)
def test_hard_series(seed):
    problem = awkward_problem(seed, "mlcr", min_spacing=[3, 3, 3, 2.5, 1][seed % 5])
    problem = replace(
        problem,
        m=None if seed % 3 else 0.8 * problem.k,
        index_error="lognormal" if seed % 4 else "normal",
    )
    assert fit_problem(problem, 1).nll < best_of_random_starts(problem, 1, 20) + 1e-4
    assert fit_problem(problem, 2).nll < best_of_random_starts(problem, 2, 3) + 1e-4


@pytest.mark.slow
@pytest.mark.parametrize("model", ["ml", "mlcr"])
@pytest.mark.parametrize(("changes", "years"), [(3, 25), (4, 22), (5, 22)])
@pytest.mark.parametrize("seed", range(4))
def test_many_changes_against_every_cell(model, changes, years, seed):
    problem = awkward_problem(seed, model, years)
    assert fit_problem(problem, changes).nll < best_of_random_starts(problem, changes, 2) + 1e-3


@given(
    st.integers(0, 10**6), st.sampled_from(["ml", "mlcr"]), st.floats(0, 4.5), st.floats(0.05, 1)
)
def test_fits_are_allowed_and_never_worse_for_another_change(seed, model, spacing, m):
    problem = awkward_problem(seed, model, 24, min_spacing=spacing, m=m)
    fits = [fit_problem(problem, changes) for changes in range(4)]
    assert (np.diff([fit.nll for fit in fits]) < 1e-7).all()
    for fit in fits:
        assert all(m <= z <= 5 for z in (*fit.z, *fit.annual_z))
        assert all(1980 <= year <= 2002 for year in fit.change_years)
        assert (np.diff(fit.change_years) > spacing - 1e-8).all()


@pytest.mark.parametrize("spacing", [3, 3.4, 5.75])
def test_spacing_holds_as_a_constraint(spacing):
    series = simulate(np.random.default_rng(2), [0.3, 1.5, 0.3], [8.2, 9.7], 20, sigma=3)
    problem = StanzaProblem.from_series(series, model="ml", min_spacing=spacing, **GROWTH)
    fit = fit_problem(problem, 2)
    assert np.diff(fit.change_years) == pytest.approx(spacing)
    assert {"d1", "d2"} <= set(fit.on_bound)
    assert "changes_at_min_spacing" in codes(fit.warnings)
    first = np.arange(1980, 1998 - spacing, 0.01)
    assert fit.nll == pytest.approx(
        fit_z(problem, np.c_[first, first + spacing])[0].min(), abs=0.01
    )


def test_changes_that_only_just_fit_in_the_series():
    series = simulate(np.random.default_rng(3), [0.4, 0.9], [9.0], 20)
    fit = fit_ml(series, changes=2, min_spacing=18, **GROWTH)
    assert fit.change_years == (1980, 1998)
    assert "fewer_changes_fit_better" in codes(fit.warnings)
    fit = fit_ml(series, changes=5, min_spacing=4.5, **GROWTH)
    assert fit.change_years == pytest.approx([1980, 1984.5, 1989, 1993.5, 1998])


@pytest.mark.parametrize("fit", [fit_ml, fit_mlcr])
def test_a_simulated_truth_is_recovered(fit):
    z, times = [0.3, 0.8, 0.45, 1.1], [6.4, 14.0, 22.7]
    series = simulate(np.random.default_rng(4), z, times, sigma=0.01, sigma_index=1e-4)
    found = fit(series, changes=3, **GROWTH)
    assert found.search == "exhaustive"
    assert found.z == pytest.approx(z, rel=2e-3)
    assert found.change_years == pytest.approx(np.add(times, FIRST_YEAR), abs=0.02)


@pytest.mark.parametrize(
    ("years", "z"),
    [
        (35, [0.3, 0.7, 0.4, 1.0, 0.5]),
        pytest.param(100, [0.3, 0.7, 0.4, 1.0, 0.5, 0.25, 0.6, 0.9, 0.4], marks=pytest.mark.slow),
    ],
)
def test_the_heuristic_says_so_and_finds_the_truth(years, z):
    times = np.linspace(0, years, len(z) + 1)[1:-1] + 0.3
    series = simulate(np.random.default_rng(5), z, times, years, sigma=3, sigma_index=0.05)
    problem = StanzaProblem.from_series(series, model="mlcr", **GROWTH)
    fit = fit_problem(problem, len(times))
    assert fit.search == "heuristic"
    assert "heuristic_search" in codes(fit.warnings)
    assert fit.nll < polish(problem, z, times + FIRST_YEAR).nll + 1e-6
    assert fit.change_years == pytest.approx(times + FIRST_YEAR, abs=1)


def test_a_local_search_stays_in_its_valley():
    series = simulate(np.random.default_rng(6), [0.3, 1.0, 0.4], [8.5, 20.5], sigma=3)
    problem = StanzaProblem.from_series(series, model="ml", **GROWTH)
    local = polish(problem, [0.6, 0.4], [2001])
    assert local.search == "local"
    assert local.change_years[0] > 1995
    assert local.nll > fit_problem(problem, 1).nll + 1
    assert evaluate_at(problem, local.z, local.change_years).gradient[:2] == pytest.approx(
        [0, 0], abs=1e-3
    )


def test_z_at_fixed_change_years():
    problem = awkward_problem(7, "ml", 25)
    fit = fit_problem(problem, 2)
    nlls, z = fit_z(problem, np.array([fit.change_years, [1990, 1991], [1979, 1990], [1990, 2004]]))
    assert nlls == pytest.approx([fit.nll, math.inf, math.inf, math.inf])
    assert z[0] == pytest.approx(fit.z, rel=1e-3)


@pytest.mark.parametrize(
    ("z", "years"),
    [([0.4], [1990]), ([0.4, -1], [1990]), ([0.4, 1], [2030]), ([1, 1, 1], [1995, 1985])],
)
@pytest.mark.parametrize("function", [polish, evaluate_at])
def test_a_point_outside_the_model_is_refused(function, z, years):
    with pytest.raises(ValueError, match="must be"):
        function(awkward_problem(7, "ml", 25), z, years)
