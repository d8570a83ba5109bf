"""A read-only view of one complex's finished results, for its figures and page."""

from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from meanlength.outputs.results import ComparisonResults, Results, StockResults


def count_of_changes(changes: int) -> str:
    return f"{changes or 'no'} change{'s' if changes > 1 else ''}"


class ComplexResults(ComparisonResults):
    """Like the comparison, it holds several stocks, and names them in the same way."""

    def __init__(self, workspace: Path | str, name: str) -> None:
        Results.__init__(self, workspace, f"complexes/{name}")
        self.name = name

    @cached_property
    def summary(self) -> dict[str, Any]:
        return dict(self.json("complex"))

    @cached_property
    def included(self) -> list[StockResults]:
        """The stocks that were fitted."""
        flags = self.csv("stocks")["included"]
        return [stock for stock, fitted in zip(self.stocks, flags, strict=True) if fitted]

    @property
    def any_simulated(self) -> bool:
        """Whether simulated data reached the fits, and so every stock's estimates."""
        return bool(self.summary["origin"] == "simulated")

    @property
    def shown_changes(self) -> int:
        return int(self.summary["shown_changes"])

    def where(self, table: str, **values: Any) -> pd.DataFrame:
        """The rows of a table that have these values."""
        found = self.csv(table)
        for column, value in values.items():
            found = found[found[column] == value]
        return found
