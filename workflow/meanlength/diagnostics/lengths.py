"""What the length composition says about selectivity."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from meanlength.estimators import BY_NAME
from meanlength.estimators.fit import Fit
from meanlength.outputs.diagnostics import ModalLength, Rung
from meanlength.series.fit_data import FitData

_RUNGS = 5
_LEAST_SHARE = 0.2  # of the fish above Lc that the highest rung keeps
NEAR_LINF = 0.8
_COHORTS = (np.arange(1200) + 0.5) / 12  # years since they reached a length


def bin_edges(data: FitData) -> np.ndarray:
    return np.union1d(data.composition["lower"], data.composition["upper"]).astype(float)


def shifted_lc(data: FitData, bins: int) -> float | None:
    """Lc moved by whole bins, keeping its place inside a bin. None beyond the bins."""
    edges = bin_edges(data)
    if not len(edges) or not edges[0] <= data.lc <= edges[-1]:
        return None
    positions = np.arange(len(edges))
    position = round(float(np.interp(data.lc, edges, positions)), 9) + bins
    if not 0 <= position < len(edges) - 1:
        return None
    return round(float(np.interp(position, positions, edges)), 9) or None


def fish_from(data: FitData, length: float) -> float:
    """The fish of all years that count at this Lc."""
    lengths = data.stock.measured
    return float(lengths["count"][lengths["length"] >= length - 1e-9].sum())


def modal_lengths(data: FitData) -> pd.DataFrame:
    """The midpoints of each year's fullest bin, and of the first that is half as full."""
    rows = []
    for _, bins in data.composition.groupby("year"):
        counts, midpoints = bins["count"].to_numpy(), bins["midpoint"].to_numpy()
        if counts.any():
            half_full = np.argmax(2 * counts >= counts.max())
            mode, year = midpoints[counts.argmax()], int(bins["year"].iloc[0])
            rows.append(ModalLength(year, mode, midpoints[half_full], counts.sum()))
    return ModalLength.table(rows)


def _rungs(data: FitData) -> list[float]:
    """Lc and some lengths above it. With bins all are edges, since a midpoint's bias grows."""
    edges, start = bin_edges(data), data.lc
    counted = data.composition[data.composition["midpoint"] >= data.lc - 1e-9]
    if data.stock.layout == "bins":
        start = float(counted["lower"].iloc[0])
    least = _LEAST_SHARE * fish_from(data, start)
    candidates = edges[(edges > start) & (edges <= NEAR_LINF * data.settings.life_history.linf)]
    above = [edge for edge in candidates.tolist() if fish_from(data, edge) >= least]
    stride = math.ceil(len(above) / _RUNGS) or 1
    return [start, *above[::-stride][::-1]]


def _expected_means(data: FitData, fit: Fit[Any], years: np.ndarray, length: float) -> np.ndarray:
    """The mean length from `length` up, had the fit's Z acted on all fish from Lc up."""
    life = data.settings.life_history
    assert life.k is not None
    ages = _COHORTS + math.log((life.linf - data.lc) / (life.linf - length)) / life.k
    long_ago = ages[-1] + 1
    times = np.concatenate([[-long_ago], np.arange(len(fit.years) + 1)]) + fit.years[0]
    hazard = np.cumsum([0, long_ago * fit.annual_z[0], *fit.annual_z])
    now = years[:, None]
    alive = np.exp(np.interp(now - ages, times, hazard) - np.interp(now, times, hazard))
    lengths = life.linf - (life.linf - data.lc) * np.exp(-life.k * ages)
    return (alive * lengths).sum(axis=1) / alive.sum(axis=1)


def _pooled_z(data: FitData, lc: float, means: np.ndarray, n: np.ndarray) -> float | None:
    life, mean = data.settings.life_history, np.average(means, weights=n)
    return life.k * (life.linf - mean) / (mean - lc) if life.k and lc < mean < life.linf else None


def z_against_lc(data: FitData, selected: Fit[Any] | None = None) -> pd.DataFrame:
    """Z from ever larger fish: by Beverton-Holt with all years pooled, and the fit's last Z.

    Changes in Z bend the pooled curve even where selectivity is flat. `z_expected` is that bend,
    from the selected fit.
    """
    rows = []
    for lc in _rungs(data) if data.stock.layout != "means" and fish_from(data, data.lc) else []:
        recut = data.at_lc(lc)
        sampled = recut.series.loc[recut.series["n"] > 0, ["year", "mean_length", "n"]]
        years, means, n = sampled.to_numpy().T
        row = Rung(lc, n.sum(), _pooled_z(data, lc, means, n))
        if selected and row.z_pooled and lc > 0:
            expected = _pooled_z(data, lc, _expected_means(data, selected, years, lc), n)
            annual_z = BY_NAME[selected.model].refit(selected, recut).annual_z
            row = replace(row, z_expected=expected, z_terminal=annual_z[-1] if annual_z else None)
        rows.append(row)
    return Rung.table(rows)
