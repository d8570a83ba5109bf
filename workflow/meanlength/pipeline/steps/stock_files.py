"""A stock's validated data and result tables, as files under results/stocks/<id>."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from meanlength.inputs.settings.schema import Settings
from meanlength.inputs.settings.validation import flatten
from meanlength.outputs.row import Row
from meanlength.outputs.stock_record import StockRecord
from meanlength.pipeline.job import Job

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.inputs.stock_data import StockData


def _folder(stock_id: str) -> str:
    return f"results/stocks/{stock_id}/data"


def _note_settings(job: Job, record: StockRecord) -> None:
    # A job that reads several stocks keeps their settings apart.
    prefix = "" if record.id == job.key else f"{record.id}/"
    for key, value in flatten(record.settings).items():
        source = record.setting_sources.get(key, "default")
        job.settings[prefix + key] = {"value": value, "source": source}


def save_stock(job: Job, stock: StockData) -> None:
    record = StockRecord.of(stock)
    _note_settings(job, record)
    job.write_json(f"{_folder(stock.id)}/stock.json", record.to_dict())
    for name in record.tables:
        job.write_csv(f"{_folder(stock.id)}/{name}.csv", getattr(stock, name))


def _load_record(job: Job, stock_id: str) -> StockRecord:
    record = StockRecord.from_dict(job.read_json(f"{_folder(stock_id)}/stock.json"))
    _note_settings(job, record)
    return record


def load_settings(job: Job, stock_id: str) -> Settings:
    return _load_record(job, stock_id).valid_settings


def load_stock(job: Job, stock_id: str) -> StockData:
    record = _load_record(job, stock_id)
    folder = _folder(stock_id)
    return record.stock({name: job.read_csv(f"{folder}/{name}.csv") for name in record.tables})


def save_tables(job: Job, tables: Mapping[type[Row], pd.DataFrame]) -> None:
    """Write each of the stock's result tables under the name of its kind of row."""
    for kind, table in tables.items():
        job.write_csv(f"results/stocks/{job.key}/{kind.FILE}.csv", table)
