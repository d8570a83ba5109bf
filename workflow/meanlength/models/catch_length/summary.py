"""A posterior mode, told in the user's units and with its warnings."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import expit

from meanlength.finding import Finding
from meanlength.models.catch_length import status
from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.population import (
    CATCH_SCALE,
    CV,
    INDEX_SCALE,
    LINF,
    WIDTH,
    M,
    State,
)
from meanlength.models.catch_length.problem import CatchLengthProblem
from meanlength.models.catch_length.result import CatchLengthFit
from meanlength.models.catch_length.search import Mode
from meanlength.models.length_bins import Floats

_HIGHEST_F = 10.0
_SURPRISING_SDS = 3
_SHORT_CATCH = 10


def _tuples(values: np.ndarray) -> Any:
    return tuple(values.tolist() if values.ndim == 1 else map(_tuples, values))


def _status(objective: Objective, mode: Mode) -> dict[str, Floats]:
    population, x = objective.population, mode.x
    log_reference, reference_slopes = status.log_f_at_target(population, x)
    f = np.exp(x[population.f])
    root = np.full((len(x), 1), np.nan) if mode.root is None else mode.root
    f_slopes, spr_slopes = np.eye(len(x))[population.f], status.spr_slopes(population, x)
    moves = status.sensitivities(objective, spr_slopes, root)
    return {
        "annual_f": f,
        "annual_z": f + population.problem.sexes[0].m * math.exp(x[M]),
        "spr": expit(population.logit_spr(x)),
        "f_reference": np.exp(log_reference),
        "f_ratio": f / np.exp(log_reference),
        "se_log_f": status.standard_errors(f_slopes, root),
        "se_logit_spr": status.standard_errors(spr_slopes, root),
        "se_log_f_ratio": status.standard_errors(f_slopes - reference_slopes, root),
        **{f"spr_by_{name}": move for name, move in moves.items()},
    }


def _history(objective: Objective, x: Floats, state: State) -> dict[str, Floats]:
    population = objective.population
    problem, seen = population.problem, population.seen
    linf = problem.sexes[0].linf
    sl50 = linf * np.exp(x[population.sl50])[seen.curve_of_year]
    columns = {
        "recruitment": state.alive[:, 0],
        "sl50": sl50,
        "sl95": sl50 + math.log(19) * linf * math.exp(x[WIDTH]),
    }
    factors = {"catch": np.exp(x[CATCH_SCALE] + x[population.f]), "index": np.exp(x[INDEX_SCALE])}
    for name, factor in factors.items():
        series, given = getattr(seen, name), getattr(problem, name)
        observed = np.full(len(seen.years), np.nan)
        observed[series.rows] = given.values[np.isin(given.years, seen.years[series.rows])]
        unit = series.unit if len(series.rows) else np.nan
        amounts = state.available @ population.biology.amount[series.measure]
        columns |= {f"observed_{name}": observed, f"predicted_{name}": unit * factor * amounts}
    return columns


def _lengths(objective: Objective, state: State) -> dict[str, Floats]:
    seen, linf = objective.population.seen, objective.population.problem.sexes[0].linf
    shares, lengths = objective.shares(state)[0], linf * seen.bin_lengths
    observed, predicted = seen.shares @ lengths, shares @ lengths
    variance = (shares * (lengths - predicted[:, None]) ** 2).sum(axis=1)
    return {
        "edges": linf * seen.edges,
        "observed_shares": seen.shares,
        "predicted_shares": shares,
        "effective_fish": seen.effective_fish,
        "observed_length": observed,
        "predicted_length": predicted,
        "length_residuals": (observed - predicted) / np.sqrt(variance / seen.effective_fish),
    }


def _conflicts(fit: CatchLengthFit, problem: CatchLengthProblem, x: Floats) -> Iterator[Finding]:
    stated, given = problem.sexes[0], problem.assumptions
    if abs(x[LINF]) > _SURPRISING_SDS * given.sd_linf:
        text = (
            "Check the growth curve, and whether the fleet misses large fish. The fit changes Linf "
            f"from {stated.linf:.4g} to {fit.linf:.4g}."
        )
        yield Finding("fit_rejects_linf", text, stated=stated.linf, fitted=fit.linf)
    if abs(x[M]) > _SURPRISING_SDS * given.sd_m:
        text = f"Check M. The fit changes it from {stated.m:.3g} to {fit.m:.3g}."
        yield Finding("fit_rejects_m", text, stated=stated.m, fitted=fit.m)


def _warnings(fit: CatchLengthFit, problem: CatchLengthProblem) -> Iterator[Finding]:
    years = fit.catch_years
    if "f" in fit.on_bound:
        text = (
            f"F is above {_HIGHEST_F:g} in some years. The data cannot determine such a high value."
        )
        yield Finding("f_too_high", text)
    if "sl50" in fit.on_bound:
        text = "The length at 50% selection is above Linf, so F applies to very few fish."
        yield Finding("selection_above_linf", text)
    if len(years) < _SHORT_CATCH:
        text = (
            f"The catch covers fewer than {_SHORT_CATCH} years, so it adds little to the lengths."
        )
        yield Finding("few_catch_years", text, years=len(years))
    if years[-1] < fit.years[-1]:
        text = f"The catch ends in {years[-1]}, so later F is estimated without it."
        yield Finding("catch_ends_early", text, year=years[-1])
    if math.isnan(fit.f_reference[-1]):
        text = (
            f"No F brings SPR down to {problem.target_spr:.0%} under the last year's selectivity."
        )
        yield Finding("target_out_of_reach", text)


def summarise(objective: Objective, mode: Mode) -> CatchLengthFit:
    population, x = objective.population, mode.x
    problem, seen, state = population.problem, population.seen, population.state(x)
    linf = problem.sexes[0].linf * math.exp(x[LINF])
    annual = {"years": seen.years, **_status(objective, mode), **_history(objective, x, state)}
    beyond = {
        "f": annual["annual_f"][seen.sampled].max() > _HIGHEST_F,
        "sl50": annual["sl50"].max() > linf,
    }
    first = min(seen.sampled[0], seen.catch.rows[0])
    fit = CatchLengthFit(
        status="ok",
        converged=True,
        nll=mode.value,
        n_parameters=population.size,
        target_spr=problem.target_spr,
        linf=linf,
        m=problem.sexes[0].m * math.exp(x[M]),
        cv_length=math.exp(x[CV]),
        seasons=population.biology.seasons,
        on_bound=tuple(name for name, applies in beyond.items() if applies),
        length_years=_tuples(problem.length_years),
        **{name: _tuples(values[first:]) for name, values in annual.items()},
        **{name: _tuples(values) for name, values in _lengths(objective, state).items()},
    )
    conflicts = tuple(_conflicts(fit, problem, x))
    return replace(fit, conflicts=conflicts, warnings=(*conflicts, *_warnings(fit, problem)))
