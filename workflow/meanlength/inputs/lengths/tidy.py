"""A stock's lengths in one tidy form, whatever layout they were read from."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from meanlength.inputs.lengths import headings
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables.bins import Label, extended, make_bins, on_a_grid
from meanlength.inputs.tables.table import Table

_ENOUGH_LABELS = 5


@dataclass(frozen=True)
class Lengths:
    layout: Literal["records", "bins", "means"]
    table: pd.DataFrame
    bins: pd.DataFrame | None = None
    plus_group: bool = False
    lower_labels: bool = False  # the bins were named by their lower edges, or by ranges
    samples: pd.DataFrame | None = None  # year, n, where the counts are raised
    bin_width: float | None = None  # for records that only some widths suit
    by_fleet: pd.DataFrame | None = None  # as StockData.fleet_lengths; `table` is the main fleet's
    main: str | None = None  # the name of that fleet


def binned(
    table: Table,
    draft: Draft,
    labels: list[Label],
    codes: np.ndarray,
    years: np.ndarray,
    counts: np.ndarray,
    usual_width: float | None = None,
) -> Lengths:
    """The labels must have no misfits. `usual_width` is for those too few to show their own."""
    ranges = any(label.kind == "range" for label in labels)
    exact = np.array([ranges and label.kind == "single" for label in labels])
    classes = [label for label, alone in zip(labels, exact, strict=True) if not alone]
    meaning = headings.meaning(table, draft)
    filling = _filling(classes, usual_width) if usual_width and not ranges else []
    bins = make_bins(classes + filling, meaning, draft.settings.lengths.bin_width)
    headings.describe_bins(table, draft, classes, bins)
    # An exact length is a further column of the grid.
    singles = [label.value for label, alone in zip(labels, exact, strict=True) if alone]
    lengths = np.r_[bins.table["midpoint"], singles]
    positions = np.zeros(len(labels), dtype=int)
    positions[~exact], positions[exact] = (
        bins.positions[: len(classes)],
        np.arange(len(bins.table), len(lengths)),
    )
    rows, distinct = pd.factorize(years, sort=True)
    grid = np.zeros((len(distinct), len(lengths)))
    np.add.at(grid, (rows, positions[codes]), counts)
    # In the whole catch, zeros are a year without fishing and not a gap.
    filled = grid.any(axis=1) | bool(draft.settings.length_sra and grid.any())
    frame = pd.DataFrame(
        {
            "year": np.repeat(distinct[filled], len(lengths)).astype(np.int64),
            "length": np.tile(lengths, filled.sum()),
            "count": grid[filled].ravel(),
        }
    )
    kinds = {label.kind for label in labels}
    lower_labels = meaning == "lower" or "range" in kinds
    if not singles:
        return Lengths("bins", frame, bins.table, "above" in kinds, lower_labels)
    table.remarks.append("The single lengths above the last bin are taken as exact.")
    frame = frame.groupby(["year", "length"], as_index=False).sum()
    return Lengths("bins", frame, extended(bins.table, max(singles)), lower_labels=True)


def _filling(labels: list[Label], width: float) -> list[Label]:
    """The empty bins among a few labels that lie whole widths apart."""
    values = np.unique([label.value for label in labels if label.kind == "single"])
    if not 0 < len(values) < _ENOUGH_LABELS:
        return []
    grid = np.union1d(values, round(values[0] + width, 9))
    if not (on_a_grid(grid) and np.isclose(np.diff(grid).min(), width)):
        return []
    return [
        Label("single", round(values[0] + width * step, 9))
        for step in range(1, max(round(np.ptp(values) / width), 2))
    ]


def tally(
    years: np.ndarray, codes: np.ndarray, lengths: np.ndarray, counts: np.ndarray
) -> pd.DataFrame:
    cell, pairs = pd.factorize(years.astype(np.int64) * len(lengths) + codes, sort=True)
    frame = pd.DataFrame(
        {
            "year": pairs // len(lengths),
            "length": lengths[pairs % len(lengths)],
            "count": np.bincount(cell, counts),
        }
    )
    return frame[frame["count"] > 0].reset_index(drop=True)
