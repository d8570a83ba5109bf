import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from meanlength import fit_length_sra
from meanlength.models.length_sra.checks import checklist
from meanlength.models.length_sra.problem import VARIANTS
from meanlength.models.length_sra.search import Surface
from meanlength.simulation.length_sra import PROGRAM, SCENARIOS, Population
from support.findings import codes, values_of
from support.length_sra import arguments, simulated

Q_PRIOR = (0, 0.2)


@pytest.fixture(scope="module")
def data():
    return simulated("CR", 0)


def fit(data, **changes):
    return fit_length_sra(**arguments(data, **({"log_q_prior": Q_PRIOR} | changes)))


def failed(result):
    return set(result.checks.loc[~result.checks["passed"], "check"])


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("population", [Population(), PROGRAM], ids=["paper", "program"])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_with_little_noise_the_truth_is_recovered(scenario, population, variant):
    """No prior and no start knows the truth."""
    noise = {"sigma_r": 0.002, "sigma_index": 0.0005, "sigma_catch": 0.002}
    quiet = simulated(scenario, 1, population, **noise)
    result = fit(quiet, variant=variant, log_q_prior=None, log_kappa_prior=None)
    last = result.annual.iloc[-1]
    for name in ("r0", "rinit", "q"):
        assert getattr(result, name) == pytest.approx(quiet.truth[name], rel=0.02)
    assert result.kappa == pytest.approx(10, rel=0.1)
    assert result.annual["depletion"].to_numpy() == pytest.approx(quiet.depletion, rel=0.02)
    assert last["u_target"] == pytest.approx(quiet.truth["u_target"], rel=0.02)
    assert last["yield_target"] == pytest.approx(quiet.truth["yield_target"], rel=0.02)
    rates = result.at_length["exploitation"].to_numpy()
    assert rates == pytest.approx(quiet.exploitation.ravel(), rel=0.03)


def test_a_sound_fit_passes_every_check(data):
    result = fit(data)
    assert (result.status, failed(result), result.warnings) == ("ok", set(), ())
    assert sum(result.components.values()) == pytest.approx(result.nll)
    assert result.annual["spawning_biomass"].iloc[-1] == pytest.approx(
        result.depletion * result.sb0
    )


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_the_catch_does_not_matter(data, unit):
    catch = arguments(data)["catch"]
    base = fit(data)
    scaled = fit(
        data, catch=catch.assign(count=catch["count"] * unit), log_q_prior=(-math.log(unit), 0.2)
    )
    assert scaled.r0 == pytest.approx(base.r0 * unit, rel=1e-5)
    for column in ("depletion", "depletion_upper"):
        assert scaled.annual[column].to_numpy() == pytest.approx(base.annual[column], rel=1e-4)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_interval_of_depletion_has_the_curvature_of_its_profile(data, variant):
    result = fit(data, variant=variant)
    surface = Surface(data.problem(variant=variant, log_q_prior=Q_PRIOR))
    x, last = result.parameters["estimate"].to_numpy(copy=True)[:-1], result.annual.iloc[-1]
    se = math.log(last["depletion_upper"] / last["depletion"]) / 1.96

    def rise(shift):
        def miss(point):
            depletion = surface.state(point).spawning[-1] / (result.sb0 * np.exp(point[0] - x[0]))
            return math.log(depletion / result.depletion) - shift

        held = {"type": "eq", "fun": miss}
        found = minimize(surface.value, x, jac=surface.gradient, constraints=held, tol=1e-10)
        return found.fun - result.nll

    assert rise(0.1 * se) + rise(-0.1 * se) == pytest.approx(0.1**2, rel=0.02)


def test_the_same_seed_gives_the_same_bytes_whatever_the_order_of_rows(data):
    given = arguments(data)
    reversed_tables = {name: given[name][::-1] for name in ("catch", "index", "at_age")}
    pd.testing.assert_frame_equal(
        fit(data).annual, fit(data, **reversed_tables).annual, check_exact=True
    )


def test_an_index_by_number_is_an_index_of_fish_that_all_weigh_one(data):
    by_number = fit(data, index_measure="number")
    weightless = fit(data, at_age=arguments(data)["at_age"].assign(weight=1.0))
    assert by_number.nll == pytest.approx(weightless.nll)
    assert by_number.nll != pytest.approx(fit(data).nll, abs=0.1)


def test_bins_without_a_row_are_empty_bins(data):
    catch = arguments(data)["catch"]
    empty = catch["length"] == 20
    with_zeros = catch.assign(count=catch["count"].mask(empty, 0))
    assert fit(data, catch=catch[~empty]).nll == fit(data, catch=with_zeros).nll


def test_unequal_bins_hold_the_fish_of_the_bins_that_they_join(data):
    result = fit(data, edges=np.delete(data.population.edges, [3, 10]))
    assert result.at_length["catch"].sum() == pytest.approx(data.catch.sum())
    assert result.depletion == pytest.approx(fit(data).depletion, rel=0.02)


