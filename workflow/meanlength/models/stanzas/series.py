"""A user's annual series, checked and laid out over consecutive years."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from meanlength.models.stanzas.kernels.layout import Floats

if TYPE_CHECKING:
    import pandas as pd

_REQUIRED = ("year", "mean_length", "n")
_OPTIONAL = ("index", "index_cv")
_LONGEST_SPAN = 500


def annual_columns(series: pd.DataFrame, *, with_index: bool) -> tuple[int, dict[str, Floats]]:
    """The first year with a mean length, and each column from then to the last such year."""
    if not hasattr(series, "columns"):
        raise ValueError("series must be a DataFrame with the columns year, mean_length and n.")
    available = series.columns.tolist()
    if missing := [name for name in _REQUIRED if name not in available]:
        raise ValueError(f"series needs year, mean_length and n, and lacks {', '.join(missing)}.")
    names = [*_REQUIRED, *(name for name in _OPTIONAL if with_index and name in available)]
    if repeated := [name for name in names if available.count(name) > 1]:
        raise ValueError(f"series has more than one column called {repeated[0]}.")
    table = _table(series, names, [available.index(name) for name in names])
    years, sampled = _check_rows(table, names)
    if not sampled:
        return 0, dict.fromkeys(names[1:], np.empty(0))
    first, last = int(min(sampled)), int(max(sampled))
    if last - first > _LONGEST_SPAN:
        raise ValueError(f"series runs from {first} to {last}. Is one of those years mistyped?")
    if years != list(range(first, last + 1)):
        inside = table[:, (table[0] >= first) & (table[0] <= last)]
        table = np.full((len(names), last - first + 1), np.nan)
        table[:, (inside[0] - first).astype(int)] = inside
    return first, {name: table[row] for row, name in enumerate(names) if row}


def _table(series: pd.DataFrame, names: list[str], places: list[int]) -> Floats:
    """The named columns as the rows of a new array."""
    whole = series.to_numpy()  # several times quicker than asking for each column
    if whole.dtype.kind in "fiu":
        return whole.T.take(places, 0).astype(float, copy=False)
    return np.array([_numbers(series, name) for name in names])


def _numbers(series: pd.DataFrame, name: str) -> Floats:
    column = series[name]
    try:
        return column.astype(object).where(column.notna(), np.nan).to_numpy(dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"The column {name} of series must hold numbers.") from None


def _check_rows(table: Floats, names: list[str]) -> tuple[list[float], list[float]]:
    """All the years, and those with a mean length."""
    years, lengths, sizes, *others = table.tolist()
    if not all(map(float.is_integer, years)):
        raise ValueError("Every year of series must be a whole number.")
    if len(set(years)) < len(years):
        repeated = next(year for year in years if years.count(year) > 1)
        raise ValueError(f"series has more than one row for {repeated:.0f}.")
    if np.count_nonzero(np.isinf(table)):
        column, row = np.argwhere(np.isinf(table))[0]
        raise ValueError(f"series has an infinite {names[column]} in {years[row]:.0f}.")
    sampled = []
    for year, length, n in zip(years, lengths, sizes, strict=True):
        if length > 0 and n > 0:
            sampled.append(year)
        elif n < 0 or (length > 0 and n != 0):
            raise ValueError(f"series needs an n of zero or more in {year:.0f}.")
        elif length <= 0 and n > 0:
            raise ValueError(f"series has a mean_length that is not above zero in {year:.0f}.")
    if len(others) == len(_OPTIONAL):
        for year, index, cv in zip(years, *others, strict=True):
            if cv <= 0 and not math.isnan(index):
                raise ValueError(f"series has an index_cv that is not above zero in {year:.0f}.")
    return years, sampled
