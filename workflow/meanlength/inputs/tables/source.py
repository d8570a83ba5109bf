"""Rows of text from a file, before anything is known of their meaning."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice

from meanlength.finding import Finding
from meanlength.inputs.findings import mistake
from meanlength.inputs.text import as_utf8

# The header must be within this many rows, and start within this many filled cells.
HEADER_ROWS = 200
HEADER_CELLS = 5000
MAX_COLUMNS = 5000
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}

Row = Sequence[str]


class Stored(str):
    """The text of a number that a sheet holds as a number. It shows nothing of the locale."""


@dataclass(frozen=True)
class Source:
    """One sheet of a workbook, or a text file split at one separator."""

    rows: Callable[[], Iterator[Row]]
    description: str
    separator: str = ""  # empty for a sheet
    sheet: str | None = None
    quoted: bool = False  # whether the text has a quotation mark
    doubt: Finding | None = None

    @cached_property
    def top(self) -> list[Row]:
        return [row[:MAX_COLUMNS] for row in islice(self.rows(), HEADER_ROWS + 20)]


def possible_headers(rows: list[Row]) -> Iterator[tuple[int, Row]]:
    seen = 0
    for number, row in enumerate(rows[:HEADER_ROWS]):
        filled = sum(bool(text.strip()) for text in row)
        if filled and seen < HEADER_CELLS:
            yield number, row
        seen += filled


def text_sources(content: bytes, file: str) -> list[Source]:
    """The file under each separator that it might have. Its header will decide."""
    content, encoding = as_utf8(content, file)
    start = content[:1_000_000]
    return [
        Source(
            partial(_split, content, mark, file),
            f"{encoding}, separated by {name}",
            mark,
            quoted=b'"' in content,
        )
        for mark, name in SEPARATORS.items()
        if mark.encode() in start or mark == "," or (mark == " " and b"\t" in start)
    ]


def _split(content: bytes, separator: str, file: str) -> Iterator[Row]:
    lines: Iterator[str] = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    if separator == " ":
        lines = map(_single_spaced, lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error:
        cause = Finding(
            "quote_never_closed",
            "A quotation mark is never closed, or a cell is too long to be data.",
        )
        raise mistake(file, f"before line {reader.line_num}", cause, "Remove it.") from None


def _single_spaced(line: str) -> str:
    """Where spaces separate columns, a unit in brackets still belongs to the name before it."""
    line = " ".join(line.split())
    return re.sub(r"^# (?=\D)", "#", line).replace(" (", "(") + "\n"
