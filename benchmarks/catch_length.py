"""The cost of the catch-and-length model, beside scipy's own search of the same objective."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import minimize

from commands import cost, row
from meanlength.diagnostics.retrospective import retrospective
from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.models.catch_length import build_problem
from meanlength.models.catch_length.fleets import together
from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.search import start
from meanlength.pipeline.runner import prepare_process
from meanlength.series.fit_data import FitData
from meanlength.series.lc import choose_lc
from meanlength.simulation.fished_stock import (
    SPECIES,
    Conditions,
    FishedStock,
    Gear,
    simulate_fished_stock,
)
from meanlength.status.case import Case

FIVE_MORE = [Gear(sl50_factor=0.6 + 0.12 * n, dome=8 - n) for n in range(5)]


def _stocks(years: int, gears: list[Gear]) -> list[FishedStock]:
    spr = np.interp(np.linspace(0, 1, years), [0, 0.6, 1], [0.95, 0.2, 0.4])
    rng, conditions = np.random.default_rng(1), Conditions(gears=gears)
    return [simulate_fished_stock(species, spr, rng, conditions) for species in SPECIES.values()]


def _seconds(work: Callable[[FishedStock], object], stocks: list[FishedStock]) -> str:
    seconds = []
    for stock in stocks:
        begun = time.process_time()
        work(stock)
        seconds.append(time.process_time() - begun)
    return f"{statistics.median(seconds):.2f} s, at most {max(seconds):.2f} s"


def _plain_search(stock: FishedStock) -> object:
    """With the exact gradient, but unscaled, and without standard errors or lone fits."""
    tables = (stock.lengths, stock.catch, stock.index)
    if stock.fleet_lengths is not None:
        tables = (stock.fleet_lengths, stock.fleet_catches, stock.indices)
    problem = build_problem(*tables, by="fleet", **stock.species.life_history())
    objective = Objective(problem, together(problem))
    with np.errstate(all="ignore"):
        return minimize(
            lambda x: objective(x)[:2], start(objective), jac=True, method="L-BFGS-B", tol=1e-10
        )


def _work(simulated: FishedStock, diagnostics: bool = False) -> None:
    stock = simulated.stock_data()
    choice = choose_lc(stock)
    data = FitData.of(stock, choice.lc)
    fits = ESTIMATOR.candidates(data)
    assert fits[0].status == "ok"
    if diagnostics:
        retrospective(Case(data, choice, {ESTIMATOR.name: fits}))
        list(ESTIMATOR.alternatives(fits, data))


def rows() -> list[dict[str, str]]:
    prepare_process()  # as a job does
    found = []
    for name, stocks, targets in (
        ("one fleet, 60 simulated years", _stocks(60, []), ("0.5 s", "5 s")),
        ("six fleets and indices, 80 simulated years", _stocks(80, FIVE_MORE), ("1.5 s", "10 s")),
    ):
        _work(stocks[0])  # loads the equations
        work = f"catch-and-length, {name}, with standard errors; five species"
        found.append(
            row(work, _seconds(_work, stocks), targets[0], _seconds(_plain_search, stocks))
        )
        with_diagnostics = _seconds(partial(_work, diagnostics=True), stocks)
        found.append(
            row("the same, with its peels and other choices", with_diagnostics, targets[1])
        )
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = (cost(sys.executable, __file__, NUMBA_CACHE_DIR=cache) for _ in range(2))
    costs = [f"{run.seconds:.1f} s, {run.megabytes:.0f} MB" for run in (warm, cold)]
    work = "a new process that simulates such a cod and does all that; the baseline compiles too"
    return [*found, row(work, costs[0], "1 GB", costs[1])]


if __name__ == "__main__":
    prepare_process()
    _work(_stocks(80, FIVE_MORE)[2], diagnostics=True)
