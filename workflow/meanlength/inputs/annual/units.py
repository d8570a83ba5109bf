"""The units that a table states for its catch, landings, effort or index. None is converted."""

import re
from collections.abc import Iterable

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.table import Table

_SCALES = {
    "million": re.compile(r"million|\b1?[ ,']?000[ ,']?000|10\^6"),
    "thousand": re.compile(r"thousand|(?<!\d)1?000(?!\d)|10\^3"),
}
_CODES = {"1", "2", "3"}  # as assessment models number their units


def unit_in(text: str) -> str | None:
    words = re.findall("[a-z]+", text.lower())
    unit = next(filter(None, map(names.WEIGHT_UNITS.get, words)), None)
    unit = unit or ("fish" if names.read_heading(text).by_number else None)
    scale = next((name for name, form in _SCALES.items() if form.search(text.lower())), None)
    return " ".join(filter(None, (scale, unit))) or None


def _unit_columns(table: Table) -> list[int]:
    unread = table.columns.keys() - table.header.used - table.chosen
    return [at for at in sorted(unread) if names.heads_units(table.heading(at))]


def _units_among(table: Table, texts: list[str]) -> list[str]:
    """Other numbers under `Units` may count boats or traps."""
    filled = [text.strip() for text in texts[:1000] if not cells.is_missing(text)]
    coded = table.name == "catch" and set(filled) <= _CODES
    spelt = {cells.clean(text): text for text in filled if coded or not cells.is_number(text)}
    return list({names.WEIGHT_UNITS.get(word, word): text for word, text in spelt.items()}.values())


def _own_labels(table: Table, at: int) -> list[str]:
    return [table.heading(at), *table.under_header.get(at, ())]


def labels(table: Table, at: int) -> list[str]:
    """All that may state a column's unit: its heading, the rows under that, and a unit column."""
    in_rows = (_units_among(table, table.columns[other].texts) for other in _unit_columns(table))
    return [*_own_labels(table, at), *(text for texts in in_rows for text in texts)]


def refuse_mixed_columns(table: Table, columns: Iterable[int]) -> None:
    """For columns that are added or compared."""
    stated = (" ".join(_own_labels(table, at)) for at in columns)
    known = {text: unit for text in stated if (unit := unit_in(text))}
    if len(set(known.values())) > 1:
        sentence = f"The columns {listed(map(quoted, known))} differ in unit."
        cause = Finding("columns_differ_in_unit", sentence, units=known)
        remedy = f"Put them all in one unit, or list those to read under `{table.name}.fleets`."
        table.refuse_header(None, cause, remedy)


def check_rows(table: Table, series: np.ndarray | None = None) -> None:
    """`series` marks the rows that must share a unit, where not all of them must."""
    for at in _unit_columns(table):
        column = table.columns[at] if series is None else table.columns[at].take(series)
        if len(units := _units_among(table, column.texts)) < 2:
            continue
        sentence = f"The rows have several units: {listed(map(quoted, units))}."
        cause = Finding("rows_differ_in_unit", sentence, units=units)
        remedy = f"Put every row in one unit, or choose the rows of one with `{table.name}.where`."
        if table.name == "catch" or table.add_rows:
            table.refuse_header(None, cause, remedy)
        else:  # format 1 accepts such a table
            table.ask(cause.worded(f"{cause} The numbers are not converted. {remedy}"))
