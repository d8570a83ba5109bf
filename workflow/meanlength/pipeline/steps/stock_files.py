"""A stock's validated data, as files under results/stocks/<id>/data."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from meanlength.inputs.settings import Settings
from meanlength.inputs.validation import flatten
from meanlength.pipeline.job import Job

if TYPE_CHECKING:
    from meanlength.inputs.stock_data import StockData

TABLES = ("lengths", "bins", "index", "landings", "effort", "assessment", "at_age")


def _folder(stock_id: str) -> str:
    return f"results/stocks/{stock_id}/data"


def _record_settings(job: Job, summary: dict[str, Any]) -> None:
    # A job that reads several stocks keeps their settings apart.
    prefix = "" if summary["id"] == job.key else f"{summary['id']}/"
    for key, value in flatten(summary["settings"]).items():
        source = summary["setting_sources"].get(key, "default")
        job.settings[prefix + key] = {"value": value, "source": source}


def save_stock(job: Job, stock: StockData) -> None:
    tables = [name for name in TABLES if getattr(stock, name) is not None]
    summary = {
        "id": stock.id,
        "settings": stock.settings.model_dump(mode="json", by_alias=True),
        "setting_sources": stock.setting_sources,
        "layout": stock.layout,
        "notes": stock.notes,
        "warnings": stock.warnings,
        "harmless_warnings": stock.harmless_warnings,
        "tables": tables,
    }
    _record_settings(job, summary)
    job.write_json(f"{_folder(stock.id)}/stock.json", summary)
    for name in tables:
        job.write_csv(f"{_folder(stock.id)}/{name}.csv", getattr(stock, name))


def _load_summary(job: Job, stock_id: str) -> dict[str, Any]:
    summary: dict[str, Any] = job.read_json(f"{_folder(stock_id)}/stock.json")
    _record_settings(job, summary)
    return summary


def load_settings(job: Job, stock_id: str) -> Settings:
    return Settings.model_validate(_load_summary(job, stock_id)["settings"])


def load_stock(job: Job, stock_id: str) -> StockData:
    from meanlength.inputs.stock_data import StockData  # it brings pandas with it

    summary = _load_summary(job, stock_id)
    return StockData(
        id=stock_id,
        settings=Settings.model_validate(summary["settings"]),
        layout=summary["layout"],
        setting_sources=summary["setting_sources"],
        notes=tuple(summary["notes"]),
        warnings=tuple(summary["warnings"]),
        harmless_warnings=tuple(summary["harmless_warnings"]),
        **{name: job.read_csv(f"{_folder(stock_id)}/{name}.csv") for name in summary["tables"]},
    )
