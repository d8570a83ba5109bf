import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from meanlength import fit_ml, fit_multispecies
from meanlength.models.multispecies import fit_problem, search
from meanlength.models.multispecies.surface import Surface
from support.findings import codes, values_of
from support.multispecies import (
    LIVES,
    SlowModel,
    arguments,
    awkward_complex,
    plain_nll,
    problem_of,
    simulate_complex,
)
from support.stanzas import FIRST_YEAR

F = np.array([[0.2], [0.3], [0.15]])


@pytest.fixture(scope="module")
def series():
    return simulate_complex(1, F * [1, 2.5], [12.4])


def fit(series, model="msm1", changes=1, **options):
    return fit_multispecies(series, model=model, changes=changes, **arguments(LIVES) | options)


@pytest.mark.parametrize(
    ("model", "f"),
    [
        ("msm1", [[0.2, 0.7, 0.3], [0.9, 0.2, 0.5], [0.1, 0.3, 0.6]]),
        ("msm2", F * [1, 3, 1.2] * np.array([[1], [0.7], [1.3]]) ** [0, 1, 2]),
        ("msm3", F * [1, 3, 1.2]),
    ],
)
def test_recovers_a_simulated_truth(model, f):
    found = fit(simulate_complex(2, f, [8.3, 19.6], noise=0.002), model, 2)
    for (name, life), rates in zip(LIVES.items(), f, strict=True):
        assert found.z[name] == pytest.approx(np.add(rates, life["m"]), rel=0.01)
        assert found.change_years[name] == pytest.approx((1988.3, 1999.6), abs=0.05)
    assert found.delta == pytest.approx(() if model == "msm1" else (3, 0.4), rel=0.01)
    epsilon = {"a": 1, "b": 0.7, "c": 1.3} if model == "msm2" else {}
    assert found.epsilon == pytest.approx(epsilon, rel=0.01)


@pytest.mark.parametrize(
    ("seed", "model", "changes"),
    [
        (3, "msm1", 1),
        (4, "msm3", 1),
        *(pytest.param(5, model, 2, marks=pytest.mark.slow) for model in ("msm1", "msm2", "msm3")),
    ],
)
def test_matches_a_slow_independent_search(seed, model, changes):
    series, lives = awkward_complex(seed, 13)
    slow = SlowModel(series, lives, model, changes).search()
    assert fit_problem(problem_of(series, lives), model, changes).nll == pytest.approx(
        slow, abs=1e-3
    )


@settings(max_examples=10)
@given(st.integers(0, 10**6))
@example(7744)  # its curvature is all but singular
def test_fits_are_allowed_nested_and_have_the_nll_of_their_estimates(seed):
    series, lives = awkward_complex(seed, 16)
    problem = problem_of(series, lives)
    fits = [fit_problem(problem, model, 2) for model in ("msm1", "msm2", "msm3")]
    fits.append(fit_problem(problem, "msm3", 1))
    assert (np.diff([found.nll for found in fits[:3]]) > -1e-4).all()
    assert fits[2].nll < fits[3].nll + 1e-4
    for found in fits:
        nll = 0.0
        for name, table in series.items():
            z, times = np.nan_to_num(found.z[name], nan=1), np.array(found.change_years[name])
            assert lives[name]["m"] <= z.min() <= z.max() <= 5
            assert (np.diff(times) > 3 - 1e-9).all()
            assert found.years[0] <= times[0] <= times[-1] <= found.years[-2]
            columns = {key: table[key].to_numpy() for key in table}
            nll += plain_nll(columns, lives[name], z[None], times[None] - FIRST_YEAR)[0]
        assert found.nll == pytest.approx(nll, abs=1e-8)


@pytest.mark.parametrize("model", ["msm1", "msm2", "msm3"])
def test_gradient_matches_differences(series, model):
    surface = Surface(problem_of(series, LIVES), model, 2)
    point = np.r_[np.random.default_rng(0).normal(-0.5, 0.3, surface.coefficients), 6.3, 15.8]
    nudges = 1e-6 * np.eye(surface.size)
    points = np.vstack([point, point + nudges, point - nudges])
    found = surface.evaluate(points, np.floor(points[:, -2:]), surface.base_m(len(points)))
    ahead, behind = np.split(found.parts.sum(axis=1)[1:], 2)
    assert found.gradient[0] == pytest.approx((ahead - behind) / 2e-6, rel=1e-5, abs=1e-5)


def test_the_ssm_is_each_stock_by_itself(series):
    alone = {name: fit_ml(series[name], changes=1, **life) for name, life in LIVES.items()}
    found = fit(series, "ssm")
    assert found.nll == pytest.approx(sum(own.nll for own in alone.values()))
    assert found.z == {name: own.z for name, own in alone.items()}


def test_parameters_and_aicc(series):
    counts = {0: [6, 6, 6, 6], 1: [12, 10, 10, 8], 2: [18, 14, 12, 10]}
    for changes, expected in counts.items():
        fits = [fit(series, model, changes) for model in ("ssm", "msm1", "msm2", "msm3")]
        assert [found.n_parameters for found in fits] == expected
        for found, size in zip(fits, expected, strict=True):
            assert found.aicc == pytest.approx(2 * found.nll + 2 * size * 90 / (90 - size - 1))


