"""Years across the top and labels down the side, as FishStatJ has them: a row for each cell."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from meanlength.inputs.findings import Findings
from meanlength.inputs.tables import cells, groups, names, other_columns
from meanlength.inputs.tables.header import BY_COLUMNS, Header, Wanted
from meanlength.inputs.tables.melted import rows_below
from meanlength.inputs.tables.source import Row, Source, possible_headers
from meanlength.inputs.tables.table import Table

_LIKE_A_YEAR = re.compile(r"\W*([xX]\.?)?\d").match  # a mistyped year is refused with its cells
_FLAG = re.compile(r"(?<=\d) [A-Z]$|(?<=^0) [0c]$")  # an estimate, a trace, or confidential


def labelled_table(source: Source, wanted: Wanted, file: str, findings: Findings) -> Table | None:
    """None also where the labels are the names of columns, so that the table only needs turning."""
    if wanted.fleets or wanted.by == BY_COLUMNS or wanted.table in wanted.mapping:
        return None
    for number, row in possible_headers(source.top):
        head = [text.strip() for text in row]
        years = [at for at, text in enumerate(head) if cells.read_year(text)]
        if len(years) < 2 or len(years) <= sum(map(cells.is_number, head)) / 2:
            continue
        labels = [
            at
            for at, text in enumerate(head)
            if text and not _LIKE_A_YEAR(text)
            if at < years[0] or names.heads_units(text) or other_columns.group_kind(text)
        ]
        if not labels or _names_columns(head, labels, source.top[number + 1 :], wanted):
            return None
        texts = ["year", wanted.table, *(head[at] for at in labels)]
        header = Header(0, texts, {"year": 0, wanted.table: 1}, {}, {}, {}, has_data=True)
        table = Table(wanted.table, file, source, header, findings, melted=(number, head))
        table.by_shape = True
        table.source = replace(source, rows=partial(_cells, source, table, head, labels))
        return table
    return None


def _names_columns(head: list[str], labels: list[int], below: list[Row], wanted: Wanted) -> bool:
    if wanted.by:
        return False
    texts = [row[at] for row in below for at in labels if at < len(row)]
    columns = names.COLUMNS[wanted.table][1:]
    named = {text for text in texts for column in columns if names.rank(text, column) is not None}
    kinds = {other_columns.group_kind(head[at]) for at in labels}
    first = [row[0] for row in below if row and row[0].strip()]
    in_corner = not head[0] and bool(first) and not other_columns.holds_numbers(first)
    if in_corner or any(names.rank(head[at], "year") is not None for at in labels):
        return True
    one_kind = len(labels) == 1 or len(named) > 1
    return wanted.table == "catch" and one_kind and bool(kinds & {*groups.PARTS_OF_A_CATCH})


def _cells(source: Source, table: Table, head: list[str], labels: list[int]) -> Iterator[Row]:
    dated = [bool(_LIKE_A_YEAR(text)) for text in head]
    yield table.header.texts
    for row in rows_below(source, table):
        own = [row[at] for at in labels]
        for at, year in enumerate(head):
            value = _FLAG.sub("", row[at].strip()) if dated[at] and row != head else ""
            yield (year, value, *own) if value else ()
