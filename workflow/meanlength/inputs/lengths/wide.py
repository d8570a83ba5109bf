"""A table of lengths with a column for each bin."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.lengths import headings, odd
from meanlength.inputs.lengths.reading import CHECK_COPIES, Reading
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.tables import cells, groups
from meanlength.inputs.tables.rows import refuse_repeats


def read_wide(reading: Reading) -> Lengths | None:
    table, columns = reading.table, list(reading.table.header.bins)
    headings.check_bin_headings(table, reading.slips)
    _check_rows_add_up(reading)
    counts = np.empty((len(table), len(columns)), order="F")
    for position, at in enumerate(columns):
        counts[:, position] = np.nan_to_num(reading.values(at, "count"))
    values = np.array([odd.centre(label) for label in table.header.bins.values()])
    kept = ~odd.too_long(
        table, reading.draft, values, counts.sum(axis=0), lambda at: table.place(None, columns[at])
    )
    columns = list(compress(columns, kept))
    counts = reading.sizes.of_wide(counts if kept.all() else counts[:, kept], columns)
    labels = [table.header.bins[at] for at in columns]
    faults = odd.misfits(labels, [1] * len(labels))
    for (cause, remedy), bad in faults.items():
        for at in compress(columns, bad):
            named = cause.worded(cause.replace("{}", quoted(table.heading(at))))
            table.refuse_header(at, named, remedy)
            reading.slips.add_heading(table, at)
    if faults:
        return None
    years, rows = np.unique(reading.years, return_inverse=True)
    sums = np.column_stack([np.bincount(rows, column) for column in counts.T])
    rows, codes = np.indices(sums.shape).reshape(2, -1)
    lengths = reading.binned(labels, codes, years[rows], sums.ravel())
    if table.lower_edges and sums[:, values[kept] == values.max()].any():
        return replace(lengths, plus_group=True)
    return lengths


def _check_rows_add_up(reading: Reading) -> None:
    table = reading.table
    if reading.one_row_a_year():
        return
    undated = table.columns[table.at("year")].test(cells.is_plain_year)
    _ask_of_annual_totals(reading, undated)
    if not table.add_rows:
        samples = groups.samples(table)
        if undated.any():
            refuse_repeats(table, table.at("year"), reading.years, samples)
        elif (again := pd.Series(samples).duplicated().to_numpy()).any():
            doubt = f"A date is repeated in {table.lines(again)}. {CHECK_COPIES}"
            table.ask(Finding("sampling_date_repeated", doubt, rows=int(again.sum())))
    groups.refuse_totals(table)
    if not table.turned:
        table.remarks.append("The rows of a year are added up.")


def _ask_of_annual_totals(reading: Reading, undated: np.ndarray) -> None:
    if (both := np.intersect1d(reading.years[undated], reading.years[~undated])).size:
        (reading.table.warn if reading.table.add_rows else reading.table.ask)(
            Finding(
                "years_added_to_their_dates",
                f"The counts of a whole year are added to those of its dates or seasons, in "
                f"{listed(both.tolist())}. If some are totals, remove them, or their fish are "
                "counted twice.",
                years=both.tolist(),
            )
        )
