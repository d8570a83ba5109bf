"""The rules tell the truth about the files that their jobs read and write."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from meanlength import home
from meanlength.provenance.records import is_output_path, producers, read_records
from support.workspaces import (
    add_stock,
    copy_of_the_code,
    edit_keeping_timestamp,
    job_stamps,
    meanlength,
    rerun_since,
    run,
    snakemake,
)

# The data decide whether these exist.
UNDECLARED = re.compile(r".*/data/(?!lengths)\w+\.csv|.*/fits/\w+_k[1-9]\.json|.*\.(png|pdf)")
COMPLEX_FIT = re.compile(r"results/complexes/.*/fits/.*")


def declared(workspace):
    """The inputs and outputs of each job, by the path of its record."""
    shown = snakemake(workspace, "--dry-run", "--forceall")
    jobs = re.findall(r"(?:input: (.*)\n +)?output: (.*)", shown)
    return {
        outputs.split(", ")[-1]: (set(inputs.split(", ")), set(outputs.split(", ")))
        for inputs, outputs in jobs
    }


def assert_rules_match_records(workspace):
    records, jobs = read_records(workspace), declared(workspace)
    made_by = producers(records)
    assert jobs.keys() == {record.path for record in records.values()}
    for record in records.values():
        inputs, outputs = jobs[record.path]
        for path in record.outputs.keys() - outputs:
            assert UNDECLARED.fullmatch(path) or COMPLEX_FIT.fullmatch(path), record.job
        for path in filter(record.inputs.get, record.inputs):
            if path in made_by:
                assert inputs & set(made_by[path].files), (record.job, path)
            elif not is_output_path(path) and (workspace / path).is_file():
                assert path in inputs, record.job


def test_each_rule_names_what_its_job_reads_and_writes(workspace_with_reports):
    assert_rules_match_records(workspace_with_reports)


@pytest.mark.slow
def test_the_rules_for_some_stocks_do_too_and_their_results_leave_with_them(tmp_path):
    shutil.copytree(home.ROOT / "examples/length-sra/stocks", tmp_path / "stocks")
    (settings,) = tmp_path.glob("stocks/*/stock.yaml")
    for seed, stock in enumerate("ab"):
        add_stock(tmp_path, stock, seed, extra="complex: pair\n")
    meanlength("run", tmp_path)
    assert {"length_sra", "complex_report"} <= {job.rule for job in read_records(tmp_path)}
    assert_rules_match_records(tmp_path)

    settings.write_text(re.sub(r"(?m)^length_sra:.*\n( .*\n)*", "", settings.read_text()))
    for stock in "ab":
        edit_keeping_timestamp(tmp_path / "stocks" / stock / "stock.yaml", "complex", "# complex")
    run(tmp_path)
    assert not [*tmp_path.glob("results/stocks/*/length_sra*"), *tmp_path.glob("*/complexes")]


def test_a_result_can_be_asked_for_by_name(tmp_path):
    for stock in "ab":
        add_stock(tmp_path, stock)
    planned = snakemake(tmp_path, "--dry-run", "results/stocks/a/robustness.csv")
    assert re.findall(r"rule (\w+):", planned) == ["extract", "series", "fit", "diagnose"]
    assert "input: stocks/a/lengths.csv, stocks/a/stock.yaml" in planned


def test_the_file_graph_shows_the_data(finished):
    graph = snakemake(finished, "--filegraph", "--config", "reports=false")
    (fit,) = (node for node in graph.split("label=<") if ">fit<" in node)
    reads, writes = fit.split("output &rarr;")
    assert "{stock}/series.csv" in reads and "{stock}/fits/ml_k0.json" in writes


def test_snakemake_finds_no_lint_but_the_want_of_a_conda_environment(finished):
    command = [sys.executable, "-m", "snakemake", "--snakefile", home.SNAKEFILE, "--lint", "json"]
    lints = json.loads(subprocess.run(command, cwd=finished, capture_output=True).stdout)
    titles = {lint["title"] for items in lints.values() for item in items for lint in item["lints"]}
    assert titles == {"Specify a conda environment or container for each rule."}


TOY_STEP = """
def run(job):
    folder = f"results/stocks/{job.key}"
    job.write_json(f"{folder}/toy.json", job.read_json(f"{folder}/lc.json")["lc"])
"""
TOY_RULE = """
rule toy:
    input:
        by_content("toy", "results/stocks/{stock}/lc.json"),
    output:
        "results/stocks/{stock}/toy.json",
        record("toy", "{stock}"),
    log:
        "logs/toy/{stock}.log",
    group:
        "stock"
    params:
        step=STEP,
    shell:
        "{params.step:q} toy {wildcards.stock:q} 2> {log:q}"
"""


@pytest.mark.slow
def test_a_new_rule_takes_a_step_and_a_rule(workspace_with_reports, tmp_path):
    workspace, options = workspace_with_reports, copy_of_the_code(tmp_path / "checkout")
    code, stamps = tmp_path / "checkout/workflow", job_stamps(workspace)
    (code / "meanlength/pipeline/steps/toy.py").write_text(TOY_STEP)
    with (code / "rules/models.smk").open("a") as rules:
        rules.write(TOY_RULE)
    meanlength("run", workspace, **options)
    assert "results/stocks/a/toy.json" in (workspace / "reports/stocks/a.html").read_text()
    assert "fit/a" not in rerun_since(stamps, workspace)
    meanlength("audit", workspace, **options)
    assert "left over results/stocks/a/toy.json" in meanlength("audit", workspace, succeeds=False)
