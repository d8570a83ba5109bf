"""A table's cells, column by column, with the place that each came from."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, count, islice
from operator import itemgetter

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, mistake, quoted
from meanlength.inputs.tables import cells, names, other_columns
from meanlength.inputs.tables.choice import RowChoice
from meanlength.inputs.tables.header import SERIES, Header, is_date_column, usual_width
from meanlength.inputs.tables.source import Row, Source

MAX_LISTED = 8  # mistakes of one kind in one column
MAX_WIDE_ROWS = 2000
MAX_WIDE_CELLS = 50 * 10**6
_BATCH_ROWS = 500
_SAY_NOTHING = frozenset(("", "0", "1", "NA"))
_WORTH_SHARING = 100_000  # distinct texts; past this, they hardly repeat


@dataclass(frozen=True)
class Column:
    """A text that repeats is kept, and later read, only once. That makes long files quick."""

    texts: list[str]
    codes: np.ndarray

    def __getitem__(self, row: int | np.integer) -> str:
        return self.texts[self.codes[row]]

    def test(self, predicate: Callable[[str], object]) -> np.ndarray:
        return np.array([bool(predicate(text)) for text in self.texts], dtype=bool)[self.codes]

    def take(self, rows: np.ndarray) -> "Column":
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.texts)) > 0
        texts = [text for text, kept in zip(self.texts, used.tolist(), strict=True) if kept]
        return Column(texts, (np.cumsum(used, dtype=np.int32) - 1)[codes])


@dataclass
class Table:
    name: str
    file: str
    source: Source
    header: Header
    findings: Findings
    decimal: str | None = None
    # For a table with years across the top: the file's row of its first column,
    # and the file's column of each of its rows.
    turned: tuple[int, list[int]] | None = None
    # For a table read as a row for each cell: the file's row of its header, and that header.
    melted: tuple[int, list[str]] | None = None
    years: dict[str, int] = field(default_factory=dict)  # of the dates across the top
    guessed: dict[str, int] = field(default_factory=dict)  # those of them that show no full year
    format: str = ""  # another tool's, if it is recognised
    by_shape: bool = False  # no heading says that it holds lengths, so another sheet may
    lower_edges: bool = False  # what that format's labels are
    unsure_labels: bool = False
    bins_repeat: bool = False  # once for each group, so that they add up
    groups: dict[int, str] = field(default_factory=dict)  # column -> what it sorts the rows by
    add_rows: bool = False  # stock.yaml says that the rows of a year add up
    by: int | None = None  # the column that tells fleets or indices apart
    chosen: set[int] = field(default_factory=set)  # the columns that `where` names
    chosen_kinds: set[str | None] = field(default_factory=set)
    # Some cells of each column that is not read, and might hold counts
    unread: dict[int, list[str]] = field(default_factory=dict)
    columns: dict[int, Column] = field(default_factory=dict)
    rows: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))  # from zero
    widths: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))
    captions: list[str] = field(default_factory=list)  # text above and below the header's cells
    under_header: dict[int, list[str]] = field(default_factory=dict)  # such as a row of units
    remarks: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return name in self.header.columns

    def at(self, name: str) -> int:
        return self.header.columns[name]

    def heading(self, at: int) -> str:
        return self.header.texts[at]

    def year_of(self, text: str) -> int | None:
        return self.years.get(text) or cells.read_year(text, serial=self._has_day_numbers)

    @cached_property
    def _has_day_numbers(self) -> bool:
        return is_date_column(self.header)

    def recognise(self, name: str, consequence: str) -> None:
        self.format = name
        self.remarks.insert(0, f"Recognised as {name}. {consequence}")

    def note_choice(self, choice: RowChoice, headings: Sequence[str]) -> None:
        self.remarks += choice.account()
        self.chosen_kinds |= {other_columns.group_kind(headings[at]) for at in choice.columns}
        for doubt in choice.doubts():
            self.warn(doubt)

    def keep(self, rows: np.ndarray) -> None:
        if not rows.all():
            self.columns = {at: column.take(rows) for at, column in self.columns.items()}
            self.rows, self.widths = self.rows[rows], self.widths[rows]

    def line(self, row: int) -> str:
        """Where a row of the table is in the file, counted as a spreadsheet does."""
        if self.turned:
            return f"column {self.turned[1][self.rows[row]] + 1}"
        if self.melted:
            below, at = divmod(self.rows[row] - 1, len(self.melted[1]))
            return f"row {self.melted[0] + below + 2}, column {quoted(self.melted[1][at])}"
        return f"row {self.rows[row] + 1}"

    def place(self, row: int | None, at: int | None = None) -> str:
        """A row (None for the header), and a column of it."""
        parts = [f"sheet {quoted(self.source.sheet)}"] if self.source.sheet else []
        if self.turned:
            parts.append(f"row {self.turned[0] + (at or 0) + 1}")
            parts += [] if row is None else [self.line(row)]
        elif self.melted:
            parts.append(f"row {self.melted[0] + 1}" if row is None else self.line(row))
        else:
            parts.append(f"row {max(self.header.row, 0) + 1}" if row is None else self.line(row))
            if at is not None:
                parts.append(f"column {quoted(self.heading(at)) if self.heading(at) else at + 1}")
        return ", ".join(parts)

    def refuse(self, rows: np.ndarray, at: int, cause: Finding, remedy: str) -> None:
        """Report the rows of a mask. `{}` in the cause stands for the cell."""
        found = np.flatnonzero(rows)
        for row in found[:MAX_LISTED]:
            text = cause.replace("{}", quoted(self.columns[at][row].strip()))
            if row == found[:MAX_LISTED][-1] and len(found) > MAX_LISTED:
                text += f" {len(found) - MAX_LISTED:,} more rows have the same mistake."
            self.findings.refuse(self.file, self.place(row, at), cause.worded(text), remedy)

    def refuse_header(self, at: int | None, cause: Finding, remedy: str) -> None:
        self.findings.refuse(self.file, self.place(None, at), cause, remedy)

    def refuse_long_row(self, number: int, size: int, width: int) -> None:
        cause = Finding("row_too_long", f"The row has {size} cells and the header has {width}.")
        remedy = "Name every column, and put quotes around a number with a comma in it."
        self.findings.refuse(self.file, f"row {number + 1}", cause, remedy)

    def warn(self, doubt: Finding, *, harmless: bool = False) -> None:
        self.findings.warn(doubt.worded(f"{self.file}: {doubt}"), harmless=harmless)

    def ask(self, guess: Finding) -> None:
        self.findings.ask(guess.worded(f"{self.file}: {guess}"))

    def lines(self, rows: np.ndarray) -> str:
        found = np.flatnonzero(rows)
        more = f" and {len(found) - MAX_LISTED:,} more" if len(found) > MAX_LISTED else ""
        return ", ".join(self.line(row) for row in found[:MAX_LISTED]) + more


class _ColumnBuilder:
    def __init__(self) -> None:
        self.known: dict[str, int] = defaultdict(count().__next__)
        self.rest: list[str] = []
        self.codes = array("i")

    def extend(self, texts: Iterable[str]) -> None:
        if len(self.known) < _WORTH_SHARING:
            self.codes.extend(map(self.known.__getitem__, texts))
        else:
            self.rest += texts

    def column(self) -> Column:
        rest = np.arange(len(self.rest), dtype=np.int32) + len(self.known)
        return Column([*self.known, *self.rest], np.concatenate([np.asarray(self.codes), rest]))


def load_body(table: Table, key: int, choice: RowChoice) -> None:
    """Read the chosen rows below the header, keeping only the columns that matter."""
    header = table.header
    used = header.used
    unnamed = {at + 1 for at in used if at + 1 < len(header.texts) and not header.texts[at + 1]}
    beside = {*table.groups} if table.by is None else {*table.groups, table.by}
    if table.name in SERIES:  # any other column may hold values, or tell the rows apart
        beside |= {at for at, text in enumerate(header.texts) if text}
    elif table.name != "lengths":
        beside |= {at for at, text in enumerate(header.texts) if names.heads_units(text)}
    kept = range(len(header.texts)) if header.bins else sorted(used | unnamed | beside)
    width = max([kept[-1], *choice.columns]) + 1
    builders = {at: _ColumnBuilder() for at in kept}
    if table.name == "lengths":
        others = (at for at, text in enumerate(header.texts) if text and at not in used)
        table.unread = {
            at: [] for at in others if not other_columns.is_other_quantity(header.texts[at])
        }
    checker = _RowChecker(table, key, used - {key})
    numbers, widths, first = [table.rows], [table.widths], header.row + 1
    for batch in _batches(islice(table.source.rows(), first, None)):
        sizes = np.fromiter(map(len, batch), np.int32)
        checker.check(batch, sizes.max(), first)
        filled = np.fromiter(map(any, batch), bool)
        if sizes.min() < width or not filled.all():
            batch = [[*row, *[""] * (width - len(row))] for row in compress(batch, filled)]
        if choice.conditions:
            passes = choice.passes(batch)
            batch = list(compress(batch, passes.tolist()))
            filled[filled.copy()] = passes
        numbers.append(first + np.flatnonzero(filled).astype(np.int32))
        widths.append(sizes[filled])
        first += len(sizes)
        _sample_unread(table, batch)
        keys = list(map(itemgetter(key), batch))
        if "" in keys:
            keys = [text or _label_of(row) for text, row in zip(keys, batch, strict=True)]
        for at, builder in builders.items():
            builder.extend(keys if at == key else map(itemgetter(at), batch))
        if len(header.bins) * len(builders[key].codes) > MAX_WIDE_CELLS:
            cause = Finding(
                "table_too_many_cells", f"The table has more than {MAX_WIDE_CELLS:,} counts."
            )
            remedy = "Add up the rows of each year, or choose some with `where`."
            raise mistake(table.file, "", cause, remedy)
    table.columns = {at: builder.column() for at, builder in builders.items()}
    table.rows, table.widths = np.concatenate(numbers), np.concatenate(widths)


def _sample_unread(table: Table, batch: list[Row]) -> None:
    """Counts may be 1, or empty, for many rows before the first larger one."""
    for at, texts in table.unread.items():
        if len(texts) < _BATCH_ROWS:
            texts += [row[at] for row in batch if at < len(row) and row[at] not in _SAY_NOTHING]


def _batches(rows: Iterator[Row]) -> Iterator[list[Row]]:
    while batch := list(islice(rows, _BATCH_ROWS)):
        yield batch


def _label_of(row: Row) -> str:
    """A row with no year may say in another column that it is a total."""
    first = next(filter(None, row), "")
    return first if first[:1].isalpha() and cells.is_total(first) else ""


class _RowChecker:
    """Finds the rows of a text file that a stray comma or quotation mark has put out of line."""

    def __init__(self, table: Table, key: int, values: set[int]) -> None:
        self.key = key
        self.table = table
        self.values = values
        self.separator = table.source.separator
        self.width = len(table.header.texts)
        self.usual = max(self.width, usual_width(table.source.top[table.header.row + 1 :]))
        self.left = MAX_LISTED

    def check(self, batch: list[Row], widest: int, first: int) -> None:
        if not self.separator or self.table.turned or self.table.melted:
            return
        if widest > self.width:
            for number, row in enumerate(batch, first):
                if self.left and len(row) > self.width and self._spills(row):
                    self.left -= 1
                    self.table.refuse_long_row(number, len(row), self.width)
        if self.table.source.quoted and "\n" in "".join(map("".join, batch)):
            for number, row in enumerate(batch, first):
                if self.left and any(map(self._swallows_rows, row)):
                    self.left -= 1
                    cause = Finding(
                        "quote_swallows_rows",
                        "A quotation mark opens here and is not closed, so the rows below become "
                        "one cell.",
                    )
                    where, remedy = f"row {number + 1}", "Close it or remove it."
                    self.table.findings.refuse(self.table.file, where, cause, remedy)

    def _spills(self, row: Row) -> bool:
        extra = [text for text in row[self.width :] if text.strip()]
        if not extra and len(row) <= self.usual:
            return False
        key = row[self.key]
        if (
            key.startswith("#")
            or not key.strip()
            or (key[:1].isalpha() and not cells.read_year(key))
        ):
            return False  # a note, or a row that is refused for its year
        split = self.separator in ", " and any(row[at + 1][:1].isdigit() for at in self.values)
        return split or any(map(cells.is_number, extra))

    def _swallows_rows(self, text: str) -> bool:
        lines = [line.split(self.separator) for line in text.split("\n")[1:]]
        return any(len(line) > 1 and any(map(cells.read_year, line)) for line in lines)
