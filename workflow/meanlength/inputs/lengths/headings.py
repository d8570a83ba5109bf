"""What a table of lengths says about itself, held against stock.yaml."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import quoted
from meanlength.inputs.lengths.leaving_out import Slips
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.settings.vocabulary import LENGTH_UNITS
from meanlength.inputs.tables import cells, groups, names
from meanlength.inputs.tables.bins import Bins, Label
from meanlength.inputs.tables.table import Table

CONVERT = (
    "Convert the lengths to the type of the growth curve, with the slope and intercept of your "
    "own regression: for example, `lengths: {convert: {slope: 1.1, intercept: 0.5}}`."
)
_LOWER_EDGES = {"low", "lwr", "from", "start", "min", "minimum", "lmin", "floor"}
_UPPER_EDGES = {"upper", "upr", "high", "to", "end", "max", "maximum", "lmax"}
_OF_A_BIN = {"length", "len", "l", "size", "bin", "class", "limit", "edge", "bound"}
_OF_A_BIN |= {"tl", "fl", "sl", "total", "fork", "standard"}


def _titles(table: Table) -> list[str]:
    """The headings and captions that describe the lengths."""
    own = [table.heading(table.at(name)) for name in ("length", "mean_length") if table.has(name)]
    if table.header.bins:
        table_corner = table.heading(table.at("year"))
        own += [table_corner] if re.search("len", table_corner, re.IGNORECASE) else []
    captions = [
        text
        for text in table.captions
        if not names.read_heading(text).words or names.rank(text, "length") is not None
    ]
    return list(dict.fromkeys(own + captions))


def _names_an_edge(table: Table, edges: set[str]) -> bool:
    """As `Length_from` does, and `Length from snout` does not."""
    texts = [*_titles(table), *(table.captions[:1] if table.turned else ())]
    rest = (set(names.read_heading(text).words) - _OF_A_BIN for text in texts)
    return any(words and words <= edges for words in rest)


def check(table: Table, draft: Draft, units_in_cells: dict[str, tuple[int, int]]) -> None:
    units = {unit: table.place(*cell) for unit, cell in units_in_cells.items()}
    for at, label in table.header.bins.items():
        if label.unit:
            units.setdefault(label.unit, table.place(None, at))
    for text in _titles(table):
        heading = names.read_heading(text)
        if heading.unit:
            units.setdefault(heading.unit, f"{table.place(None)}, {quoted(text)}")
        if heading.length_type and (conflict := _type_conflict(draft, text, heading.length_type)):
            table.refuse_header(None, *conflict)
    if table.has("unit") and not table.header.datras:
        column = table.columns[table.at("unit")]
        for code, text in enumerate(column.texts[:100]):
            if unit := LENGTH_UNITS.get(cells.clean(text)):
                row = int(np.argmax(column.codes == code))
                units.setdefault(unit, table.place(row, table.at("unit")))
    for unit, place in units.items():
        if draft.knows("length_unit") and unit != draft.settings.length_unit:
            cause = Finding(
                "table_unit_is_not_length_unit",
                f"The lengths are in {unit}, but length_unit is {draft.settings.length_unit}.",
                unit=unit,
            )
            remedy = "Put the table, length_unit and every length in stock.yaml in one unit."
            table.findings.refuse(table.file, place, cause, remedy)
    groups.warn_of_pooling(table, groups.group_cells(table))
    _warn_of_types_in_cells(table, draft)


def _warn_of_types_in_cells(table: Table, draft: Draft) -> None:
    """Not a refusal, as it is for a heading, because format 1 accepts such a table."""
    for at in (at for at, kind in table.groups.items() if kind == "length types"):
        for text in table.columns[at].texts[:100]:
            found = names.read_heading(f"{text} length").length_type
            if found and (conflict := _type_conflict(draft, text.strip(), found)):
                table.ask(conflict[0].worded(" ".join(conflict)))


def _type_conflict(draft: Draft, text: str, found: str) -> tuple[Finding, str] | None:
    """Its cause and its remedy."""
    stated = draft.settings.lengths.length_type
    growth = draft.settings.life_history.length_type
    key, other = ("lengths", stated) if stated else ("life_history", growth)
    if other and other != found and (stated or not draft.settings.lengths.convert):
        cause = Finding(
            "table_length_type_conflicts",
            f"{quoted(text)} is {found} length, but {key}.length_type is {other}.",
            found=found,
            stated=other,
        )
        return cause, "Correct one of them." if stated else CONVERT
    return None


def check_bin_headings(table: Table, slips: Slips) -> None:
    """A bin with a damaged label would otherwise be passed over as an extra column."""
    bins = table.header.bins
    seen: set[Label] = set()
    for at, label in bins.items():
        if replace(label, unit=None) in seen and not table.bins_repeat:
            table.refuse_header(
                at,
                Finding("bin_repeated", "This bin is repeated."),
                "Correct its label, or add them up.",
            )
        seen.add(replace(label, unit=None))
    for at, text in enumerate(table.header.texts):
        if at in (*table.header.used, *table.chosen, table.by) or cells.is_total(text):
            continue
        beside = min(bins) - 1 <= at <= max(bins) + 1
        pattern = r".*(\d|plus|over\b|under\b)|inf$" if beside else r"\W*x?\d|[a-z]{3}-\d"
        like_a_bin = re.match(pattern, cells.clean(text))
        if (like_a_bin or min(bins) < at < max(bins)) and any(
            map(cells.is_number, table.columns[at].texts)
        ):
            cause = Finding(
                "heading_among_bins",
                f"{quoted(text)} is among the bins and has counts, but is not a length.",
                heading=text,
            )
            remedy = (
                "Write it as 30, 30-35 or 60+. A spreadsheet may have changed a range into a date."
            )
            table.refuse_header(at, cause, remedy)
            slips.add_heading(table, at)


def meaning(table: Table, draft: Draft) -> Literal["midpoint", "lower"]:
    """What a bin's label is. A heading that says `lower` counts where stock.yaml is silent."""
    says_lower = any("lower" in names.read_heading(text).words for text in _titles(table))
    if says_lower and "lengths.bins" not in draft.stated:
        return "lower"
    if says_lower and draft.settings.lengths.bins != "lower":
        cause = Finding(
            "heading_says_lower_edges",
            "The heading says that these are lower edges, but lengths.bins is midpoint.",
        )
        table.refuse_header(None, cause, "Correct one of them.")
    if _names_an_edge(table, _UPPER_EDGES):
        table.ask(
            Finding(
                "heading_says_upper_edges",
                "The heading says that the labels of the bins are upper edges, but they are not "
                "read in that way. Give the lower edges, the midpoints, or ranges such as 30-35.",
            )
        )
    if "lengths.bins" not in draft.stated:
        if _names_an_edge(table, _LOWER_EDGES):
            return "lower"
        if table.unsure_labels:
            table.ask(
                Finding(
                    "labels_may_be_lower_edges",
                    "The labels of the bins are read as midpoints, but they may be lower edges. "
                    "State `lengths: {bins: lower}` or `midpoint` in stock.yaml.",
                )
            )
        return "lower" if table.lower_edges else "midpoint"
    if table.lower_edges and draft.settings.lengths.bins != "lower":
        table.warn(
            Finding(
                "format_has_lower_edges",
                "This format labels a bin by its lower edge, but lengths.bins is midpoint.",
            )
        )
    return draft.settings.lengths.bins


