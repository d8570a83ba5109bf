"""A step's only way to the workspace's files, so that its record is complete.

Files are written under temporary names. The record is renamed first and the outputs last, so an
output is either complete or absent, and is always listed in a record.
"""

from __future__ import annotations

import io
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from meanlength.errors import UserError
from meanlength.files import hash_bytes, hash_file, write_files
from meanlength.outputs import text
from meanlength.provenance import sources
from meanlength.provenance.code import rule_hash
from meanlength.provenance.records import JobName, Record, read_record, record_path, versions

if TYPE_CHECKING:
    import pandas as pd


class Job:
    """One rule's work for one key (a stock, a complex or a study). Paths are relative."""

    def __init__(self, workspace: Path, rule: str, key: str = "") -> None:
        self.workspace = workspace
        self.rule = rule
        self.key = key
        self._code = rule_hash(rule)
        self.inputs: dict[str, str | None] = {}
        self.outputs: dict[str, bytes] = {}
        self.seeds: dict[str, int] = {}
        # Dotted key -> {"value": ..., "source": ...}
        self.settings: dict[str, dict[str, Any]] = {}

    def use(self, path: str) -> Path:
        """Record a file, or its absence, as an input that the step opens for itself."""
        # The first hash stands, so a file that is edited during the job makes it stale.
        if path not in self.inputs:
            self.inputs[path] = hash_file(self.workspace / path)
        return self.workspace / path

    def use_values(self, source: str) -> None:
        """Depend on the values in a file of settings, as `provenance.sources` names them."""
        if source not in self.inputs:
            self.inputs[source] = sources.current_hash(self.workspace, source)

    def _use_list(self, source: str) -> list[str]:
        items = sources.list_items(self.workspace, source)
        self.inputs.setdefault(source, sources.hash_list(items))
        return items

    def stock_ids(self) -> list[str]:
        return self._use_list(sources.STOCK_LIST)

    def complex_members(self, name: str) -> list[str]:
        return self._use_list(sources.complex_list(name))

    def use_stock_folder(self, stock_id: str) -> None:
        for name in self._use_list(sources.folder_list(stock_id)):
            self.use(f"stocks/{stock_id}/{name}")

    def use_outputs_of(self, rule: str, key: str = "") -> None:
        record = read_record(self.workspace, JobName(rule, key))
        if record is None:
            raise UserError(f"{record_path(rule, key)} is missing or damaged. Run again.")
        for path in record.outputs:
            self.use(path)

    def read_bytes(self, path: str) -> bytes:
        content = (self.workspace / path).read_bytes()
        self.inputs.setdefault(path, hash_bytes(content))
        return content

    def read_json(self, path: str) -> Any:
        return json.loads(self.read_bytes(path))

    def read_csv(self, path: str) -> pd.DataFrame:
        return text.read_csv(io.BytesIO(self.read_bytes(path)))

    def write_bytes(self, path: str, content: bytes) -> None:
        self.outputs[path] = content

    def write_json(self, path: str, value: Any) -> None:
        self.write_bytes(path, text.json_text(value).encode())

    def write_csv(self, path: str, table: pd.DataFrame) -> None:
        self.write_bytes(path, text.csv_text(table).encode())

    def record(self) -> Record:
        return Record(
            rule=self.rule,
            key=self.key,
            code=self._code,
            inputs=dict(sorted(self.inputs.items())),
            outputs={path: hash_bytes(content) for path, content in sorted(self.outputs.items())},
            settings=self.settings,
            seeds=self.seeds,
            versions=versions(),
        )

    def commit(self) -> None:
        """Put the outputs in place. Nothing is written before this."""
        # The record goes first: after a kill, no file exists that a record does not list.
        files = {record_path(self.rule, self.key): self.record().text().encode(), **self.outputs}
        write_files({self.workspace / path: content for path, content in files.items()})
