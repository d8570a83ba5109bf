"""Small simulated workspaces, and the real command run on them."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

COMMAND = [sys.executable, "-P", "-m", "meanlength"]
STOCK_YAML = """\
name: Simulated stock
origin: simulated
length_unit: cm
life_history: {linf: 100, k: 0.2, t0: -0.5, m: 0.2, lmat: 50, lw_a: 1e-5, lw_b: 3, max_age: 20}
lc: 40
"""


def add_stock(workspace, stock_id, seed=0, extra=""):
    folder = workspace / "stocks" / stock_id
    folder.mkdir(parents=True)
    (folder / "stock.yaml").write_text(STOCK_YAML + extra)
    lengths = np.random.default_rng(seed).normal(57, 0.5, 15)
    rows = [f"{2000 + year},{length:.2f},200\n" for year, length in enumerate(lengths)]
    (folder / "lengths.csv").write_text("year,mean_length,n\n" + "".join(rows))
    return folder


def make_workspace(workspace, stock_ids=("a", "b")):
    for seed, stock_id in enumerate(stock_ids):
        add_stock(workspace, stock_id, seed)
    (workspace / "config").mkdir()
    (workspace / "config" / "config.yaml").write_text("uncertainty: {draws: 20}\n")
    return workspace


def meanlength(*arguments, succeeds=True, command=COMMAND, **options):
    """Run the command, check its exit status and that it shows no traceback, give its output."""
    done = subprocess.run(
        [*map(str, command), *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    assert "Traceback" not in done.stdout, done.stdout
    return done.stdout


def run(workspace, *arguments, **options):
    return meanlength("run", workspace, "--no-reports", *arguments, **options)


def snakemake(workspace, *arguments, **options):
    from meanlength.home import SNAKEFILE

    command = [sys.executable, "-m", "snakemake", "--snakefile", SNAKEFILE, "--cores", "2"]
    return meanlength(*arguments, command=command, cwd=workspace, **options)


def copy_of_the_code(checkout):
    """Make a checkout that a test may edit, and give the options that run the command from it."""
    from meanlength import home

    for folder in ("workflow", "profiles", "envs"):
        shutil.copytree(home.ROOT / folder, checkout / folder)
    shutil.copy2(home.SNAKEFILE, checkout)
    return {"env": {**os.environ, "PYTHONPATH": str(checkout / "workflow")}}


def contents(workspace, folders=("results", "reports")):
    """Every file's bytes, but for the one that holds the time."""
    return {
        path.relative_to(workspace).as_posix(): path.read_bytes()
        for folder in folders
        for path in (workspace / folder).rglob("*")
        if path.is_file() and path.name != "provenance.json"
    }


def job_stamps(workspace):
    """When each job last ran. `rerun_since` compares two of these."""
    return {
        path.relative_to(records).as_posix().removesuffix(".record"): path.stat().st_mtime_ns
        for records in workspace.glob("*/provenance")
        for path in records.rglob("*.record")
    }


def rerun_since(stamps, workspace):
    return {job for job, stamp in job_stamps(workspace).items() if stamps.get(job) != stamp}


def edit_keeping_timestamp(path: Path, old, new):
    before, text = path.stat(), path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def flaws(workspace):
    """Each file that the audit finds at fault, with the kind of fault and the code of its cause."""
    from meanlength.provenance.audit import audit

    return {path: (kind, detail.code) for kind, path, detail in audit(workspace).flaws}


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))
