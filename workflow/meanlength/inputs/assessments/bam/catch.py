"""The dead catch of a BAM run. The discards of a fleet `x` are a fleet of their own, `x.D`."""

import re

import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.contents import Catches, Measure
from meanlength.inputs.assessments.fleets import catches_by_fleet
from meanlength.inputs.assessments.remarks import Remarks, own_table

_UNITS: tuple[tuple[Measure, str, str], ...] = (
    ("weight", "klb", "thousands of pounds"),
    ("weight", "wgt.klb", "thousands of pounds"),
    ("weight", "mt", "tonnes"),
    ("weight", "wgt.mt", "tonnes"),
    ("number", "knum", "thousands of fish"),
)
# Measure -> its endings in LD.pr.tseries, and its letter in CLD.est.mats
_NAMES: dict[Measure, tuple[str, str]] = {"weight": (r"\w*klb|mt", "w"), "number": ("knum", "n")}


def total_catch(output: BamOutput, remarks: Remarks) -> Catches:
    totals: dict[Measure, pd.Series] = {}
    units = []
    for measure, suffix, unit in _UNITS:
        landed, dead = (output.optional(f"total.{k}.{suffix}", "catch", remarks) for k in "LD")
        # Some older files have a total that the model never filled.
        if landed is None or not landed.any() or measure in totals:
            continue
        if dead is None:
            _warn_of_discards(output, measure, remarks)
        total = landed if dead is None else landed.add(dead, fill_value=0)
        if not (total < 0).any():
            totals[measure] = total
            units.append(unit)
    if not totals and not (parts := by_fleet(output, "weight")).empty:
        if not any(name.endswith(".D") for name in parts):
            _warn_of_discards(output, "weight", remarks)
        if not (parts < 0).any(axis=None):
            totals["weight"] = parts.sum(axis=1, min_count=1)
            units.append("the file's own unit of weight")
    remarks.note(
        f"the total catch is the landings and dead discards of all fleets, in {' or '.join(units)}"
        if totals
        else "it has no total catch"
    )
    return shared.catch_tables(totals)


def fleet_catches(output: BamOutput, totals: Catches, remarks: Remarks) -> Catches:
    return catches_by_fleet({key: by_fleet(output, key) for key in totals}, totals, remarks)


def by_fleet(output: BamOutput, measure: Measure) -> pd.DataFrame:
    """Years by fleets, as the model predicts them. Older files have them only by age."""
    endings, letter = _NAMES[measure]

    def over_ages(name: str) -> pd.Series:
        return output.by_age("CLD.est.mats", name).sum(axis=1)

    for part, pattern, read in (
        ("LD.pr.tseries", rf"([LD])\.(.+)\.(?:{endings})", output.predicted),
        ("CLD.est.mats", rf"([LD]){letter}\.(.+)", over_ages),
    ):
        found: dict[str, pd.Series] = {}
        for name in output.names(part, pattern):
            kind, fleet = re.findall(pattern, name)[0]
            if fleet != "total":
                found.setdefault(fleet + ".D" * (kind == "D"), read(name))
        if found:
            return pd.DataFrame(found).sort_index()
    return pd.DataFrame()


def _warn_of_discards(output: BamOutput, measure: Measure, remarks: Remarks) -> None:
    if output.has_discards():
        text = f"it has no total of the discards by {measure}, so that total catch lacks them"
        finding = Finding("bam_catch_lacks_discards", text, measure=measure)
        remarks.warn(finding, own_table("catch"), harmless=True)
