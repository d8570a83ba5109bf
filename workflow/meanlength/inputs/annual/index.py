"""A table of one index or of several, each with a column or with rows of its own."""

import re

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.annual import columns, rows, units
from meanlength.inputs.findings import listed, mistake, nearest, quoted
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.header import BY_COLUMNS
from meanlength.inputs.tables.locate import unread_columns
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.rows import refuse_repeats
from meanlength.inputs.tables.table import Table

ZERO = Finding(
    "index_zero", "An index of zero has no logarithm, and the index's error is lognormal."
)
ZERO_REMEDY = "Leave the year out, or set `models: {index_error: normal}`."


def needs_logarithm(draft: Draft) -> bool:
    return draft.knows("models") and draft.settings.models.index_error == "lognormal"


def observed_rows(table: Table) -> np.ndarray:
    """Stock Synthesis switches a row off with a negative fleet, and its value is a placeholder."""
    off = np.zeros(len(table), dtype=bool)
    for at in table.columns.keys() - table.chosen:
        if at == table.by or table.groups.get(at) == "fleets":
            off |= table.columns[at].test(re.compile(r"\s*-\d+(\.0)?\s*").fullmatch)
    if off.any():
        table.remarks.append(f"Left out for a negative fleet: {table.lines(off)}.")
    return ~off


def _columns_of_indices(table: Table) -> dict[int, int | None]:
    """The column of each index -> the column of its CV, as `A cv`, or `cv` right after `A`."""
    own = [table.at("index")] if table.has("index") else []
    own += [at for at in unread_columns(table) if table.groups.get(at) in ("surveys", "fleets")]
    found = columns.numeric(table, sorted({*own, *table.header.fleets}))
    if len({names.fleet_key(table.heading(at)) for at in found}) < len(found):
        cause = Finding("index_name_repeated", "Two indices have the same heading.")
        table.refuse_header(None, cause, "Give each its own name.")
    if not found:
        columns.take_only_column(table)
        found = [table.at("index")]
    table.header.fleets[:] = found
    words = {at: names.read_heading(table.heading(at)).words for at in table.columns}
    cvs = {
        tuple(word for word in words[at] if word != "cv"): at
        for at in unread_columns(table)
        if "cv" in words[at]
    }
    lone = cvs.get(()) if len(found) == 1 else None
    pairs = {
        at: cvs.get(words[at], at + 1 if words.get(at + 1) == ("cv",) else lone) for at in found
    }
    table.header.fleets.extend(cv for cv in pairs.values() if cv is not None)
    return pairs


def _measure_in(text: str) -> str | None:
    heading = names.read_heading(text)
    return "weight" if heading.by_weight else "number" if heading.by_number else None


def _series(
    table: Table, numbers: NumberReader, at: int, cv: int | None, draft: Draft
) -> pd.DataFrame:
    """One column of values, row by row."""
    frame = pd.DataFrame({"index": numbers.read(at), "cv": np.nan, "measure": None})
    if needs_logarithm(draft):
        table.refuse(frame["index"].to_numpy() == 0, at, ZERO, ZERO_REMEDY)
    steps = np.diff(frame["index"])
    if table.header.passed_over.get("index") and len(steps) and (steps == 1).all():
        remedy = "Choose the index in stock.yaml: `index: {columns: {index: NAME}}`."
        sentence = "This column runs 1, 2, 3, so it only numbers the rows."
        table.refuse_header(at, Finding("index_numbers_rows", sentence), remedy)
    if cv is not None:
        frame["cv"] = numbers.read_fractions(cv)
        if frame["cv"].notna().any() and frame["cv"].median() > 2:
            sentence = "The CVs look like percentages. If they are, name the column `cv (%)`."
            table.ask(Finding("cv_looks_percent", sentence))
    heading = table.heading(at)
    if table.has("measure"):
        column = table.columns[table.at("measure")]
        frame["measure"] = np.array([*map(_measure_in, column.texts)], dtype=object)[column.codes]
        if (unknown := frame["measure"].isna().to_numpy() & ~column.test(cells.is_missing)).any():
            sentence = "The measure is neither number nor weight, so `index.measure` is used: "
            table.warn(Finding("index_measure_unknown", f"{sentence}{table.lines(unknown)}."))
    elif draft.settings.index.by == BY_COLUMNS:
        frame["measure"] = _measure_in("".join(re.findall(r"[(\[].*", heading)))
    by_weight = [text for text in units.labels(table, at) if _measure_in(text) == "weight"]
    if by_weight and frame["measure"].isna().all() and "index.measure" not in draft.stated:
        sentence = (
            f"{quoted(by_weight[0])} looks like an index by weight, but is taken as one by number. "
            "State `index: {measure: weight}` or `number` in stock.yaml."
        )
        table.ask(Finding("index_measure_guessed", sentence, heading=by_weight[0]))
    return frame


