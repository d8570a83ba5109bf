"""A table with a column of lengths: a row for each fish, bin or length class."""

from typing import Any

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.lengths import datras, headings, odd
from meanlength.inputs.lengths.counts import check_not_a_tally
from meanlength.inputs.lengths.reading import BINS, CHECK_COPIES, Reading
from meanlength.inputs.lengths.tidy import Lengths, tally
from meanlength.inputs.tables import cells, groups
from meanlength.inputs.tables.bins import MAX_BINS, Label, on_a_grid, read_label, restore_ranges
from meanlength.inputs.tables.numbers import is_absent


def read_long(reading: Reading) -> Lengths | None:
    table, at = reading.table, reading.table.at("length")
    column, labels = table.columns[at], _labels_in(reading, at)
    if labels is None:
        values = reading.values(at, "length")
    else:
        values = np.array([odd.centre(label) if label else np.nan for label in labels])
        values = values[column.codes]
    _note_other_units(reading)
    counted = table.has("count") or table.has("n")
    counts, known = _counts(reading, values)
    if not known.any():
        return None
    if not reading.main and len(table) > (2 if counted else 5) and reading.one_row_a_year():
        cause = "Every year has one length, so these look like mean lengths."
        remedy = "Name the columns `mean_length` and `n`."
        table.refuse_header(at, Finding("lengths_look_like_means", cause), remedy)
    years, counts = reading.years[known], counts[known]
    if labels is not None:
        used, codes = np.unique(column.codes[known], return_inverse=True)
        labels = [labels[code] for code in used]
        faults = odd.misfits(labels, np.bincount(codes).tolist())
        for fault, bad in faults.items():
            reading.refuse_lengths(np.isin(column.codes, used[bad]), *fault)
        if faults:
            return None
        return reading.binned(_regular(reading, labels, codes, known), codes, years, counts)
    codes, distinct = pd.factorize(values[known], sort=True)
    if reading.shape == BINS and (labels := _as_labels(reading, distinct, codes, known)):
        _check_repeats(reading, codes, known)
        return reading.binned(labels, codes, years, counts)
    cause = Finding("length_of_zero", "A fish cannot have a length of zero.")
    remedy = "Correct it, or leave the cell empty if the fish was not measured."
    reading.refuse_lengths(values == 0, cause, remedy)
    frame = tally(years, codes, distinct, counts)
    if counted:
        table.remarks.append("The lengths are taken as exact, and not as bins.")
    elif not (table.melted or reading.main):
        check_not_a_tally(table, frame, reading.options)
    return Lengths("records", frame)


def read_survey(reading: Reading) -> Lengths | None:
    classes = datras.read_classes(
        reading.table, reading.numbers, reading.draft.settings.length_unit
    )
    reading.slips.add_unread(reading.table, reading.table.at("length"), classes.midpoints)
    counts, known = _counts(reading, classes.midpoints)
    if not (counts := counts * known).any():
        return None
    years, midpoints = reading.years[known], classes.midpoints[known]
    if grid := classes.grid(known):
        return reading.binned(*grid, years, counts[known])
    codes, distinct = pd.factorize(midpoints, sort=True)
    frame = tally(years, codes, distinct, counts[known])
    return Lengths("records", frame, bin_width=classes.common_width(counts))


