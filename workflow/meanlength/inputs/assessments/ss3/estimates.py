"""What a run estimated: F, the reference point that F is judged by, and SPR."""

import re

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.contents import ReferencePoint
from meanlength.inputs.assessments.remarks import REFERENCE, own_table
from meanlength.inputs.assessments.ss3.report import Report, within
from meanlength.inputs.findings import listed

SPAWNING_OUTPUT = "(?:SSB|SPB)"
# How the basis of F names its denominator -> the reference point's name, and its rows
_REFERENCES = {
    "spr": ("F at the SPR target", "(?:Fstd|annF)_SPR(?:tgt)?"),
    "msy": ("FMSY", "(?:Fstd|annF)_MSY"),
    "b": ("F at the biomass target", "(?:Fstd|annF)_Btgt"),
    "0.1": ("F0.1", "(?:Fstd|annF)_F01"),
}
_F_BASIS = "F_report_basis:|F_std_basis:|F_std_report_basis:"
_SPR_BASIS = "SPR_ratio_basis:|SPR_report_basis:|SPR_std_report_basis:"
# Where yield never falls, the search for FMSY runs on until hardly any spawners are left.
_LOWEST_SPR_AT_MSY = 0.01
_OWN = own_table("assessment")


def assessment(report: Report, years: range) -> tuple[pd.DataFrame | None, ReferencePoint | None]:
    f, ratio, reference = _fishing_mortality(report, years)
    spawning = report.annual(SPAWNING_OUTPUT)
    unfished = report.number(f"{SPAWNING_OUTPUT}_Virgin")
    depletion = shared.depletion(spawning[spawning.index.isin(years)], unfished)
    return shared.assessment_table(f, ratio, _spr(report, years), depletion), reference


def _fishing_mortality(
    report: Report, years: range
) -> tuple[pd.Series | None, pd.Series | None, ReferencePoint | None]:
    remarks = report.remarks
    basis = report.words_after(_F_BASIS) or ""
    values = _reported_f(report, years)
    if values is None:
        return _exploitation_rate(report, years), None, None
    found = re.search(r"\(F\)/\([^)]{0,40}?(spr|msy|b|0\.1)", basis, re.IGNORECASE)
    if "log" in basis.lower() or not (found or "abs_F" in basis):
        remarks.warn(
            Finding(
                "ss3_f_basis_unknown",
                f"its F is left out, because F_report_basis ({basis[:80] or 'absent'}) is neither "
                "F itself nor a plain ratio; give an assessment table",
            ),
            _OWN,
        )
        return None, None, None
    remarks.note(f"the assessment reports its F as {basis}")
    if (mean := re.search(r"multi:_?(\d{1,4})", basis)) and int(mean[1]) > 1:
        remarks.warn(
            Finding(
                "ss3_f_is_running_mean",
                f"its F is the mean of each year and the years before it, {mean[1]} in all, so it "
                "lags behind the annual F of the models. Run the assessment without that mean "
                "(F_report_basis below 10), or give an assessment table",
                years=int(mean[1]),
            ),
            _OWN,
        )
    if not found:
        return _judged(values, report, "spr")
    kind = found[1].lower()
    if kind == "b" and report.number(_REFERENCES["0.1"][1]) is not None:
        kind = "0.1"  # it takes the place of the biomass target
    denominator = report.number(_REFERENCES[kind][1])
    if not denominator or denominator < 0:
        return None, values, ReferencePoint(_REFERENCES[kind][0], None, _spr_at(report, kind))
    f, ratio, reference = _judged(values * denominator, report, kind)
    return f, values if reference and reference.f == denominator else ratio, reference


def _reported_f(report: Report, years: range) -> pd.Series | None:
    values = report.annual("F")
    values = values[values.index.isin(years)]
    unusable = ~(values >= 0)
    if unusable.any():
        report.remarks.warn(
            Finding(
                "ss3_f_not_finite",
                f"its F is not a finite number in {listed(values.index[unusable])}, so those "
                "values are left out",
                years=values.index[unusable].tolist(),
            ),
            _OWN,
            *([REFERENCE] if unusable.all() else []),
        )
    elif values.empty:
        report.remarks.warn(
            Finding(
                "ss3_no_annual_f",
                "it reports no annual F, so the models cannot be compared with the assessment's F",
            ),
            _OWN,
        )
    elif values.index[-1] < years.stop - 1:
        report.remarks.warn(
            Finding(
                "ss3_f_stops_early",
                f"its F stops in {values.index[-1]}, before {years.stop - 1}",
                year=int(values.index[-1]),
            ),
            _OWN,
        )
    return None if unusable.all() else values[~unusable]