def _check_repeats(table: Table, years: np.ndarray) -> None:
    """The rows of one year and one index are averaged if they differ only in their time."""
    samples = rows.samples_of_fleets(table, years)
    if len(np.unique(samples)) == len(samples):
        return
    kinds = {table.groups.get(at) for at in rows.varying(table, samples) if at != table.by}
    if table.turned or not kinds <= {"periods"} or not rows.are_apart(table):
        refuse_repeats(table, table.at("year"), years, samples)
        return
    sentence = "The values of each year are averaged over its seasons."
    sizes = pd.Series(samples).value_counts()
    if sizes.groupby(sizes.index // 10_000).nunique().max() > 1:
        sentence += (
            " Some years have fewer seasons than others, which can look like a change in the "
            "stock. Choose one season with `index.where`, or keep them apart with `index.by`."
        )
        table.ask(Finding("index_seasons_uneven", sentence))
    else:
        table.warn(Finding("index_seasons_averaged", sentence), harmless=True)


def _by_year(table: Table, name: str, frame: pd.DataFrame, draft: Draft) -> pd.DataFrame:
    of = f" of {quoted(name)}" if draft.settings.index.by else ""
    measures = frame["measure"].dropna().unique().tolist() or [draft.settings.index.measure]
    if len(measures) > 1:
        sentence = f"Some rows{of} are by number and some by weight, so they are not one index."
        cause = Finding("index_measures_mixed", sentence)
        table.ask(cause.worded(f"{cause} Keep them apart with `index.by`."))
    years = frame["year"][~(frame["cv"] > 0)].unique().tolist()
    if years and frame["cv"].notna().any():
        lacking = np.isin(np.arange(len(table)), frame.index[~(frame["cv"] > 0)])
        sentence = f"The CVs{of} are not used, as some years have none: {table.lines(lacking)}."
        table.warn(Finding("index_cvs_incomplete", sentence, years=years))
    means = frame.groupby("year", as_index=False)[["index", "cv"]].mean()
    if not years:
        table.remarks.append("The CVs weight the years of the index.")
    found = means.assign(fleet=name, measure=measures[-1], cv=np.nan if years else means["cv"])
    return found[["fleet", "measure", "year", "index", "cv"]]


def read_indices(
    table: Table, numbers: NumberReader, years: np.ndarray, draft: Draft
) -> list[pd.DataFrame]:
    """Each index that has values, in the file's order, laid out as `StockData.indices`."""
    if draft.settings.index.by == BY_COLUMNS:
        pairs = _columns_of_indices(table)
    else:
        if not table.has("index"):
            columns.take_only_column(table)
        pairs = {table.at("index"): table.header.columns.get("cv")}
    if table.by is None:
        units.check_rows(table)
    _check_repeats(table, years)
    found = []
    for at, cv in pairs.items():
        frame = _series(table, numbers, at, cv, draft).assign(year=years, fleet=table.heading(at))
        if table.by is not None:
            frame["fleet"] = rows.names_under(table, table.by)
            cause = Finding("index_without_name", "The row has an index but no name for it.")
            unnamed = (frame["fleet"] == rows.UNNAMED) & frame["index"].notna()
            table.refuse(unnamed.to_numpy(), table.by, cause, "Write the name in every row.")
            for name in frame["fleet"].unique():
                units.check_rows(table, (frame["fleet"] == name).to_numpy())
        named = frame.dropna(subset="index").groupby("fleet", observed=True, sort=False)
        found += [_by_year(table, str(name), own, draft) for name, own in named]
    return found


def main_of(table: Table, indices: list[pd.DataFrame], asked: str | None) -> pd.DataFrame:
    """The one that stock.yaml names, or else the longest, and of those the latest."""
    known = {index["fleet"].iloc[0]: index for index in indices}
    if asked is None:
        return max(indices, key=lambda index: (len(index), index["year"].max()))
    for name, index in known.items():
        if names.fleet_key(name) == names.fleet_key(asked):
            return index
    near = nearest(asked, known)
    sentence = f"There is no index {quoted(asked)}, which `index.main` names."
    remedy = f"Did you mean {quoted(near)}? " if near else ""
    remedy += f"Choose from {listed(map(quoted, known), 100)}."
    raise mistake(table.file, "", Finding("main_index_absent", sentence, nearest=near), remedy)
