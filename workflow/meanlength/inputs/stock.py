"""A stock's folder to validated data, or to a list of all its mistakes."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from meanlength.inputs import consistency, named_files
from meanlength.inputs.annual import ZERO_INDEX, ZERO_INDEX_REMEDY, read_annual
from meanlength.inputs.assessment_files import AssessmentFiles
from meanlength.inputs.config import shared_values
from meanlength.inputs.draft import Draft, make_draft
from meanlength.inputs.findings import Findings, listed, mistake
from meanlength.inputs.folder import SETTINGS_FILE, SUFFIXES, find_tables, missing_settings
from meanlength.inputs.lengths import Lengths, read_lengths
from meanlength.inputs.settings import Bam, Settings, Ss3
from meanlength.inputs.stock_data import StockData
from meanlength.inputs.validation import flatten, merge, tidy, validate
from meanlength.inputs.yaml_file import read_yaml

FROM_FILES = "assessment file"


def read_stock(
    workspace: Path,
    stock_id: str,
    *,
    download: bool = False,
    record: named_files.Recorder = lambda _: None,
) -> StockData:
    """Raises InputError with every mistake found. `download` lets it fetch pinned files."""
    if not (workspace / "stocks" / stock_id).is_dir():
        raise mistake(
            f"stocks/{stock_id}",
            "",
            "There is no such folder.",
            "Check its name, or where its link leads.",
        )
    return _StockReader(workspace, stock_id, download, record).read()


class _StockReader:
    def __init__(
        self, workspace: Path, stock_id: str, download: bool, record: named_files.Recorder
    ) -> None:
        self.workspace = workspace
        self.id = stock_id
        self.download = download
        self.record = record
        self.folder = f"stocks/{stock_id}"
        self.file = f"{self.folder}/{SETTINGS_FILE}"
        self.findings = Findings()
        self.held: AssessmentFiles | None = None
        self.named: list[named_files.NamedFile] = []
        self.sources: dict[str, str] = {}
        self.origins: dict[str, str] = {}  # table -> the file that it came from

    def read(self) -> StockData:
        own = self._own_values()
        blocks = {key: value for key, value in (own or {}).items() if key in ("ss3", "bam")}
        names = {value for value in flatten(blocks).values() if isinstance(value, str)}
        files = find_tables(self.workspace, self.id, names, self.findings)
        if blocks:
            self._read_named(blocks, (own or {}).get("length_unit"))
        unread = own is None or (bool(blocks) and self.held is None)
        draft = self._draft(own, "index" in files, unread)
        consistency.check_settings(draft, self.findings)
        if own is None and (self.workspace / self.file).exists():
            files = {}  # the file may name columns and sheets, so the tables cannot be judged
        lengths = self._lengths(files, draft, unread)
        tables = self._tables(files, draft)
        if lengths:
            consistency.check_lengths(lengths, self.origins["lengths"], draft, self.findings)
            consistency.check_overlap(lengths, tables, self.origins, self.findings)
        self.findings.raise_problems()
        assert lengths is not None
        settings = self._with_plus_group(draft) if lengths.plus_group else draft.settings
        keys = flatten(settings.model_dump(by_alias=True))
        return StockData(
            self.id,
            settings,
            lengths.layout,
            lengths.table,
            lengths.bins,
            **tables,
            setting_sources={key: self.sources.get(key, "default") for key in keys},
            notes=tuple(self.findings.notes),
            warnings=tuple(dict.fromkeys(self.findings.warnings)),
            harmless_warnings=tuple(dict.fromkeys(self.findings.harmless_warnings)),
        )

    def _with_plus_group(self, draft: Draft) -> Settings:
        key = "models.equilibrium.plus_group"
        if self.sources.get(key) == "stock":
            return draft.settings
        self.sources[key] = "lengths table"
        values = draft.settings.model_dump()
        values["models"]["equilibrium"]["plus_group"] = True
        return Settings.model_validate(values)

    def _own_values(self) -> dict[str, Any] | None:
        if not (self.workspace / self.file).exists():
            self.findings.refuse(self.folder, "", *missing_settings(self.workspace, self.id))
            return None
        own = None
        with self.findings.collecting():
            values = read_yaml(self.workspace / self.file, self.file, self.findings)
            own = tidy(values, Settings, self.file, self.findings)
            for key in {"ss3", "bam"}.intersection(own):
                own[key] = named_files.portable(own[key], self.workspace / self.folder)
        return own

    def _read_named(self, blocks: dict[str, Any], unit: Any) -> None:
        if len(blocks) > 1:
            cause = "A stock takes the files of one assessment, and this has `ss3` too."
            self.findings.refuse(self.file, "key bam", cause, "Keep one of them.")
            return
        ((key, block),) = blocks.items()
        # Any mistake in the block is reported with the rest of the settings.
        source: Ss3 | Bam | None = (
            validate(block, Ss3, self.file, Findings())
            if key == "ss3"
            else validate(block, Bam, self.file, Findings())
        )
        if source is not None:
            with self.findings.collecting():
                held, self.named = named_files.read_named(
                    self.workspace, self.id, source, download=self.download, record=self.record
                )
                self.held = named_files.in_unit(held, unit)
                self.findings.notes += self.held.notes
                self.findings.warnings += self.held.warnings

    def _draft(self, own: dict[str, Any] | None, own_index: bool, unread: bool) -> Draft:
        layers: dict[str, dict[str, Any]] = {"default": {"name": self.id}}
        with self.findings.collecting():
            layers["workspace"] = shared_values(self.workspace)
        if self.held:
            layers[FROM_FILES] = named_files.settings_in(self.held, own_index=own_index)
        layers["stock"] = own or {}
        values: dict[str, Any] = {}
        for source, layer in layers.items():
            values = merge(values, layer)
            self.sources |= dict.fromkeys(flatten(layer), source)
        found = Findings()
        draft = make_draft(values, self.file, found)
        for problem in found.problems:
            key = problem.where.removeprefix("key ")
            if self.sources.get(key) == FROM_FILES:
                remedy = f"It came from {self.named[-1].name}. Set `{key}` in stock.yaml."
                problem = replace(problem, remedy=remedy)
            # A file that could not be read might well have supplied what is missing.
            supplied = key.startswith(("life_history", "length_unit")) and key not in self.sources
            if not (unread and supplied):
                self.findings.problems.append(problem)
        if own is None:
            draft = replace(draft, invalid=frozenset(Settings.model_fields))
        return draft

    def _lengths(self, files: dict[str, str | None], draft: Draft, unread: bool) -> Lengths | None:
        lengths = None
        if file := files.get("lengths"):
            self._use("lengths", file)
            with self.findings.collecting():
                lengths = read_lengths(self.workspace / file, file, draft, self.findings)
        elif "lengths" in files or unread:
            return None
        elif self.held is None:
            found = [text for text in self.findings.warnings if "is not read" in text]
            remedy = f"Add it as lengths{listed(SUFFIXES)}, or name `ss3` or `bam` files."
            cause = "There is no table of lengths."
            self.findings.refuse(self.folder, "", cause, " ".join([remedy, *found]))
        elif self.held.lengths is None:
            remedy = f"Set `fleets` from those that have lengths: {listed(self.held.fleets, 100)}."
            remedy = remedy if self.held.fleets else "Add a table of lengths to the folder."
            self.findings.refuse(self.file, "key fleets", "No fleet gives any lengths.", remedy)
        else:
            self.origins["lengths"] = self.named[0].name
            table = self.held.lengths
            # An assessment's last bin holds all larger fish, which matters only if it has any.
            in_last = table["count"][table["length"] == table["length"].max()].sum()
            lengths = Lengths("bins", table, self.held.bins, plus_group=bool(in_last))
        return lengths

    def _use(self, name: str, file: str) -> None:
        self.origins[name] = file
        if getattr(self.held, name, None) is not None:
            self.findings.notes.append(f"{file} is used in place of the assessment's {name}.")

    def _tables(self, files: dict[str, str | None], draft: Draft) -> dict[str, pd.DataFrame]:
        tables = {}
        for name in ("index", "landings", "effort", "assessment", "at_age"):
            table = None
            if file := files.get(name):
                self._use(name, file)
                with self.findings.collecting():
                    table = read_annual(self.workspace / file, file, name, draft, self.findings)
            elif name not in files and (table := getattr(self.held, name, None)) is not None:
                self.origins[name] = self.named[-1 if name == "assessment" else 0].name
                self._check_held(name, table, draft)
            if table is not None:
                tables[name] = table
        if "assessment" in tables and draft.knows("assessment.f_reference"):
            tables["assessment"] = self._with_ratios(
                tables["assessment"], draft, from_table="assessment" in files
            )
        return tables

    def _check_held(self, name: str, table: pd.DataFrame, draft: Draft) -> None:
        values = table.set_index("year")
        if years := values.index[(values < 0).any(axis=1)].tolist():
            remedy = f"Put a corrected {name}.csv in the stock's folder."
            self.findings.refuse(
                self.origins[name], listed(years), f"The {name} is negative.", remedy
            )
        lognormal = draft.knows("models") and draft.settings.models.index_error == "lognormal"
        if name == "index" and lognormal and (years := table["year"][table[name] == 0].tolist()):
            self.findings.refuse(self.origins[name], listed(years), ZERO_INDEX, ZERO_INDEX_REMEDY)

    def _with_ratios(self, table: pd.DataFrame, draft: Draft, *, from_table: bool) -> pd.DataFrame:
        reference = draft.settings.assessment.f_reference
        stated = self.sources.get("assessment.f_reference") == "stock"
        ratios = table["f"] / (reference or np.nan)
        doubt = ""
        if stated and ratios.isna().all():
            doubt = "It gives only ratios, so assessment.f_reference is not used."
        elif stated and not from_table:
            table = table.assign(f_ratio=ratios)
        elif ((ratios - table["f_ratio"]).abs() > 0.02 * ratios).any() and from_table:
            doubt = "Its f_ratio is used, and is not its f over assessment.f_reference."
        elif from_table and reference and not stated and table["f_ratio"].isna().any():
            doubt = (
                f"Its F is divided by {reference:g}, from {self.named[-1].name}. "
                "Set assessment.f_reference if that is another measure of F."
            )
        table = table.assign(f_ratio=table["f_ratio"].fillna(ratios))
        if table["f_ratio"].isna().all():
            doubt = "F has no reference point, so it gives no status. Set assessment.f_reference."
        if doubt:
            self.findings.warnings.append(f"{self.origins['assessment']}: {doubt}")
        return table
