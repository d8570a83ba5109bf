"""Checks of the public function's arguments, and the problem that they state."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from meanlength.models.catch_length.problem import CatchLengthProblem, Measure, Series, Sex, Years
from meanlength.models.length_bins import Floats, read_bins, require_positive

if TYPE_CHECKING:
    import pandas as pd

_LMAT95_OVER_LMAT = 1.15


def _numbers(table: pd.DataFrame, name: str, column: str) -> Floats:
    if column not in getattr(table, "columns", ()):
        raise ValueError(f"{name} must be a DataFrame with a column {column!r}.")
    try:
        values = table[column].to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        raise ValueError(f"The column {column!r} of {name} must hold numbers.") from None
    if np.isinf(values).any() or (values < 0).any():
        raise ValueError(f"The column {column!r} of {name} has a negative or infinite value.")
    return values


def _years(table: pd.DataFrame, name: str) -> Years:
    years = _numbers(table, name, "year")
    if (years % 1 != 0).any() or (years > 9999).any():
        raise ValueError(f"Every row of {name} needs a whole year of at most four digits.")
    return years.astype(np.int64)


def _series(table: pd.DataFrame | None, name: str, measure: Measure) -> Series:
    if measure not in ("weight", "number"):
        raise ValueError(f"{name}_measure must be 'weight' or 'number', not {measure!r}.")
    if table is None:
        return Series(np.zeros(0, np.int64), np.zeros(0), measure)
    years, values = _years(table, name), _numbers(table, name, name)
    if len(set(years)) < len(years):
        raise ValueError(f"A year appears twice in {name}. Give one row a year.")
    known = np.flatnonzero(~np.isnan(values))
    known = known[np.argsort(years[known])]
    return Series(years[known], values[known], measure)


def _compositions(lengths: pd.DataFrame, bin_width: float | None) -> tuple[Years, Floats, Floats]:
    """The years that have fish, the edges of the bins, and the fish by year and bin."""
    years = _years(lengths, "lengths")
    midpoints, fish = (_numbers(lengths, "lengths", column) for column in ("length", "count"))
    if np.isnan(midpoints + fish).any():
        raise ValueError("lengths has a missing length or count.")
    shape = [column for column in ("length", "lower", "upper") if column in lengths.columns]
    if len(lengths.drop_duplicates(shape)) > len(set(midpoints)):
        raise ValueError("A length must have the same 'lower' and 'upper' in every year.")
    edges = read_bins(lengths.drop_duplicates(shape), bin_width, plus_group=True).edges
    inside = lengths["lower"].to_numpy(float) if len(shape) == 3 else midpoints
    distinct, row = np.unique(years, return_inverse=True)
    counts = np.zeros((len(distinct), len(edges) - 1))
    np.add.at(counts, (row, np.searchsorted(edges, inside, side="right") - 1), fish)
    sampled = counts.sum(axis=1) > 0
    return distinct[sampled], edges, counts[sampled]


def _sex(prefix: str, values: Mapping[str, float]) -> Sex:
    require_positive(**{prefix + name: values[name] for name in ("linf", "k", "m")})
    if not isinstance(values["t0"], Real) or not math.isfinite(values["t0"]):
        raise ValueError(f"{prefix}t0 must be a finite number, not {values['t0']!r}.")
    return Sex(**{name: float(value) for name, value in values.items()})


def _sexes(female: dict[str, float], male: Mapping[str, float | None] | None) -> tuple[Sex, ...]:
    if male is None:
        return (_sex("", female),)
    if not isinstance(male, Mapping) or set(male) - set(female):
        raise ValueError(f"male must be a dict with any of linf, k, t0 and m, not {male!r}.")
    own = {name: value for name, value in male.items() if value is not None}
    return _sex("", female), _sex("male ", female | own)


def build_problem(
    lengths: pd.DataFrame,
    catch: pd.DataFrame,
    index: pd.DataFrame | None = None,
    *,
    linf: float,
    k: float,
    m: float,
    lmat: float,
    t0: float | None = None,
    lmat95: float | None = None,
    lw_b: float = 3.0,
    max_age: int | None = None,
    male: Mapping[str, float | None] | None = None,
    catch_measure: Measure = "weight",
    index_measure: Measure = "number",
    selectivity_changes: Iterable[int] = (),
    spr: float = 0.3,
    bin_width: float | None = None,
) -> CatchLengthProblem:
    """The arguments are those of `fit_catch_length`."""
    sexes = _sexes({"linf": linf, "k": k, "t0": 0.0 if t0 is None else t0, "m": m}, male)
    require_positive(lmat=lmat, lw_b=lw_b, spr=spr)
    lmat95 = _LMAT95_OVER_LMAT * lmat if lmat95 is None else lmat95
    require_positive(lmat95=lmat95)
    if lmat95 <= lmat:
        raise ValueError(f"lmat95 ({lmat95:g}) must be above lmat ({lmat:g}).")
    if spr >= 1:
        raise ValueError(f"spr must lie between 0 and 1, not {spr}.")
    if max_age is not None:
        require_positive(max_age=max_age)
    changes = tuple(selectivity_changes) if isinstance(selectivity_changes, Iterable) else (None,)
    if not all(isinstance(year, Real) and year % 1 == 0 for year in changes):
        raise ValueError(f"selectivity_changes must list whole years, not {selectivity_changes!r}.")
    years, edges, counts = _compositions(lengths, bin_width)
    indexed = _series(index, "index", index_measure)
    seen = indexed.values > 0  # a zero has no logarithm
    return CatchLengthProblem(
        length_years=years,
        edges=edges,
        counts=counts,
        catch=_series(catch, "catch", catch_measure),
        index=Series(indexed.years[seen], indexed.values[seen], index_measure),
        sexes=sexes,
        lmat=lmat,
        lmat95=lmat95,
        lw_b=lw_b,
        max_age=None if max_age is None else math.ceil(max_age),
        selectivity_changes=tuple(year for year in changes if year is not None),
        target_spr=spr,
    )
