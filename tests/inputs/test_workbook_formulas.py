"""Workbooks whose formulas were never calculated."""

import io
import re
import zipfile

from support.stock_folders import mentions, workbook


def with_stored_results(results, *, marked=True):
    """As a library writes a workbook: it cannot calculate, so it stores what it is told."""
    book = workbook(S=[["year", "length", "count"], [2018, 35, "=1+1"], [2018, 33, "=1+2"]])
    source, target, results = zipfile.ZipFile(io.BytesIO(book)), io.BytesIO(), iter(results)
    with zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            part = re.sub(
                rb"<v ?/>|<v></v>", lambda _: b"<v>%d</v>" % next(results), source.read(name)
            )
            archive.writestr(name, part if marked else part.replace(b'fullCalcOnLoad="1"', b""))
    return target.getvalue()


def test_zeros_stored_for_formulas_are_no_results(folder):
    assert mentions(folder.mistakes(with_stored_results([0, 0])), "row 2", "formula with no result")
    assert not folder.read(with_stored_results([2, 3])).warnings
    assert mentions(folder.read(with_stored_results([2, 0])).warnings, "marked for recalculation")
    assert not folder.read(with_stored_results([2, 0], marked=False)).warnings
