"""The fleets, the index and the years that stock.yaml chooses from an assessment's files."""

from collections.abc import Sequence
from difflib import get_close_matches

import pandas as pd

from meanlength.errors import InputError, Problem
from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import FIRST_YEAR, LAST_YEAR, FormatError, listed
from meanlength.inputs.assessments.remarks import Remarks

ALL_YEARS = range(FIRST_YEAR, LAST_YEAR + 1)


def choose_fleets(
    fleets: Sequence[str],
    index: str | None,
    with_lengths: Sequence[str],
    with_index: Sequence[str],
    remarks: Remarks,
) -> list[str]:
    """The fleets whose lengths are wanted, each once. A file's only fleet need not be named."""
    wanted = [("fleets", fleet, "length compositions", with_lengths) for fleet in fleets]
    if index is not None:
        wanted.append(("index", index, "an index", with_index))
    problems = []
    for key, name, what, known in wanted:
        if name not in known:
            by_lower = {fleet.lower(): fleet for fleet in known}
            near = get_close_matches(name.lower(), by_lower, n=1)
            hint = f"Did you mean {by_lower[near[0]]}? " if near else ""
            cause = Finding(
                "assessment_has_no_such_fleet",
                f"It has no fleet {name!r} with {what}.",
                fleet=name,
                known=list(known),
            )
            remedy = f"{hint}Choose from the fleets that have {what}: {listed(known)}."
            problems.append(Problem(remarks.file, f"`{key}` of stock.yaml", cause, remedy))
    if problems:
        raise InputError(problems)
    chosen = list(dict.fromkeys(fleets or (with_lengths if len(with_lengths) == 1 else ())))
    remarks.note(f"fleets with lengths: {listed(with_lengths)}; used: {listed(chosen)}")
    remarks.note(f"indices: {listed(with_index)}; used: {index or 'none'}")
    return chosen


def chosen_years(modelled: range, wanted: range, remarks: Remarks) -> range:
    years = range(max(modelled.start, wanted.start), min(modelled.stop, wanted.stop))
    if not years:
        first, last = modelled[0], modelled[-1]
        cause = Finding(
            "assessment_has_no_such_years",
            "It has no year from `from` to `to`.",
            first=first,
            last=last,
        )
        raise FormatError(cause, "`years` of stock.yaml", f"Its years are {first} to {last}.")
    if years != modelled:
        remarks.note(f"only its years {years[0]} to {years[-1]} are used, for the catch too")
    return years


def require_lengths(lengths: pd.DataFrame | None, fleets: list[str], wanted: range) -> None:
    if fleets and lengths is None and wanted != ALL_YEARS:
        text = f"It has no lengths of {listed(fleets)} in these years."
        cause = Finding("assessment_years_have_no_lengths", text, fleets=fleets)
        raise FormatError(cause, "`years` of stock.yaml", "Choose more years, or other `fleets`.")
