"""The table of lengths, in any of its layouts."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from meanlength.inputs.findings import Findings, listed, mistake, quoted
from meanlength.inputs.lengths import datras, formats, headings
from meanlength.inputs.lengths.counts import check_not_a_tally, has_counts, warn_of_unread_numbers
from meanlength.inputs.lengths.odd import slips
from meanlength.inputs.lengths.sample_sizes import SampleSizes
from meanlength.inputs.lengths.tidy import Lengths, binned, tally
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables import cells, groups
from meanlength.inputs.tables.bins import (
    MAX_BINS,
    BinError,
    Label,
    on_a_grid,
    read_label,
    restore_ranges,
)
from meanlength.inputs.tables.locate import describe, open_table, span
from meanlength.inputs.tables.numbers import NumberReader, is_absent
from meanlength.inputs.tables.rows import refuse_repeats
from meanlength.inputs.tables.table import MAX_LISTED


def read_lengths(path: Path, file: str, draft: Draft, findings: Findings) -> Lengths | None:
    """None where mistakes leave nothing to go on."""
    before = len(findings.problems)
    reader = _Reader(path, file, draft, findings)
    try:
        lengths = reader.read()
    except BinError as error:
        raise mistake(file, reader.table.place(None), *error.args) from None
    if lengths is None and len(findings.problems) == before:
        findings.refuse(file, "", "The table has no fish.", "Add the lengths below its header.")
    return lengths


class _Reader:
    def __init__(self, path: Path, file: str, draft: Draft, findings: Findings) -> None:
        self.draft = draft
        self.options = draft.settings.lengths
        self.table, years = open_table(path, file, "lengths", self.options, findings)
        data = formats.recognise(self.table)
        self.table.keep(data)
        self.years = years[data]
        self.numbers = NumberReader(self.table)
        self.sizes = SampleSizes(self.table, self.years, self.numbers, draft)

    def read(self) -> Lengths | None:
        table = self.table
        if not len(table):
            return None
        if table.header.bins:
            lengths, shape = self._wide(), "a count for each year and bin"
        elif table.header.datras:
            lengths, shape = self._survey(), "one row a length class"
        elif table.has("mean_length") and (not table.has("length") or self._one_row_a_year()):
            lengths, shape = self._means(), "mean lengths"
        elif has_counts(table, self.years, self.options):
            lengths, shape = self._long(), "one row a bin"
        else:
            lengths, shape = self._long(), "one row a fish"
        headings.check(table, self.draft, self.numbers.units)
        if lengths is None or lengths.table.empty:
            return None
        if lengths.layout != "means":
            warn_of_unread_numbers(table, self.options)
        years = lengths.table["year"].to_numpy()
        if gaps := np.setdiff1d(np.flatnonzero(np.bincount(self.years)), years).tolist():
            table.remarks.append(
                f"These years have no fish, and are left as a gap: {listed(gaps)}."
            )
        fish = lengths.table["n" if lengths.layout == "means" else "count"].sum()
        self.numbers.summarise()
        describe(table, f"{shape}, {fish:{',.0f' if fish >= 100 else '.3g'}} fish in {span(years)}")
        return replace(lengths, samples=self.sizes.samples)

    def _one_row_a_year(self) -> bool:
        return bool(np.bincount(self.years).max() == 1)

    def _means(self) -> Lengths | None:
        table = self.table
        size = next(filter(table.has, ("n", "count")), None)
        means = self.numbers.read(table.at("mean_length"), "length")
        refuse_repeats(table, table.at("year"), self.years)
        if size is not None:
            n = self.sizes.read_n(table.at(size), means > 0)
        elif self.options.n:
            n = np.full(len(table), self.options.n)
        else:
            remedy = "Add a column `n`. If the sizes are unknown, 1 gives every year equal weight."
            table.refuse_header(None, "The mean lengths have no sample sizes.", remedy)
            return None
        if self.sizes.raised:
            table.warn("lengths.counts is not used, as the table holds mean lengths.")
        means[self._slips(means, np.ones(len(table)), table.line)] = np.nan
        cause = "The mean length is zero, though there are fish."
        table.refuse((means == 0) & (n > 0), table.at("mean_length"), cause, "Correct it.")
        frame = pd.DataFrame({"year": self.years.astype(np.int64), "mean_length": means, "n": n})
        return Lengths("means", frame[(means > 0) & (n > 0)].sort_values("year", ignore_index=True))

    def _slips(
        self, lengths: np.ndarray, fish: np.ndarray, place: Callable[[int], str]
    ) -> np.ndarray:
        return slips(self.table, self.draft, lengths, fish, place)

    def _wide(self) -> Lengths | None:
        table, columns = self.table, np.array(list(self.table.header.bins))
        labels = list(table.header.bins.values())
        headings.check_bin_headings(table)
        self._check_rows_add_up()
        counts = np.nan_to_num(np.column_stack([self.numbers.read(at, "count") for at in columns]))
        values = np.array([label.value for label in labels])
        slipped = self._slips(values, counts.sum(axis=0), lambda at: table.place(None, columns[at]))
        counts = self.sizes.of_wide(counts * ~slipped)[:, ~slipped]
        labels, columns = [labels[at] for at in np.flatnonzero(~slipped)], columns[~slipped]

        def refuse(odd: np.ndarray, cause: str, remedy: str) -> None:
            for at in columns[odd][:MAX_LISTED]:
                table.refuse_header(at, cause.replace("{}", quoted(table.heading(at))), remedy)

        rows, codes = np.indices(counts.shape).reshape(2, -1)
        lengths = binned(
            self.table, self.draft, labels, codes, self.years[rows], counts.ravel(), refuse
        )
        if lengths and table.lower_edges and counts[:, values[~slipped] == values.max()].any():
            return replace(lengths, plus_group=True)
        return lengths

    def _check_rows_add_up(self) -> None:
        table = self.table
        if self._one_row_a_year():
            return
        key, samples = table.at("year"), groups.samples(table)
        if table.columns[key].test(cells.is_plain_year).any():
            refuse_repeats(table, key, self.years, samples)
            self._warn_of_annual_totals(table.columns[key].test(cells.is_plain_year))
        elif (again := pd.Series(samples).duplicated().to_numpy()).any():
            table.warn(f"A date is repeated in {table.lines(again)}. Check that it is no copy.")
        groups.refuse_totals(table)
        if not table.turned:
            table.remarks.append("The rows of a year are added up.")

    def _warn_of_annual_totals(self, undated: np.ndarray) -> None:
        if (both := np.intersect1d(self.years[undated], self.years[~undated])).size:
            self.table.warn(
                f"The counts of a whole year are added to those of its dates or seasons, in "
                f"{listed(both.tolist())}. If some are totals, remove them, or their fish are "
                "counted twice."
            )

    def _counts(self, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The fish of each row, and which rows have a length to use."""
        table, length = self.table, self.table.columns[self.table.at("length")]
        at = next((table.at(name) for name in ("count", "n") if table.has(name)), None)
        if at is None:
            counts = np.ones(len(table), dtype=np.int8)
        else:
            counts = np.nan_to_num(self.numbers.read(at, "count"))
        known = ~np.isnan(lengths)
        if not known.all() and (lost := (counts > 0) & length.test(is_absent)).any():
            table.warn(f"Rows with no length are left out: {table.lines(lost)}.")
        slipped = self._slips(lengths, counts, table.line)
        known &= ~slipped
        counts[~known if table.has("raising") else slipped] = 0
        if at is not None:
            groups.refuse_totals(table)
            return self.sizes.of_long(counts[:, None], at)[:, 0], known
        if table.has("raising"):
            return self.sizes.without_n(counts[:, None], [table.at("length")])[:, 0], known
        if self.sizes.raised:
            remedy = "Name it, as `lengths: {columns: {count: NAME}}`."
            table.refuse_header(None, "lengths.counts is raised, but no column has counts.", remedy)
        elif self.options.n:
            table.warn("lengths.n is not used, as each row is one fish that was measured.")
        return counts, known

    def _survey(self) -> Lengths | None:
        classes = datras.read_classes(self.table, self.numbers, self.draft.settings.length_unit)
        counts, known = self._counts(classes.midpoints)
        if not (counts := counts * known).any():
            return None
        years, midpoints = self.years[known], classes.midpoints[known]
        if grid := classes.grid(known):
            return binned(self.table, self.draft, *grid, years, counts[known])
        codes, distinct = pd.factorize(midpoints, sort=True)
        frame = tally(years, codes, distinct, counts[known])
        return Lengths("records", frame, bin_width=classes.common_width(counts))

    def _long(self) -> Lengths | None:
        table, at = self.table, self.table.at("length")
        labels = self._labels_in(at)
        if labels is None:
            values = self.numbers.read(at, "length")
        else:
            values = np.array([label.value if label else np.nan for label in labels])
            values = values[table.columns[at].codes]
        tallied = table.has("count") or table.has("n")
        counts, known = self._counts(values)
        if not known.any():
            return None
        if len(table) > (2 if tallied else 5) and self._one_row_a_year():
            cause = "Every year has one length, so these look like mean lengths."
            table.refuse_header(at, cause, "Name the columns `mean_length` and `n`.")
        years, counts = self.years[known], counts[known]
        if labels is not None:
            used, codes = np.unique(table.columns[at].codes[known], return_inverse=True)

            def refuse(odd: np.ndarray, cause: str, remedy: str) -> None:
                table.refuse(np.isin(table.columns[at].codes, used[odd]), at, cause, remedy)

            return binned(
                self.table,
                self.draft,
                [labels[code] for code in used],
                codes,
                years,
                counts,
                refuse,
            )
        codes, distinct = pd.factorize(values[known], sort=True)
        if tallied and not self._are_exact(distinct):
            self._check_repeats(years, codes, groups.samples(table)[known])
            return binned(
                self.table,
                self.draft,
                [Label("single", value) for value in distinct],
                codes,
                years,
                counts,
            )
        remedy = "Correct it, or leave the cell empty if the fish was not measured."
        table.refuse(values == 0, at, "A fish cannot have a length of zero.", remedy)
        frame = tally(years, codes, distinct, counts)
        if tallied:
            table.remarks.append("The lengths are taken as exact, and not as bins.")
        elif not table.melted:
            check_not_a_tally(table, frame, self.options)
        return Lengths("records", frame)

    def _labels_in(self, at: int) -> list[Any] | None:
        """The label of each distinct cell, unless the column is one of plain numbers."""
        column = self.table.columns[at]
        if len(column.texts) > MAX_BINS:
            return None
        labels = [read_label(text) for text in restore_ranges(column.texts)]
        worded = sum(
            bool(label) and not cells.is_number(text)
            for label, text in zip(labels, column.texts, strict=True)
        )
        # Among single fish, one `30-35` or `>60` is a mistake and not a way of binning.
        tallied = self.table.has("count") or self.table.has("n")
        if worded <= (0 if tallied else len(labels) / 2):
            return None
        bad = np.array([label is None for label in labels])[column.codes] & ~column.test(is_absent)
        self.table.refuse(bad, at, "{} is not a length or a bin.", "Write it as 30, 30-35 or 60+.")
        for code, label in enumerate(labels):
            if label and label.unit and label.unit not in self.numbers.units:
                self.numbers.units[label.unit] = int(np.argmax(column.codes == code)), at
        return labels

    def _are_exact(self, lengths: np.ndarray) -> bool:
        """Whether counted lengths are measurements, too fine or too irregular to be bins."""
        if headings.meaning(self.table, self.draft) == "lower":
            return False
        if len(lengths) < 2:
            return not self.options.bin_width
        step = np.diff(lengths).min()
        if self.options.bin_width and step < self.options.bin_width * 0.99:
            return True
        return bool(step < lengths[-1] / 200 and not on_a_grid(lengths))

    def _check_repeats(self, years: np.ndarray, codes: np.ndarray, samples: np.ndarray) -> None:
        repeats = pd.Series(samples * (codes.max() + 1) + codes).duplicated().to_numpy()
        if repeats.any():
            self.table.warn(
                f"{repeats.sum():,} rows repeat a year and a length, first in {years[repeats][0]}, "
                "and their counts are added. Check that none is a copy or a subtotal."
            )
