"""Catches with a column, or a row, for each fleet."""

import numpy as np
import pandas as pd

from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.tables import cells, groups, names, other_columns
from meanlength.inputs.tables.locate import unread_columns
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.table import Table

_ROUNDING = 0.02  # of a total


def _is_numeric(texts: list[str]) -> bool:
    """One damaged cell must not hide a fleet, and one number must not make a fleet of notes."""
    filled = [text for text in texts if not cells.is_missing(text)]
    return bool(filled) and sum(map(cells.is_number, filled)) >= len(filled) / 2


def _values(table: Table, at: int) -> np.ndarray:
    """Only to compare with a total, so a doubtful decimal mark need not be settled."""
    column = table.columns[at]
    point, comma = np.reshape([cells.readings(cells.clean(t)) for t in column.texts], (-1, 2)).T
    return np.where(np.isnan(point), comma, point)[column.codes]


def _unread_amounts(table: Table) -> list[int]:
    return [
        at
        for at in unread_columns(table)
        if not other_columns.is_no_catch(table.heading(at)) and _is_numeric(table.columns[at].texts)
    ]


def _sum_of(table: Table, columns: list[int]) -> np.ndarray:
    return np.nansum([np.zeros(len(table)), *(_values(table, at) for at in columns)], axis=0)


def _add_up_to(table: Table, columns: list[int], total: np.ndarray) -> bool:
    """With or without the discards."""
    parts = _sum_of(table, columns)
    discards = np.nan_to_num(_values(table, table.at("discards"))) if table.has("discards") else 0
    sums = (parts, parts + discards)
    return any(not (np.abs(found - total) > _ROUNDING * total).any() for found in sums)


def _warn_not_added(table: Table, columns: list[int], *, harmless: bool = False) -> None:
    if columns:
        table.warn(
            f"The numbers under {listed(quoted(table.heading(at)) for at in columns)} are not "
            f"added to the {table.name}. If they should be, list all the columns to add in "
            f"stock.yaml: `{table.name}: {{fleets: [A, B]}}`.",
            harmless=harmless,
        )


def warn_of_further_fleets(table: Table, catch: np.ndarray) -> None:
    """A fleet beside the column of the catch is a part of it only if the fleets add up to it."""
    headings = {at: table.heading(at) for at in _unread_amounts(table)}
    fleets = [
        at
        for at, text in headings.items()
        if other_columns.names_a_fleet(text) or names.read_heading(text).words[:1] == ("catch",)
    ]
    possible = fleets or [
        at
        for at, text in headings.items()
        if other_columns.may_be_a_fleet(text) and names.rank(text, "landings") is None
        if not table.turned  # a DLMtool sheet has a row for everything
    ]
    is_total = other_columns.is_sum(table.heading(table.at("catch")))
    if possible and not is_total and not _add_up_to(table, possible, catch):
        _warn_not_added(table, possible, harmless=not fleets)


def _warn_of_discards(table: Table) -> None:
    if table.has("discards") and table.at("discards") not in table.header.fleets:
        table.warn(
            f"{quoted(table.heading(table.at('discards')))} is not added to the fleets. If the "
            "fleets' catches do not include the dead discards, list the fleets and this column "
            f"under `{table.name}.fleets`."
        )


def _is_total_of_all(table: Table, at: int) -> bool:
    others = [other for other in table.header.fleets if other != at]
    plain = other_columns.is_grand_total(table.heading(at))
    return plain or not others or _add_up_to(table, others, _values(table, at))


def _own_total(table: Table, numbers: NumberReader, at: int) -> np.ndarray:
    total, name = numbers.read(at), quoted(table.heading(at))
    parts = _sum_of(table, [other for other in table.header.fleets if other != at])
    if (above := parts > (1 + _ROUNDING) * total).any():
        table.warn(
            f"{name} is taken as the total, but the other columns add up to more in "
            f"{table.lines(above)}. If that is wrong, list the columns under `{table.name}.fleets`."
        )
    if (lacking := np.isnan(total) & (parts > 0)).any():
        table.warn(f"{name} is empty in {table.lines(lacking)}, so the fleets there are not used.")
    if not (total > (1 + _ROUNDING) * parts).any() or "land" in name.lower():
        _warn_of_discards(table)
    table.header.fleets[:] = [at]
    table.remarks.append(f"{name} is the total of the fleets.")
    return total


