"""Columns that sort the rows into groups, such as species, gears and months."""

import json
import re
from itertools import islice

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
NEVER_ADDED = ("species", "stocks")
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
    if table.add_rows:  # a total may stand under any heading
        kinds |= {at: "other" for at, kind in kinds.items() if header.texts[at] and not kind}
    return {
        at: kind
        for at, kind in kinds.items()
        if kind in _NOT_TO_POOL or (kind and not one_row_a_fish)
    }


def _values(texts: list[str]) -> list[str]:
    distinct = {cells.clean(text): text.strip() for text in texts if not cells.is_missing(text)}
    return [distinct[word] for word in sorted(distinct)]


def as_yaml(text: str) -> str:
    plain = re.fullmatch(r"\w[\w .-]*", text) and text.lower() != "null"
    return text if plain else json.dumps(text, ensure_ascii=False)


def line_to_add(table: Table, heading: str, value: str) -> str:
    return f"`{table.name}: {{where: {{{as_yaml(heading)}: {as_yaml(value)}}}}}`"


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
    return {table.heading(at): table.columns[at].texts for at in table.groups if at != table.by}


def _differing(table: Table, pairs: list[tuple[int, int]]) -> dict[str, str]:
    """Heading -> a value, for the columns that are not read and tell two rows apart."""
    if table.turned or table.melted:
        return {}
    wanted = {table.rows[row] for pair in pairs for row in pair}
    lines = enumerate(islice(table.source.rows(), max(wanted) + 1))
    blank = [""] * len(table.header.texts)
    rows = {number: [*row, *blank] for number, row in lines if number in wanted}
    return {
        heading: rows[table.rows[one]][at].strip()
        for at, heading in enumerate(table.header.texts)
        for one, other in reversed(pairs)
        if heading and at not in table.header.used and not other_columns.is_sum(heading)
        if rows[table.rows[one]][at].strip() != rows[table.rows[other]][at].strip()
    }


def remedy_for_repeats(table: Table, pairs: list[tuple[int, int]]) -> tuple[list[str], str]:
    """The columns in which rows of one year differ, and the lines of stock.yaml that may help."""
    differing = _differing(table, pairs)
    kinds = {heading: other_columns.group_kind(heading) for heading in differing}
    adds = table.name in ("catch", "landings", "effort") or bool(table.header.bins)
    offers = []
    if apart := [heading for heading, kind in kinds.items() if kind in NEVER_ADDED]:
        line = line_to_add(table, apart[0], differing[apart[0]])
        offers.append(f"To choose one of the {kinds[apart[0]]}, add {line} to stock.yaml.")
    elif adds:
        offers.append(f"To add them up, add `{table.name}: {{add_rows: true}}` to stock.yaml.")
    fleets = [heading for heading, kind in kinds.items() if kind in ("gears", "fleets", "surveys")]
    if table.name == "index" and not fleets and not apart:
        fleets = [h for h, kind in kinds.items() if not cells.is_number(differing[h])]
    if fleets and table.by is None and (table.name in ("catch", "index") or table.header.bins):
        line = f"`{table.name}: {{by: {as_yaml(fleets[0])}}}`"
        offers.append(f"To keep each {quoted(fleets[0])} apart, add {line} to stock.yaml.")
    return list(differing), " ".join(offers)


def samples(table: Table) -> np.ndarray:
    """A number for each row, which is the same for rows of one date and one group."""
    key = table.columns[table.at("year")]
    days: dict[object, int] = {}
    texts = [table.year_of(text) if cells.is_plain_year(text) else text for text in key.texts]
    codes = np.array([days.setdefault(text, len(days)) for text in texts], dtype=np.int64)[
        key.codes
    ]
    for at in table.columns.keys() & {*table.groups, *table.chosen, table.by}:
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
