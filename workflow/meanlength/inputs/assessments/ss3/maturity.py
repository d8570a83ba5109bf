"""The females' lengths at 50% and 95% maturity, under each of the model's maturity options."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments.biology import maturity_lengths
from meanlength.inputs.assessments.remarks import MATURITY
from meanlength.inputs.assessments.ss3.report import Report

_LENGTH_LOGISTIC, _BY_AGE, _BY_LENGTH = 1, (2, 3), 6
Ogive = tuple[np.ndarray, np.ndarray]


def maturity(
    report: Report, inflection: float, slope: float, at_age: pd.DataFrame | None
) -> dict[str, float]:
    """Mat1 is a length, an age or a leftover, by an option that older reports do not state."""
    option = report.number("Maturity:")
    by_length = None
    if option in (None, _BY_LENGTH):
        table = report.table("BIOLOGY", "Bin", "Len_mean|Mat", MATURITY)
        by_length = _ogive(table, "Len_mean", "Mat")
    if option == _LENGTH_LOGISTIC or (by_length and _is_logistic(by_length, inflection, slope)):
        return _held_back(report, at_age) or _logistic(inflection, slope)
    if by_length and _varies(by_length):
        return _held_back(report, at_age) or _interpolated(report, by_length, "length")
    if by_length or option is not None:
        by_age = _ogive(at_age, "Len_Beg", "Age_Mat") if option in (None, *_BY_AGE) else None
        return _interpolated(report, by_age, "age")
    report.remarks.ask(
        Finding(
            "ss3_maturity_may_be_age",
            f"it does not show whether Mat1, {inflection:g}, is a length or an age; it is taken "
            "as a length unless `life_history.lmat` is set",
            lmat=float(inflection),
        ),
        MATURITY,
    )
    return _logistic(inflection, slope)


def _logistic(inflection: float, slope: float) -> dict[str, float]:
    lmat95 = round(inflection - np.log(19) / slope, 4) if slope < 0 else np.nan
    return {"lmat": inflection, "lmat95": lmat95} if lmat95 > inflection else {"lmat": inflection}


def _varies(ogive: Ogive) -> bool:
    return bool(np.ptp(ogive[1]) > 0)


def _is_logistic(ogive: Ogive, inflection: float, slope: float) -> bool:
    logistic = (1 - np.tanh(slope * (ogive[0] - inflection) / 2)) / 2
    return _varies(ogive) and np.allclose(ogive[1], logistic, atol=1e-3)


def _held_back(report: Report, at_age: pd.DataFrame | None) -> dict[str, float]:
    """A first mature age can keep fish immature well past the length at maturity."""
    if at_age is None or not (at_age["Len_Mat"][at_age["Age_Mat"] == 0] > 0.5).any():
        return {}
    mature = at_age.assign(both=at_age["Len_Mat"] * at_age["Age_Mat"].abs())
    return _interpolated(report, _ogive(mature, "Len_Beg", "both"), "age")


def _ogive(table: pd.DataFrame | None, length: str, mature: str) -> Ogive | None:
    if table is None:
        return None
    pair = table.reindex(columns=[length, mature])
    if pair.isna().any(axis=None) or not pair[mature].between(0, 1).all():
        return None
    # Growth patterns repeat the table, and the first copy stands for all.
    lengths, shares = pair.to_numpy().T
    first = np.r_[True, np.logical_and.accumulate(lengths[1:] > lengths[:-1] / 2)]
    return lengths[first], shares[first]


def _interpolated(report: Report, ogive: Ogive | None, by: str) -> dict[str, float]:
    found = maturity_lengths(*ogive, decimals=1) if ogive and _varies(ogive) else {}
    if found:
        report.remarks.note(f"lmat is interpolated in maturity at {by}")
    else:
        report.remarks.warn(
            Finding("ss3_no_maturity", "it gives no length at maturity; set `life_history.lmat`"),
            MATURITY,
        )
    return found
