"""The lengths, indices and landings that a BAM run was fitted to."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.contents import FormatError, listed
from meanlength.inputs.assessments.remarks import Remarks, own_table


def lengths(
    output: BamOutput, fleets: list[str], remarks: Remarks
) -> tuple[pd.DataFrame | None, pd.DataFrame | None]:
    if not fleets:
        return None, None
    parts = [output.composition(fleet) for fleet in fleets]
    midpoints = parts[0].midpoints
    if any(not np.array_equal(part.midpoints, midpoints, equal_nan=True) for part in parts):
        cause = Finding(
            "bam_fleets_bins_differ",
            f"The fleets {listed(fleets)} have different length bins.",
            fleets=fleets,
        )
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
            remarks.warn(
                Finding(
                    "bam_lengths_lack_sample_size",
                    f"the lengths of {fleet} in {listed(lost)} have no sample size and are left "
                    "out",
                    fleet=fleet,
                    years=lost.tolist(),
                ),
                own_table("lengths"),
            )
        if fleet.endswith(".D"):
            remarks.warn(
                Finding(
                    "bam_lengths_are_discards",
                    f"{fleet} holds discards, which are not the landed catch",
                    fleet=fleet,
                ),
                own_table("lengths"),
            )
        shared.warn_of_lone_row(
            fleet, part.years[(sizes[-1] > 0) & part.shares.any(axis=1)], remarks
        )
    years = np.concatenate([part.years for part in parts])
    shares = np.vstack([part.shares for part in parts])
    table = shared.length_table(years, shares, np.concatenate(sizes), bins)
    shared.warn_of_plus_group(table, remarks)
    return table, None if table is None else bins


def _sample_sizes(output: BamOutput, fleet: str, remarks: Remarks) -> pd.Series:
    fish = output.annual(f"lcomp.{fleet}.nfish")
    if fish is not None and (fish > 0).any():
        return fish
    trips = output.annual(f"lcomp.{fleet}.n")
    if trips is None:
        cause = Finding(
            "bam_no_sample_sizes",
            f"It has no lcomp.{fleet}.nfish, so the number of fish measured is unknown.",
            fleet=fleet,
        )
        raise FormatError(cause, "t.series", "Choose another fleet, or give a lengths table.")
    remarks.warn(
        Finding(
            "bam_sample_size_is_trips",
            f"it has no lcomp.{fleet}.nfish, so n is lcomp.{fleet}.n, which usually counts trips",
            fleet=fleet,
        ),
        own_table("lengths"),
    )
    return trips


def index(output: BamOutput, name: str | None, remarks: Remarks) -> pd.DataFrame | None:
    values = output.annual(f"U.{name}.ob") if name else None
    if values is None:
        return None
    remarks.note(
        "BAM does not record whether an index is by number or by weight; `index.measure` decides "
        "which is used"
    )
    return shared.annual_table(values, "index")


def landings(output: BamOutput, fleets: list[str], remarks: Remarks) -> pd.DataFrame | None:
    found = {f: series for f in fleets if (series := output.annual(f"L.{f}.ob")) is not None}
    if not found:
        return None
    units = {output.landings_unit(fleet) for fleet in found}
    if not shared.can_add_landings(list(found), units, remarks):
        return None
    return shared.annual_table(pd.DataFrame(found).sum(axis=1, min_count=1), "landings")
