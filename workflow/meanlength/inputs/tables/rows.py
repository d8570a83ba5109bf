"""Which rows hold data, and the year of each. Every other row is accounted for."""

import re
from collections.abc import Callable

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.settings.section import FIRST_YEAR, LAST_YEAR
from meanlength.inputs.tables import cells, groups, names
from meanlength.inputs.tables.bins import read_label
from meanlength.inputs.tables.header import SERIES
from meanlength.inputs.tables.table import MAX_LISTED, Table

MISTYPED_GAP = 30  # years between a lone year and the rest
DOUBTFUL_GAP = 15
_UNKNOWN = -1
_MAX_COMPARED = 200  # pairs of rows of one year


def _value_columns(table: Table, key: int) -> list[int]:
    words = {table.at(name) for name in names.WORDED if table.has(name)}
    return sorted(table.header.used - words - {key})


def _keys(table: Table, key: int) -> np.ndarray:
    column = table.columns[key]
    if table.has("year"):
        values = [table.year_of(text) for text in column.texts]
        if any(
            value and not cells.is_plain_year(text)
            for value, text in zip(values, column.texts, strict=True)
        ):
            table.remarks.append("Each date or season counts under the year in which it starts.")
    else:
        ages = [re.fullmatch(r"(\d{1,3})([.,]0+)?\+?", cells.clean(text)) for text in column.texts]
        values = [int(age[1]) if age else None for age in ages]
    known = [_UNKNOWN if value is None else value for value in values]
    return np.array(known, dtype=np.int16)[column.codes]


def _is_value(text: str) -> bool:
    return cells.is_number(text) or read_label(text) is not None


def _any_of(
    table: Table, columns: list[int], rows: np.ndarray, test: Callable[..., object]
) -> np.ndarray:
    """Whether a cell passes in any column. Only the given rows are looked at."""
    found = np.zeros(len(table), dtype=bool)
    if rows.any():
        for at in columns:
            found[rows] |= table.columns[at].take(rows).test(test)
    return found


def select_data(table: Table, key: int) -> np.ndarray:
    """Drop notes, totals and empty rows, refuse what is left in doubt, and give the years."""
    keys = _keys(table, key)
    values = _value_columns(table, key)
    odd = keys == _UNKNOWN
    empty = odd & ~_any_of(table, [key, *values], odd, str.strip)
    totals = _any_of(table, [key], odd, cells.is_total)
    if table.has("length"):
        totals |= table.columns[table.at("length")].test(
            lambda t: t[:1].isalpha() and cells.is_total(t)
        )
    headers = _repeated_headers(table, key, odd)
    empty |= _switched_off(table, key, odd)
    notes = _notes(table, key, values, odd & ~empty & ~totals & ~headers)
    doubtful = odd & ~(empty | totals | headers | notes)
    totals |= _unlabelled_total(table, key, values, doubtful, ~odd)
    doubtful &= ~totals
    keys[totals] = _UNKNOWN
    _fill_down(table, key, keys, doubtful)
    _refuse_keys(table, key, doubtful & (keys == _UNKNOWN))
    for what, rows in (("a total", totals), ("a repeated header", headers), ("a note", notes)):
        if rows.any():
            table.remarks.append(f"Left out as {what}: {table.lines(rows)}.")
    data = keys != _UNKNOWN
    for row in np.flatnonzero(notes[: np.argmax(data) if data.any() else 0]):
        table.captions += [table.columns[at][row] for at in _length_columns(table)]
        for at in values:
            table.under_header.setdefault(at, []).append(table.columns[at][row].strip())
    table.keep(data)
    keys = keys[data]
    _check_widths(table)
    if table.has("year"):
        _check_lone_years(table, key, keys)
    return keys


def _switched_off(table: Table, key: int, odd: np.ndarray) -> np.ndarray:
    """Stock Synthesis has -999 for the catch before the first year, and skips a negative year."""
    negative = re.compile(r"\s*-(999|9999|(18|19|20)\d\d)(\.0+)?\s*").fullmatch
    rows = _any_of(table, [key], odd & (table.name in SERIES), negative)
    if rows.any():
        sentence = (
            f"A row with a negative year is no observation, and is left out: {table.lines(rows)}."
        )
        table.warn(Finding("negative_year_left_out", sentence), harmless=True)
    return rows


