"""The table of lengths, in any of its layouts."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from meanlength.inputs import length_headings
from meanlength.inputs.counts import check_not_a_tally, has_counts
from meanlength.inputs.draft import Draft
from meanlength.inputs.findings import Findings, listed, mistake, quoted
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.bins import (
    MAX_BINS,
    BinError,
    Label,
    make_bins,
    on_a_grid,
    read_label,
    restore_ranges,
)
from meanlength.inputs.tables.locate import describe, open_table, span
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.rows import refuse_repeats


@dataclass(frozen=True)
class Lengths:
    layout: Literal["records", "bins", "means"]
    table: pd.DataFrame
    bins: pd.DataFrame | None = None
    plus_group: bool = False
    lower_labels: bool = False  # the bins were named by their lower edges, or by ranges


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
        self.table, self.years = open_table(path, file, "lengths", self.options, findings)
        self.numbers = NumberReader(self.table)

    def read(self) -> Lengths | None:
        table = self.table
        if not len(table):
            return None
        if table.header.bins:
            lengths, shape = self._wide(), "a count for each year and bin"
        elif table.has("mean_length") and (not table.has("length") or self._one_row_a_year()):
            lengths, shape = self._means(), "mean lengths"
        elif has_counts(table, self.years, self.options):
            lengths, shape = self._long(), "one row a bin"
        else:
            lengths, shape = self._long(), "one row a fish"
        length_headings.check(table, self.draft, self.numbers.units)
        if lengths is None or lengths.table.empty:
            return None
        years = lengths.table["year"].to_numpy()
        if gaps := np.setdiff1d(np.flatnonzero(np.bincount(self.years)), years).tolist():
            table.remarks.append(f"No fish, so a gap: {listed(gaps)}.")
        fish = lengths.table["n" if lengths.layout == "means" else "count"].sum()
        self.numbers.summarise()
        describe(table, f"{shape}, {fish:{',.0f' if fish >= 100 else '.3g'}} fish in {span(years)}")
        return lengths

    def _one_row_a_year(self) -> bool:
        return bool(np.bincount(self.years).max() == 1)

    def _means(self) -> Lengths | None:
        table = self.table
        size = next(filter(table.has, ("n", "count")), None)
        means = self.numbers.read(table.at("mean_length"), "length")
        refuse_repeats(table, table.at("year"), self.years)
        if size is None:
            remedy = "Add a column `n`. If the sizes are unknown, 1 gives every year equal weight."
            table.refuse_header(None, "The mean lengths have no sample sizes.", remedy)
            return None
        n = self.numbers.read(table.at(size), "count")
        self._refuse_no_size(table.at(size), means > 0)
        cause = "The mean length is zero, though there are fish."
        table.refuse((means == 0) & (n > 0), table.at("mean_length"), cause, "Correct it.")
        frame = pd.DataFrame({"year": self.years.astype(np.int64), "mean_length": means, "n": n})
        return Lengths("means", frame[(means > 0) & (n > 0)].sort_values("year", ignore_index=True))

    def _refuse_no_size(self, at: int, has_fish: np.ndarray) -> None:
        lacking = has_fish & self.table.columns[at].test(_is_absent)
        remedy = "Give the number of fish measured, or 0 to leave the year out."
        self.table.refuse(lacking, at, "The year has lengths but no sample size.", remedy)

    def _wide(self) -> Lengths | None:
        table, labels = self.table, self.table.header.bins
        length_headings.check_bin_headings(table)
        refuse_repeats(table, table.at("year"), self.years)
        counts = np.column_stack([self.numbers.read(at, "count") for at in labels])
        counts = np.nan_to_num(counts)
        if table.has("n"):
            n = self.numbers.read(table.at("n"), "count")
            self._refuse_no_size(table.at("n"), counts.any(axis=1))
            counts = self._scaled(counts, counts.sum(axis=1)[:, None], n[:, None])
        else:
            self._check_whole(counts, list(labels))
        rows, columns = np.indices(counts.shape).reshape(2, -1)
        return self._binned(list(labels.values()), columns, self.years[rows], counts.ravel())

    def _scaled(self, counts: np.ndarray, totals: np.ndarray, n: np.ndarray) -> np.ndarray:
        self.table.remarks.append("Each year is scaled to its n.")
        return counts * np.divide(np.nan_to_num(n), totals, out=np.zeros(n.shape), where=totals > 0)

    def _check_whole(self, counts: np.ndarray, columns: list[int]) -> None:
        """Without `n`, the counts are the sample sizes that weight the years."""
        table = self.table
        if self.draft.settings.length_sra or not self.draft.knows("length_sra"):
            return
        remedy = "Give numbers of fish, or add a column `n` with the number measured each year."
        heading = names.read_heading(table.heading(columns[0]))
        fractions = np.argwhere(np.abs(counts - counts.round()) > 1e-6)
        if len(fractions):
            row, at = fractions[0][0], columns[fractions[0][1]]
            cause = "{} is not a whole count, so these look like proportions or weights, with no n."
            table.refuse(np.arange(len(table)) == row, at, cause, remedy)
        elif heading.is_share or heading.by_weight:
            table.refuse_header(columns[0], "These are proportions or weights, with no n.", remedy)
        else:
            totals = np.bincount(self.years, counts.sum(axis=1))
            totals = totals[totals > 0]
            if len(totals) > 2 and (np.abs(totals - 100) <= 3).all():
                table.warn(f"Every year adds up to about 100, as percentages would. {remedy}")

    def _long(self) -> Lengths | None:
        table, at = self.table, self.table.at("length")
        labels = self._labels_in(at)
        if labels is None:
            values = self.numbers.read(at, "length")
            known = ~np.isnan(values)
        else:
            known = np.array([label is not None for label in labels])[table.columns[at].codes]
        tallied = table.has("count") or table.has("n")
        counts = self._counts() if tallied else np.ones(len(table), dtype=np.int8)
        if not known.all():
            lost = (counts > 0) & table.columns[at].test(_is_absent)
            if lost.any():
                table.warn(f"Rows with no length are left out: {table.lines(lost)}.")
        if not known.any():
            return None
        if len(table) > (2 if tallied else 5) and self._one_row_a_year():
            cause = "Every year has one length, so these look like mean lengths."
            table.refuse_header(at, cause, "Name the columns `mean_length` and `n`.")
        years, counts = self.years[known], counts[known]
        if labels is not None:
            used, codes = np.unique(table.columns[at].codes[known], return_inverse=True)
            return self._binned([labels[code] for code in used], codes, years, counts)
        codes, distinct = pd.factorize(values[known], sort=True)
        if tallied and not self._are_exact(distinct):
            self._check_repeats(years, codes)
            return self._binned(
                [Label("single", value) for value in distinct], codes, years, counts
            )
        remedy = "Correct it, or leave the cell empty if the fish was not measured."
        table.refuse(values == 0, at, "A fish cannot have a length of zero.", remedy)
        frame = _tally(years, codes, distinct, counts)
        if tallied:
            table.remarks.append("The lengths are taken as exact, and not as bins.")
        else:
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
        bad = np.array([label is None for label in labels])[column.codes] & ~column.test(_is_absent)
        self.table.refuse(bad, at, "{} is not a length or a bin.", "Write it as 30, 30-35 or 60+.")
        for code, label in enumerate(labels):
            if label and label.unit and label.unit not in self.numbers.units:
                self.numbers.units[label.unit] = int(np.argmax(column.codes == code)), at
        return labels

    def _counts(self) -> np.ndarray:
        table = self.table
        at = table.at("count" if table.has("count") else "n")
        counts = np.nan_to_num(self.numbers.read(at, "count"))
        if not (table.has("count") and table.has("n")):
            self._check_whole(counts[:, None], [at])
            return counts
        n = self.numbers.read(table.at("n"), "count")
        by_year = pd.Series(n).groupby(self.years)
        if (by_year.nunique() > 1).any():
            if names.read_heading(table.heading(at)).is_share:
                table.remarks.append(f"{quoted(table.heading(table.at('n')))} gives the counts.")
                self._check_whole(np.nan_to_num(n)[:, None], [table.at("n")])
                return np.nan_to_num(n)
            cause = "`n` differs within a year, so it is not the year's sample size."
            table.refuse_header(table.at("n"), cause, "Keep only the column of counts.")
        n = by_year.transform("max").to_numpy()
        self._refuse_no_size(table.at("n"), np.isnan(n) & (counts > 0))
        return self._scaled(counts, np.bincount(self.years, counts)[self.years], n)

    def _are_exact(self, lengths: np.ndarray) -> bool:
        """Whether counted lengths are measurements, too fine or too irregular to be bins."""
        if length_headings.meaning(self.table, self.draft) == "lower":
            return False
        if len(lengths) < 2:
            return not self.options.bin_width
        step = np.diff(lengths).min()
        if self.options.bin_width and step < self.options.bin_width * 0.99:
            return True
        return bool(step < lengths[-1] / 200 and not on_a_grid(lengths))

    def _check_repeats(self, years: np.ndarray, codes: np.ndarray) -> None:
        repeats = pd.Series(codes * 10_000 + years).duplicated().to_numpy()
        if repeats.any():
            self.table.warn(
                f"{repeats.sum():,} rows repeat a year and a length, first in {years[repeats][0]}, "
                "and their counts are added. Check that none is a copy or a subtotal."
            )

    def _binned(
        self, labels: list[Label], codes: np.ndarray, years: np.ndarray, counts: np.ndarray
    ) -> Lengths:
        meaning = length_headings.meaning(self.table, self.draft)
        bins = make_bins(labels, meaning, self.options.bin_width)
        length_headings.describe_bins(self.table, self.draft, labels, bins)
        rows, distinct = pd.factorize(years, sort=True)
        grid = np.zeros((len(distinct), len(bins.table)))
        np.add.at(grid, (rows, bins.positions[codes]), counts)
        # In the whole catch, zeros are a year without fishing and not a gap.
        filled = grid.any(axis=1) | bool(self.draft.settings.length_sra and grid.any())
        frame = pd.DataFrame(
            {
                "year": np.repeat(distinct[filled], len(bins.table)).astype(np.int64),
                "length": np.tile(bins.table["midpoint"], filled.sum()),
                "count": grid[filled].ravel(),
            }
        )
        kinds = {label.kind for label in labels}
        lower_labels = meaning == "lower" or "range" in kinds
        return Lengths("bins", frame, bins.table, "above" in kinds, lower_labels)


def _is_absent(text: str) -> bool:
    if cells.is_plain_number(text):
        return float(text) in cells.MISSING_CODES
    return cells.is_missing(text)


def _tally(
    years: np.ndarray, codes: np.ndarray, lengths: np.ndarray, counts: np.ndarray
) -> pd.DataFrame:
    cell, pairs = pd.factorize(years.astype(np.int64) * len(lengths) + codes, sort=True)
    frame = pd.DataFrame(
        {
            "year": pairs // len(lengths),
            "length": lengths[pairs % len(lengths)],
            "count": np.bincount(cell, counts),
        }
    )
    return frame[frame["count"] > 0].reset_index(drop=True)
