"""The verdict under other life histories: every draw refits, and has its own reference point.

By default K has twice the CV of Linf, because growth curves of one species tend to keep
K * Linf^2 constant. The catch-and-length model is not refitted: its Hessian gives its sensitivity.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from meanlength.diagnostics.significance import correlation
from meanlength.estimators import BY_NAME
from meanlength.estimators.reference import reference_point
from meanlength.outputs.diagnostics import Draw, DrawSummary, Sensitivity
from meanlength.status.case import Case
from meanlength.status.terminal import reference_of, terminal_status

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings

PARAMETERS = ["linf", "k", "m", "lw_b"]
OUTCOMES = ("overfishing", "not_overfishing", "no_reference", "failed")


def _stratified_normals(count: int, seed: int) -> np.ndarray:
    """A Latin hypercube: each column has one value from each of `count` equally likely ranges."""
    rng = np.random.default_rng(seed)
    ranks = np.array([rng.permutation(count) for _ in PARAMETERS]).T
    shares = (ranks + rng.uniform(1e-9, 1 - 1e-9, ranks.shape)) / count
    normal = np.vectorize(NormalDist().inv_cdf, otypes=[float])(shares)
    if count <= 2 * len(PARAMETERS):
        return normal
    # Reorder each column (Iman and Conover), or chance correlations would pass for sensitivity.
    unrelated = np.linalg.solve(np.linalg.cholesky(np.cov(normal.T)), normal.T).T
    order = unrelated.argsort(axis=0).argsort(axis=0)
    return np.take_along_axis(np.sort(normal, axis=0), order, axis=0)


def draw_life_histories(settings: Settings) -> pd.DataFrame:
    """Lognormal draws whose medians are the stock's values; nan for one that it lacks."""
    options = settings.uncertainty
    normal = _stratified_normals(options.draws, options.seed)
    rho = options.linf_k_correlation
    normal[:, 1] = rho * normal[:, 0] + math.sqrt(1 - rho**2) * normal[:, 1]
    cvs = np.array([getattr(options, f"cv_{name}") for name in PARAMETERS])
    given = np.array([getattr(settings.life_history, name) for name in PARAMETERS], dtype=float)
    return pd.DataFrame(given * np.exp(normal * np.sqrt(np.log1p(cvs**2))), columns=PARAMETERS)


def _one_draw(case: Case, models: list[str], number: int, life: dict[str, Any]) -> Iterator[Draw]:
    life_history = case.settings.life_history.model_copy(update=life)
    data = case.data.with_setting("life_history", life_history)
    shared = reference_point(data.settings, case.lc)
    for model in models:
        fit = BY_NAME[model].refit(case.fitted[model], data)
        reference = reference_of(fit, data.settings, shared)
        terminal = terminal_status(fit, reference)
        row = Draw(model=model, draw=number, f_reference=reference.f[-1], outcome="failed", **life)
        if fit.status != "ok":
            yield replace(row, reason=fit.reason)
        elif fit.unmeasured:
            yield replace(row, z=fit.annual_z[-1], reason=fit.unmeasured.reason)
        elif terminal.f_ratio is None:
            # A reason that the stock itself shares would only be repeated in every row.
            reason = None if reference.reason == case.references[model].reason else reference.reason
            yield replace(row, z=fit.annual_z[-1], outcome="no_reference", reason=reason)
        else:
            yield replace(
                row, z=fit.annual_z[-1], f_ratio=terminal.f_ratio, outcome=terminal.status
            )


def monte_carlo(case: Case) -> pd.DataFrame:
    """A row for every draw of every fitted model, whatever became of it."""
    drawn = draw_life_histories(case.settings).dropna(axis="columns")
    models = [model for model in case.fitted if BY_NAME[model].refits_quickly]
    return Draw.table(
        row
        for number, values in enumerate(drawn.to_numpy().tolist() if models else [], 1)
        for row in _one_draw(case, models, number, dict(zip(drawn.columns, values, strict=True)))
    )


def _summary(model: str, draws: pd.DataFrame) -> DrawSummary:
    over, under, no_reference, failed = (int((draws["outcome"] == name).sum()) for name in OUTCOMES)
    row = DrawSummary(model, len(draws), over, under, no_reference, failed)
    ratios = draws["f_ratio"].dropna()
    if ratios.empty:
        return row
    row = replace(row, p_least=over / len(draws), p_most=1 - under / len(draws))
    # Draws are not lost at random, so a minority cannot speak for the rest.
    if 2 * len(ratios) < len(draws):
        return row
    lower, upper = np.quantile(ratios, [0.025, 0.975])
    return replace(row, p_overfishing=over / len(ratios), mc_lower=lower, mc_upper=upper)


def summarise(draws: pd.DataFrame) -> pd.DataFrame:
    models = draws.groupby("model", sort=False)
    return DrawSummary.table(_summary(str(model), own) for model, own in models)


def sensitivity(draws: pd.DataFrame) -> pd.DataFrame:
    """The CV of the last Z and F ratio over the draws, and Pearson's r with each parameter."""
    rows = []
    for model, own in draws.groupby("model", sort=False):
        for quantity, column in (("z_terminal", "z"), ("f_ratio", "f_ratio")):
            values = own[column].dropna()
            if len(values) < 3:
                continue
            cv = values.std() / values.mean() if values.any() else None
            found = (correlation(own[name], own[column]) for name in PARAMETERS)
            r = [pair.r if pair else None for pair in found]
            rows.append(Sensitivity(str(model), quantity, len(values), values.median(), cv, *r))
    return Sensitivity.table(rows)
