"""Workbooks whose formulas were never calculated."""

import io
import re
import zipfile

from support.findings import codes
from support.stock_folders import workbook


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
    assert "formula_without_result" in codes(folder.problems(with_stored_results([0, 0])))
    assert not folder.read(with_stored_results([2, 3])).warnings
    assert codes(folder.read(with_stored_results([2, 0])).warnings) == ["workbook_not_recalculated"]
    assert not folder.read(with_stored_results([2, 0], marked=False)).warnings
