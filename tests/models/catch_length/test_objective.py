from dataclasses import replace

import numpy as np
import pytest

from meanlength.models.catch_length import build_problem, fit_problem
from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.population import SINGLES, WIDTH, Population
from meanlength.models.catch_length.search import find_mode, start
from meanlength.simulation.fished_stock import SPECIES
from support.fished_stocks import HISTORY, fished, fit_to

TWO_SEXES = replace(SPECIES["cod"], male={"linf": 80, "k": 0.25, "t0": -0.2, "m": 0.3})


def problem_of(stock, **options):
    life = stock.species.life_history()
    return build_problem(stock.lengths, stock.catch, stock.index, **life | options)


@pytest.mark.parametrize(
    ("species", "options"),
    [
        ("anchovy", {"catch_measure": "number", "index_measure": "weight"}),
        ("rockfish", {"selectivity_changes": [1985]}),
        (TWO_SEXES, {}),
    ],
)
def test_the_gradient_is_that_of_differences(species, options):
    stock = fished(species, HISTORY[::4])
    stock = replace(stock, lengths=stock.lengths.query("year not in (1980, 1984)"))
    objective = Objective(Population(problem_of(stock, **options)))
    x = start(objective) + np.random.default_rng(1).normal(0, 0.05, objective.population.size)
    steps = 1e-6 * np.eye(len(x))
    differences = [(objective(x + step)[0] - objective(x - step)[0]) / 2e-6 for step in steps]
    assert objective(x)[1] == pytest.approx(differences, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("species", [*SPECIES, TWO_SEXES], ids=[*SPECIES, "two sexes"])
def test_spr_at_the_true_f_is_that_of_the_operating_model(species):
    """The two share no code, and have other time steps, length grids and oldest ages."""
    stock = fished(species, [0.1, 0.3, 0.7])
    population = Population(problem_of(stock))
    x = Objective(population).centre.copy()
    x[WIDTH] = np.log(0.1 / np.log(19))
    x[population.sl50] = np.log(stock.species.sl50 / stock.species.linf)
    x[population.f][-3:] = np.log(stock.truth["f"])
    spr = 1 / (1 + np.exp(-population.logit_spr(x)[-3:]))
    assert spr == pytest.approx([0.1, 0.3, 0.7], abs=0.015)


def test_no_other_start_finds_a_better_mode(monkeypatch):
    objective = Objective(Population(problem_of(fished())))
    best = find_mode(objective, covariance=False)
    for seed in range(3):
        moved = start(objective)
        moved[SINGLES:] += np.random.default_rng(seed).normal(0, 0.2, len(moved) - SINGLES)
        monkeypatch.setattr("meanlength.models.catch_length.search.start", lambda _, x=moved: x)
        assert find_mode(objective, covariance=False).value > best.value - 1e-3


@pytest.mark.parametrize("name", ["linf", "k", "m"])
def test_the_sensitivity_to_the_life_history_is_that_of_a_refit(name):
    stock = fished()
    given, slope = getattr(stock.species, name), getattr(fit_to(stock), f"spr_by_{name}")[-1]
    low, high = (fit_to(stock, **{name: given * np.exp(step)}).spr[-1] for step in (-0.03, 0.03))
    refitted = (np.log(high / (1 - high)) - np.log(low / (1 - low))) / 0.06
    assert slope == pytest.approx(refitted, abs=0.25)


def test_a_search_that_does_not_end_gives_no_numbers(monkeypatch):
    for name, value in (("_FIRST_STEPS", 2), ("_RESTARTS", 0)):
        monkeypatch.setattr(f"meanlength.models.catch_length.search.{name}", value)
    fit = fit_problem(problem_of(fished()))
    assert (fit.status, fit.converged, fit.spr) == ("failed", False, ())
    assert "did not converge" in fit.reason
