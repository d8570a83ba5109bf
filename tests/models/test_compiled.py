"""The cache of compiled kernels, as separate jobs meet it."""

import os
import subprocess
import sys

import pytest

INNER = """
from meanlength.models.compiled import kernel

@kernel
def inner(x):
    return {factor} * x
"""
OUTER = """
from inner import inner, kernel

@kernel
def outer(x):
    return inner(x) + 1
"""
JOB = """
from outer import outer
print(outer(10), "compiled" if outer.stats.cache_misses else "loaded")
"""


@pytest.mark.slow
def test_jobs_that_compile_at_once_share_a_cache_that_follows_the_called_kernel(tmp_path):
    def jobs(count):
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        options = {"cwd": tmp_path, "env": environment, "stdout": subprocess.PIPE, "text": True}
        started = [subprocess.Popen([sys.executable, "-Bc", JOB], **options) for _ in range(count)]
        return [job.communicate()[0].split() for job in started]

    (tmp_path / "outer.py").write_text(OUTER)
    (tmp_path / "inner.py").write_text(INNER.format(factor=2))
    assert [value for value, _ in jobs(3)] == ["21"] * 3
    assert jobs(1) == [["21", "loaded"]]
    (tmp_path / "inner.py").write_text(INNER.format(factor=3))
    assert jobs(1) == [["31", "compiled"]]
