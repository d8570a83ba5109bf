import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from meanlength.models.mleffort import MleffortFit, MleffortProblem, fit_mleffort
from meanlength.models.mleffort.surface import Surface, lowest_point
from meanlength.models.roots import find_root
from support.effort_model import EFFORT, GROWTH, effort_series, forward_lengths, plain_nll
from support.findings import codes, values_of


def fit(series, **options):
    return fit_mleffort(series, **{**GROWTH, "m": 0.25, "ages": 15, **options})


@given(
    q=st.floats(0.01, 1),
    m=st.floats(0.05, 1),
    seasons=st.sampled_from([1, 2, 10, 12]),
    timing=st.sampled_from([0, 0.3, 0.5, 0.7, 1]),
    ages=st.integers(2, 30),
    initial=st.floats(0, 4),
)
def test_predictions_and_slopes_match_a_forward_projection(q, m, seasons, timing, ages, initial):
    series, options = effort_series(), {"seasons": seasons, "timing": timing, "ages": ages}
    surface = Surface(
        MleffortProblem.from_series(series, **GROWTH, m=m, initial_effort=initial, **options)
    )
    f = q * EFFORT.mean()
    expected = forward_lengths(q, m, EFFORT, initial=initial, **options)
    assert surface.predicted(f, m) == pytest.approx(expected, rel=1e-10)
    value, *slopes = surface.nll(f, m)
    assert value == pytest.approx(plain_nll(series, q, m, initial=initial, **options))
    differences = [
        (surface.nll(f + df, m + dm)[0] - surface.nll(f - df, m - dm)[0]) / 2e-6
        for df, dm in ((1e-6, 0), (0, 1e-6))
    ]
    assert slopes == pytest.approx(differences, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("estimate_m", [False, True])
@pytest.mark.parametrize("options", [{}, {"seasons": 12, "timing": 0.5}])
def test_data_without_noise_give_back_the_truth(estimate_m, options):
    result = fit(effort_series(sigma=0, **options), estimate_m=estimate_m, **options)
    assert (result.q, result.m) == pytest.approx((0.2, 0.25), rel=1e-6)
    assert result.annual_f == pytest.approx(0.2 * EFFORT, rel=1e-6)
    assert result.annual_z == pytest.approx(0.2 * EFFORT + 0.25, rel=1e-6)
    assert result.n_parameters == 2 + estimate_m


@pytest.mark.parametrize("seed", range(4))
def test_no_start_of_a_local_search_finds_a_better_fit(seed):
    series = effort_series(seed, sigma=30)
    result = fit(series, estimate_m=True)
    assert result.nll == pytest.approx(plain_nll(series, result.q, result.m))
    for start in ((0.01, 0.8), (1.0, 0.05)):
        other = minimize(lambda x: plain_nll(series, *x), start, bounds=[(0, 2), (0.01, 5)])
        assert result.nll <= other.fun + 1e-7


def test_the_search_takes_the_deeper_of_two_valleys():
    def curve(x):
        return (x**2 - 1) ** 2 - 0.1 * x, 4 * x * (x**2 - 1) - 0.1

    best = lowest_point(curve, tuple(np.linspace(-2, 2, 10)))
    assert best == pytest.approx(max(np.roots([4, 0, -4, -0.1])))


def test_the_root_finder_copes_with_bad_scaling_and_refuses_a_false_bracket():
    assert find_root(lambda x: np.exp(x) - 1e-8, -100, 100) == pytest.approx(np.log(1e-8))
    with pytest.raises(ValueError, match="different signs"):
        find_root(lambda x: x * x + 1, -1, 1)


@given(scale=st.floats(1e-6, 1e9))
def test_neither_the_unit_of_effort_nor_the_order_of_rows_matters(scale):
    series = effort_series()
    changed = series.assign(effort=series.effort * scale)[::-1]
    assert fit(changed).annual_f == pytest.approx(fit(series).annual_f, rel=1e-7)


def test_residuals_are_standardized_and_survive_json():
    series = effort_series()
    series.loc[5, "mean_length"] = np.nan
    result = fit(series)
    assert np.nanmean(np.square(result.length_residuals)) == pytest.approx(1)
    assert (result.length_residuals[0] > 0) == (series.mean_length[0] > result.predicted_length[0])
    assert result.aicc == pytest.approx(2 * result.nll + 4 + 12 / 21)
    loaded = MleffortFit.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False)))
    assert np.isnan(loaded.length_residuals[5])
    assert replace(loaded, length_residuals=()) == replace(result, length_residuals=())


def test_the_fit_runs_from_the_first_effort_to_the_last_not_after_the_lengths():
    series = effort_series()
    series.loc[series.year.lt(1993) | series.year.gt(2010), "mean_length"] = np.nan
    series.loc[series.year.isin([1990, 2010]), "effort"] = np.nan
    result = fit(series)
    assert result.years == tuple(range(1991, 2010))
    assert (result.n_observations, result.initial_effort) == (17, EFFORT[1])


