"""The main job, away from the checkout."""

import json
import os
import subprocess
import sys
import sysconfig
import venv

import pytest

from meanlength import home
from support.workspaces import meanlength

pytestmark = pytest.mark.slow


def install(environment, source):
    """Into a new environment that borrows this one's libraries, so nothing is downloaded."""
    venv.create(environment)
    (libraries,) = environment.glob("lib/*/site-packages")
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    python = environment / "bin/python"
    subprocess.run([python, "-m", "pip", "install", *options, source], check=True)
    return environment / "bin/meanlength"


def wheel(folder):
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(build, cwd=home.ROOT, check=True)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_init_and_run_work_unactivated_in_a_path_with_spaces(tmp_path, source):
    address = wheel(tmp_path) if source == "wheel" else f"git+{home.ROOT.as_uri()}"
    command = install(tmp_path / "an environment", address)
    options = {"command": [command], "cwd": tmp_path, "env": {**os.environ, "PATH": os.defpath}}
    workspace = tmp_path / "my stocks"
    meanlength("init", workspace, **options)
    meanlength("run", workspace, **options)
    assert {path.stem for path in workspace.glob("reports/**/*.html")} == {
        "index",
        *home.SIX_STOCKS,
    }
    assert "Nothing to be done" in meanlength("run", workspace, **options)
    meanlength("audit", workspace, "--export", "crate.zip", **options)
    commit = json.loads((workspace / "results/provenance.json").read_text())["run"]["commit"]
    assert (commit is not None) == (source == "git")
    if source == "wheel":
        # The same code has the same hash, wherever it is installed.
        meanlength("audit", workspace)
