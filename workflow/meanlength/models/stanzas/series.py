"""A user's annual series, checked and laid out over consecutive years."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from meanlength.models.stanzas.kernels.layout import Floats

if TYPE_CHECKING:
    import pandas as pd

_REQUIRED = ("year", "mean_length", "n")
_LONGEST_SPAN = 500


def annual_columns(series: pd.DataFrame, *, with_index: bool) -> tuple[int, dict[str, Floats]]:
    """The first year with a mean length, and each column from then to the last such year."""
    if not hasattr(series, "columns"):
        raise ValueError("series must be a DataFrame with the columns year, mean_length and n.")
    available = series.columns.tolist()
    if missing := [name for name in _REQUIRED if name not in available]:
        raise ValueError(f"series needs year, mean_length and n, and lacks {', '.join(missing)}.")
    optional = [name for name in ("index", "index_cv") if with_index and name in available]
    columns = {name: _numbers(series, name) for name in (*_REQUIRED, *optional)}
    year = columns.pop("year")
    _check_rows(year, columns)
    sampled = year[(columns["mean_length"] > 0) & (columns["n"] > 0)]
    if not len(sampled):
        return 0, dict.fromkeys(columns, np.empty(0))
    first, last = int(sampled.min()), int(sampled.max())
    if last - first > _LONGEST_SPAN:
        raise ValueError(f"series runs from {first} to {last}. Is one of those years mistyped?")
    inside = (year >= first) & (year <= last)
    places = (year[inside] - first).astype(int)
    table = np.full((len(columns), last - first + 1), np.nan)
    for row, column in zip(table, columns.values(), strict=True):
        row[places] = column[inside]
    return first, dict(zip(columns, table, strict=True))


def _numbers(series: pd.DataFrame, name: str) -> Floats:
    column = series[name]
    if column.ndim != 1:
        raise ValueError(f"series has more than one column called {name}.")
    values = column.values
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
        return values.astype(float)
    try:
        return column.astype(object).where(column.notna(), np.nan).to_numpy(dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"The column {name} of series must hold numbers.") from None


def _check_rows(year: Floats, columns: dict[str, Floats]) -> None:
    listed = year.tolist()
    if not all(map(float.is_integer, listed)):
        raise ValueError("Every year of series must be a whole number.")
    if len(set(listed)) < len(listed):
        repeated = next(value for value in listed if listed.count(value) > 1)
        raise ValueError(f"series has more than one row for {repeated:.0f}.")
    length, n = columns["mean_length"], columns["n"]
    faults = {f"an infinite {name}": np.isinf(column) for name, column in columns.items()}
    faults["a negative n"] = n < 0
    faults["a mean_length that is not above zero"] = (length <= 0) & (n > 0)
    faults["a mean_length without n"] = (length > 0) & np.isnan(n)
    if "index" in columns and "index_cv" in columns:
        unusable = (columns["index_cv"] <= 0) & ~np.isnan(columns["index"])
        faults["an index_cv that is not above zero"] = unusable
    for fault, rows in faults.items():
        if np.count_nonzero(rows):
            raise ValueError(f"series has {fault} in {year[rows][0]:.0f}.")
