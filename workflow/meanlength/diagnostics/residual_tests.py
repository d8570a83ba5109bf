"""Patterns in the residuals of the selected fits."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from meanlength.diagnostics.case import Case, residuals
from meanlength.diagnostics.significance import (
    LEVEL,
    Correlation,
    correlation,
    f_test,
    runs_test,
)
from meanlength.models.stanzas import StanzaFit, fit_problem
from meanlength.status.assess import stanza_problem

RUNS_COLUMNS = ["model", "series", "n", "runs", "expected", "longest", "p", "smallest_p"]
CORRELATION_COLUMNS = ["model", "n", "r", "p", "message"]
_RECENT_PAIRS = 5
_NO_WEIGHT = 1e-4


@dataclass(frozen=True)
class Conflict:
    series: str
    scatter: float  # around MLCR, over that around a fit to this series alone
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


def _conflict(series: str, joint: StanzaFit, alone: StanzaFit) -> list[Conflict]:
    """An F test of the gain from freeing every Z and change year of the other series' pull."""
    sigma = "sigma_index" if series == "index" else "sigma_length"
    if alone.status != "ok":
        return []
    scatter, free = getattr(joint, sigma) / getattr(alone, sigma), 2 * alone.changes + 1
    spare = int(np.isfinite(residuals(alone)[series]).sum()) - free - (series == "index")  # for q
    return [Conflict(series, scatter, f_test((scatter**2 - 1) * spare / free, free, spare))]


def index_conflict(case: Case) -> list[Conflict]:
    """How much worse MLCR fits each series than a fit that heeds that series alone.

    Both are needed: in a stark conflict MLCR follows one series and writes the other off as noise.
    """
    joint, ml = case.fitted.get("mlcr"), case.fitted.get("ml")
    if not (isinstance(joint, StanzaFit) and isinstance(ml, StanzaFit)):
        return []
    changes = max(joint.changes, ml.changes)
    problem = stanza_problem("mlcr", case.series, case.settings, case.lc)
    index_only = replace(problem, length_weight=_NO_WEIGHT, index_weight=1)
    # Without a change in Z the index is predicted to be level, whatever it does.
    index_fit = fit_problem(index_only, max(changes, 1))
    return [
        *_conflict("mean_length", joint, case.fits.ml[changes]),
        *_conflict("index", joint, index_fit),
    ]
