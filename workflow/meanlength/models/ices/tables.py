"""A caller's tables, checked."""

import numpy as np
import pandas as pd


def numbers(table: pd.DataFrame, name: str, column: str, *, gaps: bool = False) -> np.ndarray:
    """A column of the table that the caller knows as `name`. `gaps` allows missing values."""
    if not isinstance(table, pd.DataFrame) or column not in table:
        raise ValueError(f"{name} must be a DataFrame with a column {column!r}.")
    place = f"The column {column!r} of {name}"
    try:
        values = table[column].to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        raise ValueError(f"{place} must hold numbers.") from None
    if np.isinf(values).any() or (values < 0).any():
        raise ValueError(f"{place} has a negative or infinite value.")
    if not gaps and np.isnan(values).any():
        raise ValueError(f"{place} has a missing value.")
    return values


def years_of(table: pd.DataFrame, name: str) -> np.ndarray:
    years = numbers(table, name, "year")
    if (years % 1).any():
        raise ValueError(f"The years of {name} must be whole numbers.")
    return years.astype(int)


def by_year(table: pd.DataFrame | None, name: str, column: str) -> pd.Series:
    """The years that have a value, in order. Only the column called `name` is required."""
    if table is None:
        return pd.Series(dtype=float)
    years = years_of(table, name)
    if len(set(years)) < len(years):
        raise ValueError(f"A year appears twice in {name}.")
    if column != name and column not in table:
        return pd.Series(dtype=float)
    return pd.Series(numbers(table, name, column, gaps=True), years).dropna().sort_index()
