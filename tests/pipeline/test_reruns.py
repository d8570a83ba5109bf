"""What a run makes again, and what it leaves alone."""

import os
import shutil
import time

import pytest

from meanlength import home
from support.workspaces import (
    add_stock,
    contents,
    edit_keeping_timestamp,
    job_stamps,
    make_workspace,
    meanlength,
    rerun_since,
    rows,
    run,
    snakemake,
)

STOCK_RULES = ("extract", "series", "fit", "status", "diagnose", "equilibrium")
NO_REPORTS = ("--config", "reports=false")


def jobs_of(*stocks):
    return {f"{rule}/{stock}" for rule in STOCK_RULES for stock in stocks} | {"compare"}


def compared(workspace):
    return {row["stock"] for row in rows(workspace / "results/comparison/status.csv")}


def test_touching_every_file_runs_no_job(workspace):
    for age, path in enumerate(sorted(workspace.rglob("*"))):
        os.utime(path, (time.time() - age, time.time() - age))
    for path in (workspace / "stocks").rglob("*"):
        path.touch()
    stamps, record = job_stamps(workspace), (workspace / "results/provenance.json").stat()
    assert "Nothing to be done" in run(workspace)
    assert "Nothing to be done" in snakemake(workspace, *NO_REPORTS)
    assert rerun_since(stamps, workspace) == set()
    assert (workspace / "results/provenance.json").stat().st_mtime_ns == record.st_mtime_ns


def test_plain_snakemake_sees_an_edit_that_keeps_its_timestamp(workspace):
    stamps = job_stamps(workspace)
    edit_keeping_timestamp(workspace / "stocks/a/lengths.csv", ",200", ",900")
    before = contents(workspace)
    assert "rule fit" in snakemake(workspace, "--dry-run", *NO_REPORTS)
    assert contents(workspace) == before
    snakemake(workspace, *NO_REPORTS)
    assert rerun_since(stamps, workspace) == jobs_of("a")
    assert float(rows(workspace / "results/stocks/a/series.csv")[0]["n"]) == 900
    meanlength("audit", workspace)


def test_damaged_results_are_made_again(workspace, finished):
    stamps = job_stamps(workspace)
    edit_keeping_timestamp(workspace / "results/stocks/a/fits/ml_k1.json", '"ok"', '"no"')
    (workspace / "results/stocks/b/equilibrium.csv").unlink()
    (workspace / "results/provenance.json").write_text("{")
    run(workspace)
    assert contents(workspace) == contents(finished)
    assert rerun_since(stamps, workspace).isdisjoint({"fit/b", "series/a"})
    meanlength("audit", workspace)


def test_removing_a_stock_removes_its_results_and_none_of_the_users(workspace):
    mine = [workspace / "results/stocks/b/fits/notes.txt", workspace / "results/mine.csv"]
    for path in mine:
        path.write_text("mine")
    stamps = job_stamps(workspace)
    shutil.rmtree(workspace / "stocks/b")
    run(workspace)
    assert compared(workspace) == {"a"}
    assert rerun_since(stamps, workspace) == {"compare"}
    assert [path for path in contents(workspace) if "/b" in path] == [
        "results/stocks/b/fits/notes.txt"
    ]
    assert all(path.read_text() == "mine" for path in mine)
    meanlength("audit", workspace)


@pytest.mark.slow
def test_adding_stocks_with_odd_names_refits_no_other(workspace):
    stamps = job_stamps(workspace)
    added = ["007", "it's $HOME [bold] *"]
    for stock in added:
        add_stock(workspace, stock)
    assert added[1] in run(workspace)
    assert compared(workspace) == {"a", "b", *added}
    assert rerun_since(stamps, workspace) == jobs_of(*added)


@pytest.mark.slow
def test_a_fit_no_longer_asked_for_does_not_linger(workspace):
    # Without its record, only provenance.json knows which files this job wrote.
    (workspace / "results/provenance/fit/b.record").unlink()
    edit_keeping_timestamp(workspace / "config/config.yaml", "\n", "\nmodels: {max_changes: 1}\n")
    run(workspace)
    assert {path.name for path in workspace.glob("results/stocks/*/fits/ml_*")} == {
        "ml_k0.json",
        "ml_k1.json",
    }
    meanlength("audit", workspace)


@pytest.mark.slow
def test_one_invalid_stock_stops_no_other_and_leaves_no_comparison(workspace_with_reports):
    workspace = workspace_with_reports
    edit_keeping_timestamp(workspace / "stocks/a/lengths.csv", ",200", ",many")
    add_stock(workspace, "c")
    (add_stock(workspace, "d") / "stock.yaml").unlink()
    output = meanlength("run", workspace, succeeds=False)
    assert "stocks/a/lengths.csv" in output and "many" in output
    assert "stocks/d" in output and "stock.yaml" in output
    left = contents(workspace)
    assert {"reports/stocks/b.html", "reports/stocks/c.html"} <= left.keys()
    assert not [path for path in left if "comparison" in path or "/a" in path or "index.h" in path]
    assert "missing" in meanlength("audit", workspace, succeeds=False)


@pytest.mark.slow
def test_a_run_without_reports_leaves_no_stale_report(workspace_with_reports):
    workspace = workspace_with_reports
    edit_keeping_timestamp(workspace / "stocks/a/lengths.csv", ",200", ",201")
    run(workspace)
    assert [path.name for path in workspace.glob("reports/**/*.html")] == ["b.html"]
    meanlength("audit", workspace)


@pytest.mark.slow
def test_no_page_outlives_a_deleted_results_folder(workspace_with_reports):
    shutil.rmtree(workspace_with_reports / "results")
    assert "Reports:" not in run(workspace_with_reports)
    assert contents(workspace_with_reports, ["reports"]) == {}


@pytest.mark.slow
def test_results_are_the_same_for_any_cores_and_location(finished, tmp_path):
    elsewhere = make_workspace(tmp_path / "somewhere" / "else")
    run(elsewhere, "--cores", 1)
    assert contents(elsewhere) == contents(finished)


@pytest.mark.slow
def test_an_edit_to_the_code_reruns_what_depends_on_it(workspace_with_reports, tmp_path):
    workspace, checkout = workspace_with_reports, tmp_path / "checkout"
    for folder in ("workflow", "profiles", "envs"):
        shutil.copytree(home.ROOT / folder, checkout / folder)
    shutil.copy2(home.SNAKEFILE, checkout)
    options = {"env": {**os.environ, "PYTHONPATH": str(checkout / "workflow")}}
    assert "Nothing to be done" in meanlength("run", workspace, **options)

    stamps = job_stamps(workspace)
    edit_keeping_timestamp(checkout / "workflow/meanlength/reports/provenance.py", "Made", "Done")
    assert "the code has changed" in meanlength("audit", workspace, succeeds=False, **options)
    meanlength("run", workspace, **options)
    assert "Done by meanlength" in (workspace / "reports/index.html").read_text()
    assert rerun_since(stamps, workspace).isdisjoint(jobs_of("a", "b"))

    # The same size and timestamp: Python alone would go on with its old bytecode.
    edit_keeping_timestamp(checkout / "workflow/meanlength/result_files.py", '"true"', '"TRUE"')
    run(workspace, **options)
    assert jobs_of("a", "b") <= rerun_since(stamps, workspace)
    assert "TRUE" in (workspace / "results/stocks/a/selection.csv").read_text()
