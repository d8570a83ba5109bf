"""The units that a table states for its catch, landings, effort or index. None is converted."""

import re
from collections.abc import Iterable

from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.table import Table

_WEIGHTS = {
    "kg": "kg kgs kilos kilogram kilograms",
    "g": "g grams",
    "lb": "lb lbs pound pounds",
    "t": "t mt ton tons tonne tonnes",
    "kt": "kt kilotonnes",
}
_UNITS = {word: unit for unit, words in _WEIGHTS.items() for word in words.split()}
_SCALES = {
    "million": re.compile(r"million|\b1?[ ,']?000[ ,']?000|10\^6"),
    "thousand": re.compile(r"thousand|(?<!\d)1?000(?!\d)|10\^3"),
}


def unit_in(text: str) -> str | None:
    words = re.findall("[a-z]+", text.lower())
    unit = next((_UNITS[word] for word in words if word in _UNITS), None)
    unit = unit or ("fish" if names.read_heading(text).by_number else None)
    scale = next((name for name, form in _SCALES.items() if form.search(text.lower())), None)
    return " ".join(filter(None, (scale, unit))) or None


def _unit_cells(table: Table) -> list[str]:
    """What any column of units holds."""
    columns = (at for at in table.columns if names.heads_units(table.heading(at)))
    texts = (text.strip() for at in columns for text in table.columns[at].texts)
    return [text for text in texts if not (cells.is_missing(text) or cells.is_number(text))]


def _own_labels(table: Table, at: int) -> list[str]:
    return [table.heading(at), *table.under_header.get(at, ())]


def labels(table: Table, at: int) -> list[str]:
    """All that may state a column's unit: its heading, the rows under that, and a unit column."""
    return [*_own_labels(table, at), *_unit_cells(table)]


def refuse_mixed_columns(table: Table, columns: Iterable[int]) -> None:
    """For columns that are added or compared."""
    stated = (" ".join(_own_labels(table, at)) for at in columns)
    known = {text: unit for text in stated if (unit := unit_in(text))}
    if len(set(known.values())) > 1:
        cause = f"The columns {listed(map(quoted, known))} differ in unit."
        table.refuse_header(None, cause, "Put them all in one unit.")


def check_rows(table: Table) -> None:
    spelt = {cells.clean(text): text for text in _unit_cells(table)}
    units = {_UNITS.get(word, word): text for word, text in spelt.items()}
    if len(units) < 2:
        return
    cause = f"The rows have several units: {listed(map(quoted, units.values()))}."
    if table.name == "catch":
        table.refuse_header(None, cause, "Put every row in one unit.")
    else:  # format 1 accepts such a table
        table.warn(f"{cause} The numbers are not converted. Put every row in one unit.")
