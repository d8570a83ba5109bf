"""One fleet's rows while they are read, with what every layout needs."""

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.lengths.leaving_out import Slips
from meanlength.inputs.lengths.sample_sizes import SampleSizes
from meanlength.inputs.lengths.tidy import Lengths, binned
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables.bins import (
    Label,
)
from meanlength.inputs.tables.numbers import Kind, NumberReader
from meanlength.inputs.tables.table import Table

WIDE, SURVEY, MEANS = "a count for each year and bin", "one row a length class", "mean lengths"
BINS, FISH = "one row a bin", "one row a fish"
CHECK_COPIES = (
    "Check that none is a copy or a subtotal, and then add `lengths: {add_rows: true}` to "
    "stock.yaml."
)


class Reading:
    """`main` is the reading of the main fleet, where these rows are another's.

    A few rows can look like anything, so that fleet's rows decide what the columns mean.
    """

    def __init__(
        self,
        table: Table,
        years: np.ndarray,
        draft: Draft,
        slips: Slips,
        main: "Reading | None" = None,
    ) -> None:
        self.table, self.years, self.draft, self.slips, self.main = table, years, draft, slips, main
        self.options = draft.settings.lengths
        self.numbers = NumberReader(table)
        self.sizes = SampleSizes(table, years, self.numbers, draft, slips)
        self.shape = ""
        self.width: float | None = None  # of the narrowest bin

    def values(self, at: int, kind: Kind) -> np.ndarray:
        values = self.numbers.read(at, kind)
        self.slips.add_unread(self.table, at, values)
        return values

    def refuse_lengths(self, rows: np.ndarray, cause: Finding, remedy: str) -> None:
        self.table.refuse(rows, self.table.at("length"), cause, remedy)
        self.slips.add(self.table, self.table.at("length"), rows)

    def binned(
        self, labels: list[Label], codes: np.ndarray, years: np.ndarray, counts: np.ndarray
    ) -> Lengths:
        usual = self.main.width if self.main else None
        lengths = binned(self.table, self.draft, labels, codes, years, counts, usual)
        assert lengths.bins is not None
        self.width = float((lengths.bins["upper"] - lengths.bins["lower"]).min().round(9))
        return lengths

    def one_row_a_year(self) -> bool:
        return bool(np.bincount(self.years).max() == 1)
