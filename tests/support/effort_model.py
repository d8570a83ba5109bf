"""MLeffort written a second way: the supplement's numbers at age, stepped forward in time."""

import numpy as np
import pandas as pd

GROWTH = {"linf": 100.0, "k": 0.2, "lc": 40.0}
EFFORT = 2 + 1.5 * np.sin(np.arange(25) / 3)


def forward_lengths(q, m, effort, *, initial=None, ages=15, seasons=1, timing=0.0, t0=-0.5):
    linf, k, lc = GROWTH.values()
    since = np.arange(ages * seasons) / seasons
    alive = np.exp(-(q * (effort[0] if initial is None else initial) + m) * since)
    observed_step, part = divmod(round(timing * seasons, 9), 1)
    age = t0 - np.log(1 - lc / linf) / k + since + part / seasons
    length = linf * (1 - np.exp(-k * (age - t0)))
    means = []
    for value in effort:
        for step in range(seasons + 1):
            if step == observed_step:
                means.append(np.average(length, weights=alive))
            if step < seasons:
                alive = np.append(1, alive[:-1] * np.exp(-(q * value + m) / seasons))
    return np.array(means)


def effort_series(seed=1, *, q=0.2, m=0.25, sigma=8.0, effort=EFFORT, **options):
    random = np.random.default_rng(seed)
    n = random.integers(50, 200, len(effort))
    noise = random.normal(0, 1, len(effort)) * sigma / np.sqrt(n)
    mean_length = forward_lengths(q, m, effort, **options) + noise
    years = 1990 + np.arange(len(effort))
    return pd.DataFrame({"year": years, "mean_length": mean_length, "n": n, "effort": effort})


def plain_nll(series, q, m, sigma=None, **options):
    residual = series.mean_length - forward_lengths(q, m, series.effort.to_numpy(), **options)
    variance = (sigma**2 if sigma else np.mean(series.n * residual**2)) / series.n
    return float(np.sum(np.log(2 * np.pi * variance) + residual**2 / variance) / 2)
