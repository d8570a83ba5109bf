"""A stock's folder to validated data."""

from pathlib import Path

import numpy as np
import pandas as pd

from meanlength.inputs.config import shared_values
from meanlength.inputs.findings import Findings
from meanlength.inputs.settings import Settings
from meanlength.inputs.stock_data import StockData
from meanlength.inputs.validation import flatten, merge, tidy, validate
from meanlength.inputs.yaml_file import read_yaml


def read_stock(workspace: Path, stock_id: str) -> StockData:
    findings = Findings()
    folder, file = workspace / "stocks" / stock_id, f"stocks/{stock_id}/stock.yaml"
    own = tidy(read_yaml(workspace / file, file, findings), Settings, file, findings)
    shared = shared_values(workspace)
    settings = validate(merge({"name": stock_id, **shared}, own), Settings, file, findings)
    findings.raise_problems()
    assert settings is not None
    sources = dict.fromkeys(flatten(settings.model_dump(by_alias=True)), "default")
    sources |= dict.fromkeys(flatten(shared), "workspace") | dict.fromkeys(flatten(own), "stock")
    tables = {
        name: pd.read_csv(folder / f"{name}.csv", float_precision="round_trip")
        for name in ("index", "landings", "effort", "assessment", "at_age", "lengths")
        if (folder / f"{name}.csv").exists()
    }
    lengths, bins = tables.pop("lengths"), None
    tables = {name: table.dropna() for name, table in tables.items()}
    if "assessment" in tables:
        table = tables["assessment"].reindex(columns=["year", "f", "f_ratio"])
        if settings.assessment.f_reference:
            table["f_ratio"] = table["f_ratio"].fillna(table["f"] / settings.assessment.f_reference)
        tables["assessment"] = table
    if "mean_length" in lengths:
        return StockData(
            stock_id, settings, "means", lengths.dropna(), None, **tables, setting_sources=sources
        )
    if "length" not in lengths:
        wide = lengths.set_index("year")
        if "n" in wide:
            n = wide.pop("n")
            wide = wide.mul(n / wide.sum(axis=1), axis=0)
        wide.columns = wide.columns.astype(float).rename("length")
        lengths = wide.stack().rename("count").reset_index()
    if "count" not in lengths:
        lengths = lengths.groupby(["year", "length"]).size().rename("count").reset_index()
        return StockData(
            stock_id, settings, "records", lengths, None, **tables, setting_sources=sources
        )
    labels = np.unique(lengths["length"])
    width = np.diff(labels).min()
    shift = width / 2 if settings.lengths.bins == "lower" else 0
    lengths["length"] += shift
    middle = labels + shift
    bins = pd.DataFrame(
        {"lower": middle - width / 2, "midpoint": middle, "upper": middle + width / 2}
    )
    return StockData(stock_id, settings, "bins", lengths, bins, **tables, setting_sources=sources)
