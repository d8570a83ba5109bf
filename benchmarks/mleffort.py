"""MLeffort's global search, beside one local search of a plain numpy likelihood."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from meanlength.models.mleffort import fit_mleffort

YEARS, AGES, SEASONS = 30, 15, 12
LINF, K, LC, M = 100.0, 0.2, 40.0, 0.25
EFFORT = 2 + 1.5 * np.sin(np.arange(YEARS) / 3)


def _mean_lengths(q: float, m: float) -> np.ndarray:
    since = np.arange(AGES * SEASONS) / SEASONS
    lengths = LINF - (LINF - LC) * np.exp(-K * since)
    alive = np.exp(-(q * EFFORT[0] + m) * since)
    means = []
    for effort in EFFORT:
        means.append(alive @ lengths / alive.sum())
        for _ in range(SEASONS):
            alive = np.append(1, alive[:-1] * np.exp(-(q * effort + m) / SEASONS))
    return np.array(means)


def _plain_fit(observed: np.ndarray, estimate_m: bool) -> None:
    def objective(x: np.ndarray) -> float:
        predicted = _mean_lengths(np.exp(x[0]), np.exp(x[1]) if estimate_m else M)
        return YEARS / 2 * np.log(np.sum((observed - predicted) ** 2))

    minimize(objective, np.log([0.1, 0.2][: 1 + estimate_m]))


def _cpu_time(work: Callable[[], object]) -> str:
    work()
    start = time.process_time()
    for _ in range(10):
        work()
    return f"{100 * (time.process_time() - start):.1f} ms"


def rows() -> list[dict[str, str]]:
    observed = _mean_lengths(0.2, M) + np.random.default_rng(1).normal(0, 0.8, YEARS)
    series = pd.DataFrame(
        {"year": range(YEARS), "mean_length": observed, "n": 100, "effort": EFFORT}
    )
    fit = partial(fit_mleffort, series, linf=LINF, k=K, lc=LC, m=M, ages=AGES, seasons=SEASONS)
    return [
        {
            "work": f"MLeffort, {YEARS} simulated years, {SEASONS} seasons, M {label}",
            "measured": _cpu_time(partial(fit, estimate_m=estimate_m)),
            "baseline": f"{_cpu_time(partial(_plain_fit, observed, estimate_m))} (numpy and BFGS)",
            "target": "none",
        }
        for label, estimate_m in (("fixed", False), ("estimated", True))
    ]


if __name__ == "__main__":
    print(pd.DataFrame(rows()).to_string(index=False))
