"""Simulated complexes, and a slow joint likelihood and search that share no code with the fit."""

import itertools

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from meanlength.models.multispecies import ComplexProblem
from meanlength.models.stanzas import StanzaProblem
from support.core_steps import run_step
from support.stanzas import FIRST_YEAR, simulate

LIVES = {
    "a": {"linf": 80.0, "k": 0.2, "lc": 30.0, "m": 0.2},
    "b": {"linf": 500.0, "k": 0.3, "lc": 220.0, "m": 0.3},
    "c": {"linf": 24.0, "k": 0.15, "lc": 8.0, "m": 0.15},
}


def arguments(lives):
    """The life histories as fit_multispecies takes them."""
    return {key: {name: life[key] for name, life in lives.items()} for key in LIVES["a"]}


def problem_of(series, lives, spacing=3):
    return ComplexProblem(
        {
            name: StanzaProblem.from_series(table, model="ml", min_spacing=spacing, **lives[name])
            for name, table in series.items()
        }
    )


def simulate_complex(seed, f, times, years=30, noise=0.1, lives=LIVES):
    """`f` holds each stock's F by stanza. Sigma is `noise` times Linf."""
    rng, series = np.random.default_rng(seed), {}
    for (name, life), rates in zip(lives.items(), f, strict=False):
        growth = {key: life[key] for key in ("linf", "k", "lc")}
        z = life["m"] + np.asarray(rates)
        table = simulate(rng, z, times, years, sigma=noise * life["linf"], growth=growth)
        series[name] = table.drop(columns="index")
    return series


def awkward_complex(seed, years):
    """Stocks that may disagree, be unfished, have gaps, and cover different years."""
    rng = np.random.default_rng(seed)
    series, lives, common = {}, {}, np.sort(rng.uniform(0, years - 2, rng.integers(1, 3)))
    for name in "abc"[: rng.integers(2, 4)]:
        linf, k = rng.uniform(40, 900), rng.uniform(0.1, 0.5)
        life = {"linf": linf, "k": k, "lc": linf * rng.uniform(0.25, 0.6), "m": 1.5 * k}
        times = common if rng.random() < 0.7 else np.sort(rng.uniform(0, years - 2, 2))
        f = k * np.exp(rng.uniform(-2.5, 1.7, len(times) + 1))
        draw = (rng.integers(1 << 30), [f], times, years, rng.uniform(0.03, 0.3), {name: life})
        table = simulate_complex(*draw)[name].drop(index=rng.integers(1, years - 1))
        first, spare = rng.integers(0, 3, 2) * (name != "a")
        series[name], lives[name] = table.iloc[first : len(table) - spare], life
    return series, lives


def fit_workspace(workspace, name):
    for folder in sorted((workspace / "stocks").iterdir()):
        for rule in ("extract", "series"):
            run_step(workspace, rule, folder.name)
    run_step(workspace, "complex_fit", name)


def plain_nll(table, life, z, times):
    """For each row of z and of times, which are in years since FIRST_YEAR."""
    elapsed = np.maximum(table["year"][:, None] - FIRST_YEAR - times[:, None], 0)[..., ::-1]
    spans = np.diff(elapsed, prepend=0, append=1e9, axis=2)

    def total(extra):
        rates = z[:, None, ::-1] + extra
        exposure = rates * spans
        exposure[..., -1] = 0
        alive = np.exp(exposure - exposure.cumsum(axis=2))
        return (alive * -np.expm1(-rates * spans) / rates).sum(axis=2)

    mean = life["linf"] - (life["linf"] - life["lc"]) * total(life["k"]) / total(0)
    squares = (table["mean_length"] - mean) ** 2
    variances = (table["n"] * squares).mean(axis=1, keepdims=True) / table["n"]
    return 0.5 * (np.log(2 * np.pi * variances) + squares / variances).sum(axis=1)


class SlowModel:
    """Parameters: log F (all, or each stock's first), log deltas, log epsilons, change times."""

    def __init__(self, series, lives, model, changes):
        self.tables = [{key: table[key].to_numpy() for key in table} for table in series.values()]
        self.lives, self.model, self.changes = [lives[name] for name in series], model, changes
        self.m, count = np.array([life["m"] for life in self.lives]), len(series)
        self.size = {"msm1": count * (changes + 1), "msm2": 2 * count + changes - 1}.get(
            model, count + changes
        )
        self.years = pd.concat(series.values())["year"].max() - FIRST_YEAR + 1

    def log_f(self, x):
        count = len(self.m)
        if self.model == "msm1":
            return x[:, : self.size].reshape(len(x), count, -1)
        effects = np.zeros((len(x), count))
        if self.model == "msm2":
            effects[:, 1:] = x[:, count + self.changes : self.size]
        stanzas = [x[:, :count]]
        for change in range(self.changes):
            stanzas.append(stanzas[-1] + x[:, [count + change]] + effects)
        return np.stack(stanzas, axis=2)

    def nll(self, x):
        z = self.m[:, None] + np.exp(self.log_f(x).clip(max=5))
        stocks = zip(self.tables, self.lives, z.swapaxes(0, 1), strict=True)
        return sum(plain_nll(*stock, x[:, self.size :]) for stock in stocks)

    def room(self, x):
        below_five = np.log(5 - self.m)[:, None] - self.log_f(x)
        return np.column_stack([below_five.reshape(len(x), -1), np.diff(x[:, self.size :]) - 3])

    def minimum(self, start, cell, held=None):
        """By SLSQP within one cell. `held` is a function of the points that must be zero."""
        nudges = 1e-6 * np.eye(len(start))

        def with_slope(function):
            def slope(x):
                values = function(np.concatenate([x + nudges, x - nudges]))
                return (values[: len(x)] - values[len(x) :]).T / 2e-6

            return {"fun": lambda x: function(x[None])[0], "jac": slope}

        limits = [{"type": "ineq", **with_slope(self.room)}]
        limits += [{"type": "eq", **with_slope(held)}] if held else []
        found = minimize(
            x0=start,
            **with_slope(self.nll),
            method="SLSQP",
            bounds=[(-16, 16)] * self.size + [(year, year + 1) for year in cell],
            constraints=limits,
            options={"ftol": 1e-8},
        )
        feasible = self.room(found.x[None]).min() > -1e-7
        on_target = held is None or abs(held(found.x[None])[0]) < 1e-6
        return found.fun if feasible and on_target else np.inf

    def search(self, starts=2, held=None):
        """The least nll from random starts in every cell."""
        rng, best = np.random.default_rng(0), np.inf
        for cell in itertools.combinations(range(self.years - 2), self.changes):
            for attempt in range(starts if (np.diff(cell) >= 3).all() else 0):
                rates = rng.normal(-0.5, 0.8 * bool(attempt), self.size)
                start = np.r_[rates, np.add(cell, rng.random())]
                best = min(best, self.minimum(start, cell, held))
        return best
