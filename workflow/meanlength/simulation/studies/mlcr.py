"""The simulation study of Huynh et al. (2017): ML and MLCR where recruitment varies."""

import itertools
import math
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from meanlength.models.stanzas import StanzaFit, StanzaProblem, fit_problem
from meanlength.models.stanzas.kernels.layout import Floats

SEED = 2017
SCENARIOS = {"A": (0.4, 0.8), "B": (0.4, 0.6), "C": (0.8, 0.6), "D": (0.8, 0.4)}
SIGMAS_R = (0.0, 0.25, 0.5, 1.0)
YEARS, CHANGE_YEAR = 20, 11  # years count from 1
LINF, K, T0, FIRST_AGE, LAST_AGE = 80.0, 0.15, -1.0, 3, 18
LC = LINF * -math.expm1(-K * (FIRST_AGE - T0))
SIGMA_LENGTH, SIGMA_INDEX = 1.0, 0.25

MODELS = ("ml", "mlcr")
PARAMETERS = ("z1", "z2", "d")
_MONTHS = 12
_CELL = ["scenario", "sigma_r"]
_RUNS = [(data, kind) for data in ("length", "index") for kind in ("true", *MODELS)]
_RUNS.remove(("index", "ml"))


@cache
def _survivors(scenario: str) -> tuple[Floats, Floats, np.ndarray]:
    """By year and monthly age: survivors for each recruit a year, their length, their year class.

    Year class 0 stands for all those from before the first year.
    """
    z1, z2 = SCENARIOS[scenario]
    months = np.arange((LAST_AGE - FIRST_AGE) * _MONTHS + 1)
    years, since = np.arange(1, YEARS + 1)[:, None], months / _MONTHS
    under_z2 = np.clip(years - CHANGE_YEAR, 0, since)
    numbers = np.exp(-z2 * under_z2 - z1 * (since - under_z2)) / _MONTHS
    lengths = LINF * -np.expm1(-K * (FIRST_AGE + since - T0))
    return numbers, lengths, np.maximum((years * _MONTHS - months) // _MONTHS, 0)


def population(scenario: str, recruitment: Floats) -> tuple[Floats, Floats]:
    """Mean length and numbers at the start of each year, from an equilibrium with recruitment 1."""
    per_recruit, lengths, year_class = _survivors(scenario)
    numbers = per_recruit * np.append(1.0, recruitment)[year_class]
    total = numbers.sum(axis=1)
    return (numbers * lengths).sum(axis=1) / total, total


@cache
def _expected(scenario: str) -> tuple[Floats, Floats]:
    return population(scenario, np.ones(YEARS))


def _recruitment(sigma_r: float, deviations: Floats) -> Floats:
    return np.exp(sigma_r * deviations - sigma_r**2 / 2)


def simulate(scenario: str, sigma_r: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The observed mean lengths and index."""
    deviations, length_errors, index_errors = rng.standard_normal((3, YEARS))
    length, numbers = population(scenario, _recruitment(sigma_r, deviations))
    return length + SIGMA_LENGTH * length_errors, numbers + SIGMA_INDEX * index_errors


def longest_run(residuals: Floats | tuple[float, ...]) -> float:
    """The most residuals in a row with one sign, either sign."""
    signs = bytes([value > 0 for value in residuals])
    return max(map(len, signs.split(b"\0") + signs.split(b"\1"))) if signs else math.nan


def _correlation(first: Floats | tuple[float, ...], second: Floats | tuple[float, ...]) -> float:
    if not len(first):
        return math.nan
    x, y = (values - values.sum() / len(values) for values in np.array([first, second]))
    return float((x * y).sum() / math.sqrt((x * x).sum() * (y * y).sum()))


def _estimates(prefix: str, fit: StanzaFit) -> dict[str, float]:
    values = (*fit.z, *fit.change_years) if fit.status == "ok" else (math.nan,) * len(PARAMETERS)
    return {f"{prefix}_{name}": value for name, value in zip(PARAMETERS, values, strict=True)}


def _replicate(scenario: str, sigma_r: float, rng: np.random.Generator) -> dict[str, float]:
    # Imported here, as the jobs that summarise and draw the study have no use for numba.
    from meanlength.models.stanzas.local import polish

    length, index = simulate(scenario, sigma_r, rng)
    ml = StanzaProblem(
        model="ml", first_year=1, mean_length=length, n=np.ones(YEARS), linf=LINF, k=K, lc=LC
    )
    expected_length, expected_index = _expected(scenario)
    residuals: dict[tuple[str, str], Floats | tuple[float, ...]] = {
        ("length", "true"): (length - expected_length).tolist(),
        ("index", "true"): (index - expected_index).tolist(),
    }
    row: dict[str, float] = {}
    for problem in (ml, replace(ml, model="mlcr", index=index, index_error="normal")):
        model, fit = problem.model, fit_problem(problem, 1)
        local = polish(problem, SCENARIOS[scenario], [CHANGE_YEAR])
        row |= _estimates(model, fit) | _estimates(f"{model}_from_truth", local)
        gap = math.nan if fit.nll is None or local.nll is None else local.nll - fit.nll
        row[f"{model}_nll_gap"] = gap
        residuals["length", model] = fit.length_residuals
        residuals["index", model] = fit.index_residuals
    for kind in ("true", "mlcr"):
        row[f"{kind}_correlation"] = _correlation(
            residuals["length", kind], residuals["index", kind]
        )
    return row | {f"{kind}_{data}_run": longest_run(residuals[data, kind]) for data, kind in _RUNS}


def run_replicates(first: int, stop: int) -> pd.DataFrame:
    """One row for each of these replicates of each cell."""
    rows = []
    for cell, (scenario, sigma_r) in enumerate(itertools.product(SCENARIOS, SIGMAS_R)):
        for replicate in range(first, stop):
            results = _replicate(scenario, sigma_r, np.random.default_rng([SEED, cell, replicate]))
            rows.append(
                {"scenario": scenario, "sigma_r": sigma_r, "replicate": replicate} | results
            )
    return pd.DataFrame(rows).round(4)


def summarise(replicates: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Bias and RMSE in percent, residual correlations, longest runs, and the two searches."""
    tables: dict[str, list[dict]] = {"summary": [], "correlations": [], "runs": [], "searches": []}
    for key, cell in replicates.sort_values([*_CELL, "replicate"]).groupby(_CELL):
        label = dict(zip(_CELL, key, strict=True))
        truths = dict(zip(PARAMETERS, (*SCENARIOS[label["scenario"]], CHANGE_YEAR), strict=True))
        for model in MODELS:
            for name, truth in truths.items():
                errors = _errors(cell, model, name, truth)
                tables["summary"].append(label | {"model": model, "parameter": name} | errors)
            tables["searches"].append(label | {"model": model} | _searches(cell, model))
        for kind in ("true", "mlcr"):
            spread = _spread(cell[f"{kind}_correlation"])
            tables["correlations"].append(label | {"residuals": kind} | spread)
        for data, kind in _RUNS:
            spread = _spread(cell[f"{kind}_{data}_run"])
            tables["runs"].append(label | {"data": data, "residuals": kind} | spread)
    return {stem: pd.DataFrame(rows) for stem, rows in tables.items()} | {"example": _example()}


def _example() -> pd.DataFrame:
    """One series without observation error, to show what recruitment does."""
    recruitment = _recruitment(0.5, np.random.default_rng(SEED).standard_normal(YEARS))
    varying = (recruitment, *population("A", recruitment))
    steady = (np.ones(YEARS), *_expected("A"))
    names = ("recruitment", "length", "index")
    return pd.DataFrame(
        {"year": range(1, YEARS + 1)}
        | dict(zip(names, varying, strict=True))
        | {f"expected_{name}": values for name, values in zip(names, steady, strict=True)}
    )


def _errors(cell: pd.DataFrame, model: str, name: str, truth: float) -> dict[str, float]:
    found = {}
    for search in ("", "_from_truth"):
        percent = 100 * (cell[f"{model}{search}_{name}"] / truth - 1)
        found[f"bias{search}"] = percent.mean()
        found[f"rmse{search}"] = math.sqrt((percent**2).mean())
        found[f"median_bias{search}"] = percent.median()
    return found | {"fits": cell[f"{model}_{name}"].count()}


def _searches(cell: pd.DataFrame, model: str) -> dict[str, float]:
    """How often, in percent, the search from the truth ends elsewhere than the global one."""
    gap = cell[f"{model}_nll_gap"]
    return {
        "global_better": 100 * (gap > 0.001).mean(),
        "global_worse": 100 * (gap < -0.001).mean(),
        "change_far_off": 100 * ((cell[f"{model}_d"] - CHANGE_YEAR).abs() > 5).mean(),
    }


def _spread(values: pd.Series) -> dict[str, float]:
    return {"mean": values.mean(), "sd": values.std()}
