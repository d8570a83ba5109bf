"""pipeline/format_1/ is a simulated stock and its records, as first released. Never rewrite it."""

import shutil
from pathlib import Path

import pytest

from meanlength.inputs.stock import read_stock
from meanlength.provenance.audit import audit
from meanlength.provenance.document import Document
from meanlength.provenance.records import read_records
from meanlength.provenance.trace import trace
from support.workspaces import meanlength, run

RELEASED = Path(__file__).parents[1] / "pipeline" / "format_1"


def test_a_stock_folder_of_format_1_opens():
    stock = read_stock(RELEASED, "a")
    assert (stock.settings.life_history.linf, len(stock.lengths)) == (100, 15)


def test_records_of_format_1_open_whole():
    document = Document(RELEASED)
    assert document.intact and document.records == read_records(RELEASED)
    audited = audit(RELEASED)
    # Later code makes these results stale, but none may pass for damaged.
    assert {finding.kind for finding in audited.findings} <= {"stale", "missing"}
    lines, _ = trace(RELEASED, audited, "results/stocks/a/data/lengths.csv")
    assert "  setting  life_history.linf = 100.0  (stock)" in lines


@pytest.mark.slow
def test_a_workspace_of_format_1_runs(tmp_path):
    workspace = shutil.copytree(RELEASED, tmp_path / "released")
    run(workspace)
    meanlength("audit", workspace)
