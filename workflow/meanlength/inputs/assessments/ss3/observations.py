"""The chosen fleets' lengths, index and landings, from a parsed data file.

Sex codes 0 and 1 use the female half of a row, code 2 the male half, and code 3 both.
"""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.contents import FormatError, Measure, listed
from meanlength.inputs.assessments.remarks import Remarks, own_table
from meanlength.inputs.assessments.ss3 import data_file as columns
from meanlength.inputs.assessments.ss3.data_file import CATCH_UNITS, DataFile
from meanlength.inputs.assessments.ss3.words import Rows

_DISCARDS = 1
_NORMAL_ERROR = -1
_LARGEST_LOG_SD = 10
_FEMALES, _MALES, _BOTH_SEXES = 1, 2, 3
MEASURES: dict[float, Measure] = {0: "number", 1: "weight"}


def fleets_with_lengths(data: DataFile) -> tuple[str, ...]:
    return _names(data, data.compositions.values[_usable_compositions(data)])


def fleets_with_index(data: DataFile) -> tuple[str, ...]:
    return _names(data, data.index.values[_usable_index(data)])


def lengths(
    data: DataFile, fleets: list[str], females: bool, remarks: Remarks
) -> tuple[pd.DataFrame | None, pd.DataFrame | None, bool]:
    """The lengths, their bins, and whether they are of females alone."""
    if not fleets:
        return None, None, False
    edges = data.lower_edges
    if len(edges) < 2:
        raise FormatError(Finding("ss3_too_few_bins", "It has fewer than two length bins."))
    bins = shared.bin_table(np.r_[edges, 2 * edges[-1] - edges[-2]], "length bins")
    own = np.isin(abs(data.compositions.values[:, columns.FLEET]), _numbers(data, fleets))
    used = own & _usable_compositions(data)
    if not used.any():
        return None, None, False
    rows = Rows(data.compositions.values[used], data.compositions.lines[used])
    cells = _sexes_in_use(rows.values, data.sexes)
    rows.require(
        cells.min(axis=(1, 2)) >= 0,
        Finding("ss3_lengths_negative", "A length composition has a negative value."),
    )
    remarks.note(
        f"{used.sum()} length compositions, each scaled to its Nsamp, which may not be a number "
        f"of fish; {(own & ~used).sum()} left out as discards, switched off or outside the "
        "model's years"
    )
    _warn_of_super_periods(data.compositions.values, used, "lengths", remarks)
    years = rows.values[:, columns.YEAR].astype(np.int64)
    for name, fleet in zip(fleets, _numbers(data, fleets), strict=True):
        shared.warn_of_lone_row(name, years[rows.values[:, columns.FLEET] == fleet], remarks)
    shares, sizes = cells.sum(axis=1), rows.values[:, columns.SAMPLE_SIZE]
    if females:
        shares, sizes = _of_females(data, rows.values, cells, remarks)
    table = shared.length_table(years, shares, sizes, bins)
    shared.warn_of_plus_group(table, remarks)
    females_only = females or bool((rows.values[:, columns.SEX] == _FEMALES).all())
    return table, None if table is None else bins, females_only and data.sexes == 2


