"""An optimum as numbers and tables."""

import math

import numpy as np
import pandas as pd

from meanlength.models.intervals import NORMAL_95
from meanlength.models.length_sra import targets
from meanlength.models.length_sra.kernels.objective import LEADING, State
from meanlength.models.length_sra.result import COLUMNS, WITH_INTERVALS
from meanlength.models.length_sra.search import Optimum, Surface
from meanlength.models.length_sra.uncertainty import standard_errors


def key_figures(surface: Surface, optimum: Optimum) -> dict[str, float]:
    state = surface.state(optimum.x)
    r0, rinit, kappa = np.exp(optimum.x[:LEADING]).tolist()
    return {
        "nll": optimum.objective,
        "r0": r0,
        "rinit": rinit,
        "kappa": kappa,
        "q": math.exp(state.log_q[0]),
        "depletion": float(state.spawning[-1]) / (r0 * surface.model.unfished_spawning),
        "max_gradient": surface.largest_gradient(optimum.x),
    }


def starts_table(surface: Surface, optima: list[Optimum]) -> pd.DataFrame:
    rows = [
        {"start": number}
        | (key_figures(surface, optimum) if math.isfinite(optimum.objective) else {})
        for number, optimum in enumerate(optima, 1)
    ]
    return pd.DataFrame(rows, columns=COLUMNS["starts"])


def parameter_table(surface: Surface, x: np.ndarray, spread: np.ndarray | None) -> pd.DataFrame:
    """On the log scale, with ln q last."""

    def values(point: np.ndarray) -> np.ndarray:
        state = surface.state(point)
        return np.concatenate([point[:LEADING], state.deviations, state.log_q])

    estimate, se = values(x), standard_errors(values, x, spread)
    names = [*surface.problem.parameter_names, "log_q"]
    columns = names, estimate, se, estimate - NORMAL_95 * se, estimate + NORMAL_95 * se
    return pd.DataFrame(dict(zip(COLUMNS["parameters"], columns, strict=True)))


def target_series(surface: Surface, x: np.ndarray, state: State) -> tuple[np.ndarray, np.ndarray]:
    return targets.targets(
        targets.smoothed_vulnerability(state.exploitation_at_age),
        survival=surface.model.survival,
        fecundity=surface.model.fecundity,
        weight=surface.problem.weight,
        r0=math.exp(x[0]),
        kappa=math.exp(x[2]),
    )


def _series_with_intervals(
    surface: Surface, x: np.ndarray, spread: np.ndarray | None
) -> dict[str, np.ndarray]:
    def logs(point: np.ndarray) -> np.ndarray:
        state = surface.state(point)
        series = {
            "depletion": state.spawning / (math.exp(point[0]) * surface.model.unfished_spawning),
            "spawning_biomass": state.spawning,
            "total_biomass": (state.numbers * surface.problem.weight).sum(axis=1),
            "recruits": state.numbers[:, 0],
        }
        return np.log(np.concatenate([series[name] for name in WITH_INTERVALS]))

    centre, margin = logs(x), NORMAL_95 * standard_errors(logs, x, spread)
    columns = {}
    for end, sign in (("", None), ("_lower", -1), ("_upper", 1)):
        with np.errstate(over="ignore"):
            rows = np.exp(centre + sign * margin if sign else centre)
        for name, row in zip(WITH_INTERVALS, np.split(rows, len(WITH_INTERVALS)), strict=True):
            columns[name + end] = row
    return columns


def annual_table(surface: Surface, x: np.ndarray, spread: np.ndarray | None) -> pd.DataFrame:
    problem, model, state = surface.problem, surface.model, surface.state(x)
    predicted = math.exp(state.log_q[0]) * state.surveyed
    rates = state.exploitation_at_age
    u_target, yield_target = target_series(surface, x, state)
    columns = _series_with_intervals(surface, x, spread) | {
        "year": problem.years,
        "index": problem.index,
        "predicted_index": predicted,
        "index_residual": np.log(problem.index / predicted) / problem.sigma_index,
        "exploitation": rates.mean(axis=1),
        "spr": targets.spawning_ratio(rates, model.survival, model.fecundity),
        "yield": (rates * state.numbers * problem.weight).sum(axis=1),
        "u_target": u_target,
        "yield_target": yield_target,
    }
    return pd.DataFrame({name: columns[name] for name in COLUMNS["annual"]})


def _by_year(name: str, years: np.ndarray, labels: np.ndarray, *grids: np.ndarray) -> pd.DataFrame:
    keys = np.repeat(years, len(labels)), np.tile(labels, len(years))
    columns = (*keys, *(grid.ravel() for grid in grids))
    return pd.DataFrame(dict(zip(COLUMNS[name], columns, strict=True)))


def length_table(surface: Surface, state: State) -> pd.DataFrame:
    problem, rates = surface.problem, state.exploitation_at_length
    return _by_year(
        "at_length",
        problem.years,
        problem.midpoints,
        problem.catch,
        state.numbers_at_length,
        rates,
        targets.vulnerability(rates),
        problem.catch > state.numbers_at_length,
    )


def age_table(surface: Surface, state: State) -> pd.DataFrame:
    ages = np.arange(1, state.numbers.shape[1] + 1)
    return _by_year("at_age", surface.problem.years, ages, state.numbers, state.exploitation_at_age)
