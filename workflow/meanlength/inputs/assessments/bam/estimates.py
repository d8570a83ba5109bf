"""What a BAM run estimated: F, its reference point, SPR and the dead catch."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.contents import ReferencePoint
from meanlength.inputs.assessments.remarks import REFERENCE, Remarks, own_table

# Its name in parms, its ratio's column, its name for people, and its SPR
_REFERENCES = (
    ("Fmsy", "F.Fmsy", "FMSY", None),
    ("F30", "F.F30.ratio", "F30%", 0.3),
    ("F40", "F.F40.ratio", "F40%", 0.4),
    ("F35", "F.F35.ratio", "F35%", 0.35),
    ("F50", "F.F50.ratio", "F50%", 0.5),
)


def assessment(
    output: BamOutput, remarks: Remarks
) -> tuple[pd.DataFrame | None, ReferencePoint | None]:
    f = output.annual("F.full")
    ratio, reference = _ratio(output, f, remarks)
    spr = output.optional("SPR.static", "assessment", remarks)
    if spr is None:
        remarks.note("it has no SPR series")
    else:
        spr = shared.checked_spr(spr, remarks)
    spawning = output.optional("SSB", "assessment", remarks)
    depletion = shared.depletion(spawning, output.parameter("SSB0"))
    return shared.assessment_table(f, ratio, spr, depletion), reference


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
        Finding(
            "bam_no_reference_point",
            "it has no F with a reference point to compare the models with",
        ),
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


def _spr_at(f: float, output: BamOutput) -> float | None:
    """The SPR at an F, from the assessment's own table of SPR against F."""
    rates, spr = output.column("pr.series", "F.spr"), output.column("pr.series", "SPR")
    if len(rates) != len(spr) or not (known := (rates >= 0) & (spr > 0)).any():
        return None
    rates, first = np.unique(rates[known], return_index=True)
    log_spr = np.interp(f, rates, np.log(spr[known][first]), left=np.nan, right=np.nan)
    return shared.as_spr_target(round(float(np.exp(log_spr)), 2))
