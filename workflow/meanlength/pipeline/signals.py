"""How Snakemake is told that a job is stale, with nothing but inputs and outputs.

A stale job gets one more input, a signal, which is named after the reason. The rule `signal`
makes it from a newer file, so Snakemake runs that rule and then the jobs that wait for it.
A hash in `params` could not do this. Snakemake keeps those hashes in .snakemake/, which an
export does not hold, and they say nothing of a result that was edited.
"""

import os
import re
import shutil
import time
from pathlib import Path

FOLDER = ".meanlength/because"
PATTERN = FOLDER + "/{reason}"
NOW = ".meanlength/now"
_LONG_AGO = 10**9
_NOT_IN_A_FILE_NAME = re.compile(r'[{}<>:"\\|?*\x00-\x1f]|\.\.')


def signal(workspace: Path, reason: str) -> str:
    parts = _NOT_IN_A_FILE_NAME.sub("_", reason).split("/")
    short = (part if len(part) <= 60 else f"{part[:30]}~{part[-30:]}" for part in parts)
    path = "/".join([FOLDER, *(part for part in short if part not in ("", "."))])
    (workspace / path).parent.mkdir(parents=True, exist_ok=True)
    (workspace / path).touch()
    os.utime(workspace / path, (_LONG_AGO, _LONG_AGO))
    # Snakemake overlooks a newer file if its content is the same as last time.
    (workspace / NOW).write_text(str(time.time_ns()), encoding="utf-8")
    return path


def clear(workspace: Path) -> None:
    shutil.rmtree(workspace / FOLDER, ignore_errors=True)
