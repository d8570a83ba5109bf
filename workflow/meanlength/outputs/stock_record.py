"""data/stock.json: how a stock was read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from meanlength.finding import Finding, from_codes, with_codes
from meanlength.inputs.settings.schema import Settings

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.inputs.stock_data import StockData


@dataclass(frozen=True)
class StockRecord:
    id: str
    settings: dict[str, Any]  # as they would be written in stock.yaml
    setting_sources: dict[str, str]
    layout: Literal["records", "bins", "means"]
    notes: Sequence[str]
    warnings: Sequence[Finding]
    harmless_warnings: Sequence[Finding]
    tables: Sequence[str]  # each is a CSV file beside this one
    questions: Sequence[Finding] = ()

    @classmethod
    def of(cls, stock: StockData) -> StockRecord:
        import pandas as pd

        return cls(
            id=stock.id,
            settings=stock.settings.model_dump(mode="json", by_alias=True),
            setting_sources=stock.setting_sources,
            layout=stock.layout,
            notes=stock.notes,
            warnings=stock.warnings,
            harmless_warnings=stock.harmless_warnings,
            questions=stock.questions,
            tables=[name for name, value in vars(stock).items() if isinstance(value, pd.DataFrame)],
        )

    @cached_property
    def valid_settings(self) -> Settings:
        return Settings.model_validate(self.settings)

    def stock(self, tables: Mapping[str, pd.DataFrame]) -> StockData:
        from meanlength.inputs.stock_data import StockData  # it brings pandas with it

        return StockData(
            id=self.id,
            settings=self.valid_settings,
            layout=self.layout,
            setting_sources=self.setting_sources,
            notes=tuple(self.notes),
            warnings=tuple(self.warnings),
            harmless_warnings=tuple(self.harmless_warnings),
            questions=tuple(self.questions),
            **tables,
        )

    def to_dict(self) -> dict[str, Any]:
        return with_codes(asdict(self))

    @classmethod
    def from_dict(cls, saved: Mapping[str, Any]) -> StockRecord:
        return cls(**from_codes(saved))
