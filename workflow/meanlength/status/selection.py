"""Choosing the number of changes in mortality."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from meanlength.models.stanzas import StanzaFit

SELECTION_COLUMNS = ["model", "changes", "nll", "aic", "aicc", "selected", "n_parameters", "delta"]
MARGIN = 2.0


def score(fit: StanzaFit, criterion: str) -> float:
    """A fit's AIC or AICc. Infinite where there are too few years to define it."""
    if criterion not in ("aic", "aicc"):
        raise ValueError(f"criterion must be aic or aicc, not {criterion!r}.")
    value = getattr(fit, criterion)
    return math.inf if value is None or math.isnan(value) else float(value)


def select(fits: Iterable[StanzaFit], criterion: str = "aic") -> StanzaFit | None:
    """From the fewest changes up, a fit replaces the choice only if it is better by more than 2."""
    choice = None
    for fit in sorted((fit for fit in fits if fit.status == "ok"), key=lambda fit: fit.changes):
        if choice is None or score(fit, criterion) < score(choice, criterion) - MARGIN:
            choice = fit
    return choice


def selection_table(models: Iterable[Iterable[StanzaFit]], criterion: str) -> pd.DataFrame:
    """A row for each successful fit. `delta` is its criterion less the model's lowest."""
    rows = []
    for fits in models:
        fitted = [fit for fit in fits if fit.status == "ok"]
        choice = select(fitted, criterion)
        for fit in fitted:
            delta = score(fit, criterion) - min(score(other, criterion) for other in fitted)
            values = (fit.nll, fit.aic, fit.aicc, fit is choice, fit.n_parameters, delta)
            rows.append((fit.model, fit.changes, *values))
    return pd.DataFrame(rows, columns=SELECTION_COLUMNS)
