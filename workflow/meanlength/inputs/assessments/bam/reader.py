"""A BAM output file, reduced to one stock's lengths, index, landings, F and life history."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from meanlength.inputs.assessments import choices
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.bam import catch, estimates, observations
from meanlength.inputs.assessments.bam.life_history import life_history
from meanlength.inputs.assessments.bam.others import (
    all_indices,
    all_lengths,
    fleet_of,
    warn_of_main_index,
)
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.bam.rdat import parse_rdat
from meanlength.inputs.assessments.contents import AssessmentFiles
from meanlength.inputs.assessments.remarks import Remarks
from meanlength.inputs.assessments.text import read_text

MAX_RDAT_BYTES = 50 * 10**6
_REMEDY = "Use the whole .rdat file, as BAM or R's dput wrote it."
_UNITS: dict[str, Literal["mm", "cm", "in"]] = {"mm": "mm", "cm": "cm", "in": "in", "inches": "in"}


def read_bam(
    file: Path,
    *,
    fleets: Sequence[str] = (),
    index: str | None = None,
    years: range = choices.ALL_YEARS,
    others: bool = True,
    name: str | None = None,
) -> AssessmentFiles:
    """Read a .rdat file. `name` is what messages call it. Mistakes raise InputError."""
    name = name or file.name
    remarks = Remarks(name)
    with shared.reading(name, _REMEDY):
        output = BamOutput(parse_rdat(read_text(file, MAX_RDAT_BYTES)))
        remarks.note(f"read as BAM output ({output.info('title') or 'no title'})")
        chosen = choices.choose_fleets(fleets, index, output.fleets(), output.indices(), remarks)
        output.used = choices.chosen_years(output.used, years, remarks)
        stated = output.info("units.length") or output.info("units.len") or ""
        unit = _UNITS.get((stated.lower().split() or [""])[0])
        lengths, bins = observations.lengths(output, chosen, remarks)
        choices.require_lengths(lengths, chosen, years)
        assessment, reference = estimates.assessment(output, remarks)
        biology = life_history(output, chosen, lengths, unit, remarks)
        catches = catch.total_catch(output, remarks)
        if index:
            warn_of_main_index(output, index, remarks)
        return AssessmentFiles(
            model="BAM",
            fleets=output.fleets(),
            indices=output.indices(),
            length_unit=unit,
            lengths=lengths,
            bins=bins,
            assessment=assessment,
            reference=reference,
            life_history=biology.females,
            male=biology.males,
            fitted_growth=biology.fitted_growth,
            catches=catches,
            index=observations.index(output, index, remarks),
            landings=observations.landings(output, chosen, remarks),
            main_index=index and fleet_of(output, index),
            fleet_lengths=all_lengths(output, chosen, remarks) if others else None,
            fleet_catches=catch.fleet_catches(output, catches, remarks) if others else {},
            all_indices=all_indices(output, index, remarks) if others else None,
            notes=tuple(remarks.notes),
            doubts=tuple(remarks.doubts),
        )