def total_of_fleets(table: Table, numbers: NumberReader, *, stated: bool) -> np.ndarray:
    """Nan in a year for which no fleet has a value. `stated` is whether stock.yaml lists them."""
    header = table.header
    header.fleets[:] = [
        at for at in header.fleets if stated or _is_numeric(table.columns[at].texts)
    ]
    totals = [at for at in header.fleets if other_columns.is_sum(table.heading(at)) and not stated]
    if len(totals) == 1 and _is_total_of_all(table, totals[0]):
        return _own_total(table, numbers, totals[0])
    fleets = listed((quoted(table.heading(at)) for at in header.fleets), 30)
    choose = f"List the columns to add in stock.yaml: `{table.name}: {{fleets: [A, B]}}`."
    if not header.fleets or totals:
        cause = f"Some of the columns {fleets} are totals, so it is not clear which ones to add."
        table.refuse_header(None, cause if fleets else "No column holds catches.", choose)
        return np.full(len(table), np.nan)
    values = np.column_stack([numbers.read(at) for at in header.fleets])
    known = ~np.isnan(values)
    table.recognise("a column for each fleet", f"The columns {fleets} are added up.")
    if not stated and len(header.fleets) > 1:
        table.warn(
            f"{fleets} are taken as fleets, and added up. Check that each one is "
            f"{'a part of the sampled fleet' if table.name == 'landings' else 'a fleet'}. {choose}",
            harmless=True,
        )
    if not stated:
        _warn_not_added(table, _unread_amounts(table))
    if (partial := known.any(axis=1) & ~known.all(axis=1)).any():
        table.warn(
            f"A fleet with no value is taken to have caught nothing: {table.lines(partial)}."
        )
    _warn_of_discards(table)
    return np.where(known.any(axis=1), np.nansum(values, axis=1), np.nan)


def has_a_row_for_each_fleet(table: Table, frame: pd.DataFrame) -> bool:
    """Whether the rows of a year differ in fleet, country, month or the like, and in that alone."""
    if table.name != "catch" or table.turned or not frame["year"].duplicated().any():
        return False
    varying = {kind for at, kind in table.groups.items() if len(table.columns[at].texts) > 1}
    one_advice = "advice" not in frame or frame.groupby("year")["advice"].nunique().max() < 2
    apart = len(np.unique(groups.samples(table))) == len(table)
    return one_advice and apart and varying <= set(groups.PARTS_OF_A_CATCH)


def total_of_rows(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    years = frame.groupby("year")
    several = (years["catch"].transform("count") > 1).to_numpy()
    # A total under any name is half of its year's sum. One fleet may be so too, but not always.
    half = np.isclose(frame["catch"], years["catch"].transform("sum") / 2, rtol=1e-3)
    half &= (frame["catch"].gt(0).groupby(frame["year"]).transform("sum") > 2).to_numpy()
    totals = half & (half.sum() > max(1, frame["year"][several].nunique() / 2))
    for at in table.groups.keys() - table.chosen:
        totals |= several & table.columns[at].test(other_columns.may_be_all_groups)
    cause = "This row looks like a total of other rows, which would count their catch twice."
    remedy = "Remove it, or choose the rows to keep with `catch.where`."
    table.refuse(totals, table.at("year"), cause, remedy)
    parts = listed(quoted(table.heading(at)) for at in sorted(table.groups)) or "their dates"
    table.warn(
        f"The rows of each year differ in {parts}, and are added up. Check that "
        "each row is a separate part of the catch.",
        harmless=True,
    )
    if (unknown := frame["catch"].isna().to_numpy() & years["catch"].transform("any")).any():
        table.warn(f"A row with no value is taken as no catch: {table.lines(unknown)}.")
    sizes = years["catch"].count().loc[lambda rows: rows > 0].tail(2)
    if len(sizes) == 2 and sizes.iloc[1] < sizes.iloc[0]:
        table.warn(
            f"The last year, {sizes.index[1]}, has fewer rows than the year before. "
            "Check that its catch is complete."
        )
    added = years.sum(min_count=1)
    if "advice" in frame:
        added["advice"] = years["advice"].max()
    return added.reset_index()
