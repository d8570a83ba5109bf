"""The rows of a complex's tables, and a read-only view of them for its figures and page."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from meanlength.outputs.results import ComparisonResults, Results, StockResults
from meanlength.outputs.row import Row


@dataclass(frozen=True)
class MemberStock(Row):
    """Each stock's data and life history, whether it was `included`, and the `reason` if it was
    not."""

    FILE = "stocks"

    stock: str
    name: str
    included: bool
    reason: str | None
    first_year: int | None
    last_year: int | None
    years: int
    fish: float
    length_unit: str
    linf: float
    k: float | None
    lc: float
    m: float | None
    max_changes: int
    min_spacing: float
    origin: str


@dataclass(frozen=True)
class RankedFit(Row):
    """The successful fits, in order of AICc. `delta` is the difference from the best fit, and
    `delta_within` from the best fit with as many changes. `same_as` names the simpler model that a
    row repeats; the other tables leave such repeats out. `search` is `exhaustive` or
    `heuristic`."""

    FILE = "selection"

    model: str
    changes: int
    nll: float | None
    n_parameters: int
    aicc: float | None
    delta: float | None
    delta_within: float | None
    selected: bool
    same_as: str | None
    search: str | None
    origin: str


@dataclass(frozen=True)
class JointEstimate(Row):
    """Each Z (`z1`, …), change year (`d1`, …), `delta` and `epsilon`. `stock` is empty for a shared
    parameter. `se_method` is `hessian` or `profile`."""

    FILE = "estimates"

    model: str
    changes: int
    stock: str | None
    parameter: str
    estimate: float | None
    se: float | None
    se_method: str | None
    lower: float | None
    upper: float | None
    note: str
    origin: str
    codes: str


@dataclass(frozen=True)
class JointPrediction(Row):
    """The predicted mean lengths, and the standardized residuals."""

    FILE = "predicted"

    model: str
    changes: int
    stock: str
    year: int
    mean_length: float
    se: float | None
    residual: float | None
    origin: str


@dataclass(frozen=True)
class ProfilePoint(Row):
    """Each stock's `nll` along the profile of each common change year."""

    FILE = "profile"

    model: str
    changes: int
    parameter: str
    change_year: float
    stock: str
    nll: float | None
    origin: str


@dataclass(frozen=True)
class RunWithOtherM(Row):
    """Each Z in each `run` of MSM3 with M multiplied by `m_factor`. `percent_deviation` is its
    difference from the Z at the given M."""

    FILE = "sensitivity"

    changes: int
    run: int
    stock: str
    m_factor: float
    m: float
    parameter: str
    estimate: float | None
    percent_deviation: float | None
    aicc: float | None
    origin: str


@dataclass(frozen=True)
class MemberMode(Row):
    """The rows of each stock's `diagnostics/modal_length.csv`."""

    FILE = "modal_lengths"

    stock: str
    year: int
    modal_length: float
    rising_limb: float
    fish: float
    origin: str


@dataclass(frozen=True)
class MemberRung(Row):
    """Each stock's own Z as Lc is raised. A stock with only mean lengths has no rows."""

    FILE = "z_against_lc"

    stock: str
    changes: int
    lc: float
    fish: float
    parameter: str
    estimate: float
    origin: str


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
