"""Each table of a stock but its lengths: the user's own, or else the one from an assessment."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.annual import index, ratios
from meanlength.inputs.annual.reader import read_annual
from meanlength.inputs.assessments.contents import AssessmentFiles
from meanlength.inputs.findings import Findings, listed
from meanlength.inputs.settings.derived import FROM_FILES
from meanlength.inputs.settings.draft import Draft

_PARTS = {"catch": "fleet_catches", "index": "indices"}  # as StockData names them


@dataclass
class Gathering:
    workspace: Path
    files: dict[str, str | None]  # the user's tables; None where one cannot be used
    held: AssessmentFiles | None
    held_in: list[str]  # the file of an assessment's data, and then any of its estimates
    given: set[str]  # the user's own dotted keys
    draft: Draft
    findings: Findings
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    parts: dict[str, pd.DataFrame] = field(default_factory=dict)  # each fleet and index apart
    origins: dict[str, str] = field(default_factory=dict)  # table -> the file that it came from
    settings: dict[str, tuple[Any, str]] = field(default_factory=dict)  # key -> value and source
    has_own_catch: bool = False

    def read(self, of_catch: Findings) -> None:
        """`of_catch` has what is wrong so far with the file of the catch."""
        for name in ("index", "landings", "effort", "assessment", "at_age"):
            if name in self.files:
                self._own(name, self.findings)
            elif (table := getattr(self.held, name, None)) is not None:
                self.origins[name] = self.held_in[-1 if name == "assessment" else 0]
                self.tables[name] = table
                self._check_held(name, table)
        if self.held and "index" not in self.files and self.held.all_indices is not None:
            self.parts["indices"] = self.held.all_indices
            self._decide("index.main", self.held.main_index)
        self._catch(of_catch)
        if "assessment" in self.tables and self.draft.knows("assessment.f_reference"):
            self._add_ratios()

    def _decide(self, key: str, value: Any, source: str = FROM_FILES) -> None:
        if value is not None:
            self.settings[key] = value, source

    def _own(self, name: str, findings: Findings) -> None:
        annual = None
        if file := self.files.get(name):
            self.origins[name] = file
            with findings.collecting():
                annual = read_annual(self.workspace / file, file, name, self.draft, findings)
        if annual is None or (name == "catch" and findings.problems):
            return
        self.tables[name] = annual.table
        if annual.parts is not None and len(annual.parts):
            self.parts[_PARTS[name]] = annual.parts
        for key, value in annual.settings.items():
            self._decide(key, value, f"{name} table")
        if is_held(self.held, name):
            findings.notes.append(f"{file} is used in place of the assessment's {name}.")

    def _catch(self, found: Findings) -> None:
        """Format 1 let a folder hold any file named catch, so a bad one need not stop the stock."""
        self._own("catch", found)
        asked = self.draft.settings.advice or any(key.startswith("catch.") for key in self.given)
        if found.problems and not asked:
            first = found.problems[0]
            sentence = f"{first} Until then this table is not used."
            self.findings.warn(Finding("catch_table_unused", sentence, cause=first.code))
        else:
            self.findings.add(found)
        self.has_own_catch = "catch" in self.tables
        if self.held and self.held.catches and not self.has_own_catch:
            self._held_catch(self.held)

    def _held_catch(self, held: AssessmentFiles) -> None:
        self.origins["catch"] = self.held_in[-1]
        measure = self.draft.settings.catch.measure
        if measure not in held.catches:
            (measure,) = held.catches
            if "catch.measure" in self.given:
                sentence = f"The assessment's files give the total catch only by {measure}."
                cause = Finding("catch_measure_not_held", sentence, measure=measure)
                remedy = "Remove this key, or give a catch table."
                self.findings.refuse_setting(self.draft.file, "catch.measure", cause, remedy)
        self._decide("catch.measure", measure)
        self.tables["catch"] = held.catches[measure]
        if measure in held.fleet_catches:
            self.parts["fleet_catches"] = held.fleet_catches[measure]

    def _check_held(self, name: str, table: pd.DataFrame) -> None:
        values, file = table.set_index("year"), self.origins[name]
        if years := values.index[(values < 0).any(axis=1)].tolist():
            cause = Finding("held_value_negative", f"The {name} is negative.", years=years)
            remedy = f"Put a corrected {name}.csv in the stock's folder."
            self.findings.refuse(file, listed(years), cause, remedy)
        if name == "index" and index.needs_logarithm(self.draft) and (table[name] == 0).any():
            years = table["year"][table[name] == 0].tolist()
            self.findings.refuse(file, listed(years), index.ZERO, index.ZERO_REMEDY)

    def _add_ratios(self) -> None:
        reference = self.draft.settings.assessment.f_reference
        stated, from_table = "assessment.f_reference" in self.given, "assessment" in self.files
        supplier = self.held_in[-1] if reference and self.held_in and not stated else None
        table, doubt = ratios.with_ratios(
            self.tables["assessment"], reference, supplier, from_table=from_table
        )
        self.tables["assessment"] = table
        if doubt:
            self.findings.warn(doubt.worded(f"{self.origins['assessment']}: {doubt}"))
        point = self.held.reference if self.held else None
        if point and not from_table and (reference == point.f or table["f"].isna().all()):
            for key, value in (("reference_name", point.name), ("spr_target", point.spr)):
                if f"assessment.{key}" not in self.given:
                    self._decide(f"assessment.{key}", value)


def is_held(held: AssessmentFiles | None, name: str) -> bool:
    """Whether an assessment's files supply a table."""
    return bool(held and held.catches) if name == "catch" else getattr(held, name, None) is not None
