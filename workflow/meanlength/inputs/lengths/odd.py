"""Lengths that do not fit among the others: slips of the pen, and labels of another kind."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import listed
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables.bins import Label, on_a_grid
from meanlength.inputs.tables.table import MAX_LISTED, Table

SLIP = 3  # times Linf
FEW = 0.01  # of the rows or the fish
_DAY_NUMBERS = (30_000, 60_000)
_LEAST_GRID = 5  # labels that show the step between bins

_OTHER_KIND = (
    Finding("bin_label_of_another_kind", "{} does not fit among the other bins."),
    "Label all bins in the same way. Only the first and the last bin may be open, such as 60+. "
    "An exact length is allowed only above the last range.",
)
_REVERSED = Finding("bin_label_reversed", "The bin {} does not end above its start."), "Correct it."
_OVERLAPS = Finding("bin_label_overlaps", "The bin {} overlaps another bin."), "Correct it."


def centre(label: Label) -> float:
    return max(label.value, (label.value + (label.upper or 0)) / 2)


def too_long(
    table: Table, draft: Draft, lengths: np.ndarray, fish: np.ndarray, place: Callable[[int], str]
) -> np.ndarray:
    """Which lengths are left out. Where most are too long, the unit is wrong, and none is."""
    line, linf = draft.settings.lengths.convert, draft.settings.life_history.linf
    beyond = lengths > (
        SLIP * linf if line is None else (SLIP * linf - line.intercept) / line.slope
    )
    found = np.flatnonzero(beyond & (fish > 0))
    share = float(fish[found].sum() / fish.sum()) if len(found) else 0
    if not len(found) or not draft.knows("life_history.linf") or share >= 0.5:
        return np.zeros(len(lengths), dtype=bool)
    shown = listed(f"{lengths[at]:g} in {place(at)}" for at in found[:MAX_LISTED])
    more = f" and {len(found) - MAX_LISTED:,} more" if len(found) > MAX_LISTED else ""
    doubt = (
        f"Lengths above {SLIP} times Linf ({linf:g}) are probably typing errors, and are left "
        f"out: {shown}{more}. Correct them in the file, or list them in `lengths.leave_out`."
    )
    if ((lengths[found] > _DAY_NUMBERS[0]) & (lengths[found] < _DAY_NUMBERS[1])).any():
        doubt += " A spreadsheet may have changed a range into a date, as it does with 11-15."
    first = lengths[found[:MAX_LISTED]].tolist()
    (table.ask if share > FEW else table.warn)(
        Finding("lengths_far_above_linf", doubt, lengths=first, share=share)
    )
    return beyond


def misfits(labels: Sequence[Label], rows: Sequence[int]) -> dict[tuple[Finding, str], np.ndarray]:
    """A cause and a remedy -> its labels. Of two labels that clash, the rarer one is the slip."""
    plain = [replace(label, unit=None) for label in labels]
    weight, kinds, widths = Counter[Label](), Counter[str](), Counter[float]()
    for label, count in zip(plain, rows, strict=True):
        weight[label] += count
        kinds[label.kind] += count
        widths[_width(label)] += count
    other = "single" if kinds["range"] >= kinds["single"] else "range"
    sound: list[Label] = []
    open_ends: list[Label] = []
    faults: dict[Label, tuple[Finding, str]] = {}

    def trust(label: Label) -> tuple[bool, int, bool, int]:
        closed = label.kind in ("range", "single")
        return label.kind != other, weight[label], closed, widths[_width(label)]

    for label in sorted(weight, key=trust, reverse=True):
        rivals = open_ends if label.kind == "single" else sound
        if label.kind == other:
            top = max((one.upper or np.inf for one in sound if one.kind != "below"), default=np.inf)
            faults |= {} if other == "single" and label.value > top else {label: _OTHER_KIND}
        elif label.kind == "range" and _width(label) <= 0:
            faults[label] = _REVERSED
        elif any(_clash(label, one) or _clash(one, label) for one in rivals):
            faults[label] = _OVERLAPS
        else:
            sound.append(label)
            open_ends += [label] if label.kind in ("above", "below") else []
    return {
        fault: np.array([faults.get(label) == fault for label in plain])
        for fault in dict.fromkeys(faults.values())
    }


def _width(label: Label) -> float:
    return 0.0 if label.upper is None else round(label.upper - label.value, 9)


def _clash(one: Label, other: Label) -> bool:
    if one.kind == "above":
        return other.value > one.value
    if one.kind == "below":
        return other.value < one.value
    return other.kind == "range" and one.value <= other.value < (one.upper or 0)


def onto_the_grid(labels: list[Label], rows: np.ndarray, *, lower: bool) -> list[Label]:
    """One 33 among thousands of even lengths would halve every bin, so it joins its own bin."""
    values = np.array([label.value for label in labels])
    single = np.array([label.kind == "single" for label in labels])
    common = np.unique(values[single & (rows >= rows.max() / 10)])
    if len(common) < _LEAST_GRID or not on_a_grid(common):
        return labels
    step = np.diff(common).min()
    steps = (values - common[0]) / step
    stray = single & (np.abs(steps - steps.round()) > 1e-3)
    if rows[stray].sum() > FEW * rows.sum():
        return labels
    moved = (common[0] + step * np.floor(steps + (0 if lower else 0.5))).round(9).tolist()
    return [
        replace(label, value=value) if is_stray else label
        for label, value, is_stray in zip(labels, moved, stray, strict=True)
    ]
