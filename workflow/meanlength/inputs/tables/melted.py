"""A column of single fish for each year, as LBSPR takes them, read as one row a fish."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from meanlength.inputs.findings import Findings
from meanlength.inputs.tables import cells, other_columns
from meanlength.inputs.tables.dates import years_across
from meanlength.inputs.tables.header import Header, has_row_names
from meanlength.inputs.tables.source import Row, Source, possible_headers
from meanlength.inputs.tables.table import Table


def _holds_single_fish(below: list[Row], first: int) -> bool:
    """A first column must only number the rows, and counts by length would have zeros."""
    rows = [row for row in below if any(row)]
    if not rows or not any(map(cells.is_number, rows[0][first:])):
        return False
    if not first:
        return True
    labels = [row[0].strip() for row in rows]
    start = 0 if labels[0] == "0" else 1
    numbered = labels == [str(start + number) for number in range(len(rows))]
    values = [text.strip() for row in rows for text in row[first:] if cells.is_number(text)]
    # Fish that are counted from 1 cm up would leave the first row empty.
    return numbered and all(map(cells.is_number, rows[0][first:])) and not {"0", "0.0"} & {*values}


def melted_table(source: Source, file: str, findings: Findings) -> Table | None:
    for number, row in possible_headers(source.top):
        head = ["", *row] if has_row_names(source.top, number) else list(row)
        while not head[-1].strip():
            head.pop()
        first = int(other_columns.numbers_rows(head[0]))
        years, guessed = years_across(head)
        if not head[first:] or not all(text in years for text in head[first:] if text.strip()):
            if sum(map(cells.is_number, row)) > len(row) / 2:
                return None  # the data have begun
            continue
        if not _holds_single_fish(source.top[number + 1 :], first):
            return None
        header = Header(0, ["year", "length"], {"year": 0, "length": 1}, {}, {}, {}, has_data=True)
        table = Table("lengths", file, source, header, findings, years=years, guessed=guessed)
        table.melted, table.by_shape = (number, head), True
        table.source = replace(source, rows=partial(_fish, source, table, head, first))
        table.recognise("a column of single fish for each year (LBSPR)", "Each cell is one fish.")
        return table
    return None


def rows_below(source: Source, table: Table) -> Iterator[Row]:
    """Each as wide as the header, so that a cell's place in the file can be worked out."""
    assert table.melted is not None
    number, head = table.melted
    for line, row in enumerate(islice(source.rows(), number + 1, None), number + 1):
        if any(map(cells.is_number, row[len(head) :])):
            table.refuse_long_row(line, len(row), len(head))
            return
        yield [*row, *[""] * len(head)][: len(head)]


def _fish(source: Source, table: Table, head: list[str], first: int) -> Iterator[Row]:
    yield table.header.texts
    for row in rows_below(source, table):
        is_note = _is_note(row)
        for at, (year, text) in enumerate(zip(head, row, strict=True)):
            yield () if at < first or is_note or cells.is_missing(text) else (year, text)


def _is_note(row: Row) -> bool:
    """A comment, a total, or a sentence alone in its row. Other text is a damaged length."""
    start = row[0].strip()
    if not start or start[0].isdigit():
        return False
    sentence = " " in start and not any(text.strip() for text in row[1:])
    return start.startswith(("# ", "```")) or cells.is_total(start) or sentence