def _counts(reading: Reading, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The fish of each row, and which rows have a length to use."""
    table, length = reading.table, reading.table.columns[reading.table.at("length")]
    at = next((table.at(name) for name in ("count", "n") if table.has(name)), None)
    if at is None:
        counts = np.ones(len(table), dtype=np.int8)
    else:
        counts = np.nan_to_num(reading.values(at, "count"))
    known = ~np.isnan(lengths)
    if not known.all() and (lost := (counts > 0) & length.test(is_absent)).any():
        table.warn(
            Finding(
                "rows_without_length",
                f"Rows with no length are left out: {table.lines(lost)}.",
                rows=int(lost.sum()),
            )
        )
    slipped = odd.too_long(table, reading.draft, lengths, counts, table.line)
    known &= ~slipped
    counts[~known if table.has("raising") else slipped] = 0
    if at is not None:
        groups.refuse_totals(table)
        return reading.sizes.of_long(counts[:, None], at)[:, 0], known
    if table.has("raising"):
        return reading.sizes.without_n(counts[:, None], [table.at("length")])[:, 0], known
    if reading.sizes.raised:
        remedy = "Name it, as `lengths: {columns: {count: NAME}}`."
        table.refuse_header(
            None,
            Finding("raised_without_counts", "lengths.counts is raised, but no column has counts."),
            remedy,
        )
    elif reading.options.n:
        table.warn(
            Finding(
                "lengths_n_unused_for_fish",
                "lengths.n is not used, as each row is one fish that was measured.",
            )
        )
    return counts, known


def _labels_in(reading: Reading, at: int) -> list[Any] | None:
    """The label of each distinct cell, unless the column is one of plain numbers."""
    column = reading.table.columns[at]
    if len(column.texts) > MAX_BINS:
        return None
    labels = [read_label(text) for text in restore_ranges(column.texts)]
    worded = sum(
        bool(label) and not cells.is_number(text)
        for label, text in zip(labels, column.texts, strict=True)
    )
    # Among single fish, one `30-35` or `>60` is a mistake and not a way of binning.
    counted = reading.table.has("count") or reading.table.has("n")
    if worded <= (0 if counted else len(labels) / 2):
        return None
    bad = np.array([label is None for label in labels])[column.codes] & ~column.test(is_absent)
    reading.refuse_lengths(
        bad,
        Finding("bin_label_unreadable", "{} is not a length or a bin."),
        "Write it as 30, 30-35 or 60+.",
    )
    for code, label in enumerate(labels):
        if label and label.unit and label.unit not in reading.numbers.units:
            reading.numbers.units[label.unit] = int(np.argmax(column.codes == code)), at
    return labels


def _note_other_units(reading: Reading) -> None:
    """A few cells such as `400 mm` are slips, but a table in another unit is not."""
    table, units = reading.table, (None, reading.draft.settings.length_unit)
    if reading.numbers.units.keys() - set(units):
        column = table.columns[table.at("length")]
        rows = column.test(lambda text: cells.split_unit(text)[1] not in units)
        reading.slips.add(table, table.at("length"), rows & (rows.mean() <= odd.FEW))


def _as_labels(
    reading: Reading, lengths: np.ndarray, codes: np.ndarray, known: np.ndarray
) -> list[Label]:
    """None at all if counted lengths are measurements, too fine or too irregular to be bins."""
    lower = headings.meaning(reading.table, reading.draft) == "lower"
    width = reading.options.bin_width
    step = np.diff(lengths).min(initial=np.inf)
    finer = bool(width and step < width * 0.99) or len(lengths) > MAX_BINS
    if not lower and (finer or (len(lengths) < 2 and not width)):
        return []
    labels = _regular(reading, [Label("single", value) for value in lengths], codes, known)
    lengths = np.unique([label.value for label in labels])
    fine = np.diff(lengths).min(initial=np.inf) < lengths[-1] / 200
    return [] if not lower and fine and not on_a_grid(lengths) else labels


def _regular(
    reading: Reading, labels: list[Label], codes: np.ndarray, known: np.ndarray
) -> list[Label]:
    lower = headings.meaning(reading.table, reading.draft) == "lower"
    moved = odd.onto_the_grid(labels, np.bincount(codes), lower=lower)
    rows = known.copy()
    rows[known] = np.array([a != b for a, b in zip(labels, moved, strict=True)])[codes]
    if rows.any():
        doubt = (
            "A few lengths lie between the labels of the other rows, and are counted in the "
            f"bins that hold them: {reading.table.lines(rows)}."
        )
        reading.table.warn(Finding("lengths_between_labels", doubt, rows=int(rows.sum())))
    return moved


def _check_repeats(reading: Reading, codes: np.ndarray, known: np.ndarray) -> None:
    if reading.table.add_rows:
        return
    samples = groups.samples(reading.table)[known]
    repeats = pd.Series(samples * (codes.max() + 1) + codes).duplicated().to_numpy()
    if repeats.any():
        doubt = (
            f"{repeats.sum():,} rows repeat a year and a length, first in "
            f"{reading.years[known][repeats][0]}, and their counts are added. {CHECK_COPIES}"
        )
        found = Finding("length_rows_repeated", doubt, rows=int(repeats.sum()))
        # Other tools add such rows too, so in their tables that is no guess.
        (reading.table.warn if reading.table.format else reading.table.ask)(found)
