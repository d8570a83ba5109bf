"""The verdict under other life histories: every draw refits, and has its own reference point."""

from __future__ import annotations

import math
from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from meanlength.diagnostics.case import Case, Row, refit
from meanlength.diagnostics.significance import correlation
from meanlength.status.assess import reference_point, terminal_status

if TYPE_CHECKING:
    from meanlength.inputs.settings import Settings

PARAMETERS = ["linf", "k", "m", "lw_b"]
DRAW_COLUMNS = ["model", "draw", *PARAMETERS, "z", "f_reference", "f_ratio", "outcome", "reason"]
SUMMARY_COLUMNS = [
    "model",
    "draws",
    "draws_overfishing",
    "draws_not_overfishing",
    "draws_no_reference",
    "draws_failed",
    "p_overfishing",
    "p_least",
    "p_most",
    "mc_lower",
    "mc_upper",
]
SENSITIVITY_COLUMNS = ["model", "quantity", "draws", "median", "cv"] + [
    f"r_{name}" for name in PARAMETERS
]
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


def _one_draw(case: Case, life: Row) -> list[Row]:
    life_history = case.settings.life_history.model_copy(update=life)
    settings = case.settings.model_copy(update={"life_history": life_history})
    reference = reference_point(settings, case.lc)
    rows = []
    for model, selected in case.fitted.items():
        fit = refit(selected, case.series, settings, case.lc)
        terminal = terminal_status(fit, settings, reference)
        row = {"model": model, **life, "f_reference": reference.f_reference}
        if fit.status != "ok":
            rows.append(row | {"outcome": "failed", "reason": terminal.reason})
        elif terminal.f_ratio is None:
            # A reason that the stock itself shares would only be repeated in every row.
            reason = None if reference.reason == case.reference.reason else reference.reason
            rows.append(row | {"z": fit.annual_z[-1], "outcome": "no_reference", "reason": reason})
        else:
            estimates = {"z": fit.annual_z[-1], "f_ratio": terminal.f_ratio}
            rows.append(row | estimates | {"outcome": terminal.status})
    return rows


def monte_carlo(case: Case) -> pd.DataFrame:
    """A row for every draw of every fitted model, whatever became of it."""
    drawn = draw_life_histories(case.settings).dropna(axis="columns")
    rows = [
        {"draw": number, **row}
        for number, values in enumerate(drawn.to_numpy().tolist() if case.fitted else [], 1)
        for row in _one_draw(case, dict(zip(drawn.columns, values, strict=True)))
    ]
    numbers = dict.fromkeys([*PARAMETERS, "z", "f_reference", "f_ratio"], float)
    return pd.DataFrame(rows, columns=DRAW_COLUMNS).astype(numbers)


def _summary(draws: pd.DataFrame) -> Row:
    counts = {name: int((draws["outcome"] == name).sum()) for name in OUTCOMES}
    row: Row = {"draws": len(draws)} | {f"draws_{name}": n for name, n in counts.items()}
    ratios = draws["f_ratio"].dropna()
    if ratios.empty:
        return row
    row["p_least"] = counts["overfishing"] / len(draws)
    row["p_most"] = 1 - counts["not_overfishing"] / len(draws)
    # Draws are not lost at random, so a minority cannot speak for the rest.
    if 2 * len(ratios) >= len(draws):
        row["p_overfishing"] = counts["overfishing"] / len(ratios)
        row["mc_lower"], row["mc_upper"] = np.quantile(ratios, [0.025, 0.975])
    return row


def summarise(draws: pd.DataFrame) -> pd.DataFrame:
    """`p_least` and `p_most` count the draws without a verdict one way, and then the other."""
    rows = [{"model": model, **_summary(own)} for model, own in draws.groupby("model", sort=False)]
    return pd.DataFrame(rows, columns=SUMMARY_COLUMNS)


def sensitivity(draws: pd.DataFrame) -> pd.DataFrame:
    """The CV of the last Z and F ratio over the draws, and Pearson's r with each parameter."""
    rows = []
    for model, own in draws.groupby("model", sort=False):
        for quantity, column in (("z_terminal", "z"), ("f_ratio", "f_ratio")):
            values = own[column].dropna()
            if len(values) < 3:
                continue
            row = {"model": model, "quantity": quantity, "draws": len(values)}
            row["median"] = values.median()
            row["cv"] = values.std() / values.mean() if values.any() else None
            for name in PARAMETERS:
                found = correlation(own[name], own[column])
                row[f"r_{name}"] = found.r if found else None
            rows.append(row)
    return pd.DataFrame(rows, columns=SENSITIVITY_COLUMNS)
