"""The tables with one row a year, or one row an age."""

from pathlib import Path

import numpy as np
import pandas as pd

from meanlength.inputs.annual import fleets, units
from meanlength.inputs.assessments.contents import ASSESSMENT_VALUES
from meanlength.inputs.findings import Findings, quoted
from meanlength.inputs.settings import schema
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables import names
from meanlength.inputs.tables.locate import NO_COLUMN, describe, open_table, span
from meanlength.inputs.tables.numbers import Kind, NumberReader
from meanlength.inputs.tables.rows import refuse_repeats
from meanlength.inputs.tables.table import Table

ZERO_INDEX = "An index of zero has no logarithm, and the index's error is lognormal."
ZERO_INDEX_REMEDY = "Leave the year out, or set `models: {index_error: normal}`."


def read_annual(
    path: Path, file: str, name: str, draft: Draft, findings: Findings
) -> pd.DataFrame | None:
    """None, with a warning, for a table that has no values."""
    options = getattr(draft.settings, name)
    if name != "assessment" or "spr" in options.columns:
        return _read(path, file, name, options, draft, findings)
    # F must stay readable beside a column that is called SPR and is something else.
    without_spr = options.model_copy(update={"columns": options.columns | {"spr": NO_COLUMN}})
    attempts = []
    for attempt in (options, without_spr):
        found, frame = Findings(), None
        with found.collecting():
            frame = _read(path, file, name, attempt, draft, found)
        attempts.append(found)
        if not found.problems:
            findings.add(found)
            if attempt is without_spr:
                findings.warnings.append(f"{attempts[0].problems[0]} Until then no SPR is read.")
            return frame
    findings.add(attempts[0])
    return None


def _read(
    path: Path, file: str, name: str, options: schema.Table, draft: Draft, findings: Findings
) -> pd.DataFrame | None:
    before = len(findings.problems)
    table, keys = open_table(path, file, name, options, findings)
    key, *columns = names.COLUMNS[name]
    reader = NumberReader(table)
    frame = pd.DataFrame({key: keys.astype(np.int64)})
    for column in filter(table.has, columns):
        kind: Kind = "fraction" if column in ("cv", "spr") else "amount"
        frame[column] = reader.read(table.at(column), kind)
    if table.header.fleets:
        stated = "fleets" in options.model_fields_set
        frame.insert(1, name, fleets.total_of_fleets(table, reader, stated=stated))
    elif table.has("catch") and "catch" not in options.columns:
        fleets.warn_of_further_fleets(table, frame["catch"].to_numpy())
    units.check_rows(table)
    if name in ("catch", "landings"):
        units.refuse_mixed_columns(table, sorted(table.header.used - {table.at(key)}))
    if name == "catch":
        frame = _checked_catch(table, frame, draft)
    if fleets.has_a_row_for_each_fleet(table, frame):
        frame = fleets.total_of_rows(table, frame)
    else:
        refuse_repeats(table, table.at(key), keys)
    if name == "index":
        frame = _checked_index(table, frame, draft)
    if name == "at_age" and len(findings.problems) == before:
        frame = _checked_ages(table, frame)
    if "spr" in frame:
        frame["spr"] = _checked_spr(table, frame["spr"])
    # A year may have an advice before it has a catch.
    values = [c for c in (columns if name == "catch" else names.VALUES[name]) if c in frame]
    frame = frame.dropna(subset=values, how="all").sort_values(key, ignore_index=True)
    reader.summarise()
    describe(table, span(frame[key].to_numpy()) if key == "year" else f"{len(frame)} ages")
    if frame.empty:
        table.warn("The table has no values, so it is not used.")
        return None
    return frame.reindex(columns=["year", *ASSESSMENT_VALUES]) if name == "assessment" else frame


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
    if names.read_heading(table.heading(table.at("cv"))).percent:
        frame["cv"] = _from_percent(table, frame["cv"])
    elif frame["cv"].median() > 2:
        table.warn("The CVs look like percentages. If they are, name the column `cv (%)`.")
    table.remarks.append("The CVs weight the years of the index.")
    return frame


def _from_percent(table: Table, values: pd.Series) -> pd.Series:
    """A cell with its own per cent sign has been divided already."""
    signed = table.columns[table.at(str(values.name))].test(lambda text: "%" in text)
    return values / np.where(signed, 1, 100)


def _checked_spr(table: Table, spr: pd.Series) -> pd.Series:
    at = table.at("spr")
    if names.read_heading(table.heading(at)).percent:
        spr = _from_percent(table, spr)
    remedy = "Give it as a fraction, or name the column `spr (%)`."
    table.refuse((spr > 1).to_numpy(), at, "An SPR cannot be above 1.", remedy)
    return spr


def _checked_catch(table: Table, frame: pd.DataFrame, draft: Draft) -> pd.DataFrame:
    at = table.at("catch") if table.has("catch") else [*table.header.fleets, 0][0]
    counted = [text for text in units.labels(table, at) if names.read_heading(text).by_number]
    if counted and "catch.measure" not in draft.stated:
        table.warn(
            f"{quoted(counted[0])} looks like a catch in numbers, but is taken as one by weight. "
            "State `catch: {measure: number}` or `weight` in stock.yaml."
        )
    if "discards" in frame and names.read_heading(table.heading(table.at("discards"))).is_share:
        table.warn(
            "The discards are a percentage, so they are not read. Give them in the unit of the "
            "catch, or set `advice.discard_rate`."
        )
        return frame.drop(columns="discards")
    if "discards" in frame and (above := (frame["discards"] > frame["catch"]).to_numpy()).any():
        table.warn(
            f"The discards are larger than the catch in {table.lines(above)}. "
            "The catch must include the dead discards."
        )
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
