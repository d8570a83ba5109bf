"""The rows of the tables that `series/` makes from a stock's lengths."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class SeriesYear(Row):
    """Each year's data for the mean-length models. `mean_length` and the number of fish, `n`, are
    of the fish from Lc up."""

    FILE = "series"

    year: int
    mean_length: float | None
    n: float
    index: float | None
    effort: float | None
    index_cv: float | None


@dataclass(frozen=True)
class CompositionBin(Row):
    """All fish by year and length bin, including fish below Lc. `lower` and `upper` are the edges
    of the bin. There are no rows if the stock has only mean lengths."""

    FILE = "composition"

    year: int
    lower: float
    midpoint: float
    upper: float
    count: float
