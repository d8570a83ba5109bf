"""The public functions for ML and MLCR."""

from __future__ import annotations

from typing import TYPE_CHECKING

from meanlength.models.stanzas.fitting import fit_problem, impossible_life_history
from meanlength.models.stanzas.problem import StanzaProblem
from meanlength.models.stanzas.result import StanzaFit

if TYPE_CHECKING:
    import pandas as pd


def fit_ml(
    series: pd.DataFrame,
    *,
    linf: float,
    k: float,
    lc: float,
    changes: int,
    m: float | None = None,
    min_spacing: float = 3,
) -> StanzaFit:
    """Estimate total mortality Z, and the years when it changed, from annual mean lengths.

    `series` has the columns year, mean_length (of fish from `lc` up) and n (fish measured).
    `linf` and `k` are von Bertalanffy's. Z changes `changes` times, at least `min_spacing` years
    apart, and lies between `m` (or 0.01) and 5. No starting values are needed.

    Invalid arguments raise ValueError. Data that cannot be fitted gives a result whose `status`
    is not "ok", with a `reason`.
    """
    problem = StanzaProblem.from_series(
        series, model="ml", linf=linf, k=k, lc=lc, m=m, min_spacing=min_spacing
    )
    return _checked_fit(problem, changes)


def fit_mlcr(
    series: pd.DataFrame,
    *,
    linf: float,
    k: float,
    lc: float,
    changes: int,
    m: float | None = None,
    min_spacing: float = 3,
    index_error: str = "lognormal",
    lw_b: float | None = None,
    length_weight: float = 1,
    index_weight: float = 1,
) -> StanzaFit:
    """As `fit_ml`, and also fit the column index of `series`, a catch rate.

    The index is by number, or by weight if the length-weight exponent `lw_b` is given.
    `index_error` is "lognormal" or "normal". A column index_cv, if there is one, sets the relative
    precision of the index's years. The weights multiply the two log-likelihoods.
    """
    problem = StanzaProblem.from_series(
        series,
        model="mlcr",
        linf=linf,
        k=k,
        lc=lc,
        m=m,
        min_spacing=min_spacing,
        index_error=index_error,
        lw_b=lw_b,
        length_weight=length_weight,
        index_weight=index_weight,
    )
    return _checked_fit(problem, changes)


def _checked_fit(problem: StanzaProblem, changes: int) -> StanzaFit:
    # In the pipeline these come from data, and fail one fit. Here they are a caller's mistake.
    if reason := impossible_life_history(problem):
        raise ValueError(reason)
    return fit_problem(problem, changes)