def test_an_estimate_on_a_bound_is_named_and_has_no_intervals(data):
    result = fit(data, log_r0_bounds=(5.5, 9))
    assert result.on_bound == ("log_r0",)
    assert result.r0 == pytest.approx(math.exp(5.5))
    assert {"bounds", "precision"} <= failed(result)
    assert values_of("sra_bounds", result.warnings) == {"parameters": ["log_r0"]}
    assert values_of("sra_precision", result.warnings) == {"has_interval": False}
    assert "gradient" not in failed(result)
    assert result.annual["depletion_upper"].isna().all()


def test_different_optima_are_reported(data):
    """A stock too small for its catch meets the cap in many cells, and each one is a fold."""
    result = fit(data, starts=6, log_q_prior=(1.5, 0.01))
    assert result.starts["nll"].max() - result.nll > 1e-4
    assert result.nll == result.starts["nll"].min()
    assert values_of("sra_starts", result.warnings)["optima"] > 1


@pytest.mark.parametrize(
    ("rise", "factor", "passed"),
    [
        ([0, 0.01, 0.02], [1, 1.01, 1], True),
        ([0, 0, 50], [1, 1, 3], True),
        ([0, 0, 0.5], [1, 1, 3], False),
        ([0, 50, 50], [1, 3, 3], False),
    ],
    ids=["neighbours", "a far worse optimum", "a rival", "the best only once"],
)
def test_the_starts_pass_when_the_best_answer_is_repeated_and_unrivalled(
    data, rise, factor, passed
):
    starts = pd.DataFrame({"nll": rise, "r0": 1.0, "rinit": factor, "depletion": 0.4})
    checks = checklist(replace(fit(data), starts=starts), data.problem())
    check = next(check for check in checks if check.check == "starts")
    assert check.passed == passed
    assert check.message.values["optima"] == len(set(rise))


def test_a_point_short_of_the_optimum_fails_the_gradient_check(data):
    result, surface = fit(data), Surface(data.problem(log_q_prior=Q_PRIOR))
    short = surface.largest_gradient(result.parameters["estimate"].to_numpy()[:-1] + 1e-4)
    checks = checklist(replace(result, max_gradient=short), data.problem())
    assert [check.check for check in checks if not check.passed] == ["gradient"]


@pytest.mark.parametrize(
    ("changes", "check"),
    [
        ({"starts": 1}, "starts"),
        ({"log_q_prior": (1.5, 0.01)}, "cap"),
        ({"log_q_prior": (-math.log(1000), 0.01)}, "scale"),
        ({"sigma_index": 0.02}, "index_fit"),
        ({"sigma_r": 0.05, "sigma_index": 0.01}, "recruitment"),
        ({"log_rinit_bounds": (7, 9)}, "initial_stock"),
        ({"m": 0.1}, "plus_group"),
    ],
)
def test_each_fault_fails_its_check(data, changes, check):
    result = fit(data, **changes)
    assert check in failed(result) and f"sra_{check}" in codes(result.warnings)


def test_fish_that_growth_cannot_produce_fail_the_fit(data):
    stray = pd.DataFrame({"year": [2005], "length": [150], "count": [1.0]})
    result = fit(data, catch=pd.concat([arguments(data)["catch"], stray]))
    assert (result.status, result.depletion, len(result.annual)) == ("failed", None, 0)
    assert "length 150" in result.reason


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("catch", lambda table: table[table["year"] != 2010], "gap after 2009"),
        ("catch", lambda table: table[table["year"] < 2003], "at least 3 years"),
        ("catch", lambda table: table[:0], "nor all zero"),
        ("catch", lambda table: table.assign(count=-table["count"]), "negative"),
        ("catch", lambda table: table.assign(count="many"), "finite number"),
        ("catch", lambda table: table.assign(year=table["year"] + 0.5), "whole"),
        ("catch", lambda table: table.assign(length=table["length"] ** 1.1), "equal bins"),
        ("catch", lambda table: table.drop(columns="count"), "year, length, count"),
        ("index", lambda table: table.assign(index=0), "above 0"),
        ("index", lambda table: table.assign(year=table["year"] + 28), "at least 3 of"),
        ("index", lambda table: pd.concat([table, table]), "twice"),
        ("at_age", lambda table: table[1:], "each age from 1"),
        ("at_age", lambda table: table.assign(fecundity=0), "fecundity"),
        ("m", lambda _: None, "m must be above 0"),
        ("linf", lambda _: math.nan, "linf must be above 0"),
        ("t0", lambda _: 1, "t0 must be below 1"),
        ("variant", lambda _: "author", "variant"),
        ("log_q_prior", lambda _: (0, 0), "standard deviation"),
        ("log_q_prior", lambda _: 1, "two numbers"),
        ("log_r0_bounds", lambda _: (5, 3), "lower bound first"),
        ("log_r0_bounds", lambda _: (10, 1e6), "log scale"),
        ("log_kappa_bounds", lambda _: (-1, 3), "cannot persist"),
        ("edges", lambda _: [20, 30, 40], "outside edges"),
        ("starts", lambda _: 0, "starts"),
    ],
)
def test_invalid_arguments_are_refused(data, name, change, message):
    with pytest.raises(ValueError, match=message):
        fit(data, **{name: change(arguments(data).get(name))})
