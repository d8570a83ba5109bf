"""What the length composition says about selectivity."""

import math

import numpy as np
import pandas as pd

from meanlength.status.diagnostics.case import Case, refit
from meanlength.status.series import annual_series

MODE_COLUMNS = ["year", "modal_length", "rising_limb", "fish"]
LADDER_COLUMNS = ["lc", "fish", "z_pooled", "z_terminal"]
_RUNGS = 5
_LEAST_SHARE = 0.2  # of the fish above Lc that the highest rung keeps
NEAR_LINF = 0.8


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
    least = _LEAST_SHARE * fish_from(case, case.lc)
    highest = NEAR_LINF * case.settings.life_history.linf
    above: list[float] = []
    while (lc := shifted_lc(case, len(above) + 1)) and lc <= highest:
        if fish_from(case, lc) < least:
            break
        above.append(lc)
    stride = math.ceil(len(above) / _RUNGS) or 1
    return [case.lc, *above[::-stride][::-1]]


def z_against_lc(case: Case) -> pd.DataFrame:
    """Z from ever larger fish: by Beverton-Holt from all years pooled, and ML's last Z.

    A change in Z alters how many fish reach a higher Lc, which ML takes for mortality. Pooling
    the years averages that out.
    """
    rows = []
    life, selected = case.settings.life_history, case.fitted.get("ml")
    for lc in _rungs(case) if case.stock.layout != "means" else []:
        series = annual_series(case.stock, lc)
        if not (fish := series["n"].sum()):
            continue
        mean = (series["mean_length"] * series["n"]).sum() / fish
        pooled = life.k * (life.linf - mean) / (mean - lc) if lc < mean < life.linf else None
        annual_z = refit(selected, series, case.settings, lc).annual_z if selected else ()
        rows.append((lc, fish, pooled, annual_z[-1] if annual_z else None))
    return pd.DataFrame(rows, columns=LADDER_COLUMNS)
