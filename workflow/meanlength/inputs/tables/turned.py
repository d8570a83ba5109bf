"""A table with its years across the top, read with rows and columns exchanged."""

from dataclasses import replace
from itertools import islice, zip_longest

from meanlength.inputs.findings import Findings
from meanlength.inputs.tables import cells
from meanlength.inputs.tables.bins import MAX_BINS
from meanlength.inputs.tables.header import Wanted, find_header, has_row_names, read_header
from meanlength.inputs.tables.source import Row, Source, possible_headers
from meanlength.inputs.tables.table import Table

_MAX_ROWS = 2 * MAX_BINS
_MAX_COLUMNS = 1000


def turned_table(source: Source, wanted: Wanted, file: str, findings: Findings) -> Table | None:
    mapping = {key: name for key, name in wanted.mapping.items() if key not in ("year", "length")}
    for number, row in possible_headers(source.top):
        named = has_row_names(source.top, number)
        head = ["", *row] if named else list(row)
        label = _label_column(head, wanted) if len(head) <= _MAX_COLUMNS else None
        if label is None:
            continue
        below = list(islice(source.rows(), number + 1, number + 2 + _MAX_ROWS))
        if len(below) > _MAX_ROWS:
            return None
        # Columns of remarks and totals are left. One with a digit may be a mistyped year.
        order = [label, *(at for at, text in enumerate(head) if at != label and _has_digit(text))]
        rows = [head, *([] if other == row else other[:_MAX_COLUMNS] for other in below)]
        columns = list(zip_longest(*rows, fillvalue=""))
        body: list[Row] = [["year", *columns[label][1:]], *(columns[at] for at in order[1:])]
        header = find_header(body, replace(wanted, mapping=mapping))
        if header and header.has_data and header.row == 0:
            turned = replace(source, rows=body.__iter__)
            table = Table(wanted.table, file, turned, header, findings, turned=(number, order))
            table.captions.append(head[label])
            _refuse_long_rows(table, rows, number)
            return table
    return None


def _label_column(row: list[str], wanted: Wanted) -> int | None:
    """Where the labels of the rows are, if this row is one of years."""
    years = [at for at, text in enumerate(row) if cells.read_year(text)]
    if not years or len(years) <= sum(map(cells.is_number, row)) / 2:
        return None
    for at, text in enumerate(row):
        if {"year", "length"}.intersection(read_header([text], 0, wanted).columns):
            return at
    corners = [at for at in range(years[0]) if not row[at].strip()]
    return corners[-1] if corners and len(years) > 1 else None


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _refuse_long_rows(table: Table, rows: list[Row], first: int) -> None:
    width = len(rows[0])
    for at in sorted({*table.header.bins, *table.header.columns.values()}):
        if table.source.separator and any(map(cells.is_number, rows[at][width:])):
            table.refuse_long_row(first + at, len(rows[at]), width)
