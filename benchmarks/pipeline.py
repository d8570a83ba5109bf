"""Whole runs of the six simulated stocks and of ten copies of them, and the first compilation."""

import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from commands import MEANLENGTH, Cost, cost, row
from meanlength import home

STOCK = "gom-cobia"


def _workspace(folder: Path, copies: int) -> Path:
    for copy in range(copies):
        for stock in home.SIX_STOCKS:
            name = f"{stock}-{copy}" if copy else stock
            shutil.copytree(home.ROOT / "stocks" / stock, folder / "stocks" / name)
    return folder


def _run(workspace: Path, *flags: str, **environment: str) -> Cost:
    return cost(*MEANLENGTH, "run", workspace, "--cores=2", *flags, **environment)


def _compiling(scratch: Path) -> tuple[float, float]:
    """A run that uses every kernel, with an empty cache and then with the cache that it left."""
    seconds = []
    for name in ("cold", "warm"):
        workspace = scratch / name
        shutil.copytree(home.ROOT / "examples/length-sra/stocks", workspace / "stocks")
        shutil.copytree(home.ROOT / "stocks" / STOCK, workspace / "stocks" / STOCK)
        run = (*MEANLENGTH, "run", workspace, "--cores=1", "--no-reports")
        seconds.append(cost(*run, NUMBA_CACHE_DIR=str(scratch / "cache")).seconds)
    return seconds[0], seconds[1]


def rows() -> Iterator[dict[str, str]]:
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        cold, warm = _compiling(scratch)
        both = f"{cold:.0f} s with an empty cache, {warm:.0f} s with a full one"
        yield row("compiling every kernel, on one core", f"{cold - warm:.0f} s", "30 s", both)
        _run(_workspace(scratch / "first", 1))  # fills the install's own caches
        bare = _run(_workspace(scratch / "bare", 1), "--no-reports")
        six = _run(_workspace(scratch / "six", 1))
        yield row("the six stocks from nothing, with reports", f"{six.seconds:.0f} s", "60 s")
        yield row("the same, without reports", f"{bare.seconds:.0f} s", "25 s")
        idle = statistics.median(_run(scratch / "six").seconds for _ in range(3))
        start = cost(sys.executable, "-c", "import snakemake.cli").seconds
        yield row(
            "a run with nothing to do", f"{idle:.1f} s", "3 s", f"{start:.1f} s to import Snakemake"
        )
        sixty = _run(_workspace(scratch / "sixty", 10))
        ratio = f"{sixty.seconds / six.seconds:.1f} times ({sixty.seconds:.0f} s)"
        yield row("60 stocks, with reports", ratio, "10 times", f"{six.seconds:.0f} s for six")
        yield row(
            "their largest process",
            f"{sixty.megabytes:.0f} MB",
            "500 MB",
            f"{six.megabytes:.0f} MB for six",
        )
