import shutil

import pytest

from meanlength.workspace import stock_ids
from support.report_workspace import assess, run_step, write_stocks


@pytest.fixture(scope="session")
def assessed(tmp_path_factory):
    """Results, but no figures or pages."""
    workspace = tmp_path_factory.mktemp("assessed")
    write_stocks(workspace)
    assess(workspace)
    return workspace


@pytest.fixture(scope="session")
def reported(assessed, tmp_path_factory):
    workspace = shutil.copytree(assessed, tmp_path_factory.mktemp("reported") / "a b")
    for stock_id in stock_ids(workspace):
        run_step(workspace, "stock_figures", stock_id)
        run_step(workspace, "stock_report", stock_id)
    run_step(workspace, "comparison_figures")
    run_step(workspace, "comparison_report")
    return workspace
