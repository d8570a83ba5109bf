"""A stock's folder to validated data, or to a list of all its mistakes."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from meanlength.inputs import consistency, named_files
from meanlength.inputs.annual import ratios
from meanlength.inputs.annual.reader import ZERO_INDEX, ZERO_INDEX_REMEDY, read_annual
from meanlength.inputs.assessments.contents import AssessmentFiles
from meanlength.inputs.assessments.remarks import own_table
from meanlength.inputs.assessments.supplied import adapted, settings_in
from meanlength.inputs.findings import Findings, listed, mistake
from meanlength.inputs.folder import SETTINGS_FILE, SUFFIXES, find_tables, missing_settings
from meanlength.inputs.lengths.conversion import converted
from meanlength.inputs.lengths.males import check_males
from meanlength.inputs.lengths.reader import read_lengths
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.settings.config import shared_values
from meanlength.inputs.settings.derived import derive
from meanlength.inputs.settings.draft import Draft, make_draft
from meanlength.inputs.settings.schema import Bam, Settings, Ss3
from meanlength.inputs.settings.validation import flatten, merge, tidy, validate
from meanlength.inputs.settings.yaml_file import read_yaml
from meanlength.inputs.stock_data import StockData
from meanlength.inputs.tables.names import COLUMNS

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
        self.of_catch = Findings()
        self.given: set[str] = set()  # the user's own dotted keys and tables
        self.amended: dict[str, Any] = {}  # settings that follow from the tables

    def read(self) -> StockData:
        own = self._own_values()
        blocks = {key: value for key, value in (own or {}).items() if key in ("ss3", "bam")}
        names = {value for value in flatten(blocks).values() if isinstance(value, str)}
        files = find_tables(
            self.workspace,
            self.id,
            names,
            self._tables_named(own or {}),
            self.findings,
            self.of_catch,
        )
        self.given = {*flatten(own or {}), *(key for name in files for key in own_table(name))}
        if blocks:
            self._read_named(blocks, own or {})
        unread = own is None or (bool(blocks) and self.held is None)
        draft = self._draft(own, unread)
        consistency.check_settings(draft, self.findings)
        if own is None and (self.workspace / self.file).exists():
            files = {}  # the file may name columns and sheets, so the tables cannot be judged
        lengths = self._lengths(files, draft, unread)
        tables = self._tables(files, draft)
        self._check_options_apply(files)
        if lengths:
            lengths = converted(lengths, draft, self.findings)
            consistency.check_lengths(lengths, self.origins["lengths"], draft, self.findings)
            consistency.check_overlap(lengths, tables, self.origins, self.findings)
            if "lengths" in files or not (self.held and self.held.females_only):
                check_males(lengths, self.origins["lengths"], draft, self.findings)
        self.findings.raise_problems()
        assert lengths is not None
        if lengths.plus_group:
            self._amend("models.equilibrium.plus_group", True, "lengths table")
        if lengths.lower_labels:
            self._amend("lengths.bins", "lower", "lengths table")
        self._amend("lengths.bin_width", lengths.bin_width, "lengths table")
        settings = Settings.model_validate(merge(draft.settings.model_dump(), self.amended))
        self.findings.notes += ratios.basis_of_judgement(tables.get("assessment"), settings)
        doubts = [d for d in (self.held.doubts if self.held else ()) if d.stands(self.given)]
        warnings = [*(doubt.text for doubt in doubts), *self.findings.warnings]
        harmless = [*(d.text for d in doubts if d.harmless), *self.findings.harmless_warnings]
        questions = [*(d.text for d in doubts if d.question), *self.findings.questions]
        keys = flatten(settings.model_dump(by_alias=True))
        return StockData(
            self.id,
            settings,
            lengths.layout,
            lengths.table,
            lengths.bins,
            **tables,
            samples=lengths.samples,
            fleet_lengths=lengths.by_fleet,
            setting_sources={key: self.sources.get(key, "default") for key in keys},
            notes=tuple(self.findings.notes),
            warnings=tuple(dict.fromkeys(warnings)),
            harmless_warnings=tuple(dict.fromkeys(harmless)),
            questions=tuple(dict.fromkeys(questions)),  # type: ignore
        )

    def _tables_named(self, own: dict[str, Any]) -> dict[str, str | None]:
        """Table -> the file that stock.yaml gives for it, or None if that is no usable path."""
        files: dict[str, str | None] = {}
        for name in COLUMNS:
            if isinstance(own.get(name), dict) and isinstance(file := own[name].get("file"), str):
                files[name] = None
                with self.findings.collecting():
                    found = named_files.locate_named(self.workspace, self.id, file, download=False)
                    self.record(found.recorded)
                    files[name] = found.name
        return files

    def _check_options_apply(self, files: dict[str, str | None]) -> None:
        """A choice of rows that nothing obeys would leave the user with the wrong fish."""
        for name in sorted(COLUMNS.keys() - files.keys()):
            keys = {key.split(".")[1] for key in self.given if key.startswith(f"{name}.")}
            unused = keys & {"where", "missing", "counts", "n", "fleets"}
            if (
                unused
                and getattr(self.held, "catches" if name == "catch" else name, None) is not None
            ):
                self.findings.warnings.append(
                    f"{self.file}: {listed(f'{name}.{key}' for key in sorted(unused))} has no "
                    f"effect, as the folder has no {name} table. Choose under `ss3` or `bam`."
                )

    def _amend(self, key: str, value: Any, source: str) -> None:
        """Set a key that stock.yaml does not."""
        if self.sources.get(key) == "stock" or value is None:
            return
        self.sources[key] = source
        for part in reversed(key.split(".")):
            value = {part: value}
        self.amended = merge(self.amended, value)

    def _own_values(self) -> dict[str, Any] | None:
        if not (self.workspace / self.file).exists():
            self.findings.refuse(self.folder, "", *missing_settings(self.workspace, self.id))
            return None
        own = None
        with self.findings.collecting():
            values = read_yaml(self.workspace / self.file, self.file, self.findings)
            own = tidy(values, Settings, self.file, self.findings)
            for key in {"ss3", "bam", *COLUMNS}.intersection(own):
                own[key] = named_files.portable(own[key], self.workspace / self.folder)
        return own

    def _read_named(self, blocks: dict[str, Any], own: dict[str, Any]) -> None:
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
                self.held = adapted(held, own)
                self.findings.notes += self.held.notes

    def _draft(self, own: dict[str, Any] | None, unread: bool) -> Draft:
        layers: dict[str, dict[str, Any]] = {"default": {"name": self.id}}
        with self.findings.collecting():
            layers["workspace"] = shared_values(self.workspace)
        if self.held:
            layers[FROM_FILES] = settings_in(self.held, self.given)
        layers["stock"] = own or {}
        values: dict[str, Any] = {}
        for source, layer in layers.items():
            values = merge(values, layer)
            self.sources |= dict.fromkeys(flatten(layer), source)
        derived, found = (
            derive(values, self.file, self.findings, layers.get(FROM_FILES, {}), self.given),
            Findings(),
        )
        self.sources |= derived.sources
        draft = make_draft(merge(values, derived.values), self.file, found)
        for problem in found.problems:
            key = found.settings_at_fault[problem]
            if self.sources.get(key) == FROM_FILES:
                remedy = f"It came from {self.named[-1].name}. Set `{key}` in stock.yaml."
                problem = replace(problem, remedy=remedy)
            elif self.held and key not in self.sources:
                why = [d.text for d in self.held.doubts if any(key in m for m in d.mended_by)]
                problem = replace(problem, remedy=" ".join([problem.remedy, *why]))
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
            remedy = f"Add it as lengths{listed(SUFFIXES)}, or name `ss3` or `bam` files."
            cause = "There is no table of lengths."
            self.findings.refuse(
                self.folder, "", cause, " ".join([remedy, *self.findings.unread_files])
            )
        elif self.held.lengths is None:
            remedy = f"Set `fleets` from those that have lengths: {listed(self.held.fleets, 100)}."
            remedy = remedy if self.held.fleets else "Add a table of lengths to the folder."
            self.findings.refuse(self.file, "key fleets", "No fleet gives any lengths.", remedy)
        else:
            self.origins["lengths"] = self.named[0].name
            table = self.held.lengths
            # An assessment's last bin holds all larger fish, which matters only if it has any.
            in_last = table["count"][table["length"] == table["length"].max()].sum()
            lengths = Lengths(
                "bins",
                table,
                self.held.bins,
                plus_group=bool(in_last),
                lower_labels=True,
                by_fleet=self.held.fleet_lengths,
            )
        return lengths

    def _use(self, name: str, file: str) -> None:
        self.origins[name] = file
        has_catch = name == "catch" and self.held and self.held.catches
        if has_catch or getattr(self.held, name, None) is not None:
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
        if (catch := self._catch(files, draft)) is not None:
            tables["catch"] = catch
        if "assessment" in tables and draft.knows("assessment.f_reference"):
            tables["assessment"] = self._with_ratios(
                tables["assessment"], draft, from_table="assessment" in files
            )
        return tables

    def _catch(self, files: dict[str, str | None], draft: Draft) -> pd.DataFrame | None:
        """Format 1 let a folder hold any file named catch, so a bad one need not stop the stock."""
        found, table = self.of_catch, None
        if file := files.get("catch"):
            with found.collecting():
                table = read_annual(self.workspace / file, file, "catch", draft, found)
        asked = draft.settings.advice or any(key.startswith("catch.") for key in self.given)
        if found.problems and not asked:
            table = None
            self.findings.warnings.append(f"{found.problems[0]} Until then this table is not used.")
        else:
            self.findings.add(found)
        if file and table is not None:
            self._use("catch", file)
            return table
        self.given -= set(own_table("catch"))
        if not (self.held and self.held.catches):
            return None
        self.origins["catch"] = self.named[-1].name
        measure = draft.settings.catch.measure
        if measure not in self.held.catches:
            (known,) = self.held.catches
            if "catch.measure" in self.given:
                cause = f"The assessment's files give the total catch only by {known}."
                remedy = "Remove this key, or give a catch table."
                self.findings.refuse_setting(self.file, "catch.measure", cause, remedy)
            measure = known
        self._amend("catch.measure", measure, FROM_FILES)
        return self.held.catches[measure]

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
        supplier = self.named[-1].name if reference and self.named and not stated else None
        table, doubt = ratios.with_ratios(table, reference, supplier, from_table=from_table)
        if doubt:
            self.findings.warnings.append(f"{self.origins['assessment']}: {doubt}")
        point = self.held.reference if self.held else None
        if point and not from_table and (reference == point.f or table["f"].isna().all()):
            self._amend("assessment.reference_name", point.name, FROM_FILES)
            self._amend("assessment.spr_target", point.spr, FROM_FILES)
        return table
