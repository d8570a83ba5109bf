"""Catches with a column for each fleet."""

import numpy as np

from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.tables import cells, names, other_columns
from meanlength.inputs.tables.locate import unread_columns
from meanlength.inputs.tables.numbers import NumberReader, plain_numbers
from meanlength.inputs.tables.table import Table


def _is_numeric(texts: list[str]) -> bool:
    """One damaged cell must not hide a fleet, and one number must not make a fleet of notes."""
    filled = [text for text in texts if not cells.is_missing(text)]
    return bool(filled) and sum(map(cells.is_number, filled)) >= len(filled) / 2


def _values(table: Table, at: int) -> np.ndarray:
    return plain_numbers(table.columns[at].texts)[table.columns[at].codes]


def _unread_amounts(table: Table) -> list[int]:
    return [
        at
        for at in unread_columns(table)
        if not other_columns.is_no_catch(table.heading(at)) and _is_numeric(table.columns[at].texts)
    ]


def _warn_not_added(table: Table, columns: list[int]) -> None:
    if columns:
        table.warn(
            f"The numbers under {listed(quoted(table.heading(at)) for at in columns)} are not "
            f"added to the {table.name}. If they should be, list all the columns to add in "
            f"stock.yaml: `{table.name}: {{fleets: [A, B]}}`."
        )


def warn_of_further_fleets(table: Table, catch: np.ndarray) -> None:
    """A fleet beside the column of the catch is a part of it only if the fleets add up to it."""
    fleets = [
        at
        for at in _unread_amounts(table)
        if other_columns.names_a_fleet(table.heading(at))
        or names.read_heading(table.heading(at)).words[:1] == ("catch",)
    ]
    if not fleets or other_columns.is_sum(table.heading(table.at("catch"))):
        return
    total = np.nansum([_values(table, at) for at in fleets], axis=0)
    if (np.abs(total - catch) > 0.02 * catch).any():
        _warn_not_added(table, fleets)


def _own_total(table: Table, numbers: NumberReader, at: int) -> np.ndarray:
    total, name = numbers.read(at), quoted(table.heading(at))
    others = [_values(table, other) for other in table.header.fleets if other != at]
    if others and (above := np.nansum(others, axis=0) > 1.02 * total).any():
        table.warn(
            f"{name} is taken as the total, but the other columns add up to more in "
            f"{table.lines(above)}. If that is wrong, list the columns under `{table.name}.fleets`."
        )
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
    if len(totals) == 1:
        return _own_total(table, numbers, totals[0])
    fleets = listed((quoted(table.heading(at)) for at in header.fleets), 30)
    choose = f"List the columns to add in stock.yaml: `{table.name}: {{fleets: [A, B]}}`."
    units = {other_columns.catch_unit(table.heading(at)) for at in header.fleets} - {None}
    if not header.fleets or totals or len(units) > 1:
        cause = f"The columns {fleets} differ in unit, or are totals, so they cannot be added."
        table.refuse_header(None, cause if fleets else "No column holds catches.", choose)
        return np.full(len(table), np.nan)
    values = np.column_stack([numbers.read(at) for at in header.fleets])
    known = ~np.isnan(values)
    table.recognise("a column for each fleet", f"The columns {fleets} are added up.")
    if not stated and len(header.fleets) > 1:
        table.findings.warn(
            f"{table.file}: {fleets} are taken as fleets, and added up. Check that each one is "
            f"{'a part of the sampled fleet' if table.name == 'landings' else 'a fleet'}. {choose}",
            harmless=True,
        )
    if not stated:
        _warn_not_added(table, _unread_amounts(table))
    if (partial := known.any(axis=1) & ~known.all(axis=1)).any():
        table.warn(
            f"A fleet with no value is taken to have caught nothing: {table.lines(partial)}."
        )
    if table.has("discards") and table.at("discards") not in header.fleets:
        table.warn(
            f"{quoted(table.heading(table.at('discards')))} is not added to the fleets. If the "
            "fleets' catches do not include the dead discards, list the fleets and this column "
            f"under `{table.name}.fleets`."
        )
    return np.where(known.any(axis=1), np.nansum(values, axis=1), np.nan)
