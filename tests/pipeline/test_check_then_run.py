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
