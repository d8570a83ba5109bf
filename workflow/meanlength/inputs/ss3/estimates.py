"""What a run estimated or assumed: F, its reference point and the females' life history."""

import re

import numpy as np
import pandas as pd

from meanlength.inputs import assessment_files as shared
from meanlength.inputs.assessment_files import Remarks
from meanlength.inputs.ss3.report import Report

_SPR_TARGET = "Fstd_SPRtgt|annF_SPR"
# How F_report_basis names its denominator -> the rows that hold it
_DENOMINATORS = {"spr": _SPR_TARGET, "msy": "Fstd_MSY|annF_MSY", "b": "Fstd_Btgt|annF_Btgt"}
_GROWTH = {"linf": "Linf", "k": "K", "t0": "A_a_L0"}
_OTHERS = {"m": "M_nages", "lw_a": "WtLen1", "lw_b": "WtLen2"}


def fishing_mortality(
    report: Report, last_year: int, remarks: Remarks
) -> tuple[pd.DataFrame | None, float | None]:
    """F and its ratio up to the last fitted year, and the F of the reference point."""
    values = report.annual_f()
    values = values[values.index <= last_year].dropna()
    basis = report.words_after("F_report_basis:|F_std_basis:") or ""
    denominator = re.search(r"\(F\)/\([^)]*?(spr|msy|b)", basis, re.IGNORECASE)
    if values.empty:
        remarks.warnings.append("it reports no annual F, so there is none to compare with")
        return None, None
    if "log" in basis.lower() or not (denominator or "abs_F" in basis):
        remarks.warnings.append(
            f"its F is left out, for F_report_basis ({basis[:80] or 'absent'}) is neither F itself "
            "nor a plain ratio; give an assessment table"
        )
        return None, None
    if values.index[-1] < last_year:
        remarks.warnings.append(f"its F stops in {values.index[-1]}, before {last_year}")
    reference = report.number(_DENOMINATORS[denominator[1].lower()] if denominator else _SPR_TARGET)
    reference = reference if reference and reference > 0 else None
    if denominator:
        remarks.notes.append(f"the assessment's F is already a ratio, {basis}")
        return shared.assessment_table(values * reference if reference else None, values), reference
    if reference is None:
        remarks.warnings.append(
            "it has no F at the SPR target (Fstd_SPRtgt or annF_SPR); set `assessment.f_reference`"
        )
        return shared.assessment_table(values, None), None
    remarks.notes.append(
        f"the assessment's F ({basis}) is divided by F at its own SPR target, {reference:g}"
    )
    return shared.assessment_table(values, values / reference), reference


def life_history(report: Report, remarks: Remarks) -> dict[str, float]:
    rows = _females(report.table("Growth_Parameters", "Linf"))
    if rows is None:
        remarks.warnings.append("it has no Growth_Parameters, so it supplies no life history")
        return {}
    columns = dict(_OTHERS)
    if _is_von_bertalanffy(report):
        columns |= _GROWTH
    else:
        remarks.warnings.append(
            "its growth is not a plain von Bertalanffy curve, so linf, k and t0 are not taken"
        )
    rows = rows.reindex(columns=[*columns.values(), "M_age0", "Mat1", "Mat2"])
    if len(rows.drop_duplicates()) > 1:
        remarks.warnings.append(
            "the females' life history differs between years or growth patterns; the first row "
            "of Growth_Parameters is taken"
        )
    row = rows.iloc[0]
    if abs(row["M_age0"] - row["M_nages"]) > 0:
        remarks.warnings.append(
            f"M varies with age, from {row['M_age0']:g} at age 0 to {row['M_nages']:g} at the "
            "oldest, which is taken unless `life_history.m` gives a value for the fished ages"
        )
    found = {key: row[column] for key, column in columns.items()}
    found["lmat"] = _length_at_maturity(report, row["Mat1"], row["Mat2"], remarks) or np.nan
    remarks.notes.append("life history is that of females")
    return {key: float(value) for key, value in found.items() if np.isfinite(value)}


def _females(table: pd.DataFrame | None) -> pd.DataFrame | None:
    if table is None:
        return None
    rows = table[(table.filter(["Sex", "Gender"]) == 1).any(axis=1)]
    return None if rows.empty else rows


def _is_von_bertalanffy(report: Report) -> bool:
    if (model := report.number("GrowthModel:")) is not None:
        return model == 1
    return not any(map(report.mentions, ("Richards_Fem", "Age_K_", "Cessation_Fem")))


def _length_at_maturity(
    report: Report, inflection: float, slope: float, remarks: Remarks
) -> float | None:
    """Mat1 is a length, an age or a leftover, by an option that older reports do not state."""
    option = report.number("Maturity:")
    if option == 1:
        return inflection
    by_length = _ogive(report.table("BIOLOGY", "Bin"), "Mean_Size|Len_mean", "Mat_len|Mat")
    if by_length is not None and np.ptp(by_length[1]) > 0:
        logistic = (1 - np.tanh(slope * (by_length[0] - inflection) / 2)) / 2
        if np.allclose(by_length[1], logistic, atol=1e-3):
            return inflection
        return _interpolated(by_length, "length", remarks)
    by_age = _ogive(_females(report.table("Biology_at_age", "Age_Mat")), "Len_Beg", "Age_Mat")
    if by_length is not None or option is not None:
        return _interpolated(by_age if option in (None, 2, 3) else None, "age", remarks)
    remarks.warnings.append(
        f"it does not show whether Mat1, {inflection:g}, is a length or an age; it is taken as a "
        "length unless `life_history.lmat` is set"
    )
    return inflection


def _ogive(
    table: pd.DataFrame | None, length: str, mature: str
) -> tuple[np.ndarray, np.ndarray] | None:
    if table is None:
        return None
    pair = pd.concat([table.filter(regex=f"^(?:{name})$") for name in (length, mature)], axis=1)
    if pair.shape[1] != 2 or pair.isna().any(axis=None) or not pair.iloc[:, 1].between(0, 1).all():
        return None
    # Growth patterns and seasons repeat the table, and the first copy stands for all.
    lengths, shares = pair.to_numpy().T
    first = np.r_[True, np.logical_and.accumulate(lengths[1:] >= lengths[:-1])]
    return lengths[first], shares[first]


def _interpolated(
    ogive: tuple[np.ndarray, np.ndarray] | None, by: str, remarks: Remarks
) -> float | None:
    lmat = shared.length_at_half_maturity(*ogive) if ogive and np.ptp(ogive[1]) > 0 else None
    if lmat is None:
        remarks.warnings.append("it gives no length at maturity; set `life_history.lmat`")
        return None
    remarks.notes.append(f"lmat is interpolated in maturity at {by}")
    return round(lmat, 1)
