"""How many fish were measured, where the counts may be proportions or raised numbers."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.findings import quoted
from meanlength.inputs.lengths.leaving_out import Slips
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.stock_data import NOMINAL_SAMPLE
from meanlength.inputs.tables import names
from meanlength.inputs.tables.excerpts import SAMPLE_WEIGHT
from meanlength.inputs.tables.numbers import NumberReader, is_absent
from meanlength.inputs.tables.table import Table

_SAY_RAISED = "If they are raised numbers, add `lengths: {counts: raised}` to stock.yaml."
_GIVE_N = "Give numbers of fish, or add a column `n` with the number measured each year."
_FEW = 0.01  # of the counts
_TOO_MANY_TO_MEASURE = 100_000  # fish in a usual year


class SampleSizes:
    """Counts have a row for each of the table's, and a column for each column of counts."""

    def __init__(
        self, table: Table, years: np.ndarray, numbers: NumberReader, draft: Draft, slips: Slips
    ):
        self.table, self.years, self.numbers, self.draft = table, years, numbers, draft
        self.options, self.slips = draft.settings.lengths, slips
        self.raised = self.options.counts == "raised"
        # The fish measured in each year, where the counts that come back are raised numbers
        self.samples: pd.DataFrame | None = None

    def read_n(self, at: int, has_fish: np.ndarray) -> np.ndarray:
        n = self.numbers.read(at, "count")
        if self.options.n:
            return np.nan_to_num(n, nan=self.options.n)
        self._refuse_no_size(at, has_fish)
        return n

    def _refuse_no_size(self, at: int, has_fish: np.ndarray) -> None:
        lacking = has_fish & self.table.columns[at].test(is_absent)
        remedy = "Give the number of fish measured, or 0 to leave the year out."
        self.table.refuse(
            lacking,
            at,
            Finding("sample_size_absent", "The year has lengths but no sample size."),
            remedy,
        )

    def of_wide(self, counts: np.ndarray, columns: list[int]) -> np.ndarray:
        """Each row is a sample, and has its own n."""
        if not self.table.has("n"):
            return self.without_n(counts, columns)
        n = np.nan_to_num(self.read_n(self.table.at("n"), counts.sum(axis=1) > 0))
        if self.raised or self.table.has("raising"):
            return self._as_raised(counts * (n > 0)[:, None], n * counts.any(axis=1))
        each = "year" if np.bincount(self.years).max() == 1 else "row"
        self.table.remarks.append(f"Each {each} is scaled to its n.")
        counts *= _ratio(n, _row_totals(counts))[:, None]
        return counts

    def of_long(self, counts: np.ndarray, at: int) -> np.ndarray:
        """An n beside the counts is the year's, and is the same in all of its rows."""
        table = self.table
        if not (table.has("count") and table.has("n")):
            return self.without_n(counts, [at])
        n = self.numbers.read(table.at("n"), "count")
        by_year = pd.Series(n).groupby(self.years)
        if (by_year.nunique() > 1).any():
            if names.read_heading(table.heading(at)).is_share and not self.raised:
                table.remarks.append(f"{quoted(table.heading(table.at('n')))} gives the counts.")
                return self.without_n(np.nan_to_num(n)[:, None], [table.at("n")])
            cause = Finding(
                "sample_size_varies_in_year",
                "`n` differs within a year, so it is not the year's sample size.",
            )
            remedy = "To read only the counts, add `lengths: {columns: {n: none}}` to stock.yaml."
            table.refuse_header(table.at("n"), cause, remedy)
        n = by_year.transform("max").fillna(self.options.n or np.nan).to_numpy()
        self._refuse_no_size(table.at("n"), np.isnan(n) & counts.any(axis=1))
        return self._to_year_size(counts, np.nan_to_num(n))

    def without_n(self, counts: np.ndarray, columns: list[int]) -> np.ndarray:
        table, n = self.table, self.options.n
        if table.has("raising") and not self.raised:
            if _fractions(counts).any():
                table.warn(
                    Finding(
                        "counts_raised_twice",
                        "Some counts are not whole numbers, so they have already been raised, for "
                        "example to one hour of towing. The sample sizes are then too large.",
                    )
                )
            return self._as_raised(counts, counts.sum(axis=1))
        if self.raised and not n:
            return self._as_raised(counts, None)
        doubt = self._doubt_of_whole(counts, columns)
        if n and (self.raised or doubt):
            table.remarks.append(f"The sample size of each year is {n:g}, from lengths.n.")
            return self._to_year_size(counts, np.full(len(counts), n))
        if n:
            table.warn(
                Finding(
                    "lengths_n_unused_for_counts",
                    f"lengths.n is not used, as the counts are of fish measured. {_SAY_RAISED}",
                )
            )
        if doubt and not self._is_whole_catch():
            self._report(doubt, counts, columns)
        elif not self._is_whole_catch() and "lengths.counts" not in self.draft.stated:
            self._warn_if_raised(counts)
        return counts

    def _is_whole_catch(self) -> bool:
        return bool(self.draft.settings.length_sra) or not self.draft.knows("length_sra")

    def _year_totals(self, counts: np.ndarray) -> np.ndarray:
        return np.bincount(self.years, counts.sum(axis=1))

    def _to_year_size(self, counts: np.ndarray, n: np.ndarray) -> np.ndarray:
        if self.raised or self.table.has("raising"):
            share = np.zeros(len(n))  # the year's n, once
            first = np.unique(self.years, return_index=True)[1]
            share[first] = n[first]
            return self._as_raised(counts * (n > 0)[:, None], share)
        self.table.remarks.append("Each year is scaled to its n.")
        return counts * _ratio(n, self._year_totals(counts)[self.years])[:, None]

    def _as_raised(self, counts: np.ndarray, measured: np.ndarray | None) -> np.ndarray:
        table = self.table
        if table.has("raising"):
            counts = counts * self._factors(counts.sum(axis=1) > 0)[:, None]
        if self._is_whole_catch():
            return counts
        years = np.flatnonzero(self._year_totals(counts))
        n = np.nan if measured is None else np.bincount(self.years, measured)[years]
        self.samples = pd.DataFrame({"year": years.astype(np.int64), "n": n})
        if measured is not None:
            table.remarks.append(
                f"The counts are raised numbers, from {np.sum(n):,.0f} fish that were measured."
            )
            return counts
        table.warn(
            Finding(
                "raised_without_sample_size",
                "The raised numbers have no sample size, so all years weigh equally, as if each "
                f"had {NOMINAL_SAMPLE} fish. The standard errors of LB-SPR depend on that number. "
                "If you know the usual number of fish measured in a year, give it as `lengths.n`.",
            ),
            harmless=True,
        )
        return counts

    def _factors(self, has_fish: np.ndarray) -> np.ndarray:
        table, at = self.table, self.table.at("raising")
        factors = self.numbers.read(at)
        cause = Finding("raising_factor_zero", "A raising factor cannot be zero.")
        remedy = "Write 1 if all fish were measured."
        table.refuse(has_fish & (factors == 0), at, cause, remedy)
        lacking = has_fish & table.columns[at].test(is_absent)
        if table.has(SAMPLE_WEIGHT):  # then `raising` is the weight that the sample was taken from
            weights = self.numbers.read(table.at(SAMPLE_WEIGHT))
            factors = factors / np.where(weights > 0, weights, np.nan)
            lacking = has_fish & np.isnan(factors)
        if lacking.any():
            table.warn(
                Finding(
                    "raising_factor_absent",
                    f"Rows with no raising factor are not raised: {table.lines(lacking)}.",
                    rows=int(lacking.sum()),
                )
            )
        return np.nan_to_num(factors, nan=1)

    def _doubt_of_whole(self, counts: np.ndarray, columns: list[int]) -> str:
        """Why the counts may not be numbers of fish, which would be the sample sizes."""
        heading = names.read_heading(self.table.heading(columns[0]))
        if _fractions(counts).any():
            return "fractions"
        if heading.is_share or heading.by_weight:
            return "heading"
        totals = self._year_totals(counts)
        totals = totals[totals > 0]
        return "hundreds" if len(totals) > 2 and (np.abs(totals - 100) <= 3).all() else ""

    def _report(self, doubt: str, counts: np.ndarray, columns: list[int]) -> None:
        table = self.table
        if doubt == "fractions":
            odd = _fractions(counts)
            if odd.sum() <= _FEW * np.count_nonzero(counts):
                self._refuse_slips(odd, columns)
                return
            row, at = np.unravel_index(odd.argmax(), odd.shape)
            cause = Finding(
                "counts_not_whole",
                "{} is not a whole count, so these look like proportions or weights, with no n.",
            )
            remedy = f"{_GIVE_N} {_SAY_RAISED}"
            table.refuse(np.arange(len(table)) == row, columns[at], cause, remedy)
        elif doubt == "heading":
            table.refuse_header(
                columns[0],
                Finding("counts_are_shares", "These are proportions or weights, with no n."),
                _GIVE_N,
            )
        elif "lengths.counts" not in self.draft.stated:
            doubt = (
                f"Every year adds up to about 100, as percentages would. {_GIVE_N} If 100 fish "
                "were measured each year, add `lengths: {counts: measured}` to stock.yaml."
            )
            table.ask(Finding("counts_look_like_percentages", doubt))

    def _refuse_slips(self, odd: np.ndarray, columns: list[int]) -> None:
        cause = Finding("count_is_a_fraction", "{} is not a whole count, though nearly all are.")
        for rows, at in zip(odd.T, columns, strict=True):
            self.table.refuse(rows, at, cause, f"Correct it. {_SAY_RAISED}")
            self.slips.add(self.table, at, rows)

    def _warn_if_raised(self, counts: np.ndarray) -> None:
        """A real sample has a few classes of one or two fish, and its counts share no factor."""
        distinct = np.unique(np.concatenate([pd.unique(column) for column in counts.T]))
        filled, totals = distinct[distinct > 0], self._year_totals(counts)
        if not len(filled):
            return
        usual = np.median(totals[totals > 0])
        factor = np.gcd.reduce(np.minimum(filled, 2**62).round().astype(np.int64))
        # Many samples may add up to a large year, so then only their counts can tell.
        if usual >= _TOO_MANY_TO_MEASURE and not (self.table.add_rows and filled.min() == 1):
            sign = f"a typical year has {usual:,.0f} fish"
        elif factor > 1 and len(filled) >= 10:
            sign = f"every count is a multiple of {factor}"
        elif filled.min() >= 10 and usual >= _TOO_MANY_TO_MEASURE / 10:
            sign = (
                f"a typical year has {usual:,.0f} fish, and no count is below {filled.min():,.0f}"
            )
        else:
            return
        self.table.ask(
            Finding(
                "counts_look_raised",
                f"The counts look raised, as {sign}. They are taken as fish measured, which makes "
                f"the results seem too certain. {_SAY_RAISED} If they are not, write `counts: "
                "measured`.",
                usual=float(usual),
                factor=int(factor),
            )
        )


def _ratio(n: np.ndarray, totals: np.ndarray) -> np.ndarray:
    return np.divide(n, totals, out=np.zeros(n.shape), where=totals > 0)


def _row_totals(counts: np.ndarray) -> np.ndarray:
    """numpy's last digit depends on the layout in memory, and a flat likelihood magnifies it."""
    blocks = np.array_split(counts, 100)  # a copy of the whole table may be too large
    return np.concatenate([np.ascontiguousarray(block).sum(axis=1) for block in blocks])


def _fractions(counts: np.ndarray) -> np.ndarray:
    """Column by column, since the table may have fifty million cells."""
    return np.column_stack([np.abs(column - column.round()) > 1e-6 for column in counts.T])
