"""Simulated series for ML and MLCR, and a slow model and search that share no code with them."""

import itertools

import numpy as np
import pandas as pd
from scipy.integrate import quad
from scipy.optimize import minimize

GROWTH = {"linf": 80.0, "k": 0.2, "lc": 30.0}
FIRST_YEAR = 1980


def integrated(z, times, t, *, linf, k, lc, power):
    """The sum of (length / Linf) ** power over the fish alive at time t, by quadrature."""
    edges = [-np.inf, *times, np.inf]

    def at_age(age):
        spans = (max(min(b, t) - max(a, t - age), 0) for a, b in itertools.pairwise(edges))
        survival = np.exp(-sum(rate * span for rate, span in zip(z, spans, strict=True)))
        return survival * (1 - (1 - lc / linf) * np.exp(-k * age)) ** power

    breaks = [*sorted({0, 0.1, 1, 10, *(t - d for d in times if d < t)}), np.inf]
    pieces = itertools.pairwise(breaks)
    return sum(quad(at_age, a, b, epsabs=0, epsrel=1e-12, limit=200)[0] for a, b in pieces)


def closed_form(z, times, years, *, linf, k, lc):
    """Mean length and numbers, as sums over the stanzas in which the fish recruited."""
    t = np.arange(years)[:, None]
    elapsed = np.maximum(t - np.asarray(times, float), 0)[:, ::-1]
    spans = np.diff(elapsed, prepend=0, append=np.inf, axis=1)

    def total(extra):
        rates = np.asarray(z)[::-1] + extra
        exposure = np.cumsum(rates[:-1] * spans[:, :-1], axis=1)
        alive = np.exp(-np.column_stack([np.zeros(years), exposure]))
        return (alive * -np.expm1(-rates * spans) / rates).sum(axis=1)

    numbers = total(0)
    return linf - (linf - lc) * total(k) / numbers, numbers


def simulate(rng, z, times, years=30, *, sigma=10.0, sigma_index=0.15, growth=GROWTH):
    """A series drawn from the model itself, with a lognormal index by number and q = 1."""
    length, numbers = closed_form(z, times, years, **growth)
    n = rng.integers(20, 200, years)
    return pd.DataFrame(
        {
            "year": FIRST_YEAR + np.arange(years),
            "mean_length": length + rng.normal(0, sigma / np.sqrt(n)),
            "n": n,
            "index": numbers * rng.lognormal(0, sigma_index, years),
        }
    )


def awkward_series(seed, years=None):
    """A random stock with gaps, and an index that may contradict its lengths. Also its growth."""
    rng = np.random.default_rng(seed)
    years = years or int(rng.integers(12, 41))
    linf = rng.uniform(40, 150)
    growth = {"linf": linf, "k": rng.uniform(0.08, 0.6), "lc": linf * rng.uniform(0.25, 0.7)}

    def draw():
        changes = rng.integers(0, 4)
        z = growth["k"] * np.exp(rng.uniform(-0.3, 1.7, changes + 1))
        noise = {"sigma": linf * rng.uniform(0.03, 0.4), "sigma_index": rng.uniform(0.03, 0.5)}
        times = np.sort(rng.uniform(0, years - 2, changes))
        return simulate(rng, z, times, years, growth=growth, **noise)

    series = draw()
    if rng.random() < 0.3:
        series["index"] = draw()["index"]
    series.loc[1 + np.flatnonzero(rng.random(years - 2) < 0.12), "mean_length"] = np.nan
    series.loc[: rng.integers(0, years // 3), "index"] = np.nan
    return series, growth


def plain_nll(series, z, times, *, model, growth):
    length, numbers = closed_form(z, times, len(series["n"]), **growth)
    residuals = np.asarray(series["mean_length"]) - length
    seen = ~np.isnan(residuals)
    nll = _normal_nll(residuals[seen], np.asarray(series["n"])[seen])
    if model == "mlcr":
        logs = np.log(np.asarray(series["index"]) / numbers)
        logs = logs[~np.isnan(logs)]
        nll += _normal_nll(logs - logs.mean(), np.ones(len(logs)))
    return nll


def _normal_nll(residuals, precision):
    variances = np.mean(precision * residuals**2) / precision
    return 0.5 * np.sum(np.log(2 * np.pi * variances) + residuals**2 / variances)


def slow_search(series, changes, *, model, growth, spacing=3):
    """The best nll that SLSQP finds when it is started in every cell of change years."""
    columns = {name: series[name].to_numpy(float) for name in series}

    def nll(x):
        z, times = np.exp(x[: changes + 1]), x[changes + 1 :]
        return plain_nll(columns, z, times, model=model, growth=growth)

    apart = {"type": "ineq", "fun": lambda x: np.diff(x[changes + 1 :]) - spacing}
    best = np.inf
    for cell in itertools.combinations_with_replacement(range(len(series) - 2), changes):
        if (np.diff(cell) + 1 <= spacing).any():
            continue
        found = minimize(
            nll,
            [np.log(2 * growth["k"])] * (changes + 1) + [year + 0.5 for year in cell],
            method="SLSQP",
            bounds=[np.log([0.01, 5])] * (changes + 1) + [(year, year + 1) for year in cell],
            constraints=[apart] if changes > 1 else [],
            options={"ftol": 1e-9},
        )
        if (apart["fun"](found.x) > -1e-7).all():
            best = min(best, found.fun)
    return best
