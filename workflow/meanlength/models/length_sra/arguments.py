"""From a caller's tables and numbers to a valid problem."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from meanlength.models.length_sra.problem import VARIANTS, SraProblem

AT_AGE = ("weight", "fecundity", "survey_vulnerability")
_FEWEST_YEARS = 3
_MOST_BINS = 2000


def _require(condition: Any, message: str) -> None:
    if not condition:
        raise ValueError(message)


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and math.isfinite(value)


def _listed(values: Sequence[float] | np.ndarray) -> str:
    return ", ".join(f"{value:g}" for value in values[:6]) + (", ..." if len(values) > 6 else "")


def _numbers(table: pd.DataFrame, name: str, columns: Sequence[str]) -> pd.DataFrame:
    """Those columns as floats. The first holds whole numbers."""
    _require(
        isinstance(table, pd.DataFrame) and set(columns) <= set(table.columns),
        f"{name} must be a DataFrame with the columns {', '.join(columns)}.",
    )
    numbers = table[list(columns)].apply(pd.to_numeric, errors="coerce").astype(float)
    for column in columns:
        _require(
            np.isfinite(numbers[column]).all(), f"Every {column} in {name} must be a finite number."
        )
    _require((numbers[columns[0]] % 1 == 0).all(), f"Every {columns[0]} in {name} must be whole.")
    return numbers


def _even_edges(lengths: np.ndarray) -> np.ndarray:
    """Bins without a row are filled in as empty."""
    midpoints = np.unique(lengths)
    _require(len(midpoints) > 1, "catch needs at least two length bins.")
    width = np.diff(midpoints).min()
    places = (midpoints - midpoints[0]) / width
    _require(
        np.abs(places - places.round()).max() < 0.01 and places[-1] < _MOST_BINS,
        "The lengths in catch must be the midpoints of equal bins. For other bins, give edges.",
    )
    return midpoints[0] + width * (np.arange(round(places[-1]) + 2) - 0.5)


def _catch_grid(catch: pd.DataFrame, edges: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    rows = _numbers(catch, "catch", ("year", "length", "count"))
    year, length, count = rows.to_numpy().T
    _require((count >= 0).all() and count.sum() > 0, "Counts must not be negative, nor all zero.")
    years = np.unique(year).astype(int)
    _require(len(years) >= _FEWEST_YEARS, f"It needs at least {_FEWEST_YEARS} years of catch.")
    _require(
        (np.diff(years) == 1).all(),
        f"The catch has a gap after {_listed(years[:-1][np.diff(years) > 1])}. Every year's "
        "catch is needed; give counts of 0 for a year without fishing.",
    )
    edges = _even_edges(length) if edges is None else np.array(edges, dtype=float)
    _require(
        edges.ndim == 1 and len(edges) > 2 and np.isfinite(edges).all() and min(np.diff(edges)) > 0,
        "edges must rise, and make at least two length bins.",
    )
    _require(edges[0] <= length.min() and length.max() < edges[-1], "A length is outside edges.")
    grid = np.zeros((len(years), len(edges) - 1))
    cells = year.astype(int) - years[0], np.searchsorted(edges, length, side="right") - 1
    np.add.at(grid, cells, count)
    return years, edges, grid


def _index_by_year(index: pd.DataFrame, years: np.ndarray) -> np.ndarray:
    if isinstance(index, pd.DataFrame) and "index" in index:
        index = index.dropna(subset="index")
    rows = _numbers(index, "index", ("year", "index"))
    _require(rows["year"].is_unique, "index has a year twice.")
    _require((rows["index"] > 0).all(), "Every index value must be above 0.")
    values = rows.set_index("year")["index"].reindex(years).to_numpy()
    _require(
        np.isfinite(values).sum() >= _FEWEST_YEARS,
        f"It needs an index in at least {_FEWEST_YEARS} of the years of catch.",
    )
    return values


def _schedules(at_age: pd.DataFrame) -> dict[str, Any]:
    rows = _numbers(at_age, "at_age", ("age", *AT_AGE)).sort_values("age")
    _require(
        len(rows) > 1 and rows["age"].tolist() == list(range(1, len(rows) + 1)),
        "at_age must have one row for each age from 1 to the plus group, which is 2 or more.",
    )
    for name in AT_AGE:
        _require(
            rows[name].min() >= 0 and rows[name].max() > 0,
            f"The {name} at age must not be negative, nor 0 at every age.",
        )
    return {name: rows[name].to_numpy() for name in AT_AGE}


def _pair(name: str, value: Any) -> tuple[float, float] | None:
    if value is None:
        return None
    pair = tuple(value) if np.iterable(value) else ()
    _require(len(pair) == 2 and all(map(_is_number, pair)), f"{name} must be two numbers.")
    if name.endswith("prior"):
        _require(pair[1] > 0, f"{name} is a mean and a standard deviation, which must be above 0.")
    else:
        _require(pair[0] < pair[1], f"{name} must have its lower bound first.")
    furthest = pair[0] if name.endswith("prior") else max(pair, key=abs)
    _require(abs(furthest) < 200, f"{name} is on the log scale, where {furthest:g} is too large.")
    return float(pair[0]), float(pair[1])


def build_problem(
    catch: pd.DataFrame, index: pd.DataFrame, at_age: pd.DataFrame, edges: Any, **options: Any
) -> SraProblem:
    """`options` are the fields of SraProblem from `linf` on. Raises ValueError."""
    years, edges, grid = _catch_grid(catch, edges)
    for name in options:
        if name.startswith("log_"):
            options[name] = _pair(name, options[name])
    problem = SraProblem(
        first_year=int(years[0]),
        edges=edges,
        catch=grid,
        index=_index_by_year(index, years),
        **_schedules(at_age),
        **options,
    )
    for name in ("linf", "k", "m", "cv_length", "sigma_r", "sigma_index"):
        value = getattr(problem, name)
        _require(_is_number(value) and value > 0, f"{name} must be above 0, not {value!r}.")
    _require(
        _is_number(problem.t0) and problem.t0 < 1, "t0 must be below 1, the age of recruitment."
    )
    _require(problem.variant in VARIANTS, "variant must be 'paper' or 'authors'.")
    _require(
        problem.index_measure in ("weight", "number"), "index_measure must be 'weight' or 'number'."
    )
    _require(
        problem.log_kappa_bounds is None or problem.log_kappa_bounds[0] > 0,
        "log_kappa_bounds must be above 0: with a kappa of 1 or less a stock cannot persist.",
    )
    return problem