def test_a_gap_of_three_years_is_interpolated_and_one_of_four_is_not():
    series = effort_series()
    result = fit(series.drop(index=[5, 6, 7]))
    assert result.effort[4:9] == pytest.approx(np.linspace(EFFORT[4], EFFORT[8], 5))
    assert values_of("effort_interpolated", result.warnings) == {"gaps": ["1995-1997"]}
    longer = fit(series.drop(index=[5, 6, 7, 8]))
    assert longer.status == "skipped"
    assert "1995-1998" in longer.reason


def test_ages_follow_from_the_maximum_age_and_a_missing_t0_is_declared():
    # Fish reach Lc 2.55 years after t0.
    given_t0 = fit(effort_series(), ages=None, max_age=16, t0=-0.6)
    assumed = fit(effort_series(), ages=None, max_age=16)
    assert (given_t0.ages, given_t0.warnings) == (15, ())
    assert assumed.ages == 14
    assert codes(assumed.warnings) == ["ages_without_t0"]


def test_too_few_ages_for_the_mortality_carry_a_warning():
    assert codes(fit(effort_series(ages=3), ages=3).warnings) == ["ages_truncated"]


@pytest.mark.parametrize(
    ("columns", "options", "status", "words"),
    [
        ({"effort": np.nan}, {}, "skipped", "no effort"),
        ({"effort": 0.0}, {}, "skipped", "zero in every year"),
        ({"n": 0}, {}, "skipped", "No year"),
        ({"n": [9, 9] + [0] * 23}, {}, "skipped", "needs 3 years"),
        ({}, {"m": None}, "skipped", "natural mortality"),
        ({}, {"ages": None}, "skipped", "maximum age"),
        ({}, {"ages": None, "max_age": 3}, "skipped", "less than a year"),
        ({}, {"ages": 1}, "failed", "one age"),
        ({"mean_length": 5.5}, {}, "failed", "below Lc"),
        ({"mean_length": 90.0}, {}, "failed", "larger than in an unfished"),
        ({"effort": 2.0}, {"estimate_m": True}, "failed", "constant"),
        ({"effort": [2.0] * 24 + [3.0]}, {"estimate_m": True}, "failed", "constant"),
        ({"effort": [0.0] * 24 + [3.0]}, {}, "failed", "no effort during"),
    ],
)
def test_a_model_that_cannot_run_says_why_and_gives_no_number(columns, options, status, words):
    result = fit(effort_series().assign(**columns), **options)
    assert (result.status, result.q, result.nll, result.annual_f) == (status, None, None, ())
    assert words in result.reason


def test_estimates_on_a_bound_are_flagged():
    small_fish = fit(effort_series().assign(mean_length=40.01))
    assert small_fish.on_bound == ("q",)
    assert "q_on_bound" in codes(small_fish.warnings)
    no_deaths = fit(effort_series(m=-0.1, sigma=1), estimate_m=True)
    assert (no_deaths.on_bound, no_deaths.m) == (("m",), 0.01)
    assert fit(effort_series(), estimate_m=True).on_bound == ()


@pytest.mark.parametrize(
    "options",
    [
        *({"linf": -1}, {"k": np.nan}, {"lc": 100}, {"m": 0}, {"t0": np.inf}, {"ages": 0}),
        *({"seasons": 1.5}, {"timing": 2}, {"initial_effort": "last"}, {"initial_effort": -1}),
    ],
)
def test_an_invalid_argument_is_named(options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} "):
        fit(effort_series(), **options)


@pytest.mark.parametrize(
    ("columns", "words"),
    [({"year": 1990}, "appear once"), ({"effort": -1}, "negative"), ({"n": np.nan}, "has no n")],
)
def test_an_invalid_series_is_refused(columns, words):
    with pytest.raises(ValueError, match=words):
        fit(effort_series().assign(**columns))


@pytest.mark.slow
def test_a_dense_grid_finds_nothing_better_on_series_that_break_the_model():
    for seed in range(100):
        random = np.random.default_rng(seed)
        series = effort_series(seed, q=random.uniform(0.02, 0.8), sigma=random.uniform(5, 80))
        series["effort"] = random.lognormal(0, random.uniform(0.1, 2), len(series))
        series["mean_length"] = series.mean_length.clip(41)
        problem = MleffortProblem.from_series(series, **GROWTH, estimate_m=True, ages=15)
        surface = Surface(problem)
        grid = product(np.geomspace(1e-4, 5, 200), np.geomspace(0.01, 5, 100))
        best = min(surface.nll(f, m)[0] for f, m in grid)
        assert surface.nll(*surface.optimum())[0] <= best + 1e-9, seed
