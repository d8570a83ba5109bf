"""Patterns in the residuals of the selected fits.

A fit shortens the runs of its own residuals, so the runs test passes too easily. Varying
recruitment makes MLCR's paired residuals correlate negatively. A positive correlation points to
a missed change in Z, or to shared sampling error.
"""

import numpy as np
import pandas as pd

from meanlength.diagnostics.significance import (
    LEVEL,
    Correlation,
    correlation,
    runs_test,
)
from meanlength.outputs.diagnostics import ResidualCorrelation, ResidualRuns
from meanlength.status.case import Case

_RECENT_PAIRS = 5


def runs_table(case: Case) -> pd.DataFrame:
    return ResidualRuns.table(
        ResidualRuns(model, series, **vars(found))
        for model, fit in case.fitted.items()
        for series, values in fit.residuals.items()
        if (found := runs_test(values))
    )


def _recent_recruitment(lengths: np.ndarray, index: np.ndarray) -> str:
    paired = np.isfinite(lengths + index)
    length, abundance = (values[paired][-_RECENT_PAIRS:].mean() for values in (lengths, index))
    if length * abundance >= 0:
        return ""
    fish, level, recruitment = (
        ("smaller", "higher", "strong") if length < 0 else ("larger", "lower", "weak")
    )
    return (
        f" In the last years the fish are {fish} and the index is {level} than predicted. This is "
        f"expected after {recruitment} recruitment."
    )


def _meaning(found: Correlation, lengths: np.ndarray, index: np.ndarray) -> str:
    if found.p >= LEVEL:
        return "That is no clear sign of varying recruitment."
    if found.r > 0:
        return (
            "Varying recruitment would make the correlation negative. A positive value suggests a "
            "change in Z that the model misses, or sampling errors that lengths and index share."
        )
    return (
        "That suggests varying recruitment: a strong year class lowers the mean length and raises "
        "the index." + _recent_recruitment(lengths, index)
    )


def paired_correlation(case: Case) -> pd.DataFrame:
    """A fit's residuals of mean length against those of the index, and what that suggests."""
    rows = []
    for model, fit in case.fitted.items():
        if not {"mean_length", "index"} <= fit.residuals.keys():
            continue
        lengths, index = np.array(fit.residuals["mean_length"]), np.array(fit.residuals["index"])
        if found := correlation(lengths, index):
            message = (
                f"The {found.n} paired residuals of mean length and index have a correlation of "
                f"{found.r:.2f} (p = {found.p:.2g}). {_meaning(found, lengths, index)}"
            )
            rows.append(ResidualCorrelation(model, **vars(found), message=message))
    return ResidualCorrelation.table(rows)
