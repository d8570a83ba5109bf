"""The dead catch of all fleets in each year."""

import numpy as np
import pandas as pd

from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.contents import Catches, Measure, listed
from meanlength.inputs.assessments.remarks import Remarks, own_table
from meanlength.inputs.assessments.ss3.data_file import CATCH_UNITS, DataFile
from meanlength.inputs.assessments.ss3.report import Report, within

_OWN = own_table("catch")
# Measure -> its letter in TIME_SERIES, and its column in CATCH
_COLUMNS: dict[Measure, tuple[str, str]] = {
    "weight": ("B", "dead_bio"),
    "number": ("N", "dead_num"),
}
_MEASURES: dict[float, Measure] = {1: "weight", 2: "number"}


def total_catch(
    data: DataFile, report: Report | None, years: range, data_remarks: Remarks
) -> Catches:
    """The model's own catch where there is a report, since only that holds the dead discards."""
    if report is not None:
        for source in (_from_time_series, _from_catch_table):
            if totals := source(report, years):
                report.remarks.note(
                    "the total catch is the model's dead catch of all fleets, discards included, "
                    "in tonnes or in thousands of fish"
                )
                return shared.catch_tables(totals)
    return shared.catch_tables(_from_data(data, years, data_remarks))


def warn_of_multiplier(
    data: DataFile, report: Report | None, fleets: list[str], remarks: Remarks
) -> None:
    scaled = list(data.multiplied)
    table = report.table("CATCH", "Mult", "Fleet") if scaled and report else None
    if table is not None and "Fleet" in table:
        applied = set(table["Fleet"][(table["Mult"] - 1).abs() > 1e-6])
        scaled = [fleet for fleet in scaled if fleet in applied]
    if names := [data.names[fleet - 1] for fleet in scaled]:
        sampled = not set(names).isdisjoint(fleets)
        remarks.warn(
            f"the model applies a catch multiplier to {listed(names)}, so the catch in the data "
            "file is not the catch that the model removed; the landings are the data file's",
            own_table("landings") if sampled else _OWN,
            harmless=report is not None and not sampled,
        )


def _from_time_series(report: Report, years: range) -> dict[Measure, pd.Series]:
    columns = r"Yr|(?:dead|retain)\([BN]\):_\d+"
    table = within(report.table("TIME_SERIES", "Era", columns, _OWN), years)
    if table is None:
        return {}
    totals = {}
    for measure, (letter, _) in _COLUMNS.items():
        dead, kept = (table.filter(like=f"{part}({letter})") for part in ("dead", "retain"))
        # More retained than dead would show that the values are not under their headings.
        if dead.shape != kept.shape or (kept.to_numpy() > 1.001 * dead.to_numpy() + 1e-3).any():
            return {}
        totals[measure] = _by_year(dead.sum(axis=1, min_count=1), years)
    return {measure: total for measure, total in totals.items() if total is not None}


def _from_catch_table(report: Report, years: range) -> dict[Measure, pd.Series]:
    table = within(report.table("CATCH", "dead_bio", "Yr|dead_num", _OWN), years)
    if table is None or "dead_num" not in table:
        return {}
    totals = {measure: _by_year(table[name], years) for measure, (_, name) in _COLUMNS.items()}
    return {measure: total for measure, total in totals.items() if total is not None}


def _by_year(values: pd.Series, years: range) -> pd.Series | None:
    """Summed over seasons and areas. A series with a gap is not the whole catch."""
    total = values.groupby(level=0).sum(min_count=1).reindex(years)
    return total if (total >= 0).all() else None


def _from_data(data: DataFile, years: range, remarks: Remarks) -> dict[Measure, pd.Series]:
    year, fleet, catch = data.catch.T
    used = np.isin(fleet, list(data.catch_units)) & np.isin(year, years) & (catch != 0)
    units = {data.catch_units[number] for number in fleet[used].astype(int)}
    if not units:
        return {}
    if len(units) > 1 or not units <= set(_MEASURES) or (catch[used] < 0).any():
        remarks.warn(
            "there is no total catch, because the fleets' catches cannot be added up and no "
            "report gives the model's total; give a catch table",
            _OWN,
            harmless=True,
        )
        return {}
    (unit,) = units
    remarks.note(f"the total catch is the landings of all fleets, in {CATCH_UNITS[unit]}")
    if data.has_discards:
        remarks.warn(
            "the total catch lacks the dead discards, which are given only in the time series of "
            "a report; name a full Report.sso, or give a catch table",
            _OWN,
            harmless=True,
        )
    total = pd.Series(catch[used]).groupby(year[used].astype(int)).sum()
    return {_MEASURES[unit]: total.reindex(years, fill_value=0)}
