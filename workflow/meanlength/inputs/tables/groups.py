"""Columns that sort the rows into groups, such as species, gears and months."""

import json
import re

import numpy as np

from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.tables import cells, other_columns
from meanlength.inputs.tables.table import Table

# Fish of several of these seldom belong in one assessment.
_NOT_TO_POOL = (
    "species",
    "stocks",
    "gears",
    "fleets",
    "surveys",
    "catch categories",
    "length types",
)
PARTS_OF_A_CATCH = ("gears", "fleets", "catch categories", "other")


def find_groups(table: Table) -> dict[int, str]:
    """Column -> its kind. Single fish need only the kinds that get a warning."""
    header = table.header
    taken = {*header.columns.values(), *header.bins}
    kinds = {
        at: other_columns.group_kind(text)
        for at, text in enumerate(header.texts)
        if at not in taken
    }
    if table.has("species"):
        kinds[table.at("species")] = "species"
    one_row_a_fish = table.has("length") and not (table.has("count") or table.has("n"))
    return {
        at: kind
        for at, kind in kinds.items()
        if kind in _NOT_TO_POOL or (kind and not one_row_a_fish)
    }


def _values(texts: list[str]) -> list[str]:
    distinct = {cells.clean(text): text.strip() for text in texts if not cells.is_missing(text)}
    return [distinct[word] for word in sorted(distinct)]


def _as_yaml(text: str) -> str:
    plain = re.fullmatch(r"\w[\w .-]*", text) and text.lower() != "null"
    return text if plain else json.dumps(text, ensure_ascii=False)


def line_to_add(table: Table, heading: str, value: str) -> str:
    return f"`{table.name}: {{where: {{{_as_yaml(heading)}: {_as_yaml(value)}}}}}`"


def warn_of_pooling(table: Table, columns: dict[str, list[str]]) -> None:
    """`columns` has the cells under each heading that `where` does not name."""
    for kind in _NOT_TO_POOL:
        own = {
            heading: _values(texts)
            for heading, texts in columns.items()
            if kind == (other_columns.group_kind(heading) or "species")
        }
        # Two codes for one species are no mixture, if another column gives them one name.
        least = 1 if kind == "species" else 2
        filled = {heading: values for heading, values in own.items() if len(values) >= least}
        if filled and min(map(len, filled.values())) > 1 and kind not in table.chosen_kinds:
            heading, values = list(filled.items())[-1]
            table.warn(
                f"Several {kind} are pooled: {listed(map(quoted, values))}. To choose one, add "
                f"{line_to_add(table, heading, values[0])} to stock.yaml. To keep several, list "
                "them there in brackets."
            )


def group_cells(table: Table) -> dict[str, list[str]]:
    return {table.heading(at): table.columns[at].texts for at in table.groups}


def hint(table: Table) -> str:
    """How to choose among repeated rows, where a column tells them apart."""
    for heading, texts in group_cells(table).items():
        if len(values := _values(texts)) > 1:
            return f" To choose rows, add {line_to_add(table, heading, values[0])} to stock.yaml."
    return ""


def samples(table: Table) -> np.ndarray:
    """A number for each row, which is the same for rows of one date and one group."""
    key = table.columns[table.at("year")]
    days: dict[object, int] = {}
    texts = [table.year_of(text) if cells.is_plain_year(text) else text for text in key.texts]
    codes = np.array([days.setdefault(text, len(days)) for text in texts], dtype=np.int64)[
        key.codes
    ]
    for at in {*table.groups, *table.chosen} & table.columns.keys():
        column = table.columns[at]
        codes = np.unique(codes * len(column.texts) + column.codes, return_inverse=True)[1]
    return codes


def refuse_totals(table: Table) -> None:
    """A row for all groups together would count each fish twice."""
    years = table.columns[table.at("year")].codes
    for at in table.groups.keys() - table.chosen:
        totals = table.columns[at].test(cells.is_total)
        cause = "{} looks like a total of other rows, which would count their fish twice."
        remedy = f"Remove the row, or choose the rows to keep with `{table.name}.where`."
        table.refuse(totals & np.isin(years, years[~totals]), at, cause, remedy)
        # `Combined` may also be the fish whose sex is unknown.
        doubtful = table.columns[at].test(other_columns.may_be_all_groups) & ~totals
        if (doubtful := doubtful & np.isin(years, years[~doubtful])).any():
            table.warn(
                f"{quoted(table.columns[at][np.argmax(doubtful)].strip())} under "
                f"{quoted(table.heading(at))} may be a total of other rows. If so, its fish are "
                f"counted twice. {remedy}"
            )
