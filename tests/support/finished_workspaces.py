"""Fixtures: finished workspaces, and copies of them that a test may change."""

import shutil

import pytest
from filelock import FileLock

from support.workspaces import make_workspace, meanlength


def _built_once(tmp_path_factory, worker_id, name, *flags):
    """A finished workspace that all the test processes share, and none may change."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared if worker_id == "master" else shared.parent
    with FileLock(shared / f"{name}.lock"):
        if not (shared / name).exists():
            meanlength("run", make_workspace(shared / name), *flags)
    return shared / name


@pytest.fixture(scope="session")
def finished(tmp_path_factory, worker_id):
    return _built_once(tmp_path_factory, worker_id, "finished", "--no-reports")


@pytest.fixture(scope="session")
def reported(tmp_path_factory, worker_id):
    return _built_once(tmp_path_factory, worker_id, "reported")


@pytest.fixture
def workspace(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "a workspace")


@pytest.fixture
def workspace_with_reports(reported, tmp_path):
    return shutil.copytree(reported, tmp_path / "a workspace")
