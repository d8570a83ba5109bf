"""Lengths that do not fit among the others: slips of the pen, and labels of another kind."""

from collections.abc import Callable, Sequence

import numpy as np

from meanlength.inputs.findings import listed
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables.bins import Label, odd_labels
from meanlength.inputs.tables.table import MAX_LISTED, Table

SLIP = 3  # times Linf
_DAY_NUMBERS = (30_000, 60_000)


def slips(
    table: Table, draft: Draft, lengths: np.ndarray, fish: np.ndarray, place: Callable[[int], str]
) -> np.ndarray:
    """Which lengths are left out. Where most are too long, the unit is wrong, and none is."""
    line, linf = draft.settings.lengths.convert, draft.settings.life_history.linf
    beyond = lengths > (
        SLIP * linf if line is None else (SLIP * linf - line.intercept) / line.slope
    )
    found = np.flatnonzero(beyond & (fish > 0))
    if (
        not len(found)
        or not draft.knows("life_history.linf")
        or 2 * fish[found].sum() >= fish.sum()
    ):
        return np.zeros(len(lengths), dtype=bool)
    shown = listed(f"{lengths[at]:g} in {place(at)}" for at in found[:MAX_LISTED])
    more = f" and {len(found) - MAX_LISTED:,} more" if len(found) > MAX_LISTED else ""
    dates = ((lengths[found] > _DAY_NUMBERS[0]) & (lengths[found] < _DAY_NUMBERS[1])).any()
    table.warn(
        f"Lengths above {SLIP} times Linf ({linf:g}) are probably typing errors, and are left "
        f"out: {shown}{more}. Correct them in the file."
        + (
            " A spreadsheet may have changed a range into a date, as it does with 11-15."
            if dates
            else ""
        )
    )
    return beyond


def exact_lengths(
    labels: Sequence[Label], rows: Sequence[int], refuse: Callable[[np.ndarray, str, str], None]
) -> np.ndarray | None:
    """Which labels are single lengths above the last class. None if others are odd and refused."""
    odd = np.array(odd_labels(labels, rows))
    usual = [label for label, is_odd in zip(labels, odd, strict=True) if not is_odd]
    top = max((label.upper or np.inf for label in usual if label.kind != "below"), default=np.inf)
    exact = odd & np.array([label.kind == "single" and label.value > top for label in labels])
    if (odd & ~exact).any():
        kind = "ranges" if any(label.kind == "range" for label in usual) else "single lengths"
        refuse(
            odd & ~exact,
            f"{{}} does not fit among the other bins, which are {kind}.",
            "Label all bins in the same way. Only the first and the last bin may be open, such "
            "as 60+. An exact length is allowed only above the last range.",
        )
        return None
    return exact
