"""The dead catch of all fleets in each year."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from meanlength.finding import Finding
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


class _Catch(NamedTuple):
    total: pd.Series
    by_fleet: pd.DataFrame  # years by the fleets' numbers


def dead_catch(
    data: DataFile, report: Report | None, years: range, data_remarks: Remarks
) -> tuple[Catches, dict[Measure, pd.DataFrame]]:
    """The total, and its parts as years by fleets."""
    found = (report and _from_report(report, years)) or _from_data(data, years, data_remarks)
    names = dict(enumerate(data.names, 1))
    parts = {
        measure: one.by_fleet.rename(columns=names)
        for measure, one in found.items()
        if one.by_fleet.columns.isin(names).all()
    }
    return shared.catch_tables({measure: one.total for measure, one in found.items()}), parts


def _from_report(report: Report, years: range) -> dict[Measure, _Catch]:
    """The model's own catch comes first, since only that holds the dead discards."""
    found = _from_time_series(report, years) or _from_catch_table(report, years)
    if found:
        report.remarks.note(
            "the total catch is the model's dead catch of all fleets, discards included, "
            "in tonnes or in thousands of fish"
        )
    return found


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
            Finding(
                "ss3_catch_multiplier",
                f"the model applies a catch multiplier to {listed(names)}, so the catch in the "
                "data file is not the catch that the model removed; the landings are the data "
                "file's",
                fleets=names,
            ),
            own_table("landings") if sampled else _OWN,
            harmless=report is not None and not sampled,
        )


def _from_time_series(report: Report, years: range) -> dict[Measure, _Catch]:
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
        if (total := _by_year(dead.sum(axis=1, min_count=1), years)) is not None:
            numbered = dead.rename(columns=lambda name: float(name.partition("_")[2]))
            totals[measure] = _Catch(total, numbered.groupby(level=0).sum())
    return totals


def _from_catch_table(report: Report, years: range) -> dict[Measure, _Catch]:
    table = within(report.table("CATCH", "dead_bio", "Fleet|Yr|dead_num", _OWN), years)
    if table is None or "dead_num" not in table:
        return {}
    fleets = table["Fleet"].to_numpy() if "Fleet" in table else np.zeros(len(table))
    return {
        measure: _Catch(total, _by_fleet(table[name], fleets))
        for measure, (_, name) in _COLUMNS.items()
        if (total := _by_year(table[name], years)) is not None
    }


def _by_fleet(values: pd.Series, fleets: np.ndarray) -> pd.DataFrame:
    return values.groupby([values.index, fleets]).sum().unstack()


def _by_year(values: pd.Series, years: range) -> pd.Series | None:
    """Summed over seasons and areas. A series with a gap is not the whole catch."""
    total = values.groupby(level=0).sum(min_count=1).reindex(years)
    return total if (total >= 0).all() else None


def _from_data(data: DataFile, years: range, remarks: Remarks) -> dict[Measure, _Catch]:
    year, fleet, catch = data.catch.T
    used = np.isin(fleet, list(data.catch_units)) & np.isin(year, years) & (catch != 0)
    units = {data.catch_units[number] for number in fleet[used].astype(int)}
    if not units:
        return {}
    if len(units) > 1 or not units <= set(_MEASURES) or (catch[used] < 0).any():
        remarks.warn(
            Finding(
                "ss3_catches_cannot_be_added",
                "there is no total catch, because the fleets' catches cannot be added up and no "
                "report gives the model's total; give a catch table",
            ),
            _OWN,
            harmless=True,
        )
        return {}
    (unit,) = units
    remarks.note(f"the total catch is the landings of all fleets, in {CATCH_UNITS[unit]}")
    if data.has_discards:
        remarks.warn(
            Finding(
                "ss3_catch_lacks_discards",
                "the total catch lacks the dead discards, which are given only in the time series "
                "of a report; name a full Report.sso, or give a catch table",
            ),
            _OWN,
            harmless=True,
        )
    landed = pd.Series(catch[used], index=year[used].astype(int))
    total = landed.groupby(level=0).sum().reindex(years, fill_value=0)
    return {_MEASURES[unit]: _Catch(total, _by_fleet(landed, fleet[used]))}
