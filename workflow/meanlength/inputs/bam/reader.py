"""A BAM output file, reduced to one stock's lengths, index, landings, F and life history."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from meanlength.inputs import assessment_files as shared
from meanlength.inputs.assessment_files import AssessmentFiles, FormatError, Remarks, listed
from meanlength.inputs.bam.output import BamOutput
from meanlength.inputs.bam.rdat import parse_rdat

MAX_RDAT_BYTES = 50 * 10**6
_REMEDY = "Use the whole .rdat file, as BAM or R's dput wrote it."
_PARAMETERS = {
    "linf": ("Linf",),
    "k": ("K",),
    "t0": ("t0",),
    "m": ("M.constant", "M.msst"),
    "lw_a": ("wgt.a",),
    "lw_b": ("wgt.b",),
}
_UNITS: dict[str, Literal["mm", "cm", "in"]] = {"mm": "mm", "cm": "cm", "in": "in", "inches": "in"}


def read_bam(
    file: Path, *, fleets: Sequence[str] = (), index: str | None = None, name: str | None = None
) -> AssessmentFiles:
    """Read a .rdat file. `name` is what messages call it. Mistakes raise InputError."""
    name = name or file.name
    remarks = Remarks()
    with shared.reading(name, _REMEDY):
        output = BamOutput(parse_rdat(shared.read_text(file, MAX_RDAT_BYTES)))
        remarks.notes.append(f"read as BAM output ({output.info('title') or 'no title'})")
        chosen = shared.choose_fleets(
            name, fleets, index, output.fleets(), output.indices(), remarks
        )
        unit = _UNITS.get(((output.info("units.length") or "").lower().split() or [""])[0])
        lengths, bins = _lengths(output, chosen, remarks)
        assessment, f_reference = _fishing_mortality(output, remarks)
        return AssessmentFiles(
            model="BAM",
            fleets=output.fleets(),
            indices=output.indices(),
            length_unit=unit,
            lengths=lengths,
            bins=bins,
            assessment=assessment,
            f_reference=f_reference,
            life_history=_life_history(output, unit, remarks),
            index=_index(output, index, remarks),
            landings=_landings(output, chosen, remarks),
            notes=shared.sentences(name, remarks.notes),
            warnings=shared.sentences(name, remarks.warnings),
        )


def _lengths(
    output: BamOutput, fleets: list[str], remarks: Remarks
) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    if not fleets:
        return None, None
    parts = [output.composition(fleet) for fleet in fleets]
    midpoints = parts[0].midpoints
    if any(not np.array_equal(part.midpoints, midpoints, equal_nan=True) for part in parts):
        cause = f"The fleets {listed(fleets)} have different length bins."
        raise FormatError(cause, "comp.mats", "Name only fleets that share their bins.")
    between = (midpoints[:-1] + midpoints[1:]) / 2
    edges = np.r_[2 * midpoints[0] - between[0], between, 2 * midpoints[-1] - between[-1]]
    where = f"comp.mats$lcomp.{fleets[0]}.ob"
    shared.bin_table(midpoints, where)  # rising edges alone do not show that the labels rise
    bins = shared.bin_table(edges, where).assign(midpoint=midpoints)
    sizes = []
    for fleet, part in zip(fleets, parts, strict=True):
        sizes.append(_sample_sizes(output, fleet, remarks).reindex(part.years).to_numpy())
        if len(lost := part.years[~(sizes[-1] > 0) & part.shares.any(axis=1)]):
            remarks.warnings.append(
                f"the lengths of {fleet} in {listed(lost)} have no sample size and are left out"
            )
        if fleet.endswith(".D"):
            remarks.warnings.append(f"{fleet} holds discards, which are not the landed catch")
    years = np.concatenate([part.years for part in parts])
    shares = np.vstack([part.shares for part in parts])
    lengths = shared.length_table(years, shares, np.concatenate(sizes), bins)
    shared.warn_of_plus_group(lengths, remarks)
    return lengths, None if lengths is None else bins


def _sample_sizes(output: BamOutput, fleet: str, remarks: Remarks) -> pd.Series:
    fish = output.annual(f"lcomp.{fleet}.nfish")
    if fish is not None and (fish > 0).any():
        return fish
    trips = output.annual(f"lcomp.{fleet}.n")
    if trips is None:
        cause = f"It has no lcomp.{fleet}.nfish, so the number of fish measured is unknown."
        raise FormatError(cause, "t.series", "Choose another fleet, or give a lengths table.")
    remarks.warnings.append(
        f"it has no lcomp.{fleet}.nfish, so n is lcomp.{fleet}.n, which usually counts trips"
    )
    return trips


def _index(output: BamOutput, index: str | None, remarks: Remarks) -> pd.DataFrame | None:
    values = output.annual(f"U.{index}.ob") if index else None
    if values is None:
        return None
    remarks.notes.append(
        "BAM does not record whether an index is by number or by weight; `index.measure` says"
    )
    return shared.annual_table(values, "index")


def _landings(output: BamOutput, fleets: list[str], remarks: Remarks) -> pd.DataFrame | None:
    found = {f: series for f in fleets if (series := output.annual(f"L.{f}.ob")) is not None}
    if not found:
        return None
    units = {output.landings_unit(fleet) for fleet in found}
    if not shared.can_add_landings(list(found), units, remarks):
        return None
    return shared.annual_table(pd.DataFrame(found).sum(axis=1, min_count=1), "landings")


def _fishing_mortality(
    output: BamOutput, remarks: Remarks
) -> tuple[pd.DataFrame | None, float | None]:
    f = output.annual("F.full")
    for label, column in (("Fmsy", "F.Fmsy"), ("F30", "F.F30.ratio"), ("F40", "F.F40.ratio")):
        ratio, reference = output.annual(column), output.parameter(label)
        reference = reference if reference and reference > 0 else None
        if f is not None and reference:
            if ratio is None or np.allclose(ratio, f / reference, rtol=1e-3, equal_nan=True):
                ratio = f / reference  # as a table of F would give it, to the last digit
            else:
                reference = None
        if ratio is not None:
            remarks.notes.append(f"the assessment's F is F.full, and its reference is {label}")
            return shared.assessment_table(f, ratio), reference
    remarks.warnings.append("it has no F with a reference point to compare the models with")
    return shared.assessment_table(f, None), None


def _life_history(output: BamOutput, unit: str | None, remarks: Remarks) -> dict[str, float]:
    found = {key: output.parameter(*names) for key, names in _PARAMETERS.items()}
    m_at_age = np.unique(output.at_age("M"))
    if found["m"] is None and len(m_at_age) == 1:
        found["m"] = float(m_at_age[0])
    elif len(m_at_age) > 1:
        taken = "none is taken" if found["m"] is None else f"its constant, {found['m']:g}, is taken"
        remarks.notes.append(f"M varies with age in the assessment; {taken}")
    ages, lengths, mature = (output.at_age(name) for name in ("age", "length", "mat.female"))
    if len(ages) and np.isfinite(ages).all():
        found["max_age"] = int(ages.max())
    if len(lengths) == len(mature) and (lmat := shared.length_at_half_maturity(lengths, mature)):
        # An ogive by whole ages cannot place it more finely than a millimetre.
        found["lmat"] = round(lmat, 0 if unit == "mm" else 1)
    return {key: value for key, value in found.items() if value is not None and np.isfinite(value)}
