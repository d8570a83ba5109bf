"""A table with its years across the top, read with rows and columns exchanged."""

from dataclasses import replace
from itertools import compress, islice, zip_longest

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, quoted
from meanlength.inputs.tables import cells, groups, names, other_columns
from meanlength.inputs.tables.bins import MAX_BINS, read_label
from meanlength.inputs.tables.choice import RowChoice
from meanlength.inputs.tables.dates import is_period, years_across
from meanlength.inputs.tables.header import (
    Header,
    Wanted,
    find_header,
    has_row_names,
    read_header,
)
from meanlength.inputs.tables.source import Row, Source, possible_headers
from meanlength.inputs.tables.table import Table

_MAX_ROWS = 2 * MAX_BINS
_MAX_COLUMNS = 1000
_SEXES = {"f", "m", "u", "female", "male", "females", "males", "unsexed", "unknown"}


def turned_table(source: Source, wanted: Wanted, file: str, findings: Findings) -> Table | None:
    for number, row in possible_headers(source.top):
        head = ["", *row] if has_row_names(source.top, number) else list(row)
        if len(head) > _MAX_COLUMNS:
            continue
        years, guessed = years_across(head)
        if wanted.table != "lengths":
            years, guessed = {text: years[text] for text in years if cells.read_year(text)}, {}
        label = _label_column(head, years, source.top[number + 1 :], wanted)
        if label is None:
            continue
        below = list(islice(source.rows(), number + 1, number + 2 + _MAX_ROWS))
        if len(below) > _MAX_ROWS:
            return None
        rows = [head, *([] if other == row else other[:_MAX_COLUMNS] for other in below)]
        if wanted.table == "lengths":
            _join_parts_of_years(head, rows, years, label)
        # Columns of remarks and totals are left. One with a digit may be a mistyped year.
        dated = (at for at, text in enumerate(head) if at != label and _may_be_a_year(text))
        order = [label, *dated]
        if header := _header(_turn(rows, order), years, wanted):
            table = Table(wanted.table, file, source, header, findings, turned=(number, order))
            table.years, table.guessed = years, guessed
            table.captions.append(head[label])
            table.by_shape = bool(head[label].strip()) and not _names_labels(head[label], wanted)
            _refuse_long_rows(table, rows, number)
            _choose_rows(table, rows, wanted)
            body = _turn(rows, order)
            table.source = replace(source, rows=body.__iter__)
            table.header = _header(body, years, wanted) or header
            if table.header.bins and head[label].strip():
                table.remarks.append(f"The length classes are under {quoted(head[label].strip())}.")
            if table.header.bins:
                _warn_of_columns(table, rows, order, wanted)
            return table
    return None


def _join_parts_of_years(
    head: list[str], rows: list[Row], years: dict[str, int], label: int
) -> None:
    """Give each column its year, where a second header row has the year's months or sexes."""
    under = [*(rows[1] if len(rows) > 1 else ()), *[""] * len(head)][: len(head)]
    by_number = names.joined(under[label]) in ("month", "quarter", "sex")
    if read_label(under[label]) or not (by_number or any(map(_is_part, under[label + 1 :]))):
        return
    year = None
    for at in range(label + 1, len(head)):
        part = under[at].strip()
        year = years.get(head[at]) if head[at].strip() else year
        if year and cells.is_total(part):
            head[at] = part
        elif year and (_is_part(part) or (by_number and part)):
            head[at] = f"{head[at].strip() or year} {part}"
            years[head[at]] = year
    rows[1] = []


def _is_part(text: str) -> bool:
    return is_period(text) or cells.clean(text) in _SEXES


def _warn_of_columns(table: Table, rows: list[Row], order: list[int], wanted: Wanted) -> None:
    head, label = rows[0], order[0]
    classes = [rows[at] for at in table.header.bins]
    for at in sorted(set(range(len(head))) - set(order)):
        text = head[at].strip()
        if not any(cells.is_number(row[at]) for row in classes if at < len(row)):
            continue
        if at > label and (is_period(text) or not text):
            sentence = (
                f"Column {at + 1} has numbers but no year, so it is not read. "
                "If it holds counts, write its year or date above it."
            )
            table.warn(Finding("column_without_year", sentence, column=at + 1))
        elif names.rank(text, "mean_length") is not None:
            table.unsure_labels = True
    if not _names_labels(head[label], wanted) and not table.bins_repeat:
        _warn_of_classes(table, label)


def _warn_of_classes(table: Table, at: int) -> None:
    """Columns of single fish look like counts, if row numbers or a lost year stand before them."""
    labels = [label.value for label in table.header.bins.values() if label.kind == "single"]
    if table.by_shape and len(labels) > 2 and labels == list(range(1, len(labels) + 1)):
        doubt = "it runs 1, 2, 3. If it only numbers the rows, remove it"
    elif sorted(labels) not in (labels, labels[::-1]):
        doubt = "they are not in order. If it holds single fish, write their year above it"
    else:
        return
    sentence = (
        f"Column {at + 1} is read as the length classes, but {doubt}. "
        "If it does hold the classes, name it `length`."
    )
    table.ask(Finding("length_classes_guessed", sentence, column=at + 1))


