"""Kills, full disks and second runs."""

import os
import resource
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from meanlength.files import PARTIAL_SUFFIX, write_files
from support.workspaces import (
    COMMAND,
    contents,
    flaws,
    job_stamps,
    make_workspace,
    meanlength,
    rerun_since,
    run,
    snakemake,
)


@contextmanager
def running_until(path, *arguments):
    """The command, frozen once it has written `path`, and killed with all its jobs afterwards."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen([*COMMAND, *map(str, arguments)], start_new_session=True, **quiet)
    try:
        while not path.exists():
            assert process.poll() is None, "the run ended before the point of the kill"
            time.sleep(0.002)
        os.killpg(process.pid, signal.SIGSTOP)
        yield
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.mark.slow
@pytest.mark.parametrize(
    "point",
    [
        "logs/extract/a.log",
        "results/provenance/fit/b.record",
        "results/stocks/a/mortality.csv",
        "logs/compare.log",
        "logs/stock_report/a.log",
    ],
)
def test_the_next_run_recovers_from_a_kill(reported, tmp_path, point):
    workspace = make_workspace(tmp_path)
    with running_until(workspace / point, "run", workspace):
        pass
    whole = contents(reported)
    for path, content in contents(workspace).items():
        assert path.endswith(PARTIAL_SUFFIX) or content == whole[path]
    meanlength("audit", workspace, succeeds=False)
    meanlength("run", workspace)
    assert contents(workspace) == whole
    meanlength("audit", workspace)


@pytest.mark.slow
def test_an_interrupted_study_resumes_and_gives_the_same_bytes(tmp_path):
    arguments = ("study", "mlcr", "--replicates", 520, "--cores")
    first_done = tmp_path / "cut/results/studies/mlcr/summary.csv"
    with running_until(first_done, *arguments, 1, tmp_path / "cut"):
        stamps = job_stamps(tmp_path / "cut")
    meanlength("audit", tmp_path / "cut", succeeds=False)
    meanlength(*arguments, 1, tmp_path / "cut")
    assert not [job for job in rerun_since(stamps, tmp_path / "cut") if "chunk" in job]
    meanlength("audit", tmp_path / "cut")
    meanlength(*arguments, 2, tmp_path / "whole")
    assert contents(tmp_path / "cut") == contents(tmp_path / "whole")


@pytest.mark.slow
def test_a_second_run_is_refused(tmp_path):
    workspace = make_workspace(tmp_path)
    with running_until(workspace / "logs/extract/a.log", "run", workspace):
        assert "in use by another run" in run(workspace, succeeds=False)
        assert "in use by another run" in snakemake(workspace, succeeds=False)


@pytest.mark.slow
def test_the_next_run_recovers_from_a_disk_that_takes_no_more(workspace, finished):
    (workspace / "results/stocks/a/mortality.csv").unlink()

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    assert "File too large" in run(workspace, succeeds=False, preexec_fn=limit_files)
    assert contents(workspace).items() <= contents(finished).items()
    run(workspace)
    assert contents(workspace) == contents(finished)
    meanlength("audit", workspace)


def test_a_write_that_fails_changes_no_file(tmp_path):
    (tmp_path / "first").write_text("old")
    (tmp_path / "blocked").write_text("a file where a folder should be")
    with pytest.raises(OSError):
        write_files({tmp_path / "first": b"new", tmp_path / "blocked/second": b"new"})
    assert {path.name for path in tmp_path.iterdir()} == {"first", "blocked"}
    assert (tmp_path / "first").read_text() == "old"


@pytest.mark.slow
def test_a_half_written_file_is_named_and_then_cleared(workspace):
    partial = workspace / "results/stocks/a" / f".1-0{PARTIAL_SUFFIX}"
    partial.write_text("half")
    assert flaws(workspace) == {
        f"results/stocks/a/{partial.name}": ("left over", "result_half_written")
    }
    run(workspace)
    assert not partial.exists()


def stopped(number, send, arguments, is_time):
    """The command's output, once it has ended in good order on this signal."""
    with tempfile.TemporaryDirectory() as temporary:  # short enough for a socket's path
        process = subprocess.Popen(
            [*COMMAND, *map(str, arguments)],
            start_new_session=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            env={**os.environ, "TMPDIR": temporary},
            preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # CI may ignore it
        )
        while not is_time(Path(temporary)):
            assert process.poll() is None
            time.sleep(0.01)
        send(process.pid, number)
        said = process.communicate(timeout=120)[0]
        assert process.returncode == 128 + number and "Stopped." in said, said
        assert "Traceback" not in said and "Failed" not in said, said
        assert not list(Path(temporary).glob("meanlength-*"))
    return said


def holds(name):
    """os.walk, unlike a glob, passes over a folder that has just been removed."""
    return lambda folder: any(name in files for _, _, files in os.walk(folder))


STOPS = pytest.mark.parametrize(
    ("number", "send"),
    [
        (signal.SIGINT, os.killpg),
        (signal.SIGTERM, os.kill),
        (signal.SIGTERM, os.killpg),
        (signal.SIGHUP, os.killpg),
    ],
    ids=["ctrl-c", "kill", "kill of the group", "closed terminal"],
)


@pytest.mark.slow
@STOPS
@pytest.mark.parametrize("during", ["a fit", "a page"])
def test_a_run_that_is_stopped_says_so_and_leaves_nothing_behind(tmp_path, number, send, during):
    workspace = make_workspace(tmp_path, ["a"])
    is_time = {
        "a fit": lambda _: (workspace / "logs/fit/a.log").exists(),
        "a page": holds("kernel.json"),
    }[during]
    assert "Run again" in stopped(number, send, ["run", workspace, "--cores=2"], is_time)
    run(workspace)
    meanlength("audit", workspace)


@pytest.mark.slow
@STOPS
def test_a_rerun_that_is_stopped_leaves_nothing_behind(workspace, number, send):
    stopped(number, send, ["audit", workspace, "--rerun"], holds("lc.json"))
