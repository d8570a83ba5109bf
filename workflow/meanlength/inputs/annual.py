"""The tables with one row a year, or one row an age."""

from pathlib import Path

import numpy as np
import pandas as pd

from meanlength.inputs.draft import Draft
from meanlength.inputs.findings import Findings, quoted
from meanlength.inputs.tables import names
from meanlength.inputs.tables.locate import describe, open_table, span
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.rows import refuse_repeats
from meanlength.inputs.tables.table import Table

ZERO_INDEX = "An index of zero has no logarithm, and the index's error is lognormal."
ZERO_INDEX_REMEDY = "Leave the year out, or set `models: {index_error: normal}`."


def read_annual(
    path: Path, file: str, name: str, draft: Draft, findings: Findings
) -> pd.DataFrame | None:
    """None, with a warning, for a table that has no values."""
    before = len(findings.problems)
    table, keys = open_table(path, file, name, getattr(draft.settings, name), findings)
    key, *columns = names.COLUMNS[name]
    reader = NumberReader(table)
    frame = pd.DataFrame({key: keys.astype(np.int64)})
    for column in filter(table.has, columns):
        frame[column] = reader.read(table.at(column), "fraction" if column == "cv" else "amount")
    refuse_repeats(table, table.at(key), keys)
    if name == "index":
        frame = _checked_index(table, frame, draft)
    if name == "at_age" and len(findings.problems) == before:
        frame = _checked_ages(table, frame)
    values = [column for column in names.VALUES[name] if column in frame]
    frame = frame.dropna(subset=values, how="all").sort_values(key, ignore_index=True)
    reader.summarise()
    describe(table, span(frame[key].to_numpy()) if key == "year" else f"{len(frame)} ages")
    if frame.empty:
        table.warn("The table has no values, so it is not used.")
        return None
    return frame.reindex(columns=["year", "f", "f_ratio"]) if name == "assessment" else frame


def _checked_index(table: Table, frame: pd.DataFrame, draft: Draft) -> pd.DataFrame:
    at = table.at("index")
    steps = np.diff(frame["index"])
    if table.header.passed_over["index"] and len(steps) and (steps == 1).all():
        remedy = "Choose the index in stock.yaml: `index: {columns: {index: NAME}}`."
        table.refuse_header(at, "This column runs 1, 2, 3, so it only numbers the rows.", remedy)
    if draft.knows("models") and draft.settings.models.index_error == "lognormal":
        table.refuse(frame["index"].to_numpy() == 0, at, ZERO_INDEX, ZERO_INDEX_REMEDY)
    if names.read_heading(table.heading(at)).by_weight and "index.measure" not in draft.stated:
        table.warn(
            f"{quoted(table.heading(at))} looks like an index by weight, but is taken as one by "
            "number. State `index: {measure: weight}` or `number` in stock.yaml."
        )
    if "cv" not in frame:
        return frame
    lacking = (frame["index"].notna() & ~(frame["cv"] > 0)).to_numpy()
    if lacking.any():
        table.warn(f"The CVs are not used, as some years have none: {table.lines(lacking)}.")
        return frame.drop(columns="cv")
    in_percent = table.columns[table.at("cv")].test(lambda text: "%" in text)
    if names.read_heading(table.heading(table.at("cv"))).percent:
        frame["cv"] /= np.where(in_percent, 1, 100)
    elif frame["cv"].median() > 2:
        table.warn("The CVs look like percentages. If they are, name the column `cv (%)`.")
    table.remarks.append("The CVs weight the years of the index.")
    return frame


def _checked_ages(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    frame = frame.drop(columns=[name for name in frame.columns[1:] if frame[name].isna().all()])
    for name in frame.columns[1:]:
        remedy = "Give a value for every age, or remove the column."
        table.refuse(frame[name].isna().to_numpy(), table.at(name), "The value is missing.", remedy)
    ages = np.unique(frame["age"])
    if len(skips := np.flatnonzero(np.diff(ages) > 1)):
        cause = f"There is no row for age {ages[skips[0]] + 1}."
        table.refuse_header(table.at("age"), cause, "Give every age from the first to the last.")
    return frame
