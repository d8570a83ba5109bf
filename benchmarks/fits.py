"""ML and MLCR through the public functions, beside scipy started from a grid of change years.

`python benchmarks/fits.py N` instead counts the optima that the search misses in N awkward series.
"""

import itertools
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from meanlength import fit_ml, fit_mlcr

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from meanlength.models.stanzas import StanzaProblem, fit_problem
from support.stanza_restarts import best_of_random_starts
from support.stanzas import GROWTH, awkward_series, plain_nll, simulate

FITS = {"ml": fit_ml, "mlcr": fit_mlcr}
GOOSEFISH = {"linf": 126.0, "k": 0.108, "lc": 30.0}
TARGETS = {1: "0.5 ms", 2: "5 ms"}
SERIES = 21
GRID_STEP = 4


def _median_ms(work: Callable[[], object], repeats: int) -> float:
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return 1000 * float(np.median(times))


def _baseline(series: pd.DataFrame, model: str, growth: dict[str, float], changes: int) -> str:
    columns = {name: series[name].to_numpy(float) for name in series}
    first, latest = changes + 1, len(series) - 2

    def nll(x: np.ndarray) -> float:
        return plain_nll(columns, np.exp(x[:first]), np.sort(x[first:]), model=model, growth=growth)

    start, best = time.perf_counter(), np.inf
    for times in itertools.combinations(np.arange(2.5, latest, GRID_STEP), changes):
        found = minimize(
            nll,
            [np.log(2 * growth["k"])] * first + list(times),
            method="SLSQP",
            bounds=[np.log([0.01, 5])] * first + [(0, latest)] * changes,
            constraints={"type": "ineq", "fun": lambda x: np.diff(x[first:]) - 3}
            if changes > 1
            else (),
        )
        best = min(best, found.fun) if found.success else best
    taken = 1000 * (time.perf_counter() - start)
    gap = best - FITS[model](series, changes=changes, **growth).nll
    return f"{taken:,.0f} ms (scipy from every {GRID_STEP}th year; nll higher by {gap:z.3f})"


def _goosefish() -> tuple[str, pd.DataFrame]:
    if folder := os.environ.get("MEANLENGTH_DATA"):
        return "goosefish", pd.read_csv(Path(folder, "stocks/goosefish/lengths.csv"))
    rng = np.random.default_rng(0)
    series = simulate(rng, [0.14, 0.31, 0.55], [15.3, 24.8], 40, sigma=25, growth=GOOSEFISH)
    return "40 simulated years like goosefish's", series


def rows() -> list[dict[str, str]]:
    """Each 30-year figure is the median over a set of simulated series."""
    stocks = [simulate(np.random.default_rng(s), [0.4, 0.7], [12.3]) for s in range(SERIES)]
    found = []
    for changes, (model, fit) in itertools.product(TARGETS, FITS.items()):
        times = [_median_ms(partial(fit, s, changes=changes, **GROWTH), 15) for s in stocks]
        label = "one change" if changes == 1 else "two changes"
        found.append(
            {
                "work": f"{model.upper()}, 30 simulated years, {label}",
                "measured": f"{np.median(times):.2f} ms",
                "baseline": _baseline(stocks[0], model, GROWTH, changes),
                "target": TARGETS[changes],
            }
        )
    name, series = _goosefish()
    found.append(
        {
            "work": f"ML, {name}, three changes",
            "measured": f"{_median_ms(partial(fit_ml, series, changes=3, **GOOSEFISH), 7):.0f} ms",
            "baseline": _baseline(series, "ml", GOOSEFISH, 3),
            "target": "200 ms",
        }
    )
    return found


def missed_optima(count: int) -> pd.DataFrame:
    """Fits whose nll is over 0.001 above the best of random starts in every cell."""
    gaps = []
    for seed, model in itertools.product(range(10_000, 10_000 + count), FITS):
        series, growth = awkward_series(seed)
        error = "lognormal" if seed % 4 else "normal"
        problem = StanzaProblem.from_series(series, model=model, index_error=error, **growth)
        for changes, rounds in ((1, 10), (2, 2)):
            if (nll := fit_problem(problem, changes).nll) is not None:
                gaps.append((model, changes, nll - best_of_random_starts(problem, changes, rounds)))
    table = pd.DataFrame(gaps, columns=["model", "changes", "gap"]).groupby(["model", "changes"])
    return table["gap"].agg(fits="count", missed=lambda gap: (gap > 0.001).sum(), worst="max")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(missed_optima(int(sys.argv[1])))
    else:
        print(pd.DataFrame(rows()).to_string(index=False))
