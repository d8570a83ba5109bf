"""Lengths of one measurement, such as fork length, converted to that of the growth curve."""

from dataclasses import replace

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables.bins import on_a_grid

_USUAL_WIDTH = 0.02  # of Linf


def converted(lengths: Lengths, draft: Draft, findings: Findings) -> Lengths:
    line = draft.settings.lengths.convert
    if line is None:
        return lengths
    column = "mean_length" if lengths.layout == "means" else "length"
    measured = lengths.table[column]
    bins = None if lengths.bins is None else (line.intercept + line.slope * lengths.bins).round(12)
    tables = [
        table.assign(**{column: (line.intercept + line.slope * table[column]).round(12)})
        for table in (lengths.table, lengths.by_fleet)
        if table is not None
    ]
    if any(
        (table[column][table["count" if "count" in table else "n"] > 0] <= 0).any()
        for table in tables
    ):
        cause = Finding("convert_gives_no_length", "It makes the length of some fish zero or less.")
        findings.refuse(draft.file, "key lengths.convert", cause, "Check the intercept's unit.")
    elif bins is not None:
        tables = [table[table[column] > 0].reset_index(drop=True) for table in tables]
        bins = bins[bins["midpoint"] > 0].clip(lower=0).reset_index(drop=True)
    findings.notes.append(
        f"Every length was converted, as {line.intercept:g} + {line.slope:g} times the length "
        "measured. Lc, the size limits and all results are in the converted length."
    )
    width = lengths.bin_width
    if lengths.layout == "records":
        distinct = np.unique(measured)
        if not width and len(distinct) > 2 and on_a_grid(distinct):
            # Bins must hold equally many of the lengths that can be recorded, or some overflow.
            step = float(np.diff(distinct).min().round(9))
            usual = _USUAL_WIDTH * draft.settings.life_history.linf / line.slope
            width = step * max(round(usual / step), 1)
    return replace(
        lengths,
        table=tables[0],
        by_fleet=None if lengths.by_fleet is None else tables[1],
        bins=bins,
        bin_width=width and width * line.slope,
    )