def _length_columns(table: Table) -> list[int]:
    named = [table.at(name) for name in ("length", "mean_length") if table.has(name)]
    return [*named, *table.header.bins]


def _repeated_headers(table: Table, key: int, odd: np.ndarray) -> np.ndarray:
    name = table.heading(key)
    again = _any_of(table, [key], odd, lambda text: name and names.same_name(text, name))
    differs = np.zeros(len(table), dtype=bool)
    for at in _value_columns(table, key):
        own = table.heading(at)
        differs |= _any_of(table, [at], again, lambda text, own=own: not names.same_name(text, own))
    # Under the header, `year, cm` is a row of units.
    first = np.argmax(~odd) if not odd.all() else len(table)
    after = np.arange(len(table)) > first
    followed = np.arange(len(table)) < (np.flatnonzero(~odd)[-1] if not odd.all() else 0)
    cause = Finding("second_table", "A second table, with other columns, starts here.")
    table.refuse(differs & after & followed, key, cause, "Keep one table in a file or sheet.")
    return again & (~differs | after)


def _notes(table: Table, key: int, values: list[int], rows: np.ndarray) -> np.ndarray:
    """Rows with no number in them, comments, and sentences under the table."""
    with_numbers = _any_of(table, values, rows, _is_value)
    comment = _any_of(table, [min(key, *values)], rows, _is_comment)
    sentence = _any_of(table, [key], rows, lambda text: re.search(r"[^\W\d]{3}[ :]", text.strip()))
    last_data = np.flatnonzero(~rows & _has_key(table, key))
    below = np.arange(len(table)) > (last_data[-1] if len(last_data) else -1)
    like_a_year = _any_of(table, [key], rows, re.compile(r"\s*\d\S{3,4}\s*").fullmatch)
    return rows & ~like_a_year & (~with_numbers | comment | (sentence & below))


def _has_key(table: Table, key: int) -> np.ndarray:
    return table.columns[key].test(lambda text: text.strip()[:1].isdigit())


def _is_comment(text: str) -> bool:
    return text.lstrip().startswith("#") and not re.fullmatch(r"#[A-Z/0]+[!?]?", text.strip())


def _unlabelled_total(
    table: Table, key: int, values: list[int], doubtful: np.ndarray, data: np.ndarray
) -> np.ndarray:
    """A last row with no year is a total if it is the sum of its last column."""
    total = np.zeros(len(table), dtype=bool)
    if doubtful.any() and data.sum() > 1:
        row = np.flatnonzero(doubtful)[-1]
        filled = [at for at in values if table.columns[at][row].strip()]
        if not data[row:].any() and not table.columns[key][row].strip():
            column = table.columns[filled[-1]]
            both = np.array([cells.readings(cells.clean(text)) for text in column.texts])
            sums = np.nansum(both[column.codes[data]], axis=0)
            total[row] = np.isclose(sums, both[column.codes[row]], rtol=1e-3).any()
    return total


def _fill_down(table: Table, key: int, keys: np.ndarray, doubtful: np.ndarray) -> None:
    """A pivot table or merged cells give each year once, at the top of its rows."""
    repeats = table.has("length") or table.add_rows or table.by is not None
    if not (repeats and doubtful.any()) or table.chosen or table.melted:
        return  # the row above may be one that is left out
    blank = doubtful & table.columns[key].test(lambda text: not text.strip())
    known = np.flatnonzero(keys != _UNKNOWN)
    once = len(known) == len(np.unique(keys[known]))
    if len(known) and once and blank.sum() >= len(known) and not blank[: known[0]].any():
        keys[blank] = keys[known[np.searchsorted(known, np.flatnonzero(blank)) - 1]]
        table.remarks.append("A row with an empty year belongs to the year above it.")


