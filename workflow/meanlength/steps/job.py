"""A step's only way to the workspace's files, so that its record is complete."""

from __future__ import annotations

import io
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from meanlength import result_files
from meanlength.provenance.hashing import hash_bytes, hash_file

if TYPE_CHECKING:
    import pandas as pd


class Job:
    """One rule's work for one key (a stock, a complex or a study). Paths are relative."""

    def __init__(self, workspace: Path, rule: str, key: str = "") -> None:
        self.workspace = workspace
        self.rule = rule
        self.key = key
        self.inputs: dict[str, str | None] = {}
        self.outputs: dict[str, bytes] = {}
        self.seeds: dict[str, int] = {}
        # Dotted key -> {"value": ..., "source": ...}
        self.settings: dict[str, dict[str, Any]] = {}

    def use(self, path: str) -> Path:
        """Record a file, or its absence, as an input that the step opens for itself."""
        self.inputs[path] = hash_file(self.workspace / path)
        return self.workspace / path

    def read_bytes(self, path: str) -> bytes:
        content = (self.workspace / path).read_bytes()
        self.inputs[path] = hash_bytes(content)
        return content

    def read_json(self, path: str) -> Any:
        return json.loads(self.read_bytes(path))

    def read_csv(self, path: str) -> pd.DataFrame:
        return result_files.read_csv(io.BytesIO(self.read_bytes(path)))

    def write_bytes(self, path: str, content: bytes) -> None:
        self.outputs[path] = content

    def write_json(self, path: str, value: Any) -> None:
        self.write_bytes(path, result_files.json_text(value).encode())

    def write_csv(self, path: str, table: pd.DataFrame) -> None:
        self.write_bytes(path, result_files.csv_text(table).encode())

    def commit(self) -> None:
        """Put the outputs in place. Nothing is written before this."""
        for path, content in self.outputs.items():
            (self.workspace / path).parent.mkdir(parents=True, exist_ok=True)
            (self.workspace / path).write_bytes(content)
