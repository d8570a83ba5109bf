"""What `meanlength check` says of each fleet, survey and index."""

from collections.abc import Iterator

import pandas as pd

from meanlength.inputs.stock_data import StockData
from meanlength.words import count_of, number


def fleet_lines(stock: StockData) -> Iterator[tuple[str, str]]:
    """A label and a text for each name. A name that differs between tables gets two lines."""
    labels: dict[str, str] = {}
    parts: dict[str, list[str]] = {}
    for name, label, text in (*_lengths(stock), *_catches(stock), *_indices(stock)):
        labels.setdefault(name, label)
        parts.setdefault(name, []).append(text)
    for name in sorted(parts, key=lambda name: (labels[name] != "fleet", name)):
        yield labels[name], f"{name}: {'; '.join(parts[name])}"


def _each(table: pd.DataFrame | None) -> list[tuple[str, pd.DataFrame]]:
    return [] if table is None else [(str(name), rows) for name, rows in table.groupby("fleet")]


def _years(years: pd.Series) -> str:
    first, last = years.min(), years.max()
    span = f"{count_of(years.nunique(), 'year')} from {first} to {last}"
    return f"in {first}" if first == last else f"in {span}"


def _lengths(stock: StockData) -> Iterator[tuple[str, str, str]]:
    settings, fleets = stock.settings, _each(stock.fleet_lengths)
    assessment = settings.ss3 or settings.bam
    # The main lengths of an assessment may pool several fleets.
    mains = [settings.lengths.main] if settings.lengths.by or not assessment else assessment.fleets
    for name, rows in fleets:
        fish = f"{rows['count'].sum():,.0f} fish {_years(rows['year'][rows['count'] > 0])}"
        main = " (the main lengths)" * (name in mains or len(fleets) == 1)
        yield name, "survey" if rows["survey"].any() else "fleet", fish + main


def _catches(stock: StockData) -> Iterator[tuple[str, str, str]]:
    fleets = _each(stock.fleet_catches)
    total = sum(rows["catch"].sum() for _, rows in fleets)
    for name, rows in fleets:
        text = "no catch"
        if caught := rows["catch"].sum():
            share = f"{number(100 * caught / total, 2)}% of the catch"
            years = _years(rows["year"][rows["catch"] > 0])
            text = f"{share} by {stock.settings.catch.measure}, {years}"
        yield name, "fleet", text


def _indices(stock: StockData) -> Iterator[tuple[str, str, str]]:
    for name, rows in _each(stock.indices):
        main = " (the main index)" * (name == stock.settings.index.main)
        yield name, "index", f"an index by {rows['measure'].iloc[0]} {_years(rows['year'])}{main}"
