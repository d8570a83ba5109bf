"""Every fleet, survey and index of an assessment, in tables that keep them apart."""

from collections.abc import Callable, Collection, Iterable, Mapping

import numpy as np
import pandas as pd

from meanlength.inputs.assessments.contents import Catches, FormatError, Measure
from meanlength.inputs.assessments.remarks import Remarks

# Reads one fleet's table, and says what it has to in the given remarks.
FleetReader = Callable[[str, Remarks], pd.DataFrame | None]
# Files print six digits, so a series that only repeats another differs by far less than this
# share of its own spread. An index of the older fish differs by more.
_SAME_SERIES = 0.002
# Between a total and the sum of its fleets. A file may leave a small fleet out of its total.
_ROUNDING, _LARGEST_GAP = 0.001, 0.05


def gathered(
    what: str,
    names: Iterable[str],
    read: FleetReader,
    main: Collection[str],
    unusable: Mapping[str, str],
    remarks: Remarks,
) -> pd.DataFrame | None:
    """One table with the column `fleet`. `unusable` says why a fleet is left out.

    The user did not ask for any but the `main` fleets, so a fault of another is only a note.
    """
    tables = []
    for name in names:
        table, own = None, Remarks(f"{remarks.file}, {what} of {name}")
        reason = None if name in main else unusable.get(name)
        try:
            table = None if reason else read(name, own)
        except FormatError as error:
            reason = f"of a fault. {error.cause.removesuffix('.')}"
        except ArithmeticError:
            reason = "the numbers are too large to be real"
        if reason:
            remarks.notes.append(f"{own.file}: not used, because {reason}.")
        elif table is not None:
            tables.append(table if "fleet" in table else table.assign(fleet=name))
            remarks.notes += [] if name in main else [str(doubt.text) for doubt in own.doubts]
    if not tables:
        return None
    joined = pd.concat(tables).sort_values("fleet", kind="stable", ignore_index=True)
    return joined[["fleet", *joined.columns.drop("fleet")]]


def with_survey(lengths: pd.DataFrame | None, survey: bool) -> pd.DataFrame | None:
    return None if lengths is None else lengths.assign(survey=survey)[["survey", *lengths]]


def index_table(
    index: pd.DataFrame | None, cv: pd.Series | None, measure: Measure, *, main: bool
) -> pd.DataFrame | None:
    """Only the main index may have zeros, since its error may be normal."""
    if index is None:
        return None
    if not main:
        index = index[index["index"] > 0]
        if len(index) < 2:
            return None  # it shows no change
    errors = np.nan if cv is None else index["year"].map(cv[cv > 0]).astype(float)
    return index.assign(measure=measure, cv=errors)[["measure", "year", "index", "cv"]]


def followed(expected: pd.Series, others: Mapping[str, pd.Series | None]) -> str | None:
    """The name of the series, if any, that an index's expected values are proportional to."""
    logs = np.log(expected[expected > 0])
    for name, series in others.items():
        if series is not None:
            ratios = (logs - np.log(series[series > 0])).dropna()
            if ratios.std() < _SAME_SERIES * logs[ratios.index].std():
                return name
    return None


def catches_by_fleet(
    parts: Mapping[Measure, pd.DataFrame], totals: Catches, remarks: Remarks
) -> Catches:
    """Each year's total, divided in the shares of `parts`, which are years by fleets.

    The parts may be in another unit than the total, such as fish for thousands of fish.
    """
    found: Catches = {}
    for measure, table in totals.items():
        total = table.set_index("year")["catch"]
        wide = parts.get(measure, pd.DataFrame()).reindex(total.index).astype(float).fillna(0)
        wide = wide.loc[:, wide.any()].sort_index(axis=1)
        factors = (total / wide.sum(axis=1)).dropna()
        gap = (factors / factors.median() - 1).abs().max(skipna=False)
        if wide.empty or (wide < 0).any(axis=None) or not gap <= _LARGEST_GAP:
            remarks.note(f"it has no catches of fleets that add up to its total by {measure}")
            continue
        if gap > _ROUNDING:
            remarks.note(
                f"its fleets' catches by {measure} differ from its total by up to {gap:.1%}, and "
                "are scaled to that total"
            )
        wide = wide.mul(factors.reindex(total.index, fill_value=0), axis=0)
        found[measure] = wide.rename_axis(columns="fleet").T.stack().reset_index(name="catch")
    return found