def _exploitation_rate(report: Report, years: range) -> pd.Series | None:
    """A run without benchmarks divides its F by zero, and only this measure of F is left."""
    headings = ("SPR_series", "ANNUAL_TIME_SERIES")  # it moved in 3.30.23
    tables = (report.table(heading, "Tot_Exploit", "Yr", _OWN) for heading in headings)
    series = within(next((table for table in tables if table is not None), None), years)
    if series is None or not series.index.is_unique or not (series["Tot_Exploit"] >= 0).all():
        return None
    report.remarks.warn(
        Finding(
            "ss3_f_is_exploitation_rate",
            "its exploitation rate (dead catch over summary biomass) is taken as its F, with no "
            "reference point; set `assessment.f_reference` to an exploitation rate",
        ),
        REFERENCE,
        _OWN,
    )
    return series["Tot_Exploit"]


def _judged(
    f: pd.Series, report: Report, preferred: str
) -> tuple[pd.Series, pd.Series | None, ReferencePoint | None]:
    """F, and its ratio to the first of the report's reference points that is sound."""
    spr_at_msy = report.number("SPR_MSY")
    for kind in dict.fromkeys((preferred, *_REFERENCES)):
        name, rows = _REFERENCES[kind]
        value = report.number(rows)
        if not value or value < 0:
            if kind == preferred:
                break  # a run prints all its reference points or none, so the file is cut
            continue
        at_end = kind == "msy" and spr_at_msy is not None and spr_at_msy < _LOWEST_SPR_AT_MSY
        if shared.is_sound_reference(name, value, at_end, report.remarks):
            return f, f / value, ReferencePoint(name, value, _spr_at(report, kind))
    report.remarks.warn(
        Finding(
            "ss3_no_reference_point",
            "it has no usable reference point for its F; set `assessment.f_reference`",
        ),
        REFERENCE,
        _OWN,
    )
    return f, None, None


def _spr_at(report: Report, kind: str) -> float | None:
    """The SPR that fishing at a reference point leaves."""
    if kind != "spr":
        row = {"msy": "SPR_MSY", "b": "SPR_Btgt", "0.1": "SPR_F01"}[kind]
        return shared.as_spr_target(report.number(row))
    # The report states its target only inside the label of a ratio.
    labels = f"{report.words_after(_F_BASIS)} {report.words_after(_SPR_BASIS)}"
    if stated := re.search(r"\(F(\d\d?)%SPR\)|1-SPR_(\d\d?)%", labels):
        return shared.as_spr_target(int(stated[1] or stated[2]) / 100)
    # Under Beverton-Holt recruitment, equilibrium spawning output is a straight line in SPR.
    unfished, target, at_btgt, at_msy = (
        report.number(f"SSB_(?:{point})") or np.nan
        for point in ("[Uu]nfished", "SPR|SPRtgt", "Btgt", "MSY")
    )
    spr_btgt, spr_msy = (report.number(row) or np.nan for row in ("SPR_Btgt", "SPR_MSY"))
    slope = (1 - spr_btgt) / ((unfished - at_btgt) or np.nan)
    is_straight = abs(1 - slope * (unfished - at_msy) - spr_msy) < 0.002
    return shared.as_spr_target(round(1 - slope * (unfished - target), 2)) if is_straight else None


def _spr(report: Report, years: range) -> pd.Series | None:
    series = within(report.table("SPR_series", "SPR", "Yr", _OWN), years)
    if series is None:
        report.remarks.note("it has no SPR series")
        return None
    if (last := series.index.max()) < years.stop - 1:
        report.remarks.warn(
            Finding(
                "ss3_spr_stops_early",
                f"its SPR stops in {last}, before {years.stop - 1}",
                year=int(last),
            ),
            _OWN,
        )
    return shared.checked_spr(series["SPR"][~series.index.duplicated()], report.remarks)
