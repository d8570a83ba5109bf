from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit, logit

from meanlength.models.catch_length import build_problem, fit_problem
from meanlength.models.catch_length.fleets import together
from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.search import find_mode, start
from meanlength.models.catch_length.shapes import SIZES
from meanlength.simulation.fished_stock import SPECIES
from support.fished_stocks import HISTORY, SMALL_AND_DOMED, fished, fit_to

TWO_SEXES = replace(SPECIES["cod"], male={"linf": 80, "k": 0.25, "t0": -0.2, "m": 0.3})


def problem_of(stock, **options):
    tables = (stock.lengths, stock.catch, stock.index)
    if stock.fleet_lengths is not None:
        tables = (stock.fleet_lengths, stock.fleet_catches, stock.indices)
    return build_problem(*tables, by="fleet", **stock.species.life_history() | options)


def objective_of(stock, **options):
    problem = problem_of(stock, **options)
    return Objective(problem, together(problem))


@pytest.mark.parametrize(
    ("species", "gears", "options"),
    [
        ("anchovy", [], {"catch_measure": "number", "index_measure": "weight"}),
        ("rockfish", [], {"selectivity_changes": [1985], "start": "unfished"}),
        (TWO_SEXES, [SMALL_AND_DOMED], {}),
    ],
)
def test_the_gradient_is_that_of_differences(species, gears, options):
    stock = fished(species, HISTORY[::4], gears=gears)
    stock = replace(stock, lengths=stock.lengths.query("year not in (1980, 1984)"))
    objective = objective_of(stock, **options)
    x = start(objective) + np.random.default_rng(1).normal(0, 0.05, objective.size)
    steps = 1e-6 * np.eye(len(x))
    differences = [(objective(x + step)[0] - objective(x - step)[0]) / 2e-6 for step in steps]
    assert objective(x)[1] == pytest.approx(differences, rel=1e-5, abs=1e-5)


def at_the_truth(stock, f, **options):
    objective = objective_of(stock, **options)
    x = objective.centre.copy()
    x[objective.shapes[0]] = np.log(0.1 / np.log(19))
    x[objective.sl50s[0]] = np.log(stock.species.sl50 / stock.species.linf)
    x[objective.f] = np.log(np.pad(f, (len(objective.f) - len(f), 0), mode="edge"))
    return objective, x


@pytest.mark.parametrize("species", [*SPECIES, TWO_SEXES], ids=[*SPECIES, "two sexes"])
def test_spr_at_the_true_f_is_that_of_the_operating_model(species):
    """The two share no code, and have other time steps, length grids and oldest ages."""
    stock = fished(species, [0.1, 0.3, 0.7])
    objective, x = at_the_truth(stock, stock.truth["f"])
    assert expit(objective.outputs(x).logit_spr[-3:]) == pytest.approx([0.1, 0.3, 0.7], abs=0.015)


@pytest.mark.parametrize("species", ["anchovy", "cod", "rockfish"])
def test_a_stock_at_equilibrium_stays_there(species):
    """Beverton and Holt's depletion is (4h SPR + h - 1) / (5h - 1). This follows every cohort."""
    stock = fished(species, [0.4] * 30)
    objective, x = at_the_truth(stock, stock.truth["f"], steepness=0.7)
    x[objective.recruits] = objective.outputs(x).log_recruits[0]
    found = objective.outputs(x)
    depletion = np.exp(found.log_depletion)
    assert depletion == pytest.approx(depletion[0], rel=1e-9)
    spr = depletion[0] / np.exp(found.log_recruits[0])
    assert depletion[0] == pytest.approx((2.8 * spr - 0.3) / 2.5, rel=1e-6)
    assert spr == pytest.approx(0.4, abs=0.05)


def test_padding_changes_nothing(monkeypatch):
    stock = fished()
    small = objective_of(stock)
    monkeypatch.setattr("meanlength.models.catch_length.shapes.SIZES", SIZES[2:])
    large, x = objective_of(stock), start(small)
    assert large.given.catch_shares.shape != small.given.catch_shares.shape
    assert large(x)[0] == pytest.approx(small(x)[0], rel=1e-12)
    assert large(x)[1] == pytest.approx(small(x)[1], abs=1e-8)


def test_no_other_start_finds_a_better_mode(monkeypatch):
    objective = objective_of(fished())
    best = find_mode(objective)
    for seed in range(3):
        moved, yearly = start(objective), np.r_[objective.f, objective.recruits, objective.sl50s[0]]
        moved[yearly] += np.random.default_rng(seed).normal(0, 0.2, len(yearly))
        monkeypatch.setattr("meanlength.models.catch_length.search.start", lambda _, x=moved: x)
        assert find_mode(objective).value > best.value - 1e-3


@pytest.mark.parametrize("name", ["linf", "k", "m"])
def test_the_sensitivity_to_the_life_history_is_that_of_a_refit(name):
    stock = fished()
    given, fit = getattr(stock.species, name), fit_to(stock)
    low, high = (fit_to(stock, **{name: given * np.exp(step)}) for step in (-0.03, 0.03))
    for of, scale in (("spr", logit), ("depletion", np.log)):
        refitted = (scale(getattr(high, of)[-1]) - scale(getattr(low, of)[-1])) / 0.06
        assert getattr(fit, f"{of}_by_{name}")[-1] == pytest.approx(refitted, abs=0.25)


def test_a_search_that_does_not_end_gives_no_numbers(monkeypatch):
    for name, value in (("_FIRST_STEPS", 2), ("_RESTARTS", 0)):
        monkeypatch.setattr(f"meanlength.models.catch_length.search.{name}", value)
    fit = fit_problem(problem_of(fished()))
    assert (fit.status, fit.converged, fit.spr) == ("failed", False, ())
    assert "did not converge" in fit.reason