def test_with_one_change_msm2_is_msm1(series):
    one, two = fit(series, "msm1"), fit(series, "msm2")
    assert (one.nll, one.z) == (two.nll, two.z)
    for name, (before, after) in two.z.items():
        m = LIVES[name]["m"]
        assert after - m == pytest.approx((before - m) * two.delta[0] * two.epsilon[name])


def test_units_and_order_do_not_matter(series):
    scaled = {name: series[name] for name in "cba"}
    scaled["a"] = series["a"].assign(mean_length=10 * series["a"]["mean_length"])
    life = arguments(LIVES | {"a": LIVES["a"] | {"linf": 800, "lc": 300}})
    first, second = fit(series, "msm2", 2), fit(scaled, "msm2", 2, **life)
    assert second.nll == pytest.approx(first.nll + 30 * math.log(10), abs=1e-6)
    assert second.z["b"] == pytest.approx(first.z["b"], rel=1e-3)


@pytest.mark.parametrize("model", ["msm1", "msm3"])
def test_a_stock_that_ends_before_a_change_has_no_later_z(series, model):
    found = fit(series | {"c": series["c"].iloc[:9]}, model)
    assert math.isnan(found.z["c"][1])
    assert found.z["c"][0] == pytest.approx(0.3, rel=0.1)
    assert np.isnan(found.predicted_length["c"][9:]).all()
    assert values_of("lengths_end_before_change", found.warnings) == {"stock": "c", "change": 1}


@pytest.mark.parametrize("model", ["msm1", "msm2", "msm3"])
def test_z_stops_exactly_on_its_bounds(model):
    series = simulate_complex(3, [[-0.1] * 3, [1, 9, 1], [0.1, 0.9, 0.1]], [8, 16], 24, 0.02)
    found = fit(series, model, 2)
    assert found.z["a"] == (0.2, 0.2, 0.2)
    assert found.z["b"][1] == 5
    assert values_of("z_on_upper_bound", found.warnings) == {
        "stock": "b",
        "parameters": ["z2"],
        "bound": 5,
    }


@pytest.mark.parametrize("model", ["msm1", "msm3"])
def test_no_change_is_later_than_the_last_year_but_one(model):
    series = simulate_complex(5, F * [1, 8, 1], [9.3, 12.4], years=14, noise=0.001)
    assert fit(series, model, 2).change_years["a"][1] <= 1992


@pytest.mark.parametrize("model", ["msm1", "msm3"])
def test_the_heuristic_finds_what_the_exhaustive_search_does(monkeypatch, model):
    problem = problem_of(*awkward_complex(7, 20))
    exhaustive = fit_problem(problem, model, 3)
    monkeypatch.setattr(search, "_MOST_CELLS", 0)
    heuristic = fit_problem(replace(problem), model, 3)
    assert (exhaustive.search, heuristic.search) == ("exhaustive", "heuristic")
    assert heuristic.nll == pytest.approx(exhaustive.nll, abs=1e-4)


def test_four_changes_are_recovered():
    times = [5.5, 12.2, 19.7, 26.4]
    found = fit(simulate_complex(4, F * [1, 3, 1, 4, 2], times, 34, 0.01), "msm3", 4)
    assert found.change_years["a"] == pytest.approx(np.add(times, FIRST_YEAR), abs=0.15)
    assert codes(found.warnings) == ["joint_search_heuristic"]


def test_what_cannot_be_fitted_has_a_reason_and_no_number(series):
    alone = {"a": LIVES["a"]}
    cases = [
        (fit(series, "msm3", m={"a": 0.2, "c": None}), "skipped", "none for b, c"),
        (fit({"a": series["a"]}, **arguments(alone)), "skipped", "two stocks"),
        (fit(series | {"b": series["b"].iloc[:4]}), "failed", "b: A fit with 1 change needs"),
        (fit(series | {"b": series["b"].iloc[:0]}), "skipped", "b: No year"),
        (fit(series | {"b": series["b"].assign(mean_length=300.0)}), "failed", "exactly"),
        (fit(series, changes=3, min_spacing=20), "failed", "longer series"),
    ]
    for found, status, reason in cases:
        assert (found.status, found.nll, found.z) == (status, None, {})
        assert reason in found.reason
    assert fit(series, m=None).status == "ok"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "MSM4"}, "model must be one of"),
        ({"changes": 1.5}, "whole number"),
        ({"linf": 80}, "linf must be a dictionary"),
        ({"k": {"a": 0.2}}, "k has no value for 'b'"),
        ({"m": {"x": 0.2}}, "m names 'x'"),
        ({"m": {"a": 6}}, "a: m must be below"),
        ({"lc": {"a": 90, "b": 220, "c": 8}}, r"a: lc \(90\) must be below"),
        ({"k": {"a": 0.2, "b": -1, "c": 0.1}}, "b: k must be a number"),
    ],
)
def test_invalid_arguments(series, options, message):
    with pytest.raises(ValueError, match=message):
        fit(series, **options)