def describe_bins(table: Table, draft: Draft, labels: list[Label], bins: Bins) -> None:
    kinds = {label.kind for label in labels}
    label_is = meaning(table, draft)
    widths = (bins.table["upper"] - bins.table["lower"]).round(6)
    width = " to ".join(dict.fromkeys(f"{w:g}" for w in (widths.min(), widths.max())))
    read_as = {"midpoint": "midpoints", "lower": "lower edges"}[label_is]
    table.remarks.append(
        f"{len(widths)} bins of width {width}, from {bins.table['lower'].iloc[0]:g} to "
        f"{bins.table['upper'].iloc[-1]:g}; labels are {'ranges' if 'range' in kinds else read_as}."
    )
    stated = draft.settings.lengths.bin_width
    if bins.uneven:
        doubt = (
            "The labels are unevenly spaced, so the bins are taken to differ in width. If that is "
            "wrong, label them as ranges, such as 30-35, or set `lengths.bin_width`."
        )
        (table.warn if stated else table.ask)(Finding("labels_unevenly_spaced", doubt))
    if bins.remark:
        table.remarks.append(bins.remark)
    if kinds & {"above", "below"}:
        table.remarks.append("An open bin, such as 60+, gets the same width as the bin beside it.")
    last = max(labels, key=lambda label: label.value)
    at_midpoint = last.kind == "above" and np.isclose(last.value, bins.table["midpoint"].iloc[-1])
    if at_midpoint and "lengths.bins" not in draft.stated:
        table.ask(
            Finding(
                "open_bin_suggests_lower_edges",
                f"The labels are taken as midpoints, but {last.value:g}+ suggests lower edges. "
                "State `lengths: {bins: lower}` or `midpoint` in stock.yaml.",
                label=last.value,
            )
        )
    if stated and not np.isclose(stated, widths.min()):
        table.warn(
            Finding(
                "bin_width_unused",
                f"lengths.bin_width is not used, as the labels give bins of width {width}.",
            )
        )