def _refuse_keys(table: Table, key: int, rows: np.ndarray) -> None:
    if not rows.any():
        return
    missing = _any_of(table, [key], rows, cells.is_missing)
    if not table.has("year"):
        cause = Finding("not_an_age", "{} is not an age.")
        table.refuse(rows, key, cause, "Write a whole number of years.")
        return
    if table.has("length") and 0 < missing.sum() <= len(table) / 10:
        sentence = f"Fish with no year are left out: {table.lines(missing)}."
        table.warn(Finding("fish_without_year", sentence, rows=int(missing.sum())))
    else:
        cause = Finding("row_without_year", "The row has values but no year.")
        table.refuse(missing, key, cause, "Add it, or remove the row.")
    short = _any_of(table, [key], rows, lambda text: cells.SHORT_DATE.fullmatch(cells.clean(text)))
    cause = Finding("year_of_two_digits", "{} has a year of two digits.")
    table.refuse(short, key, cause, "Write the year with four digits.")
    cause = Finding(
        "not_a_year", f"{{}} is not a year from {FIRST_YEAR} to {LAST_YEAR}, or a date."
    )
    table.refuse(rows & ~missing & ~short, key, cause, "Correct it. A note may start with #.")


def _check_widths(table: Table) -> None:
    """Between spaces an empty cell leaves no trace, so a short row cannot be lined up."""
    short = table.widths < len(table.header.texts)
    if table.source.separator == " " and not table.melted:
        cause = Finding(
            "row_too_short",
            "The row has fewer cells than the header. Spaces separate the cells, so it is not "
            "clear which one is missing.",
        )
        remedy = "Write NA for a missing value, and no spaces in a column's name."
        table.refuse(short, min(table.columns), cause, remedy)
    elif table.source.separator and table.header.bins and not table.turned:
        short = table.widths <= max(table.header.bins)
        if short.any():
            sentence = f"The last bins have no cells, and are taken as empty: {table.lines(short)}."
            table.warn(Finding("last_bins_absent", sentence))


def _check_lone_years(table: Table, key: int, years: np.ndarray) -> None:
    distinct = np.flatnonzero(np.bincount(years))
    if len(distinct) < 3:
        return
    gaps = np.diff(distinct)
    alone = np.minimum(np.r_[LAST_YEAR, gaps], np.r_[gaps, LAST_YEAR])
    for year, gap in zip(distinct, alone, strict=True):
        if gap > MISTYPED_GAP:
            sentence = f"The year {year} is {gap} years from any other, so it looks mistyped."
            cause = Finding("year_mistyped", sentence, year=int(year))
            table.refuse(years == year, key, cause, "Correct it, or remove the row.")
        elif gap > DOUBTFUL_GAP:
            sentence = f"The year {year} is {gap} years from any other. Check that it is right."
            table.warn(Finding("year_far_from_others", sentence, year=int(year)))


def refuse_repeats(
    table: Table, key: int, keys: np.ndarray, samples: np.ndarray | None = None
) -> None:
    """Rows of one year may stand together if they are different `samples`, or with `add_rows`."""
    if table.add_rows and not table.has("mean_length"):
        return
    _, first, inverse = np.unique(
        keys if samples is None else samples, return_index=True, return_inverse=True
    )
    repeats = np.flatnonzero(first[inverse] != np.arange(len(keys)))
    if not len(repeats):
        return
    what = "year" if table.has("year") else "age"
    pairs = [(first[inverse[row]], row) for row in repeats[:_MAX_COMPARED]]
    differing, offer = groups.remedy_for_repeats(table, pairs)
    remedy = f"Correct it, or combine them: the table takes one row for each {what}."
    remedy = (offer if differing else f"{remedy} {offer}".strip()) or remedy
    if table.has("mean_length"):
        remedy += " If these are length classes, name their column `length`."
    shown = pairs[: 1 if differing else MAX_LISTED]
    for earlier, row in shown:
        sentence = f"The {what} {keys[row]} is repeated; it is also in {table.line(earlier)}."
        if row == shown[-1][1] and len(repeats) > len(shown):
            sentence += f" {len(repeats) - len(shown):,} more are repeated."
        if differing:
            sentence += f" The rows differ in {listed(map(quoted, differing))}."
        cause = Finding("row_repeated", sentence, key=int(keys[row]), differ_in=differing)
        table.findings.refuse(table.file, table.place(row, key), cause, remedy)