def _turn(rows: list[Row], order: list[int]) -> list[Row]:
    columns = list(zip_longest(*rows, fillvalue=""))
    return [["year", *columns[order[0]][1:]], *(columns[at] for at in order[1:])]


def _header(body: list[Row], years: dict[str, int], wanted: Wanted) -> Header | None:
    mapping = {key: name for key, name in wanted.mapping.items() if key not in ("year", "length")}
    plain: list[Row] = [[str(years.get(row[0], row[0])), *row[1:]] for row in body[:21]]
    header = find_header(plain, replace(wanted, mapping=mapping))
    return header if header and header.has_data and header.row == 0 else None


def _choose_rows(table: Table, rows: list[Row], wanted: Wanted) -> None:
    """Empty the rows that `where` leaves out. The years are chosen once the table is turned."""
    head = rows[0]
    where = {name: value for name, value in wanted.where.items() if name != "year"}
    choice = RowChoice(where, head, table.file, table.name)
    filled = [at for at, row in enumerate(rows) if at and any(row)]
    padded = [[*rows[at], *[""] * len(head)] for at in filled]
    passes = choice.passes(padded)
    table.note_choice(choice, head)
    for at in compress(filled, ~passes):
        rows[at] = []
    if not table.header.bins:
        return
    assert table.turned is not None
    label = table.turned[1][0]
    kept = [row for row in compress(padded, passes) if read_label(row[label])]
    grouping = {at for at, text in enumerate(head) if other_columns.group_kind(text)} - {label}
    groups.warn_of_pooling(table, {head[at]: [row[at] for row in kept] for at in sorted(grouping)})
    apart = {tuple(row[at] for at in (label, *grouping, *choice.columns)) for row in kept}
    totals = any(cells.is_total(row[at]) for row in kept for at in grouping - choice.columns)
    table.bins_repeat = len(apart) == len(kept) > len({row[label] for row in kept}) and not totals


def _label_column(
    row: list[str], years: dict[str, int], below: list[Row], wanted: Wanted
) -> int | None:
    """Where the labels of the rows are, if this row is one of years."""
    dated = [at for at, text in enumerate(row) if text in years]
    if not dated or len(dated) <= sum(map(cells.is_number, row)) / 2:
        return None
    for at, text in enumerate(row):
        if text not in years and _names_labels(text, wanted):
            return at
    if wanted.table == "lengths":
        if len(row) == 2 and not row[0].strip() and _has_labels(0, below):
            return 0
        others = [at for at, text in enumerate(row) if text not in years]
        alone = sum(bool(row[at].strip()) for at in others) == 1
        classes = [at for at in others if _holds_classes(row[at], at, below, alone=alone)]
        classes = [at for at in classes if at < dated[0]] or [
            at for at in classes if names.rank(row[at], "mean_length") is not None
        ]
        means = [at for at in classes if names.rank(row[at], "mean_length") is not None]
        if len(means or classes) == 1:
            return (means or classes)[0]
    corners = [at for at in range(dated[0]) if not row[at].strip()]
    if wanted.table == "catch" and not corners:
        kinds = {at: other_columns.group_kind(row[at]) for at in range(dated[0])}
        corners = [at for at, kind in kinds.items() if kind in groups.PARTS_OF_A_CATCH]
    return corners[-1] if corners and len(dated) > 1 else None


def _names_labels(heading: str, wanted: Wanted) -> bool:
    return bool({"year", "length"}.intersection(read_header([heading], 0, wanted).columns))


def _holds_classes(heading: str, at: int, below: list[Row], *, alone: bool) -> bool:
    """Any heading will do, unless it says that the column is something else, such as ages."""
    if other_columns.numbers_rows(heading) or cells.is_number(heading):
        return False
    is_other = names.rank(heading, "mean_length") is None and other_columns.is_other_quantity(
        heading
    )
    if is_other and not (alone and other_columns.may_be_a_size(heading)):
        return False
    return _has_labels(at, below)


def _has_labels(at: int, below: list[Row]) -> bool:
    texts = {row[at] for row in below if at < len(row) and row[at].strip()}
    return sum(read_label(text) is not None for text in texts) > max(1, len(texts) / 2)


def _may_be_a_year(text: str) -> bool:
    return any(map(str.isdigit, text)) and not other_columns.numbers_rows(text)


def _refuse_long_rows(table: Table, rows: list[Row], first: int) -> None:
    width = len(rows[0])
    for at in sorted({*table.header.bins, *table.header.columns.values()}):
        if table.source.separator and any(map(cells.is_number, rows[at][width:])):
            table.refuse_long_row(first + at, len(rows[at]), width)
