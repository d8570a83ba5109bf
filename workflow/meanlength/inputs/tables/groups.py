"""Columns that sort the rows into groups, such as species, gears and months."""

import json
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from meanlength.finding import Finding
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
ONE_ONLY = ("species", "stocks")  # a stock's tables cannot hold several
_FLEETS = ("gears", "fleets", "surveys")
PARTS_OF_A_CATCH = ("gears", "fleets", "catch categories", "periods", "other")


def find_groups(table: Table) -> dict[int, str]:
    """Column -> its kind. Single fish need only the kinds that get a warning."""
    header = table.header
    top = list(islice(table.source.rows(), header.row + 1, header.row + 101))
    kinds = {
        at: other_columns.group_kind(text, [row[at] for row in top if at < len(row)])
        for at, text in enumerate(header.texts)
        if text and at not in header.columns.values() and at not in header.bins
    }
    if table.has("species"):
        kinds[table.at("species")] = "species"
    if table.name == "index":  # r4ss has its fleets under `index`
        kinds |= {at: "fleets" for at in kinds if header.texts[at] == "index" and not header.fleets}
    if table.name == "lengths" and table.add_rows:  # a total may stand under any heading
        kinds = {at: kind or "other" for at, kind in kinds.items()}
    one_row_a_fish = table.has("length") and not (table.has("count") or table.has("n"))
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


def line_to_add(table: Table, heading: str, *values: str) -> str:
    kept = as_yaml(values[0]) if len(values) == 1 else f"[{', '.join(map(as_yaml, values))}]"
    return f"`{table.name}: {{where: {{{as_yaml(heading)}: {kept}}}}}`"


def mixtures(table: Table, columns: dict[str, list[str]]) -> Iterator[tuple[str, str, list[str]]]:
    """The kind, the heading and the values of each mixture that `where` has not asked for."""
    kinds = {
        heading: other_columns.group_kind(heading, texts) for heading, texts in columns.items()
    } | {table.heading(at): kind for at, kind in table.groups.items()}
    for kind in _NOT_TO_POOL:
        own = {head: _values(texts) for head, texts in columns.items() if kind == kinds[head]}
        # Two codes for one species are no mixture, if another column gives them one name.
        least = 1 if kind == "species" else 2
        filled = {heading: values for heading, values in own.items() if len(values) >= least}
        if filled and min(map(len, filled.values())) > 1 and kind not in table.chosen_kinds:
            yield kind, *list(filled.items())[-1]


def how_to_choose(table: Table, kind: str, heading: str, values: list[str]) -> str:
    if kind == "catch categories":  # landed, retained or kept, and never the discards alone
        values = sorted(values, key=lambda value: (value[0] not in "LlRrKk", value[0] in "Dd"))
    return (
        f"To choose one, add {line_to_add(table, heading, values[0])} to stock.yaml. To keep "
        "several, list them there in brackets."
    )


def warn_of_pooling(table: Table, columns: dict[str, list[str]]) -> None:
    """`columns` has the cells under each heading that `where` does not name."""
    for kind, heading, values in mixtures(table, columns):
        sentence = f"Several {kind} are pooled: {listed(map(quoted, values))}. "
        sentence += how_to_choose(table, kind, heading, values)
        pooled = Finding("groups_pooled", sentence, kind=kind, column=heading, groups=values[:100])
        (table.ask if kind in ONE_ONLY else table.warn)(pooled)


def group_cells(table: Table) -> dict[str, list[str]]:
    return {table.heading(at): table.columns[at].texts for at in table.groups if at != table.by}


def _differing(table: Table, pairs: list[tuple[int, int]]) -> dict[int, list[str]]:
    """Column -> some of its cells, for the columns that are not read and tell two rows apart."""
    if table.turned:
        return {}
    wanted = {table.rows[row] for pair in pairs for row in pair}
    lines = enumerate(islice(table.source.rows(), max(wanted) + 1))
    blank = [""] * len(table.header.texts)
    rows = {n: [*map(str.strip, row), *blank] for n, row in lines if n in wanted}
    return {
        at: [row[at] for row in rows.values()]
        for at, heading in enumerate(table.header.texts)
        if heading and at not in table.header.used and not other_columns.is_sum(heading)
        if any(rows[table.rows[one]][at] != rows[table.rows[other]][at] for one, other in pairs)
    }


def _commonest(table: Table, at: int, texts: list[str]) -> str:
    column = table.columns.get(at)
    return column.texts[np.bincount(column.codes).argmax()].strip() if column else texts[0]


def remedy_for_repeats(table: Table, pairs: list[tuple[int, int]]) -> tuple[list[str], str]:
    """The columns in which rows of one year differ, and the lines of stock.yaml that may help."""
    differing = _differing(table, pairs)
    kinds = {at: table.groups.get(at) for at in differing}
    fleets = [at for at, kind in kinds.items() if kind in _FLEETS]
    apart = [at for at, kind in kinds.items() if kind in (*ONE_ONLY, "versions")]
    offers = []
    if table.name not in ("catch", "landings", "effort") and not table.header.bins:
        fleets = fleets or [
            at
            for at, texts in differing.items()
            if kinds[at] != "periods" and (kinds[at] or not other_columns.holds_numbers(texts))
        ]
    elif not apart:
        offers.append(f"To add them up, add `{table.name}: {{add_rows: true}}` to stock.yaml.")
    has_by = table.name in ("catch", "index") or table.header.bins
    if fleets and has_by and table.by is None and not apart:
        line = f"`{table.name}: {{by: {as_yaml(table.heading(fleets[0]))}}}`"
        offers.append(f"To keep them apart, add {line} to stock.yaml.")
    for at in (apart or (fleets if table.name == "index" else []))[:1]:
        line = line_to_add(table, table.heading(at), _commonest(table, at, differing[at]))
        offers.append(f"To choose one, add {line} to stock.yaml.")
    return [table.heading(at) for at in differing], " ".join(offers)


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
        cause = Finding(
            "fish_total_row",
            "{} looks like a total of other rows, which would count their fish twice.",
        )
        remedy = f"Remove the row, or choose the rows to keep with `{table.name}.where`."
        table.refuse(totals & np.isin(years, years[~totals]), at, cause, remedy)
        # `Combined` may also be the fish whose sex is unknown.
        doubtful = table.columns[at].test(other_columns.may_be_all_groups) & ~totals
        if (doubtful := doubtful & np.isin(years, years[~doubtful])).any():
            label = table.columns[at][np.argmax(doubtful)].strip()
            sentence = (
                f"{quoted(label)} under {quoted(table.heading(at))} may be a total of other rows. "
                f"If so, its fish are counted twice. {remedy}"
            )
            table.ask(Finding("fish_possible_total", sentence, label=label))
