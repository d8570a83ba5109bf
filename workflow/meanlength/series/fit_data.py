"""What an estimator is given, and the ways in which the diagnostics vary it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from meanlength.series.annual import annual_series
from meanlength.series.composition import composition, fleet_compositions

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings
    from meanlength.inputs.stock_data import StockData


def changed(settings: Any, key: str, value: Any) -> Any:
    """A copy of the settings with another value at a dotted key."""
    first, _, rest = key.partition(".")
    inner = changed(getattr(settings, first), rest, value) if rest else value
    return settings.model_copy(update={first: inner})


@dataclass(frozen=True)
class FitData:
    stock: StockData
    lc: float
    series: pd.DataFrame  # as in series.csv

    @classmethod
    def of(cls, stock: StockData, lc: float) -> FitData:
        return cls(stock, lc, annual_series(stock, lc))

    @property
    def settings(self) -> Settings:
        return self.stock.settings

    @cached_property
    def composition(self) -> pd.DataFrame:
        return composition(self.stock)

    @cached_property
    def fleet_compositions(self) -> pd.DataFrame:
        """With the column `fleet`, if the stock names its fleets."""
        named = self.stock.fleet_lengths is not None and len(self.stock.fleet_lengths)
        return fleet_compositions(self.stock) if named else self.composition

    def with_setting(self, key: str, value: Any) -> FitData:
        """`key` is dotted, as in models.max_changes. Lc and the series stay as they are."""
        return replace(self, stock=replace(self.stock, settings=changed(self.settings, key, value)))

    def at_lc(self, lc: float) -> FitData:
        return FitData.of(self.stock, lc)

    def until(self, year: int) -> FitData:
        """The data as they stood at the end of an earlier year. Lc stays."""
        tables: dict[str, Any] = {
            name: table[table["year"] <= year]
            for name, table in vars(self.stock).items()
            if isinstance(table, pd.DataFrame) and "year" in table
        }
        series = self.series[self.series["year"] <= year]
        return FitData(replace(self.stock, **tables), self.lc, series)
