import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from meanlength.pipeline.client import ADDRESS_VARIABLE
from meanlength.pipeline.server import fork_server, head_start
from support.workspaces import contents

STEP = [sys.executable, "-P", "-m", "meanlength.pipeline"]
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the server runs only on Linux")


def step(workspace, *arguments, options=()):
    command = [STEP[0], *options, *STEP[1:], *arguments]
    return subprocess.run(command, cwd=workspace, capture_output=True, text=True)


def test_a_job_gives_the_same_bytes_with_the_server_and_with_a_dead_one(workspace, monkeypatch):
    monkeypatch.chdir(workspace)
    whole, result = contents(workspace), workspace / "results/stocks/a/fits/ml_k2.json"
    result.unlink()
    with fork_server():
        address = os.environ[ADDRESS_VARIABLE]
        assert "pandas" not in step(workspace, "fit", "a", options=["-Ximporttime"]).stderr
        failed = step(workspace, "extract", "nothing")
    assert contents(workspace) == whole
    assert failed.returncode == 1 and failed.stderr.startswith("stocks/nothing")

    result.unlink()
    monkeypatch.setenv(ADDRESS_VARIABLE, address)
    assert "pandas" in step(workspace, "fit", "a", options=["-Ximporttime"]).stderr
    assert contents(workspace) == whole


def children(pid):
    found = subprocess.run(["pgrep", "-P", str(pid), "-f", "pipeline.server"], capture_output=True)
    return list(map(int, found.stdout.split()))


def test_a_run_takes_over_the_server_that_was_started_ahead(workspace):
    whole = contents(workspace)
    (workspace / "results/stocks/a/fits/ml_k2.json").unlink()
    with head_start(workspace, ["extract", "fit"]):
        (server,) = children(os.getpid())
        give_up = time.monotonic() + 120
        while "numba" not in Path(f"/proc/{server}/maps").read_text():
            assert time.monotonic() < give_up, "It must load the libraries before any job asks."
            time.sleep(0.02)
        assert ADDRESS_VARIABLE not in os.environ  # a job that goes to a cluster must not find it
        with fork_server():
            assert children(os.getpid()) == [server]
            assert "pandas" not in step(workspace, "fit", "a", options=["-Ximporttime"]).stderr
    assert not children(os.getpid())
    assert contents(workspace) == whole


def test_a_run_with_no_job_does_not_wait_for_the_server_that_was_started_ahead(tmp_path):
    with head_start(tmp_path, ["fit"]):
        (server,) = children(os.getpid())
        os.kill(server, signal.SIGSTOP)  # as if its imports never ended
        rescue = threading.Timer(60, os.kill, [server, signal.SIGCONT])
        rescue.start()
    assert rescue.is_alive() and not children(os.getpid())
    rescue.cancel()
    with fork_server():
        assert children(os.getpid()) not in ([], [server])


@pytest.mark.parametrize("victim", ["client", "job"])
def test_a_job_and_its_client_end_together(tmp_path, monkeypatch, victim):
    monkeypatch.chdir(tmp_path)
    with fork_server():
        (server,) = children(os.getpid())
        endless = [*STEP, "study_chunk", "mlcr/0-1000000"]
        client = subprocess.Popen(endless, stderr=subprocess.PIPE, text=True)
        while not children(server):
            assert client.poll() is None
            time.sleep(0.02)
        (job,) = children(server)
        os.kill(client.pid if victim == "client" else job, signal.SIGKILL)
        # The job holds the same pipe, so this returns only when both have ended.
        message = client.communicate(timeout=120)[1]
    assert client.returncode != 0 and not Path("results").exists()
    assert ("killed" in message) == (victim == "job")


LAUNCH_A_KERNEL = """
import sys, time
from jupyter_client.launcher import launch_kernel
launch_kernel([sys.executable, "-P", "-m", "meanlength.pipeline.kernel", sys.argv[1]])
time.sleep(600)
"""


def test_a_pages_kernel_is_forked_and_ends_with_its_job(tmp_path):
    connection = tmp_path / "kernel.json"
    with fork_server():
        (server,) = children(os.getpid())
        command = [sys.executable, "-c", LAUNCH_A_KERNEL, connection]
        job = subprocess.Popen(command, stderr=subprocess.PIPE)
        try:
            while not connection.exists():
                assert job.poll() is None
                time.sleep(0.02)
            assert len(children(server)) == 1
        finally:
            job.kill()
        # The kernel holds the same pipe, so this returns only when it has ended too.
        job.communicate(timeout=120)
