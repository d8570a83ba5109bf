"""results/provenance.json: every job's record, with what is known of the run as a whole."""

import subprocess
from collections.abc import Collection
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from meanlength import __version__, home
from meanlength.errors import UserError
from meanlength.files import write_files
from meanlength.outputs.text import read_json
from meanlength.provenance.code import code_hash
from meanlength.provenance.records import (
    NUMERICAL_LIBRARIES,
    JobName,
    Record,
    Records,
    read_sealed,
    sealed_text,
    study_sizes,
    versions,
)

PATH = "results/provenance.json"
FORMAT_VERSION = 1
_LIBRARIES = (*NUMERICAL_LIBRARIES, "pydantic", "matplotlib", "papermill", "nbconvert", "snakemake")


class Document:
    """The file as it was found. `intact` is false if it is missing, damaged or edited."""

    def __init__(self, workspace: Path) -> None:
        self._path = workspace / PATH
        content = read_sealed(self._path)
        _refuse_newer_format(content or _read_loosely(self._path))
        self.intact = content is not None
        self.content = content or {}
        records = (Record(**job) for job in self.content.get("jobs", []))
        self.records: Records = {record.job: record for record in records}
        # Owed and not made: a run failed, was killed, is still going, or made only a part.
        self.unfinished = {JobName(*job) for job in self.content.get("unfinished", [])}

    def says(self, records: Records, asked: Collection[JobName]) -> bool:
        unfinished = set(asked) - records.keys()
        return self.intact and (records, unfinished) == (self.records, self.unfinished)

    def update(self, records: Records, asked: Collection[JobName]) -> None:
        """Write the file, unless it already says this. So a run with nothing to do leaves it."""
        if self.says(records, asked):
            return
        unfinished = set(asked) - records.keys()
        self.content = {
            "format_version": FORMAT_VERSION,
            "run": _describe_run(),
            "stocks": _describe_stocks(records),
            "studies": study_sizes(records, unfinished),
            "unfinished": sorted(unfinished),
            "jobs": [asdict(record) for record in records.values()],
        }
        write_files({self._path: sealed_text(self.content).encode()})
        self.intact = True
        self.records, self.unfinished = records, unfinished


def _read_loosely(path: Path) -> Any:
    try:
        return read_json(path)
    except (OSError, ValueError):
        return None


def _refuse_newer_format(content: Any) -> None:
    version = content.get("format_version") if isinstance(content, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise UserError(
            f"{PATH}, format_version: version {version} is newer than this meanlength reads "
            f"({FORMAT_VERSION}). Upgrade meanlength, or move results/ aside to start again."
        )


def _describe_run() -> dict[str, Any]:
    return {
        "time": datetime.now(UTC).isoformat(timespec="seconds"),
        "meanlength": __version__,
        "code": code_hash(),
        **_commit(),
        "versions": versions(_LIBRARIES),
    }


def _commit() -> dict[str, Any]:
    """The code's commit: of the checkout, or the one that pip installed from a git URL."""
    if (home.ROOT / ".git").exists():
        commit = _git("rev-parse", "HEAD")
        changes = _git("status", "--porcelain", "--", "Snakefile", "workflow")
        return {"commit": commit or None, "uncommitted_changes": bool(changes)}
    for origin in home.PACKAGE.parent.glob("meanlength-*.dist-info/direct_url.json"):
        return {"commit": read_json(origin).get("vcs_info", {}).get("commit_id")}
    return {"commit": None}


def _git(*arguments: str) -> str:
    try:
        command = ["git", "--no-optional-locks", "-C", str(home.ROOT), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def _describe_stocks(records: Records) -> dict[str, Any]:
    def describe(settings: dict[str, dict[str, Any]]) -> dict[str, Any]:
        found = {key: settings.get(key, {}).get("value") for key in ("name", "source", "origin")}
        return {**found, "simulated": found["origin"] == "simulated"}

    return {
        job.key: describe(record.settings)
        for job, record in records.items()
        if job.rule == "extract"
    }
