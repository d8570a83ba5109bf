"""Files that are known by their fields: DATRAS exchange files, MEDITS files and DLMtool sheets.

Rows that are not lengths are emptied and not removed, so that every row keeps its number.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, mistake, quoted
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.header import Wanted, read_header
from meanlength.inputs.tables.source import Row, Source, possible_headers
from meanlength.inputs.tables.table import MAX_WIDE_ROWS, Table

_RECORD_HEADINGS = [f"record{gap}{word}" for gap in ("", " ", "_") for word in ("type", "header")]
# A file that is submitted to DATRAS has no headers.
_HL_FIELDS = (
    "RecordType Quarter Country Ship Gear SweepLngt GearEx DoorType StNo HaulNo Year SpecCodeType "
    "SpecCode SpecVal Sex TotalNo CatIdentifier NoMeas SubFactor SubWgt CatCatchWgt LngtCode "
    "LngtClass HLNoAtLngt DevStage LenMeasType"
)
_HL_YEAR, _HL_LEAST_FIELDS = 10, 24
_INVALID = Finding(
    "datras_invalid_hauls",
    "The HH records mark hauls as invalid ({:,} in all), but their HL records are still read. "
    "Remove those rows from the file.",
)
_HAUL_DOUBTS = {
    ("haulval", "I"): _INVALID,
    ("haulvalidity", "I"): _INVALID,
    ("datatype", "C"): Finding(
        "datras_counts_per_hour",
        "Some hauls ({:,} in all) have `DataType` C, so their counts are numbers per hour. They "
        "are taken as fish measured, which can make the sample sizes too large.",
    ),
}
GENUS, SAMPLE_WEIGHT = "genus", "sample weight"
# The fields of a TC file, by their long and their short names
MEDITS = {
    "length": "lengthclass",
    "unit": "lengthclassescode codlon",
    "count": "numberofindividualsinthelengthclassandmaturitystage nblon",
    "raising": "weightofthefraction pfrac",
    SAMPLE_WEIGHT: "weightofthesamplemeasured pechan",
    GENUS: "genus",
}
_CAL_YEAR = re.compile(r"(?:cal[ _.]?)?(\d{4})")


def _label(row: Row) -> str:
    return row[0].strip().lower() if row else ""


def _is_bare_record(row: Row) -> bool:
    return (
        _label(row) in ("hh", "hl")
        and len(row) >= _HL_LEAST_FIELDS
        and cells.read_year(row[_HL_YEAR]) is not None
    )


def exchange_table(source: Source, wanted: Wanted, file: str, findings: Findings) -> Table | None:
    """The HL records, wherever they stand among the HH and CA records."""
    has_headers = any(_label(row) in _RECORD_HEADINGS for row in source.top)
    if not has_headers and not _is_bare_record(next(filter(any, source.top), ())):
        return None
    head: Row = _HL_FIELDS.split()
    above = -1
    doubts: Counter[Finding] = Counter()
    for number, row in enumerate(source.rows()):
        if _label(row) == "hl":
            header = read_header(head, above if has_headers else number - 1, wanted)
            if not (header.datras and "year" in header.columns):
                return None
            rows = partial(_hl_rows, source, head, file)
            table = Table("lengths", file, replace(source, rows=rows), header, findings)
            table.remarks.append("Only the HL records are read.")
            for doubt, hauls in doubts.items():
                counted = doubt.worded(doubt.format(hauls))
                counted.values["hauls"] = hauls
                table.warn(counted)
            return table
        if _label(row) in _RECORD_HEADINGS:
            head, above = row, number
        elif _label(row) == "hh" and has_headers:
            fields = zip(map(str.lower, head), map(str.strip, row), strict=False)
            doubts.update(_HAUL_DOUBTS[field] for field in fields if field in _HAUL_DOUBTS)
    return None


def _hl_rows(source: Source, head: Row, file: str) -> Iterator[Row]:
    latest = head
    for number, row in enumerate(source.rows(), 1):
        label = _label(row)
        if label in _RECORD_HEADINGS:
            latest = head if row == head else row
        elif label == "hl" and latest is not head:
            cause = Finding(
                "datras_headers_differ",
                "These HL records stand under another header than the first ones.",
            )
            raise mistake(file, f"row {number}", cause, "Give all HL records the same columns.")
        other = label in ("hh", "ca", *_RECORD_HEADINGS)
        yield () if other else row if any(row[len(head) :]) else row[: len(head)]


def _filled(row: Row) -> list[str]:
    """The cells after the label, less the empty ones that pad a sheet."""
    texts = list(row[1:])
    while texts and cells.is_missing(texts[-1]):
        texts.pop()
    return texts


def dlmtool_table(source: Source, wanted: Wanted, file: str, findings: Findings) -> Table | None:
    if not any(re.fullmatch(r"cal[ _](bins|mids|\d{4})", _label(row)) for row in source.top):
        return None
    rows = list(islice(source.rows(), MAX_WIDE_ROWS))
    named = {_label(row).replace(" ", "_"): at for at, row in enumerate(rows) if _filled(row)}
    years = {
        at: match[1] for at, row in enumerate(rows) if (match := _CAL_YEAR.fullmatch(_label(row)))
    }
    width = max((len(_filled(rows[at])) for at in years), default=0)
    if {"cal_bins", "cal_mids"} <= named.keys() and len(_filled(rows[named["cal_bins"]])) <= width:
        del named["cal_bins"]  # it lacks an edge, and the midpoints leave no doubt
    above = named.get("cal_bins", named.get("cal_mids"))
    if above is None or not width or min(years) < above:
        cause = Finding(
            "dlmtool_without_lengths",
            "This DLMtool sheet has no catch at length, or has no row of bins above it.",
        )
        remedy = (
            "Fill in `CAL_bins` or `CAL_mids`. Below that row, add one row for each year, such "
            "as `CAL 2015`."
        )
        raise mistake(file, "", cause, remedy)
    labels = _filled(rows[above])
    if bad := [text for text in labels if not cells.is_number(text)]:
        cause = Finding(
            "dlmtool_bin_not_a_length",
            f"{quoted(bad[0])} is in the row of bins, but is not a length.",
        )
        raise mistake(file, f"row {above + 1}", cause, "Correct it.")
    if width > len(labels):
        longest = max(years, key=lambda at: len(_filled(rows[at])))
        cause = Finding(
            "dlmtool_too_many_counts",
            f"The row has {width} counts, but row {above + 1} has only {len(labels)} lengths.",
        )
        raise mistake(file, f"row {longest + 1}", cause, "Give one count for each bin.")
    meaning = "`CAL_mids` gives the midpoints of the bins."
    if "cal_bins" in named and len(labels) > width:
        labels = [f"{low.strip()}-{high.strip()}" for low, high in pairwise(labels)]
        meaning = "`CAL_bins` gives the edges of the bins."
    elif "cal_bins" in named:
        meaning = (
            "`CAL_bins` has as many lengths as there are counts, so they may be midpoints or "
            "lower edges."
        )
    body: list[Row] = [()] * (above + 1)
    for at, row in enumerate(rows[above + 1 :], above + 1):
        mistyped = re.match(r"cal[ _.]?\S*\d", _label(row)) and _filled(row)
        counts = _filled(row) or [""] * len(labels)  # a year with no lengths
        body.append([years.get(at, row[0]), *counts] if at in years or mistyped else ())
    header = read_header(["year", *labels], above, Wanted(wanted.table))
    table = Table("lengths", file, replace(source, rows=body.__iter__), header, findings)
    table.recognise("a DLMtool data sheet", f"Only the `CAL` rows are read. {meaning}")
    table.unsure_labels = "cal_bins" in named and len(_filled(rows[above])) == width
    return table


def medits_table(source: Source, wanted: Wanted, file: str, findings: Findings) -> Table | None:
    for number, row in possible_headers(source.top):
        own = {names.joined(text): at for at, text in enumerate(row)}
        found = {
            column: own[name] for column in MEDITS for name in MEDITS[column].split() if name in own
        }
        if not {"length", "unit"} <= found.keys():
            continue
        if "raising" in wanted.mapping or not {"raising", SAMPLE_WEIGHT} <= found.keys():
            found = {key: at for key, at in found.items() if key not in ("raising", SAMPLE_WEIGHT)}
        mapping = {"n": "", "mean_length": ""} | {key: row[at] for key, at in found.items()}
        header = read_header(row, number, replace(wanted, mapping=mapping | wanted.mapping))
        if "year" not in header.columns or any(
            header.columns.get(key) != found[key] for key in ("length", "unit")
        ):
            return None
        header.columns.update({key: found[key] for key in (SAMPLE_WEIGHT, GENUS) if key in found})
        return Table("lengths", file, source, replace(header, datras=True), findings)
    return None


EXCERPTS = (exchange_table, dlmtool_table, medits_table)
