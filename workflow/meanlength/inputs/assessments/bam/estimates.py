"""What a BAM run estimated: F, its reference point, SPR and the dead catch."""

import numpy as np
import pandas as pd

from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.contents import Catches, FormatError, Measure, ReferencePoint
from meanlength.inputs.assessments.remarks import REFERENCE, Remarks, own_table

# Its name in parms, its ratio's column, its name for people, and its SPR
_REFERENCES = (
    ("Fmsy", "F.Fmsy", "FMSY", None),
    ("F30", "F.F30.ratio", "F30%", 0.3),
    ("F40", "F.F40.ratio", "F40%", 0.4),
    ("F35", "F.F35.ratio", "F35%", 0.35),
    ("F50", "F.F50.ratio", "F50%", 0.5),
)
_UNITS: tuple[tuple[Measure, str, str], ...] = (
    ("weight", "klb", "thousands of pounds"),
    ("weight", "mt", "tonnes"),
    ("number", "knum", "thousands of fish"),
)


def assessment(
    output: BamOutput, remarks: Remarks
) -> tuple[pd.DataFrame | None, ReferencePoint | None]:
    f = output.annual("F.full")
    ratio, reference = _ratio(output, f, remarks)
    spr = _optional(output, "SPR.static", "assessment", remarks)
    if spr is None:
        remarks.note("it has no SPR series")
    else:
        spr = shared.checked_spr(spr, remarks)
    return shared.assessment_table(f, ratio, spr), reference


def _ratio(
    output: BamOutput, f: pd.Series | None, remarks: Remarks
) -> tuple[pd.Series | None, ReferencePoint | None]:
    for label, column, name, spr in _REFERENCES:
        ratio, value = output.annual(column), output.parameter(label)
        value = value if value and value > 0 else None
        if value:
            at_end = _ends_search(value, output, by_yield=spr is None)
            if not shared.is_sound_reference(name, value, at_end, remarks):
                continue
            spr = spr or _spr_at(value, output)
        if f is not None and value:
            if ratio is None or np.allclose(ratio, f / value, rtol=1e-3, equal_nan=True):
                ratio = f / value  # as a table of F would give it, to the last digit
            else:
                value = None
        if ratio is not None:
            remarks.note("the assessment's F is F.full")
            return ratio, ReferencePoint(name, value, spr)
    remarks.warn(
        "it has no F with a reference point to compare the models with",
        own_table("assessment"),
        *([] if f is None else [REFERENCE]),
    )
    return None, None


def _ends_search(value: float, output: BamOutput, *, by_yield: bool) -> bool:
    """BAM picks its reference points from a grid of F, and takes the last if none fits."""
    grid = output.column(*(("eq.series", "F.eq") if by_yield else ("pr.series", "F.spr")))
    if np.isfinite(grid).any():
        return bool(value >= 0.999 * np.nanmax(grid))
    return value.is_integer()


def total_catch(output: BamOutput, remarks: Remarks) -> Catches:
    totals: dict[Measure, pd.Series] = {}
    units = []
    for measure, suffix, unit in _UNITS:
        landed, dead = (_optional(output, f"total.{k}.{suffix}", "catch", remarks) for k in "LD")
        if landed is None or measure in totals:
            continue
        if dead is None and output.has_discards():
            remarks.warn(
                f"it has no total.D.{suffix}, so the total catch by {measure} lacks the discards",
                own_table("catch"),
                harmless=True,
            )
        total = landed if dead is None else landed.add(dead, fill_value=0)
        if not (total < 0).any():
            totals[measure] = total
            units.append(unit)
    remarks.note(
        f"the total catch is the landings and dead discards of all fleets, in {' or '.join(units)}"
        if totals
        else "it has no total catch"
    )
    return shared.catch_tables(totals)


def _optional(output: BamOutput, name: str, table: str, remarks: Remarks) -> pd.Series | None:
    """A damaged column costs only what it supplies."""
    try:
        return output.annual(name)
    except FormatError:
        remarks.warn(f"{name} is not used, because it lacks some years", own_table(table))
        return None


def _spr_at(f: float, output: BamOutput) -> float | None:
    """The SPR at an F, from the assessment's own table of SPR against F."""
    rates, spr = output.column("pr.series", "F.spr"), output.column("pr.series", "SPR")
    if len(rates) != len(spr) or not (known := (rates >= 0) & (spr > 0)).any():
        return None
    rates, first = np.unique(rates[known], return_index=True)
    log_spr = np.interp(f, rates, np.log(spr[known][first]), left=np.nan, right=np.nan)
    return shared.as_spr_target(round(float(np.exp(log_spr)), 2))
