"""Patterns in the residuals of the selected fits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from meanlength.models.stanzas import StanzaFit
from meanlength.status.diagnostics.case import Case, residuals
from meanlength.status.diagnostics.significance import (
    LEVEL,
    Correlation,
    correlation,
    f_test,
    runs_test,
)

RUNS_COLUMNS = ["model", "series", "n", "runs", "expected", "longest", "p", "smallest_p"]
CORRELATION_COLUMNS = ["model", "n", "r", "p", "message"]
_RECENT_PAIRS = 5


@dataclass(frozen=True)
class Conflict:
    scatter: float  # of the mean lengths around MLCR, over that around ML
    p: float


def runs_table(case: Case) -> pd.DataFrame:
    rows = [
        {"model": model, "series": series, **vars(found)}
        for model, fit in case.fitted.items()
        for series, values in residuals(fit).items()
        if (found := runs_test(values))
    ]
    return pd.DataFrame(rows, columns=RUNS_COLUMNS)


def _recent_recruitment(lengths: np.ndarray, index: np.ndarray) -> str:
    paired = np.isfinite(lengths + index)
    length, abundance = (values[paired][-_RECENT_PAIRS:].mean() for values in (lengths, index))
    if length * abundance >= 0:
        return ""
    fish, level, recruitment = (
        ("smaller", "higher", "strong") if length < 0 else ("larger", "lower", "weak")
    )
    return (
        f" In the last years the fish are {fish} and the index {level} than predicted, "
        f"as after {recruitment} recruitment."
    )


def _meaning(found: Correlation, lengths: np.ndarray, index: np.ndarray) -> str:
    if found.p >= LEVEL:
        return "That is no clear sign of varying recruitment."
    if found.r > 0:
        return (
            "Varying recruitment would make it negative. A positive value suggests a change in Z "
            "that the model misses, or sampling errors that lengths and index share."
        )
    return (
        "That suggests varying recruitment: a strong year class lowers the mean length and raises "
        "the index." + _recent_recruitment(lengths, index)
    )


def paired_correlation(case: Case) -> pd.DataFrame:
    """MLCR's residuals of mean length against those of the index, and what that suggests."""
    rows = []
    if fit := case.fitted.get("mlcr"):
        lengths, index = residuals(fit).values()
        if found := correlation(lengths, index):
            message = (
                f"The {found.n} paired residuals of mean length and index have a correlation of "
                f"{found.r:.2f} (p = {found.p:.2g}). {_meaning(found, lengths, index)}"
            )
            rows.append({"model": "mlcr", **vars(found), "message": message})
    return pd.DataFrame(rows, columns=CORRELATION_COLUMNS)


def index_conflict(case: Case) -> Conflict | None:
    """How much worse the mean lengths are fitted once the index has a say.

    ML is free in every Z and change year that the index might have set wrongly, so an F test on
    that many degrees of freedom is on the safe side.
    """
    joint, alone = case.fitted.get("mlcr"), case.fitted.get("ml")
    if not (isinstance(joint, StanzaFit) and isinstance(alone, StanzaFit)):
        return None
    alone = case.fits.ml[max(joint.changes, alone.changes)]
    if not (joint.sigma_length and alone.sigma_length):
        return None
    scatter, free = joint.sigma_length / alone.sigma_length, 2 * alone.changes + 1
    spare = alone.n_observations - free
    return Conflict(scatter, f_test((scatter**2 - 1) * spare / free, free, spare))
