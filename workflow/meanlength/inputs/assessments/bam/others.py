"""The lengths and indices of all fleets, under the names that their catches have."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import fleets
from meanlength.inputs.assessments.bam import catch, observations
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.contents import Measure, annual_table
from meanlength.inputs.assessments.remarks import Remarks, own_table

_CLEARLY_LESS = 0.5


def all_lengths(output: BamOutput, main: list[str], remarks: Remarks) -> pd.DataFrame | None:
    """Each fleet keeps its own bins."""

    def read(name: str, own: Remarks) -> pd.DataFrame | None:
        table, _ = observations.lengths(output, [name], own)
        return fleets.with_survey(table, not (name in output.fisheries() or name.endswith(".D")))

    return fleets.gathered("lengths", output.fleets(), read, main, {}, remarks)


def all_indices(output: BamOutput, main: str | None, remarks: Remarks) -> pd.DataFrame | None:
    def read(name: str, own: Remarks) -> pd.DataFrame | None:
        values = output.annual(f"U.{name}.ob")
        cvs = (output.optional(f"{cv}.U.{name}", "index", own) for cv in ("cv.unwgted", "cv"))
        table = fleets.index_table(
            None if values is None else annual_table(values, "index"),
            next((cv for cv in cvs if cv is not None), None),
            _measure(output, name),
            main=name == main,
        )
        return None if table is None else table.assign(fleet=fleet_of(output, name))

    def series(name: str) -> pd.Series | None:
        return output.optional(name, "index", Remarks(remarks.file))

    special = {"recruits": series("recruits"), "spawning output": series("SSB")}
    unusable = {
        name: f"the model fits it as an index of {kind}"
        for name in output.indices()
        if (expected := series(f"U.{name}.pr")) is not None
        and (kind := fleets.followed(expected, special))
    }
    if any(name != main for name in output.indices()):
        remarks.note(
            "each index's measure is judged from the model's fit to it, or else is that of its "
            "fleet's landings"
        )
    return fleets.gathered("index", output.indices(), read, [main or ""], unusable, remarks)


def warn_of_main_index(output: BamOutput, name: str, remarks: Remarks) -> None:
    """It is no question beside the conclusion, whose model gives each index its own measure."""
    if _measure(output, name) == "weight":
        remarks.warn(
            Finding(
                "bam_index_may_be_by_weight",
                f"it does not record the measure of the index of {name}. The models of one index "
                "take it to be by number, but the file suggests that it is by weight. State "
                "`index: {measure: weight}` or `number`",
                fleet=name,
            ),
            ("index.measure",),
            own_table("index"),
        )


def fleet_of(output: BamOutput, name: str) -> str:
    """Older files shorten a name for an index: `hal` is the fleet `c.hal`."""
    longer = [fleet for fleet in output.fisheries() if fleet.endswith(f".{name}")]
    is_short = len(longer) == 1 and name not in (*output.fisheries(), *output.fleets())
    return longer[0] if is_short and longer[0] not in output.indices() else name


def _measure(output: BamOutput, index: str) -> Measure:
    """BAM does not record it. Where the fit does not show it, it is that of the landings."""
    fleet = fleet_of(output, index)
    if shown := _measure_of_fit(output, index, fleet):
        return shown
    landed = output.optional(f"L.{fleet}.pr", "index", Remarks(""))
    weights = catch.by_fleet(output, "weight")
    if landed is None or fleet not in weights or (landed := landed[landed > 0]).empty:
        return "number"
    by_weight = np.allclose(weights[fleet].reindex(landed.index), landed, rtol=1e-3)
    return "weight" if by_weight else "number"


def _measure_of_fit(output: BamOutput, index: str, fleet: str) -> Measure | None:
    """Whether the predicted index moves with the number of selected fish, or with their weight."""
    predicted = output.optional(f"U.{index}.pr", "index", Remarks(""))
    fish = output.by_age("N.age.mdyr")
    weight = output.at_age(next(iter(output.names("a.series", r"wgt\..+")), ""))
    selected = output.by_age("sel.age", f"sel.m.{fleet}")
    if selected.empty and len(constant := output.column("sel.age", f"sel.v.{fleet}")) == len(
        weight
    ):
        selected = pd.DataFrame([constant] * len(fish), index=fish.index)
    if predicted is None or not 0 < len(weight) == fish.shape[1] == selected.shape[1]:
        return None
    available = fish * selected
    ratios = (predicted / (available @ values) for values in (np.ones(len(weight)), weight))
    # Changes from year to year are compared, since catchability may have a trend.
    by_number, by_weight = (np.log(r[(r > 0) & (r < np.inf)]).diff().std() for r in ratios)
    if by_number < _CLEARLY_LESS * by_weight:
        return "number"
    return "weight" if by_weight < _CLEARLY_LESS * by_number else None
