"""The CPU time of the catch-and-length model, beside scipy's own search of the same objective."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import minimize

from commands import row
from meanlength.diagnostics.retrospective import retrospective
from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.models.catch_length import CatchLengthProblem, build_problem, fit_problem
from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.population import Population
from meanlength.models.catch_length.search import start
from meanlength.series.fit_data import FitData
from meanlength.series.lc import choose_lc
from meanlength.simulation.fished_stock import SPECIES, FishedStock, simulate_fished_stock
from meanlength.status.case import Case

SPR = np.interp(range(60), [0, 35, 59], [0.95, 0.2, 0.4])


def _seconds(calls: list[Callable[[], object]]) -> str:
    seconds = []
    for call in calls:
        begun = time.process_time()
        call()
        seconds.append(time.process_time() - begun)
    return f"{statistics.median(seconds):.2f} s, at most {max(seconds):.2f} s"


def _plain_search(problem: CatchLengthProblem) -> object:
    """With the exact gradient, but unscaled and without standard errors."""
    objective = Objective(Population(problem))
    with np.errstate(all="ignore"):
        return minimize(objective, start(objective), jac=True, method="L-BFGS-B", tol=1e-10)


def _all_work(simulated: FishedStock) -> object:
    stock = simulated.stock_data()
    choice = choose_lc(stock)
    data = FitData.of(stock, choice.lc)
    fits = ESTIMATOR.candidates(data)
    peels = retrospective(Case(data, choice, {ESTIMATOR.name: fits}))
    return peels, ESTIMATOR.intervals(fits[0], data), list(ESTIMATOR.alternatives(fits, data))


def rows() -> list[dict[str, str]]:
    rng = np.random.default_rng(1)
    stocks = [simulate_fished_stock(species, SPR, rng) for species in SPECIES.values()]
    problems = [
        build_problem(one.lengths, one.catch, one.index, **one.species.life_history())
        for one in stocks
    ]
    fit_problem(problems[0])  # loads the kernels
    return [
        row(
            "catch-and-length, 60 simulated years, with standard errors; five species",
            _seconds([partial(fit_problem, problem) for problem in problems]),
            "0.5 s",
            _seconds([partial(_plain_search, problem) for problem in problems]),
        ),
        row(
            "the same, with its five peels and three other choices",
            _seconds([partial(_all_work, one) for one in stocks]),
            "5 s",
        ),
    ]
