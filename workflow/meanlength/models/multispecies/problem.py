"""The stocks of a complex: everything that a multispecies fit depends on."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from meanlength.models.stanzas import StanzaProblem

MODELS = ("ssm", "msm1", "msm2", "msm3")
NEED_M = ("msm2", "msm3")


@dataclass(frozen=True, eq=False)
class ComplexProblem:
    """ML problems by the stock's name, with one `min_spacing`. The first is MSM2's reference."""

    stocks: Mapping[str, StanzaProblem]

    def __post_init__(self) -> None:
        if len({stock.min_spacing for stock in self.stocks.values()}) > 1:
            raise ValueError("The stocks of a complex must share one min_spacing.")

    @cached_property
    def years(self) -> range:
        spans = [stock.years for stock in self.stocks.values()]
        return range(min(span.start for span in spans), max(span.stop for span in spans))

    @cached_property
    def padded(self) -> list[StanzaProblem]:
        """Each stock over the years of the whole complex."""
        padded = []
        for stock in self.stocks.values():
            ends = (stock.years.start - self.years.start, self.years.stop - stock.years.stop)
            length, n = np.pad([stock.mean_length, stock.n], [(0, 0), ends], constant_values=np.nan)
            padded.append(replace(stock, first_year=self.years.start, mean_length=length, n=n))
        return padded

    @property
    def n_observations(self) -> int:
        return sum(sum(stock.counts) for stock in self.stocks.values())

    def parameter_count(self, model: str, changes: int) -> int:
        """With a sigma for each stock."""
        count = len(self.stocks)
        return {
            "ssm": 2 * count * (changes + 1),
            "msm1": count + changes + count * (changes + 1),
            "msm2": 3 * count + 2 * changes - 1,
            "msm3": 2 * (count + changes),
        }[simplest_form(model, changes)]


def simplest_form(model: str, changes: int) -> str:
    """With no change every model is the SSM, and with one MSM2 is MSM1."""
    if changes == 0:
        return "ssm"
    return "msm1" if (model, changes) == ("msm2", 1) else model
