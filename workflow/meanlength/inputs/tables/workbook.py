"""The sheets of an .xlsx file, as rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import openpyxl

from meanlength.errors import InputError
from meanlength.finding import Finding
from meanlength.inputs.findings import mistake, quoted
from meanlength.inputs.tables.cells import is_plain_number
from meanlength.inputs.tables.source import Row, Source, Stored

MAX_UNPACKED_BYTES = 1000 * 10**6
MAX_EXPANSION = 200  # a sheet of data packs about tenfold
MAX_PARTS = 5000
MAX_ROWS = 1_048_576
MAX_CELLS = 50 * 10**6

# A formula with no stored result, as a script writes it. A result of "" has the type str.
_UNCALCULATED = re.compile(
    rb'<c (?![^>]{0,200}t="str")[^>]{0,200}><f[^>]{0,200}(?:/>|>[^<]{0,9000}</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_STORED_RESULT = re.compile(rb"<f[ >/](?:[^<]{0,9000}</f>|[^<]{0,200})\s*<v>([^<]{1,400})</v>")
_TO_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_STALE = Finding(
    "workbook_not_recalculated",
    "The workbook is marked for recalculation, and some formulas have a stored result of 0. "
    "Open it in a spreadsheet and save it, so that it holds the true results.",
)


class _Formulas(NamedTuple):
    lack_results: bool
    only_zeros: bool  # the program that wrote them did not calculate them
    some_zeros: bool


@contextmanager
def _reading(file: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            yield
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever a damaged part happens to cause
        cause = Finding(
            "workbook_damaged", "The workbook is damaged, or is not an Excel .xlsx file."
        )
        raise mistake(file, "", cause, "Open it and save it again, as .xlsx or CSV.") from None


def sheet_sources(content: bytes, file: str, wanted: str | None) -> list[Source]:
    """Every visible sheet, or the one that stock.yaml names."""
    with _reading(file):
        found = _inspect(content, file)
        load = partial(openpyxl.load_workbook, read_only=True, keep_links=False)
        book = load(io.BytesIO(content), data_only=True)
        formulas = load(io.BytesIO(content)) if found.lack_results or found.only_zeros else None
        return [
            Source(
                partial(
                    _rows,
                    sheet,
                    formulas[sheet.title] if formulas else None,
                    found.only_zeros,
                    file,
                ),
                f"sheet {quoted(sheet.title)}",
                sheet=sheet.title,
                doubt=_STALE if found.some_zeros and not found.only_zeros else None,
            )
            for sheet in book.worksheets
            if sheet.sheet_state == "visible" or wanted is not None
        ]


def _inspect(content: bytes, file: str) -> _Formulas:
    """Refuse what would unpack too far, and say whether any formula lacks its result."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = archive.infolist()
    size = sum(part.file_size for part in parts)
    limit = min(MAX_UNPACKED_BYTES, max(10**7, MAX_EXPANSION * len(content)))
    if size > limit or len(parts) > MAX_PARTS:
        cause = Finding(
            "workbook_too_large",
            f"The workbook unpacks past the limit of {MAX_UNPACKED_BYTES // 10**6:,} MB, "
            f"{MAX_EXPANSION} times its size or {MAX_PARTS:,} parts.",
        )
        raise mistake(file, "", cause, "Save the table as CSV.")
    sheets = (archive.read(part) for part in parts if "worksheets/" in part.filename)
    books = (archive.read(part) for part in parts if part.filename.endswith("workbook.xml"))
    marked = any(map(_TO_RECALCULATE.search, books))
    lack_results, zeros = False, set()
    for sheet in filter(lambda sheet: b"<f" in sheet, sheets):
        lack_results = lack_results or bool(_UNCALCULATED.search(sheet))
        if marked:
            zeros |= {found[1] in (b"0", b"0.0") for found in _STORED_RESULT.finditer(sheet)}
    return _Formulas(lack_results, zeros == {True}, True in zeros)


def _values(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs state a size that cuts the data short
    return iter(sheet.iter_rows(values_only=True))


def _rows(sheet: Any, formula_sheet: Any, only_zeros: bool, file: str) -> Iterator[Row]:
    no_result = (None, 0, "0") if only_zeros else (None,)
    rows = _values(sheet)
    formulas = _values(formula_sheet) if formula_sheet else None
    count = cells = 0
    while True:
        with _reading(file):
            batch = list(islice(rows, 100))
            if formulas:
                batch = [
                    tuple(
                        f if v in no_result else v for v, f in zip(row, next(formulas), strict=True)
                    )
                    for row in batch
                ]
        count += len(batch)
        cells += sum(map(len, batch))
        if count > MAX_ROWS or cells > MAX_CELLS:
            cause = Finding(
                "sheet_too_large",
                f"The sheet passes the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells.",
            )
            raise mistake(file, "", cause, "Save the table as CSV.")
        if not batch:
            return
        yield from ([_text(value) for value in row] for row in batch)


def _text(value: Any) -> str:
    if value is None:
        return ""
    text = str(value)
    if isinstance(value, float):
        # A stored 1.234 is in no doubt, and 1.2340 says so.
        return Stored(text if "e" in text or is_plain_number(text) else f"{text}0")
    return text
