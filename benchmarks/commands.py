"""The wall time and memory of a whole command."""

import os
import subprocess
import sys
import time
from typing import NamedTuple

MEANLENGTH = (sys.executable, "-m", "meanlength")


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process that the command waited for
    processor_seconds: float  # of all those processes


def cost(*command: object, **environment: str) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **environment},
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(map(str, command))}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    seconds, megabytes = time.perf_counter() - start, usage.ru_maxrss * bytes_per_unit / 1e6
    return Cost(seconds, megabytes, usage.ru_utime + usage.ru_stime)


def row(work: str, measured: str, target: str, baseline: str = "") -> dict[str, str]:
    return {"work": work, "measured": measured, "baseline": baseline, "target": target}
