"""Whatever `check` passes must run, or be refused by name."""

import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import assume, example, given, settings

from meanlength.commands.check import check_workspace
from meanlength.errors import UserError
from meanlength.outputs.results import StockResults
from meanlength.outputs.status import Status
from meanlength.reports import diagnostics, equilibrium, stock, verdict
from support.odd_stocks import odd_stocks
from support.report_workspace import assess, run_step

FULLEST_BIN_AT_ZERO = {
    "stock.yaml": "length_unit: cm\nlife_history: {linf: 50, k: 0.3, m: 0.3}\n",
    "lengths.csv": "year,length,count\n"
    + "".join(f"{2000 + y},{2.5 + 5 * i},{90 - 9 * i + y}\n" for y in range(5) for i in range(9)),
}


def check_then_run(files, *, with_pages):
    with tempfile.TemporaryDirectory() as folder:
        workspace = Path(folder)
        (workspace / "stocks/a").mkdir(parents=True)
        for name, text in files.items():
            (workspace / "stocks/a" / name).write_text(text)
        assume(check_workspace(workspace))
        with suppress(UserError):
            assess(workspace)
            results = StockResults(workspace, "a")
            assert all(row.reason for row in results.rows(Status) if row.f_ratio is None)
            if with_pages:
                run_step(workspace, "stock_figures", "a")
                for section in (
                    verdict.section,
                    stock.data,
                    stock.fits,
                    stock.selection,
                    stock.reference_point,
                    diagnostics.section,
                    equilibrium.section,
                ):
                    assert ">nan<" not in section(results)


@example(FULLEST_BIN_AT_ZERO)
@given(odd_stocks())
@settings(max_examples=20)
def test_a_stock_that_passes_gets_its_results(files):
    check_then_run(files, with_pages=False)


@pytest.mark.slow
@given(odd_stocks())
@settings(max_examples=30)
def test_a_stock_that_passes_gets_its_figures_and_page(files):
    check_then_run(files, with_pages=True)


LIFE = "length_unit: cm\nlife_history: {linf: 60, k: 0.3, m: 0.3, lmat: 30, lw_b: 3, max_age: 15}\n"
COUNTS = [(2000 + y, 20 + 5 * i, 90 - 14 * i + y) for y in range(5) for i in range(6)]
HL = "Year,LngtCode,LngtClass,HLNoAtLngt,SubFactor\n"
OTHER_TABLES = {
    "raised": (
        "lengths: {counts: raised, convert: {slope: 1.07, intercept: 0.3}}",
        "year,length,count\n" + "".join(f"{y},{at},{n * 1000.5}\n" for y, at, n in COUNTS),
    ),
    "mixed codes": ("", HL + "".join(f"{y},{1 + y % 2 * 4},{at},{n},3\n" for y, at, n in COUNTS)),
    "exact lengths": (
        "",
        "year,length,count\n2001,57,1\n"
        + "".join(f"{y},{at}-{at + 5},{n}\n" for y, at, n in COUNTS),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", OTHER_TABLES)
def test_tables_of_other_tools_get_their_results(kind, tmp_path):
    more, lengths = OTHER_TABLES[kind]
    (folder := tmp_path / "stocks/a").mkdir(parents=True)
    (folder / "stock.yaml").write_text(f"{LIFE}uncertainty: {{draws: 5}}\n{more}")
    (folder / "lengths.csv").write_text(lengths)
    assess(tmp_path)
    run_step(tmp_path, "stock_figures", "a")
    results = StockResults(tmp_path, "a")
    assert results.csv("series")["n"].between(50, 400).all()
    assert {"ml", "lbspr"} <= set(results.csv("spr")["model"])
    assert ">nan<" not in stock.data(results) + equilibrium.section(results)
