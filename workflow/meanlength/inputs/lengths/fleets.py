"""The lengths of several fleets. Each is read as it would be if `where` chose it alone."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, listed, mistake, nearest, quoted
from meanlength.inputs.lengths.layouts import read_layout
from meanlength.inputs.lengths.leaving_out import Slips
from meanlength.inputs.lengths.reading import Reading
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.stock_data import StockData
from meanlength.inputs.tables import cells, names, other_columns
from meanlength.inputs.tables.header import has_row_names
from meanlength.inputs.tables.locate import MAX_BYTES, sources_of
from meanlength.inputs.tables.table import Table
from meanlength.inputs.text import read_bytes

MAX_FLEETS = 100
_RARE = 0.05  # of another fleet's fish

# It gives one fleet's rows and their years, as a table that reports to these findings.
Opener = Callable[[Findings], tuple[Table, np.ndarray]]


def _key(name: str) -> str | float:
    """As for `where`, case and spaces do not matter, and 1 is 1.0."""
    word = cells.clean(name)
    number = np.fmax(*cells.readings(word))
    return word if np.isnan(number) else float(number)


def _distinct(texts: Iterable[str], table: Table) -> dict[str | float, str]:
    found: dict[str | float, str] = {}
    for text in (text for text in texts if not cells.is_missing(text)):
        found.setdefault(_key(text), " ".join(text.split()))
        if len(found) > MAX_FLEETS:
            cause = Finding(
                "lengths_of_too_many_fleets",
                f"The column that `lengths.by` names has more than {MAX_FLEETS} different values.",
            )
            remedy = "Name the column of gears or fleets. Rows of boats or trips need no `by`."
            raise mistake(table.file, table.place(None, table.by), cause, remedy)
    return found


def split(table: Table, years: np.ndarray) -> dict[str, Opener]:
    """The fleets, starting with the one that has the most rows."""
    if table.by is None:
        cause = Finding("lengths_by_needs_rows", "This table has no column that names fleets.")
        raise mistake(table.file, "", cause, "Give each row its fleet, or remove `lengths.by`.")
    column = table.columns[table.by]
    fleets = _distinct(column.texts, table)
    numbers = {key: number for number, key in enumerate(fleets)}
    own = np.array([numbers.get(_key(text), -1) for text in column.texts])[column.codes]
    if (unnamed := own < 0).any():
        doubt = (
            f"Rows with nothing under {quoted(table.heading(table.by))} are left out: "
            f"{table.lines(unnamed)}. To use them, write their fleet in that column."
        )
        many = unnamed.mean() > 0.5 and table.by not in table.chosen  # as under merged cells
        (table.ask if many else table.warn)(
            Finding("lengths_without_fleet", doubt, rows=int(unnamed.sum()))
        )
    rows = {name: own == number for number, name in enumerate(fleets.values())}
    order = sorted(rows, key=lambda name: -np.count_nonzero(rows[name]))
    return {name: partial(_part, table, years, rows[name]) for name in order}


def _part(
    table: Table, years: np.ndarray, rows: np.ndarray, findings: Findings
) -> tuple[Table, np.ndarray]:
    assert table.by is not None
    part = replace(
        table,
        findings=findings,
        header=replace(table.header, columns=dict(table.header.columns)),
        remarks=list(table.remarks),
        chosen=table.chosen | {table.by},
        chosen_kinds=table.chosen_kinds | {other_columns.group_kind(table.heading(table.by))},
    )
    part.keep(rows)
    return part, years[rows]


def names_in_turned(path: Path, table: Table, by: str) -> list[str]:
    assert table.turned is not None
    content, number = read_bytes(path, table.file, MAX_BYTES), table.turned[0]
    sources = sources_of(content, table.file, table.source.sheet)
    source = next(one for one in sources if one.separator == table.source.separator)
    head, *below = islice(source.rows(), number, number + max(table.header.used) + 1)
    head = ["", *head] if has_row_names(source.top, number) else head
    at = next((at for at, text in enumerate(head) if names.same_name(text, by)), len(head))
    rows = (below[row - 1] for row in table.header.bins)
    return list(_distinct((row[at] for row in rows if at < len(row)), table).values())


@dataclass(frozen=True)
class _Fleet:
    lengths: Lengths | None
    findings: Findings
    table: Table


def read_fleets(
    fleets: dict[str, Opener], file: str, draft: Draft, slips: Slips, findings: Findings
) -> Lengths | None:
    options = draft.settings.lengths
    if not fleets:
        cause = Finding(
            "lengths_by_names_nothing", f"No row names a fleet under {quoted(options.by)}."
        )
        raise mistake(file, "", cause, "Correct `lengths.by`, or remove it.")
    surveys = _named(options.surveys, "surveys", fleets, draft, findings)
    stated = _named([options.main] if options.main else [], "main", fleets, draft, findings)
    totals = [name for name in fleets if cells.is_total(name) and name not in stated + surveys]
    if totals and len(totals) < len(fleets):
        fleets = {name: opener for name, opener in fleets.items() if name not in totals}
        findings.notes.append(f"{file}: Left out as a total: {listed(map(quoted, totals))}.")
    main = (stated or [name for name in fleets if name not in surveys] or surveys)[0]
    read = _read_each(fleets, main, draft, slips)
    fish = {name: _fish(one.lengths, draft) for name, one in read.items() if one.lengths}
    if fish and not stated and not any(one.findings.problems for one in read.values()):
        largest = max(sorted(fish), key=lambda name: (name not in surveys, fish[name]))
        if largest != main:
            main, read = largest, _read_each(fleets, largest, draft, slips)
    _report(read, main, file, findings)
    _warn_of_spellings(fish, file, findings)
    if (lengths := read[main].lengths) is None:
        if fish and not findings.problems:
            cause = Finding("main_fleet_has_no_fish", f"{quoted(main)} has no fish.", fleet=main)
            remedy = f"Choose from {listed(map(quoted, fish), MAX_FLEETS)}."
            findings.refuse(draft.file, "key lengths.main", cause, remedy)
        return None
    findings.notes.append(f"{file}: {_account(fish, surveys, main, stated=bool(stated))}")
    if spans := [
        f"{quoted(name)} {one.table.rows[0] + 1}-{one.table.rows[-1] + 1}"
        for name, one in read.items()
        if len(one.table) and not (one.table.turned or one.table.melted)
    ]:
        findings.notes[-1] += f" The first and last rows of each are {listed(spans, MAX_FLEETS)}."
    if lengths.layout == "means":
        findings.notes[-1] += " The mean lengths of the others are not used."
        return replace(lengths, main=main)
    tables = [
        _measured(one.lengths, draft).assign(fleet=name, survey=name in surveys)
        for name, one in sorted(read.items())
        if one.lengths
    ]
    by_fleet = pd.concat(tables, ignore_index=True)[["fleet", "survey", "year", "length", "count"]]
    return replace(lengths, by_fleet=by_fleet, main=main)


def _named(
    given: Iterable[str], key: str, fleets: Iterable[str], draft: Draft, findings: Findings
) -> list[str]:
    """The names of a setting, as the table spells them."""
    known = {_key(name): name for name in fleets}
    for name in (name for name in given if _key(name) not in known):
        spellings = {one.lower(): one for one in known.values()}
        near = spellings[str(nearest(name.lower(), spellings, 0))]
        cause = Finding(
            "lengths_fleet_unknown",
            f"No row has {quoted(name)} under {quoted(draft.settings.lengths.by)}.",
            fleet=name,
            nearest=near,
        )
        present = listed(map(quoted, known.values()), MAX_FLEETS)
        remedy = f"Did you mean {quoted(near)}? The names are {present}."
        findings.refuse(draft.file, f"key lengths.{key}", cause, remedy)
    return [known[_key(name)] for name in given if _key(name) in known]


def _read_each(
    fleets: dict[str, Opener], main: str, draft: Draft, slips: Slips
) -> dict[str, _Fleet]:
    first = Reading(*fleets[main](Findings()), draft, slips)
    read = {main: _Fleet(read_layout(first), first.table.findings, first.table)}
    for name in (name for name in fleets if name != main):
        table, years = fleets[name](Findings())
        table.header = table.header if table.turned else first.table.header
        read[name] = _Fleet(
            read_layout(Reading(table, years, draft, slips, first)), table.findings, table
        )
    return read


def _measured(lengths: Lengths, draft: Draft) -> pd.DataFrame:
    stock = StockData("", draft.settings, lengths.layout, lengths.table, samples=lengths.samples)
    return stock.measured


def _fish(lengths: Lengths, draft: Draft) -> float:
    """The fish measured, or the raised numbers where no fleet has a sample size of its own."""
    if lengths.layout == "means":
        return float(lengths.table["n"].sum())
    samples = lengths.samples
    if samples is None or samples["n"].isna().all() or draft.settings.lengths.n:
        return float(lengths.table["count"].sum())
    return float(samples["n"].sum())


def _report(read: dict[str, _Fleet], main: str, file: str, findings: Findings) -> None:
    """What holds for the whole table is said once, and the rest with the name of its fleet."""
    findings.add(read[main].findings)
    for name, one in read.items():
        findings.problems += [p for p in one.findings.problems if p not in findings.problems]
        for warning in (w for w in one.findings.warnings if w not in findings.warnings):
            named = warning.worded(f"{file}, {quoted(name)}{warning.removeprefix(file)}")
            named.values["fleet"] = name
            findings.questions += [named] * (warning in one.findings.questions)
            findings.warn(named, harmless=warning in one.findings.harmless_warnings)


def _warn_of_spellings(fish: dict[str, float], file: str, findings: Findings) -> None:
    for name, count in fish.items():
        larger = {other.lower(): other for other in fish if count < _RARE * fish[other]}
        if near := nearest(name.lower(), larger, 0.9):
            doubt = (
                f"{file}: {quoted(name)} has few fish, and is read as a fleet of its own. If it "
                f"is another spelling of {quoted(larger[near])}, correct it."
            )
            findings.warn(Finding("lengths_fleet_misspelt", doubt, fleet=name, like=larger[near]))


def _account(fish: dict[str, float], surveys: list[str], main: str, *, stated: bool) -> str:
    each = (
        f"{quoted(name)} ({'a survey, ' * (name in surveys)}{count:,.0f} fish)"
        for name, count in fish.items()
    )
    why = "`lengths.main` says"
    if not stated:
        among = " among those that are not surveys" if surveys and main not in surveys else ""
        why = f"it has the most fish{among}. To choose another, set `lengths.main`"
    return (
        f"The lengths are kept apart for {listed(each, MAX_FLEETS)}. The main fleet is "
        f"{quoted(main)}, as {why}."
    )
