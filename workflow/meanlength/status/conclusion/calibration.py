"""A regression of the assessments' SPR or depletion on the models', for one level of data.

A table of pairs has stock, level and year; that level's estimates, spr and depletion; and
assessment_spr and assessment_depletion.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from meanlength.status.conclusion.levels import Level, inverse_logit, logit

COVERAGE = 0.8
LIKELY, UNLIKELY = 0.8, 0.2
FEWEST_STOCKS = 10
_REACH = NormalDist().inv_cdf((1 + COVERAGE) / 2)
_ASSESSED_MARGIN = 0.02
_LEAST_DEPLETION, _MOST_DEPLETION = 0.05, 1.5  # beyond these, an estimate says only low or high


@dataclass(frozen=True)
class Quantity:
    """What is calibrated, and the scale on which its errors are normal."""

    name: str
    chance: str  # the name of the probability that it is below its limit
    guess: float  # the constant that its scores are set beside
    scale: Callable[[Any, float], Any]  # of values, and their margin
    unscale: Callable[[np.ndarray], np.ndarray]
    # The largest SD that doubt in the life history adds. Near a collapse, slopes have no limit.
    most_doubt: float = math.inf

    @property
    def accepted(self) -> str:
        return f"assessment_{self.name}"


def _log_depletion(depletion: Any, margin: float) -> Any:
    return np.log(depletion.clip(margin, _MOST_DEPLETION))


SPR = Quantity("spr", "p_overfishing", 0.5, logit, inverse_logit)
DEPLETION = Quantity("depletion", "p_overfished", 0.4, _log_depletion, np.exp, most_doubt=1.0)


def scaled(estimates: pd.Series, level: Level, of: Quantity) -> pd.Series:
    return of.scale(estimates, _LEAST_DEPLETION if of is DEPLETION else level.margin)


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float  # on the stock's mean over its years
    change_slope: float  # on each year's difference from that mean
    sd: float  # of the normal law whose middle 80% holds 80% of the errors

    def shift(self, values: np.ndarray) -> np.ndarray:
        """What one stock's estimates by year, or changes to them, add to the estimate."""
        mean = values.mean(axis=0)
        return self.slope * mean + self.change_slope * (values - mean)

    def predict(self, estimates: np.ndarray) -> np.ndarray:
        return self.intercept + self.shift(estimates)


class _Regression:
    """Each stock weighs the same, however many years it has."""

    def __init__(self, pairs: pd.DataFrame, level: Level, of: Quantity) -> None:
        self.pairs = pairs[pairs["level"] == level.name].dropna(subset=of.accepted)
        self.stocks = self.pairs["stock"].to_numpy(str)
        self.estimates = scaled(self.pairs[of.name], level, of)
        by_stock = self.estimates.groupby(self.stocks)
        mean = by_stock.transform("mean")
        terms = [mean, self.estimates - mean] if level.follows_changes else [self.estimates]
        self.terms = np.column_stack([np.ones(len(mean)), *terms])
        self.accepted = of.scale(self.pairs[of.accepted], _ASSESSED_MARGIN).to_numpy()
        self.weights = 1 / by_stock.transform("size").to_numpy()

    def line(self, without: str | None = None) -> Line:
        kept = self.stocks != without
        terms, accepted, weights = self.terms[kept], self.accepted[kept], self.weights[kept]
        stocks = round(weights.sum())
        if stocks < FEWEST_STOCKS:
            raise ValueError(f"A calibration needs {FEWEST_STOCKS} stocks, and this has {stocks}.")
        root = np.sqrt(weights)
        found = np.linalg.lstsq(terms * root[:, None], accepted * root)[0]
        errors = np.abs(accepted - terms @ found)
        reach = np.quantile(errors, COVERAGE, weights=weights, method="inverted_cdf")
        # A new stock's error is larger than those of the stocks that placed the line.
        widening = math.sqrt((stocks + len(found)) / (stocks - len(found)))
        return Line(found[0], found[1], found[-1], float(widening * reach / _REACH))


def calibrate(pairs: pd.DataFrame, level: Level, of: Quantity = SPR) -> Line:
    return _Regression(pairs, level, of).line()


def beliefs(
    centres: np.ndarray, sds: np.ndarray, target: float, of: Quantity = SPR
) -> pd.DataFrame:
    """The estimate, lower, upper and the chance of being below the target, from normal laws."""
    ends = {of.name: 0.0, "lower": -_REACH, "upper": _REACH}
    table = pd.DataFrame({name: of.unscale(centres + reach * sds) for name, reach in ends.items()})
    scores = (of.scale(np.array(target), 0) - centres) / sds
    return table.assign(**{of.chance: [NormalDist().cdf(score) for score in scores]})


def word_for(p_overfishing: float) -> str:
    if p_overfishing > LIKELY:
        return "likely"
    return "unlikely" if p_overfishing < UNLIKELY else "unclear"


def left_out(pairs: pd.DataFrame, level: Level, target: float, of: Quantity = SPR) -> pd.DataFrame:
    """Each pair's beliefs from the other stocks' line, with its stock, year and accepted value.

    `models` is the estimate before calibration.
    """
    regression = _Regression(pairs, level, of)
    centres, sds = np.zeros((2, len(regression.stocks)))
    for stock in np.unique(regression.stocks):
        line, own = regression.line(without=stock), regression.stocks == stock
        centres[own], sds[own] = line.predict(regression.estimates.to_numpy()[own]), line.sd
    known = regression.pairs[["stock", "year", of.accepted]].assign(
        models=regression.pairs[of.name]
    )
    return known.reset_index(drop=True).join(beliefs(centres, sds, target, of))
