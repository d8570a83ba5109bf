"""Mistakes that show only when two inputs are held against each other."""

import numpy as np
import pandas as pd

from meanlength.inputs.findings import Findings, listed, nearest
from meanlength.inputs.lengths.headings import CONVERT
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.settings.outline import COMPLEX_NAME
from meanlength.inputs.tables.names import COLUMNS

# As fractions of Linf. A tenfold slip in the unit falls well outside both.
LARGEST_MEDIAN = 1.25
SMALLEST_TOP = 0.15
_ONE_UNIT = "Put the lengths, Linf and every other length in stock.yaml in one unit."


def check_settings(draft: Draft, findings: Findings) -> None:
    settings, life = draft.settings, draft.settings.life_history

    def refuse(key: str, cause: str, remedy: str) -> None:
        findings.refuse(draft.file, f"key {key}", cause, remedy)

    measured = settings.lengths.length_type
    if measured and measured == life.length_type and settings.lengths.convert:
        cause = f"The fish and the growth curve are both in {measured} length."
        refuse("lengths.convert", cause, "Remove this key, or correct a `length_type`.")
    if measured and life.length_type not in (None, measured) and not settings.lengths.convert:
        cause = f"The fish are in {measured} length, but growth is for {life.length_type} length."
        refuse("lengths.length_type", cause, CONVERT)
    if life.lmat and life.lmat95 and life.lmat95 <= life.lmat:
        refuse("life_history.lmat95", f"It is not above lmat ({life.lmat:g}).", "Correct one.")
    if life.lmat95 and not life.lmat and draft.knows("life_history.lmat"):
        refuse(
            "life_history.lmat95", "lmat95 cannot be used without lmat.", "Add lmat, or remove it."
        )
    if settings.complex and not COMPLEX_NAME.fullmatch(settings.complex):
        remedy = "Use up to 100 letters, digits, spaces and dashes."
        refuse("complex", "This name cannot be used as the name of a folder.", remedy)
    for table, known in COLUMNS.items():
        for column in getattr(settings, table).columns:
            if column not in known:
                remedy = f"Did you mean `{nearest(column, known, 0)}`? It has {listed(known)}."
                refuse(f"{table}.columns.{column}", "The table has no such column.", remedy)
    if not draft.knows("life_history.linf"):
        return
    limits = {f"size_limits[{i}].length": s.length for i, s in enumerate(settings.size_limits, 1)}
    for key, length in {"lc": settings.lc, **limits}.items():
        if not isinstance(length, str) and length >= life.linf:
            cause = f"{length:g} is at or above Linf ({life.linf:g})."
            refuse(
                key,
                cause,
                "Lc must be below Linf. Check both values, and check that they have the same unit.",
            )
    if life.lmat and not 0.12 < life.lmat / life.linf < 1:
        findings.warnings.append(
            f"{draft.file}: lmat is {life.lmat:g} and Linf is {life.linf:g}. Check their units."
        )


def check_lengths(lengths: Lengths, file: str, draft: Draft, findings: Findings) -> None:
    lc, means = draft.settings.lc, lengths.layout == "means"
    if means and isinstance(lc, str) and draft.knows("lc"):
        cause = f"{file} has only mean lengths, so the modal length cannot be found."
        remedy = "Set `lc` to the length above which the means were taken."
        findings.refuse(draft.file, "key lc", cause, remedy)
    table = lengths.table
    values = table["mean_length" if means else "length"].to_numpy()
    weights = np.ones(len(table)) if means else table["count"].to_numpy()
    if not draft.knows("life_history.linf"):
        return
    linf = draft.settings.life_history.linf
    low, median, top = np.quantile(
        values, [0.01, 0.5, 0.99], weights=weights, method="inverted_cdf"
    )
    if median > LARGEST_MEDIAN * linf or top < SMALLEST_TOP * linf:
        likely = "mm and Linf in cm" if median > linf else "cm and Linf in mm"
        cause = (
            f"The median length is {median:g}, but Linf is {linf:g}. The units probably differ, "
            f"for example lengths in {likely}."
        )
        findings.refuse(file, "", cause, _ONE_UNIT)
        return
    warnings = []
    if means:
        warnings += _doubts_of_means(table, linf, lc)
    else:
        _check_largest_fish(table, file, linf, lc, findings)
    if top < (0.25 if means else 0.4) * linf:
        warnings.append(f"Nearly all lengths are below {top:g}, and Linf is {linf:g}. Check units.")
    if not isinstance(lc, str) and lc < low / 4:
        warnings.append(f"Lc is {lc:g}, far below the lengths, which start near {low:g}.")
    findings.warnings += [f"{file}: {warning}" for warning in warnings]


def _doubts_of_means(table: pd.DataFrame, linf: float, lc: float | str) -> list[str]:
    doubts = []
    if years := table["year"][table["mean_length"] >= linf].tolist():
        doubts.append(f"The mean length is at or above Linf ({linf:g}) in {listed(years)}.")
    if not isinstance(lc, str) and (years := table["year"][table["mean_length"] < lc].tolist()):
        doubts.append(
            f"The mean length is below Lc ({lc:g}) in {listed(years)}. "
            "The means must be of fish at or above Lc only."
        )
    return doubts


def _check_largest_fish(
    table: pd.DataFrame, file: str, linf: float, lc: float | str, findings: Findings
) -> None:
    fish = table[table["count"] > 0]
    largest = fish.loc[fish["length"].idxmax()]
    if largest["length"] > linf:
        share = fish["count"][fish["length"] > linf].sum() / fish["count"].sum()
        mistyped = largest["length"] > 2 * linf
        advice = "They are kept."
        if share > 0.1 or mistyped:
            advice = "They are kept, and lower the estimate of Z. Check Linf and these lengths."
        # Most stocks have some fish above Linf, and a check of its own asks whether they are many.
        findings.warn(
            f"{file}: {100 * share:.2g}% of the fish are above Linf ({linf:g}); the largest is "
            f"{largest['length']:g}, in {largest['year']:.0f}. {advice}",
            harmless=not mistyped,
        )
    if not isinstance(lc, str) and largest["length"] < lc:
        findings.warnings.append(
            f"{file}: No fish reaches Lc ({lc:g}); the largest is {largest['length']:g}."
        )


def check_overlap(
    lengths: Lengths, tables: dict[str, pd.DataFrame], files: dict[str, str], findings: Findings
) -> None:
    first, last = lengths.table["year"].min(), lengths.table["year"].max()
    for name, table in tables.items():
        if "year" in table and not table["year"].between(first, last).any():
            findings.warnings.append(
                f"{files[name]}: No year of the {name} lies within the years of the lengths, "
                f"{first} to {last}."
            )
