"""A simulated stock that meets the mean-length models' assumptions, or breaks a chosen one.

It follows cohorts through time and shares no code with the estimators, so it can test them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from meanlength.inputs.settings.schema import Settings
from meanlength.inputs.stock_data import StockData

FIRST_YEAR = 1990
LINF, K, M, LC, BIN_WIDTH = 100.0, 0.2, 0.2, 40.0, 2.0
LIFE_HISTORY = {"linf": LINF, "k": K, "t0": 0, "m": M, "lmat": 55, "lw_b": 3, "max_age": 30}
_STEPS = 48  # cohorts a year
_OLDEST = 30
_YOUNG = 2 * _STEPS  # cohorts short of Lc on average, whose fastest growers are caught
_EDGES = np.arange(LC - 3 * BIN_WIDTH, 1.4 * LINF, BIN_WIDTH)
_RISING_LIMB = (0.1, 0.35, 0.7)  # catch in the three bins below Lc, relative to the first above


@dataclass(frozen=True)
class Departures:
    """From the assumptions. The defaults meet them all."""

    cv_length: float = 0.0  # of length at age
    sigma_r: float = 0.0  # SD of log annual recruitment
    dome: float = 0.0  # selectivity is half a normal curve, from 1 at Lc to exp(-dome) at Linf


def _abundance(f: np.ndarray, recruits: np.ndarray) -> np.ndarray:
    """Fish at the start of each year (rows), by cohort from the youngest (columns)."""
    annual_z = M + np.concatenate([np.full(_OLDEST, f[0]), f])
    step_z = annual_z.repeat(_STEPS) / _STEPS
    hazard = np.concatenate([[0], step_z.cumsum()])
    now = (_OLDEST + np.arange(len(f)))[:, None] * _STEPS
    born = now - 1 - np.arange(_OLDEST * _STEPS)
    fished = recruits[born // _STEPS] * np.exp(hazard[born] + step_z[born] / 2 - hazard[now])
    young = recruits[now // _STEPS] * np.exp(M * (np.arange(_YOUNG, 0, -1) - 0.5) / _STEPS)
    return np.hstack([young, fished])


def _length_key(cv_length: float) -> np.ndarray:
    """The share of each cohort (rows) in each bin from Lc up."""
    bounds = LINF - (LINF - LC) * np.exp(-K * np.arange(-_YOUNG, _OLDEST * _STEPS + 1) / _STEPS)
    smallest, largest = bounds[:-1, None], bounds[1:, None]
    edges = _EDGES[len(_RISING_LIMB) :]
    if not cv_length:
        return np.diff(np.clip((edges - smallest) / (largest - smallest), 0, 1))
    mean = (smallest + largest) / 2
    return np.diff(ndtr((edges - mean) / (cv_length * mean)))


def simulate_stock(
    f: Sequence[float],
    rng: np.random.Generator,
    *,
    fish: int = 300,
    departures: Departures | None = None,
) -> StockData:
    """Binned lengths, an index with a CV of 20%, and exact effort, for one F a year."""
    departures = departures or Departures()
    annual_f = np.asarray(f, dtype=float)
    years = FIRST_YEAR + np.arange(len(annual_f))
    recruits = rng.lognormal(0, departures.sigma_r, _OLDEST + len(years))
    midpoints = _EDGES[:-1] + BIN_WIDTH / 2
    grown = (midpoints[len(_RISING_LIMB) :] - LC) / (LINF - LC)
    seen = np.exp(-departures.dome * grown**2)
    counted = _abundance(annual_f, recruits) @ _length_key(departures.cv_length) * seen
    catch = np.hstack([counted.max(axis=1, keepdims=True) * _RISING_LIMB, counted])
    counts = rng.multinomial(fish, catch / catch.sum(axis=1, keepdims=True))
    lengths = {"year": years.repeat(len(midpoints)), "length": np.tile(midpoints, len(years))}
    settings = {
        "name": "Simulated textbook stock",
        "origin": "simulated",
        "length_unit": "cm",
        "life_history": LIFE_HISTORY,
        "lc": LC,
        "models": {"mleffort": {"seasons": 12}},
    }
    return StockData(
        id="textbook",
        settings=Settings.model_validate(settings),
        layout="bins",
        lengths=pd.DataFrame({**lengths, "count": counts.ravel().astype(float)}),
        bins=pd.DataFrame({"lower": _EDGES[:-1], "midpoint": midpoints, "upper": _EDGES[1:]}),
        index=pd.DataFrame(
            {"year": years, "index": counted.sum(axis=1) * rng.lognormal(0, 0.2, len(years))}
        ),
        effort=pd.DataFrame({"year": years, "effort": annual_f}),
    )