def _of_females(
    data: DataFile, rows: np.ndarray, cells: np.ndarray, remarks: Remarks
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's females, and their part of its sample size."""
    sexed = np.isin(rows[:, columns.SEX], (_FEMALES, _BOTH_SEXES)) & (data.sexes == 2)
    shares = cells[:, 0] * sexed[:, None]
    if not shares.any():
        cause = Finding(
            "ss3_lengths_not_by_sex",
            "`ss3.sex` asks for females, but the lengths of these fleets are not given by sex.",
        )
        raise FormatError(cause, remedy="Remove `sex` from stock.yaml, or choose other `fleets`.")
    remarks.note(
        f"only females are used, from the {sexed.sum()} compositions that give females separately"
    )
    years = rows[:, columns.YEAR].astype(int)
    if len(lost := np.setdiff1d(years, years[shares.any(axis=1)])):
        remarks.warn(
            Finding(
                "ss3_years_without_females",
                f"the lengths of {listed(lost)} are left out, because they do not give females "
                "separately",
                years=lost.tolist(),
            ),
            own_table("lengths"),
            harmless=True,
        )
    totals = cells.sum(axis=(1, 2))
    part = np.divide(shares.sum(axis=1), totals, out=np.zeros(len(rows)), where=totals > 0)
    return shares, part * rows[:, columns.SAMPLE_SIZE]


def index(
    data: DataFile, name: str | None, remarks: Remarks
) -> tuple[pd.DataFrame | None, Measure | None]:
    if name is None:
        return None, None
    fleet = data.number(name)
    unit = data.index_units[fleet - 1]
    if unit not in MEASURES:
        cause = Finding(
            "ss3_index_unit_not_abundance",
            f"The index of {name} has the unit {unit:g}, so it is not numbers or biomass.",
            fleet=name,
            unit=int(unit),
        )
        raise FormatError(cause, remedy="Choose another `index` in stock.yaml, or none.")
    used = _usable_index(data) & (data.index.values[:, columns.FLEET] == fleet)
    rows = data.index.values[used]
    by_year = pd.Series(rows[:, columns.INDEX_VALUE]).groupby(rows[:, columns.YEAR].astype(int))
    if several := [year for year, size in by_year.size().items() if size > 1]:
        remarks.warn(
            Finding(
                "ss3_index_averaged",
                f"the index of {name} has several values in {listed(several)}, which are averaged",
                fleet=name,
                years=several,
            ),
            own_table("index"),
        )
    _warn_of_super_periods(data.index.values, used, "index", remarks)
    remarks.note(f"the index is by {MEASURES[unit]}")
    return shared.annual_table(by_year.mean(), "index"), MEASURES[unit]


def index_cv(data: DataFile, name: str) -> pd.Series:
    """As the data file gives it, without any variance that the model adds."""
    fleet = data.number(name)
    rows = data.index.values[_usable_index(data) & (data.index.values[:, columns.FLEET] == fleet)]
    rows = rows[rows[:, columns.INDEX_VALUE] > 0]
    errors = rows[:, columns.INDEX_ERROR]
    if data.index_errors[fleet - 1] == _NORMAL_ERROR:
        cv = errors / rows[:, columns.INDEX_VALUE]
    else:
        cv = np.sqrt(np.expm1(np.minimum(errors, _LARGEST_LOG_SD) ** 2))
    return pd.Series(cv).groupby(rows[:, columns.YEAR].astype(int)).mean()


def landings(data: DataFile, fleets: list[str], remarks: Remarks) -> pd.DataFrame | None:
    landing = [fleet for fleet in _numbers(data, fleets) if fleet in data.catch_units]
    years, numbers, catch = data.catch.T
    used = np.isin(numbers, landing) & _within_model(data, years)
    if not used.any():
        return None
    units = {CATCH_UNITS.get(data.catch_units[fleet]) for fleet in landing}
    if not shared.can_add_landings([data.names[fleet - 1] for fleet in landing], units, remarks):
        return None
    if (catch[used] < 0).any():
        year = int(years[used & (catch < 0)][0])
        raise FormatError(
            Finding("ss3_catch_negative", f"The catch of {year} is negative.", year=year)
        )
    totals = pd.Series(catch[used]).groupby(years[used].astype(int)).sum()
    return shared.annual_table(totals, "landings")


def _numbers(data: DataFile, fleets: list[str]) -> list[int]:
    return [data.number(name) for name in fleets]


def _names(data: DataFile, rows: np.ndarray) -> tuple[str, ...]:
    return tuple(data.names[int(fleet) - 1] for fleet in np.unique(rows[:, columns.FLEET]))


def _within_model(data: DataFile, years: np.ndarray) -> np.ndarray:
    return (years >= data.first_year) & (years <= data.last_year)


def _fitted(data: DataFile, rows: np.ndarray) -> np.ndarray:
    """A negative year or fleet switches a row off."""
    return _within_model(data, rows[:, columns.YEAR]) & (rows[:, columns.FLEET] > 0)


def _usable_compositions(data: DataFile) -> np.ndarray:
    rows = data.compositions.values
    landed = rows[:, columns.PARTITION] != _DISCARDS
    return _fitted(data, rows) & landed & (rows[:, columns.SAMPLE_SIZE] > 0)


def _usable_index(data: DataFile) -> np.ndarray:
    rows = data.index.values
    return _fitted(data, rows) & (rows[:, columns.INDEX_ERROR] >= 0)


def _sexes_in_use(rows: np.ndarray, sexes: int) -> np.ndarray:
    """Rows by sex by bin, with zeros in the half that a row's sex code leaves unused."""
    cells = rows[:, columns.FIRST_BIN :].reshape(len(rows), sexes, -1)
    if sexes == 1:
        return cells
    code = rows[:, columns.SEX]
    in_use = np.column_stack([code != _MALES, np.isin(code, (_MALES, _BOTH_SEXES))])
    return np.where(in_use[:, :, None], cells, 0.0)


def _warn_of_super_periods(
    rows: np.ndarray, used: np.ndarray, table: str, remarks: Remarks
) -> None:
    """A negative timing opens or closes a fleet's super-period, and any row of it may be used."""
    marks = (rows[:, columns.TIMING] < 0) & (rows[:, columns.YEAR] >= 0)
    opened = pd.Series(marks).groupby(abs(rows[:, columns.FLEET])).cumsum().to_numpy() % 2 == 1
    if len(years := np.unique(rows[used & (marks | opened), columns.YEAR])):
        remarks.warn(
            Finding(
                "ss3_super_period",
                f"in {listed(years.astype(int))}, the rows of the {table} belong to a "
                "super-period and may pool several years; each counts for the year of its row",
                table=table,
                years=years.astype(int).tolist(),
            ),
            own_table(table),
        )
