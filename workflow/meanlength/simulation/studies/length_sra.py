"""The Length-SRA paper's study: six scenarios, and the test with a wrong Linf.

The printed paper and its authors' program of the same month differ, so the scenarios run under
both. Three more designs each change one thing in one of them, to show what that thing does.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from meanlength.models.intervals import NORMAL_95
from meanlength.models.length_sra import tables, targets
from meanlength.models.length_sra.checks import GRADIENT_LIMIT
from meanlength.models.length_sra.search import Optimum, Surface, best_of, search
from meanlength.models.length_sra.uncertainty import covariance, standard_errors
from meanlength.simulation.length_sra import PROGRAM, SCENARIOS, Population, Simulated, simulate

SEED = 2017
PARAMETERS = ("r0", "rinit", "kappa", "depletion", "yield_target", "u_target", "q")
SHOWN_YEARS = (3, 15, 28)
_STARTS = 10
# The program's. The paper gives none.
_BOUNDS = {"log_r0_bounds": (3, 7), "log_rinit_bounds": (3, 7), "log_kappa_bounds": (1.6, 5)}
_CELL = ["design", "scenario"]
_COLUMNS = [*_CELL, "replicate", "parameter", "year", "length", "truth", "estimate"]
_FLAGS = ("converged", "on_bound", "capped", "covered")


class Cell(NamedTuple):
    design: str
    scenario: str
    fishery: str
    population: Population
    options: dict[str, Any]  # what the estimator is told, besides the true biology
    curve: str | None = None  # what is kept by length


def _cells() -> Iterator[Cell]:
    q_prior = {"log_q_prior": (0.0, 0.2)}
    program = q_prior | {"variant": "authors", "log_kappa_prior": (math.log(10), 0.5)}
    printed = Population(bias_corrected=False)
    designs: dict[str, tuple[Population, dict[str, Any], str | None]] = {
        "program": (PROGRAM, program, "vulnerability"),
        "program_no_q_prior": (PROGRAM, program | {"log_q_prior": None}, None),
        "printed": (printed, {}, None),
        "printed_20_ages": (replace(printed, ages=20), {}, None),
        "printed_q_prior": (printed, q_prior, None),
    }
    for design, details in designs.items():
        for scenario in SCENARIOS:
            yield Cell(design, scenario, scenario, *details)
    large = replace(PROGRAM, linf=68, last_midpoint=78)
    for scenario, factor in (("minus10", 0.9), ("correct", 1.0), ("plus10", 1.1)):
        told = program | {"linf": factor * large.linf}
        yield Cell("linf", scenario, "CC", large, told, "exploitation")


def _covers(surface: Surface, best: Optimum, depletion: float) -> float:
    """Whether the last year's 95% interval holds the true depletion; nan without an interval."""

    def log_depletion(x: np.ndarray) -> np.ndarray:
        unfished = math.exp(x[0]) * surface.model.unfished_spawning
        return np.log(surface.state(x).spawning[-1:] / unfished)

    se = standard_errors(log_depletion, best.x, covariance(surface, best.x))[0]
    miss = abs(log_depletion(best.x)[0] - math.log(depletion))
    return math.nan if math.isnan(se) else float(miss < NORMAL_95 * se)


def _results(cell: Cell, data: Simulated) -> Iterator[tuple[Any, ...]]:
    """Rows of parameter, year, length, truth and estimate."""
    surface = Surface(data.problem(**_BOUNDS, **cell.options))
    best = best_of(search(surface, _STARTS, SEED))
    state, found = surface.state(best.x), tables.key_figures(surface, best)
    u_target, yield_target = tables.target_series(surface, best.x, state)
    found |= {
        "u_target": u_target[-1],
        "yield_target": yield_target[-1],
        "converged": found["max_gradient"] < GRADIENT_LIMIT,
        "on_bound": bool(surface.on_bound(best.x).any()),
        "capped": bool((data.catch > state.numbers_at_length).any()),
        "covered": _covers(surface, best, data.truth["depletion"]),
    }
    for name in (*PARAMETERS, *_FLAGS):
        yield name, math.nan, math.nan, data.truth.get(name, math.nan), float(found[name])
    if cell.curve:
        curves = np.stack([data.exploitation, state.exploitation_at_length])
        if cell.curve == "vulnerability":
            curves = targets.vulnerability(curves)
        for year in SHOWN_YEARS:
            for values in zip(cell.population.midpoints, *curves[:, year - 1], strict=True):
                yield cell.curve, year, *values


def run_replicates(first: int, stop: int) -> pd.DataFrame:
    """Designs share the random numbers of a fishery, so that their differences are not noise."""
    rows = []
    for replicate in range(first, stop):
        for cell in _cells():
            random = np.random.default_rng([SEED, SCENARIOS.index(cell.fishery), replicate])
            data = simulate(cell.fishery, cell.population, random)
            rows += [(cell.design, cell.scenario, replicate, *row) for row in _results(cell, data)]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _box(errors: pd.Series) -> dict[str, float]:
    """The paper's box plot, and the simulation error of its median by McGill's rule."""
    errors = errors.dropna()
    lower, median, upper = errors.quantile([0.25, 0.5, 0.75])
    reach = 1.5 * (upper - lower)
    inside = errors[errors.between(lower - reach, upper + reach)]
    return {
        "median_error": median,
        "median_margin": 1.58 * (upper - lower) / math.sqrt(max(len(errors), 1)),
        "median_absolute_error": errors.abs().median(),
        "lower_quartile": lower,
        "upper_quartile": upper,
        "lower_whisker": inside.min(),
        "upper_whisker": inside.max(),
        "replicates": len(errors),
    }


def _errors(replicates: pd.DataFrame) -> pd.DataFrame:
    rows = replicates[replicates["parameter"].isin(PARAMETERS)]
    keys = [*_CELL, "parameter"]
    groups = rows.assign(error=rows["estimate"] / rows["truth"] - 1).groupby(keys, sort=False)
    return pd.DataFrame(
        [dict(zip(keys, key, strict=True)) | _box(group["error"]) for key, group in groups]
    )


def _shares(replicates: pd.DataFrame) -> pd.DataFrame:
    flags = replicates[replicates["parameter"].isin(_FLAGS)]
    shares = flags.pivot_table("estimate", _CELL, "parameter", "mean", sort=False)
    return shares.reindex(columns=_FLAGS).rename_axis(columns=None).reset_index()


def _curve(replicates: pd.DataFrame, name: str) -> pd.DataFrame:
    rows = replicates[replicates["parameter"] == name]
    groups = rows.groupby(["scenario", "year", "length"], sort=False)
    columns = {"truth": groups["truth"].first()} | {
        column: groups["estimate"].quantile(level)
        for column, level in (("median", 0.5), ("lower", 0.025), ("upper", 0.975))
    }
    return pd.DataFrame(columns).reset_index()


def summarise(replicates: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Errors are (estimate - truth) / truth, over every fit, converged or not."""
    errors = _errors(replicates)

    def of(design: str) -> pd.DataFrame:
        return errors[errors["design"] == design].drop(columns="design").reset_index(drop=True)

    return {
        "summary": of("program"),
        "designs": errors[errors["design"] != "linf"].reset_index(drop=True),
        "wrong_linf": of("linf"),
        "fits": _shares(replicates),
        "vulnerability": _curve(replicates, "vulnerability"),
        "wrong_linf_exploitation": _curve(replicates, "exploitation"),
    }
