"""What the length composition says about selectivity."""

import math

import numpy as np
import pandas as pd

from meanlength.diagnostics.case import Case, refit
from meanlength.series.annual import annual_series
from meanlength.status.assess import Fit

MODE_COLUMNS = ["year", "modal_length", "rising_limb", "fish"]
LADDER_COLUMNS = ["lc", "fish", "z_pooled", "z_expected", "z_terminal"]
_RUNGS = 5
_LEAST_SHARE = 0.2  # of the fish above Lc that the highest rung keeps
NEAR_LINF = 0.8
_COHORTS = (np.arange(1200) + 0.5) / 12  # years since they reached a length


def bin_edges(case: Case) -> np.ndarray:
    return np.union1d(case.composition["lower"], case.composition["upper"]).astype(float)


def shifted_lc(case: Case, bins: int) -> float | None:
    """Lc moved by whole bins, keeping its place inside a bin. None beyond the bins."""
    edges = bin_edges(case)
    if not len(edges) or not edges[0] <= case.lc <= edges[-1]:
        return None
    positions = np.arange(len(edges))
    position = round(float(np.interp(case.lc, edges, positions)), 9) + bins
    if not 0 <= position < len(edges) - 1:
        return None
    return round(float(np.interp(position, positions, edges)), 9) or None


def fish_from(case: Case, length: float) -> float:
    """The fish of all years that count at this Lc."""
    lengths = case.stock.lengths
    return float(lengths["count"][lengths["length"] >= length - 1e-9].sum())


def modal_lengths(case: Case) -> pd.DataFrame:
    """The midpoints of each year's fullest bin, and of the first that is half as full."""
    rows = []
    for year, bins in case.composition.groupby("year"):
        counts, midpoints = bins["count"].to_numpy(), bins["midpoint"].to_numpy()
        if counts.any():
            half_full = np.argmax(2 * counts >= counts.max())
            rows.append((year, midpoints[counts.argmax()], midpoints[half_full], counts.sum()))
    return pd.DataFrame(rows, columns=MODE_COLUMNS)


def _rungs(case: Case) -> list[float]:
    """Lc and some lengths above it. With bins all are edges, since a midpoint's bias grows."""
    edges, start = bin_edges(case), case.lc
    counted = case.composition[case.composition["midpoint"] >= case.lc - 1e-9]
    if case.stock.layout == "bins":
        start = float(counted["lower"].iloc[0])
    least = _LEAST_SHARE * fish_from(case, start)
    candidates = edges[(edges > start) & (edges <= NEAR_LINF * case.settings.life_history.linf)]
    above = [edge for edge in candidates.tolist() if fish_from(case, edge) >= least]
    stride = math.ceil(len(above) / _RUNGS) or 1
    return [start, *above[::-stride][::-1]]


def _expected_means(case: Case, fit: Fit, years: np.ndarray, length: float) -> np.ndarray:
    """The mean length from `length` up, had the fit's Z acted on all fish from Lc up."""
    life = case.settings.life_history
    ages = _COHORTS + math.log((life.linf - case.lc) / (life.linf - length)) / life.k
    long_ago = ages[-1] + 1
    times = np.concatenate([[-long_ago], np.arange(len(fit.years) + 1)]) + fit.years[0]
    hazard = np.cumsum([0, long_ago * fit.annual_z[0], *fit.annual_z])
    now = years[:, None]
    alive = np.exp(np.interp(now - ages, times, hazard) - np.interp(now, times, hazard))
    lengths = life.linf - (life.linf - case.lc) * np.exp(-life.k * ages)
    return (alive * lengths).sum(axis=1) / alive.sum(axis=1)


def _pooled_z(case: Case, lc: float, means: np.ndarray, n: np.ndarray) -> float | None:
    life, mean = case.settings.life_history, np.average(means, weights=n)
    return life.k * (life.linf - mean) / (mean - lc) if lc < mean < life.linf else None


def z_against_lc(case: Case) -> pd.DataFrame:
    """Z from ever larger fish: by Beverton-Holt with all years pooled, and ML's last Z.

    Changes in Z bend the pooled curve even where selectivity is flat. `z_expected` is that bend,
    from the selected ML fit.
    """
    rows = []
    selected = case.fitted.get("ml")
    for lc in _rungs(case) if case.stock.layout != "means" and fish_from(case, case.lc) else []:
        series = annual_series(case.stock, lc)
        years, means, n = series.loc[series["n"] > 0, ["year", "mean_length", "n"]].to_numpy().T
        row = {"lc": lc, "fish": n.sum(), "z_pooled": _pooled_z(case, lc, means, n)}
        if selected and row["z_pooled"] and lc > 0:
            row["z_expected"] = _pooled_z(case, lc, _expected_means(case, selected, years, lc), n)
            annual_z = refit(selected, series, case.settings, lc).annual_z
            row["z_terminal"] = annual_z[-1] if annual_z else None
        rows.append(row)
    return pd.DataFrame(rows, columns=LADDER_COLUMNS, dtype=float)
