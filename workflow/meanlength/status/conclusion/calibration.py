"""A regression of the assessments' logit SPR on the models', for one level of data.

A table of pairs has stock, level, year, spr (that level's estimate) and assessment_spr.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import pandas as pd

from meanlength.status.conclusion.levels import Level, inverse_logit, logit

COVERAGE = 0.8
LIKELY, UNLIKELY = 0.8, 0.2
FEWEST_STOCKS = 10
_REACH = NormalDist().inv_cdf((1 + COVERAGE) / 2)
_ASSESSED_MARGIN = 0.02


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float  # on the stock's mean over its years
    change_slope: float  # on each year's difference from that mean
    sd: float  # of the normal law whose middle 80% holds 80% of the errors

    def shift(self, values: np.ndarray) -> np.ndarray:
        """What one stock's logits by year, or changes to them, add to the estimate."""
        mean = values.mean(axis=0)
        return self.slope * mean + self.change_slope * (values - mean)

    def predict(self, logits: np.ndarray) -> np.ndarray:
        return self.intercept + self.shift(logits)


class _Regression:
    """Each stock weighs the same, however many years it has."""

    def __init__(self, pairs: pd.DataFrame, level: Level) -> None:
        self.pairs = pairs[pairs["level"] == level.name]
        self.stocks = self.pairs["stock"].to_numpy(str)
        self.logits = logit(self.pairs["spr"], level.margin)
        by_stock = self.logits.groupby(self.stocks)
        mean = by_stock.transform("mean")
        terms = [mean, self.logits - mean] if level.follows_changes else [self.logits]
        self.terms = np.column_stack([np.ones(len(mean)), *terms])
        self.accepted = logit(self.pairs["assessment_spr"], _ASSESSED_MARGIN).to_numpy()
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


def calibrate(pairs: pd.DataFrame, level: Level) -> Line:
    return _Regression(pairs, level).line()


def beliefs(centres: np.ndarray, sds: np.ndarray, target: float) -> pd.DataFrame:
    """spr, lower, upper and p_overfishing, from normal laws of logit SPR."""
    ends = {"spr": 0.0, "lower": -_REACH, "upper": _REACH}
    table = pd.DataFrame(
        {name: inverse_logit(centres + reach * sds) for name, reach in ends.items()}
    )
    scores = (math.log(target / (1 - target)) - centres) / sds
    return table.assign(p_overfishing=[NormalDist().cdf(score) for score in scores])


def word_for(p_overfishing: float) -> str:
    if p_overfishing > LIKELY:
        return "likely"
    return "unlikely" if p_overfishing < UNLIKELY else "unclear"


def left_out(pairs: pd.DataFrame, level: Level, target: float) -> pd.DataFrame:
    """Each pair's beliefs from the other stocks' line, with its stock, year and assessment_spr."""
    regression = _Regression(pairs, level)
    centres, sds = np.zeros((2, len(regression.stocks)))
    for stock in np.unique(regression.stocks):
        line, own = regression.line(without=stock), regression.stocks == stock
        centres[own], sds[own] = line.predict(regression.logits.to_numpy()[own]), line.sd
    known = regression.pairs[["stock", "year", "assessment_spr"]].reset_index(drop=True)
    return known.join(beliefs(centres, sds, target))
