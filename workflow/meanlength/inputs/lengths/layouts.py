"""The rows of one fleet's lengths, in any of their layouts."""

from dataclasses import replace

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.findings import listed
from meanlength.inputs.lengths import headings, odd
from meanlength.inputs.lengths.counts import (
    are_single_fish,
    has_counts,
    warn_of_unread_numbers,
)
from meanlength.inputs.lengths.long import read_long, read_survey
from meanlength.inputs.lengths.reading import BINS, FISH, MEANS, SURVEY, WIDE, Reading
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.lengths.wide import read_wide
from meanlength.inputs.tables.bins import (
    BinError,
)
from meanlength.inputs.tables.locate import describe, span
from meanlength.inputs.tables.rows import refuse_repeats


def read_layout(reading: Reading) -> Lengths | None:
    """None where there are no fish, or mistakes leave nothing to go on."""
    table, lengths = reading.table, None
    if not len(table):
        return None
    reading.shape = reading.main.shape if reading.main else _shape(reading)
    try:
        ways = {WIDE: read_wide, SURVEY: read_survey, MEANS: _means}
        lengths = ways.get(reading.shape, read_long)(reading)
    except BinError as error:
        table.refuse_header(None, *error.args)
    headings.check(table, reading.draft, reading.numbers.units)
    if lengths is None or lengths.table.empty:
        return None
    if lengths.layout != "means" and not reading.main:
        warn_of_unread_numbers(table, reading.options)
    years = lengths.table["year"].to_numpy()
    if gaps := np.setdiff1d(np.flatnonzero(np.bincount(reading.years)), years).tolist():
        table.remarks.append(f"These years have no fish, and are left as a gap: {listed(gaps)}.")
    fish = lengths.table["n" if lengths.layout == "means" else "count"].sum()
    reading.numbers.summarise()
    amount = f"{fish:{',.0f' if fish >= 100 else '.3g'}}"
    describe(table, f"{reading.shape}, {amount} fish in {span(years)}")
    return replace(lengths, samples=reading.sizes.samples)


def _shape(reading: Reading) -> str:
    table = reading.table
    if table.header.bins:
        return WIDE
    if table.header.datras:
        return SURVEY
    if table.has("mean_length") and (not table.has("length") or reading.one_row_a_year()):
        return MEANS
    if not has_counts(table, reading.years, reading.options):
        return FISH
    are_bins = headings.meaning(table, reading.draft) == "lower"
    return FISH if not are_bins and are_single_fish(table, reading.years) else BINS


def _means(reading: Reading) -> Lengths | None:
    table = reading.table
    size = next(filter(table.has, ("n", "count")), None)
    means = reading.numbers.read(table.at("mean_length"), "length")
    refuse_repeats(table, table.at("year"), reading.years)
    if size is not None:
        n = reading.sizes.read_n(table.at(size), means > 0)
    elif reading.options.n:
        n = np.full(len(table), reading.options.n)
    else:
        remedy = "Add a column `n`. If the sizes are unknown, 1 gives every year equal weight."
        table.refuse_header(
            None,
            Finding("means_without_sample_sizes", "The mean lengths have no sample sizes."),
            remedy,
        )
        return None
    if reading.sizes.raised:
        table.warn(
            Finding(
                "lengths_counts_unused",
                "lengths.counts is not used, as the table holds mean lengths.",
            )
        )
    means[odd.too_long(table, reading.draft, means, np.ones(len(table)), table.line)] = np.nan
    cause = Finding("mean_length_of_zero", "The mean length is zero, though there are fish.")
    table.refuse((means == 0) & (n > 0), table.at("mean_length"), cause, "Correct it.")
    frame = pd.DataFrame({"year": reading.years.astype(np.int64), "mean_length": means, "n": n})
    return Lengths("means", frame[(means > 0) & (n > 0)].sort_values("year", ignore_index=True))
