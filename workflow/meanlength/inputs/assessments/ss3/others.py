"""The lengths and indices of all fleets, without those that say nothing of the fished stock."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import fleets
from meanlength.inputs.assessments.remarks import Remarks, own_table
from meanlength.inputs.assessments.ss3 import observations
from meanlength.inputs.assessments.ss3.data_file import DataFile
from meanlength.inputs.assessments.ss3.estimates import SPAWNING_OUTPUT
from meanlength.inputs.assessments.ss3.report import Report
from meanlength.inputs.assessments.ss3.words import is_number

_INDEX_WEIGHTS = "Surv_lambda:"
# A fleet's number -> what its index follows in place of abundance, or None if it is ordinary
Kinds = dict[int, str | None]


def all_lengths(
    data: DataFile, report: Report | None, main: list[str], females: bool, remarks: Remarks
) -> pd.DataFrame | None:
    def read(name: str, own: Remarks) -> pd.DataFrame | None:
        table, _, _ = observations.lengths(data, [name], females, own)
        return fleets.with_survey(table, _is_survey(data, data.number(name)))

    # A real fleet's lengths may have no weight only because its ages are fitted in their place.
    real = {data.names[fleet - 1] for fleet in data.fisheries}
    real |= {*observations.fleets_with_index(data)} - {*_unweighted(data, report, _INDEX_WEIGHTS)}
    unweighted = _unweighted(data, report, "Length_lambda:")
    unusable = {name: why for name, why in unweighted.items() if name not in real}
    unusable |= {data.names[fleet - 1]: "it is a predator" for fleet in data.predators}
    names = observations.fleets_with_lengths(data)
    return fleets.gathered("lengths", names, read, main, unusable, remarks)


def all_indices(
    data: DataFile, report: Report | None, kinds: Kinds, main: str | None, remarks: Remarks
) -> pd.DataFrame | None:
    def read(name: str, own: Remarks) -> pd.DataFrame | None:
        table, measure = observations.index(data, name, own)
        if table is None or measure is None or (name != main and (table["index"] < 0).any()):
            return None  # only deviations can be negative
        cv = observations.index_cv(data, name)
        return fleets.index_table(table, cv, measure, main=name == main)

    names = observations.fleets_with_index(data)
    unusable = {name: why for name in names if (why := _doubt_of_abundance(data, name, kinds))}
    unusable |= _unweighted(data, report, _INDEX_WEIGHTS)
    return fleets.gathered("index", names, read, [main or ""], unusable, remarks)


def warn_of_main_index(data: DataFile, name: str, kinds: Kinds, remarks: Remarks) -> None:
    if why := _doubt_of_abundance(data, name, kinds):
        remarks.ask(
            Finding(
                "ss3_index_may_not_be_abundance",
                f"the index of {name} is taken as one of the fished stock, but {why}. Choose "
                "another `index`, or confirm this one by stating `index.measure`",
                fleet=name,
                follows=kinds.get(data.number(name)),
            ),
            ("index.measure",),
            own_table("index"),
        )


def index_kinds(report: Report | None) -> Kinds:
    """Only the control file marks a special survey in 3.24, and one of age 0 in any release.

    The report shows both, by the values that the model expects of the survey.
    """
    if report is None:
        return {}
    table = report.table("INDEX_2", "Vuln_bio", "Fleet|Yr", own_table("index"))
    if table is None or not {"Fleet", "Yr"} <= set(table):
        return {}
    spawners = report.annual(SPAWNING_OUTPUT)
    deviations = np.exp(report.annual(r"[0-9]+ \w+_RecrDev").clip(upper=100))
    series = {
        "spawning output": spawners,
        "recruits": report.annual("Recr"),
        "recruitment deviations": deviations,
        "young fish before they recruit": spawners * deviations,
    }
    return {
        int(rows["Fleet"].iloc[0]): fleets.followed(rows.groupby("Yr")["Vuln_bio"].first(), series)
        for _, rows in table.dropna().groupby("Fleet")
    }


def _is_survey(data: DataFile, fleet: int) -> bool:
    """A fishing fleet that never lands anything only holds samples."""
    _, numbers, landed = data.catch.T
    idle = fleet in data.catch_units and not landed[numbers == fleet].any()
    return idle or fleet not in data.fisheries


def _doubt_of_abundance(data: DataFile, name: str, kinds: Kinds) -> str | None:
    fleet = data.number(name)
    if (unit := data.index_units[fleet - 1]) not in observations.MEASURES:
        return f"its unit, {unit:g}, is not numbers or biomass"
    if fleet in data.predators:
        return "it is a predator"
    if kind := kinds.get(fleet):
        return f"the model fits it as an index of {kind}"
    ordinary = fleet in kinds or fleet in data.catch_units
    if data.version == "3.24" and not (ordinary or name in observations.fleets_with_lengths(data)):
        return (
            "the survey has no lengths, and these files do not show whether it counts recruits or "
            "spawning output (a selectivity pattern of 30 or more in the control file)"
        )
    return None


def _unweighted(data: DataFile, report: Report | None, label: str) -> dict[str, str]:
    """Such data are placeholders, and are often copies of another fleet's."""
    weights = ((report and report.words_after(label)) or "").split()[1:]
    if len(weights) != len(data.names):
        return {}
    return {
        name: "the assessment gives these data no weight"
        for name, weight in zip(data.names, weights, strict=True)
        if is_number(weight) and float(weight) == 0
    }
