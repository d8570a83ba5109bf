"""Labels of length bins, and the edges that they imply."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.tables.cells import split_unit

MAX_BINS = 2000
_TOO_MANY = Finding("too_many_bins", f"There are more than {MAX_BINS:,} bins.", limit=MAX_BINS)
_DIGITS = 9  # edges are rounded, so that 0.1 + 0.2 is an edge at 0.3

_PREFIX = r"(?:(?:x|l|len|length|bin|size|[fts]l|cm|mm)[ _.]?)?"
_NUMBER = r"(\d{1,6}(?:[.,]\d+)?(?:e[+-]?\d\d?)?|\d,\d{3}\.\d+)"
_FORMS = [
    (kind, re.compile(pattern))
    for kind, pattern in (
        ("single", rf"{_PREFIX}{_NUMBER}"),
        ("range", rf"{_PREFIX}{_NUMBER} ?(?:mm|cm)? ?(?:- ?<?|to|_|\.\.) ?{_NUMBER}"),
        ("range", r"[\[(]([\d.]+(?:e\+\d\d)?) ?[,;] ?([\d.]+(?:e\+\d\d)?)[\])]"),
        ("range", rf"[\[\](]{_NUMBER} ?[-;] ?{_NUMBER}[\[\])]"),
        ("range", r"(\d{2,4}) (\d{2,4})"),
        ("above", rf"{_PREFIX}{_NUMBER} ?(?:\+|_?plus|(?:and|or|&) (?:over|above|more|up))"),
        ("above", rf"(?:>=?|≥|over|\+) ?{_NUMBER}"),
        ("above", rf"x{_NUMBER}\."),  # R's spelling of 60+
        ("above", rf"[\[(]{_NUMBER}, ?inf[\])]"),
        ("below", rf"(?:<=?|≤|under) ?{_NUMBER}"),
    )
]


@dataclass(frozen=True)
class Label:
    kind: str  # single, range, above or below
    value: float
    upper: float | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Bins:
    table: pd.DataFrame  # lower, midpoint, upper
    positions: np.ndarray  # the row of the table for each label
    remark: str = ""
    uneven: bool = False  # the widths are a guess from the spacing of single labels


class BinError(ValueError):
    """Its arguments are a cause and a remedy."""


def _value(text: str) -> float:
    grouped = re.fullmatch(r"[1-9],\d{3}(\.\d+)?", text)  # no bin is drawn to a thousandth
    return float(text.replace(",", "" if grouped else "."))


def read_label(text: str) -> Label | None:
    word, unit = split_unit(re.sub(r"\((mm|cm|in)\)\s*$", r"\1", text))
    if prefix := re.match("(mm|cm)[ _.]?[0-9]", word):
        unit = prefix[1]
    for kind, pattern in _FORMS:
        if match := pattern.fullmatch(word):
            try:
                values = [_value(number) for number in match.groups()]
            except ValueError:
                return None
            return Label(kind, values[0], values[1] if kind == "range" else None, unit)
    return None


def restore_ranges(texts: Sequence[str]) -> list[str]:
    """R turns the header 30-35 into X30.35. A chain of those is no list of decimals."""
    found = [re.fullmatch(r"X(\d{1,5})\.(\d{1,5})", text.strip()) for text in texts]
    pairs = sorted((int(match[1]), int(match[2])) for match in found if match)
    chained = all(
        low < high and after - high in (0, 1) for (low, high), (after, _) in pairwise(pairs)
    )
    if len(pairs) < 2 or not chained or pairs[-1][0] >= pairs[-1][1]:
        return list(texts)
    return [f"{m[1]}-{m[2]}" if m else text for m, text in zip(found, texts, strict=True)]


def extended(bins: pd.DataFrame, length: float) -> pd.DataFrame:
    """With as many more bins, as wide as the last, as it takes to hold this length."""
    lower, upper = bins[["lower", "upper"]].iloc[-1]
    count = int((length - upper) / (upper - lower) + 1e-9) + 1
    if len(bins) + count > MAX_BINS:
        raise BinError(_TOO_MANY, "Check the largest length.")
    edges = upper + (upper - lower) * np.arange(count + 1)
    return pd.concat([bins, _between(edges)], ignore_index=True)


def _between(edges: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(
        {"lower": edges[:-1], "midpoint": (edges[:-1] + edges[1:]) / 2, "upper": edges[1:]}
    ).round(_DIGITS)


def make_bins(
    labels: Sequence[Label], meaning: Literal["midpoint", "lower"], width: float | None
) -> Bins:
    """Labels may repeat, in any order, but not overlap. `width` serves where they give none."""
    distinct = sorted(
        {Label(label.kind, label.value, label.upper) for label in labels},
        key=lambda label: (label.value, label.kind != "below", label.kind),
    )
    if len(distinct) > MAX_BINS:
        raise BinError(_TOO_MANY, "Use wider bins.")
    below = distinct[0] if distinct[0].kind == "below" else None
    above = distinct[-1] if distinct[-1].kind == "above" else None
    inner = [label for label in distinct if label not in (below, above)]
    kinds, uneven = {label.kind for label in inner}, False
    if kinds == {"range"}:
        edges, remark = _edges_of_ranges(inner)
        centres = [label.value + 10**-_DIGITS for label in inner]
    elif kinds == {"single"}:
        values = np.array([label.value for label in inner])
        edges, remark = _edges_of_values(values, meaning, width)
        uneven = np.ptp(np.diff(edges)) > 1e-6
        centres = list(values + 10**-_DIGITS)
    else:
        raise BinError(
            Finding("no_bin_has_two_edges", "No bin has both edges."),
            "Label the bins as 30 or 30-35.",
        )
    edges = _with_open_ends(edges.round(_DIGITS), below, above, inner)
    rows = dict(zip(inner, np.searchsorted(edges, centres, side="right") - 1, strict=True))
    rows |= {end: row for end, row in ((below, 0), (above, len(edges) - 2)) if end}
    table = _between(edges)
    positions = np.array([rows[Label(label.kind, label.value, label.upper)] for label in labels])
    if kinds == {"single"} and meaning == "midpoint":
        table.loc[[rows[label] for label in inner], "midpoint"] = [label.value for label in inner]
    return Bins(table, positions, remark, bool(uneven))


def _edges_of_ranges(ranges: list[Label]) -> tuple[np.ndarray, str]:
    lower = np.array([label.value for label in ranges])
    upper = np.array([label.upper for label in ranges])
    gaps = (lower[1:] - upper[:-1]).round(_DIGITS)
    # In 30-34, 35-39 the second number is the last length recorded, and the bin runs to 35.
    step = gaps[gaps > 0].min(initial=np.inf)
    touching = np.count_nonzero(gaps == 0)
    # One label such as 40-45 after 36-40 does not change what the others mean.
    usual = step < np.median(upper - lower) and 2 * touching < np.count_nonzero(gaps == step)
    step = step if step <= 1 and (usual or not touching) else 0
    upper = np.minimum(upper + step, np.r_[lower[1:], np.inf])
    remark = f"Each bin runs up to the next, so the first is {lower[0]:g} to {upper[0]:g}."
    return np.unique(np.r_[lower, upper].round(_DIGITS)), remark if step else ""


def on_a_grid(values: np.ndarray) -> bool:
    """Whether sorted values are whole steps apart, and not too many."""
    steps = (values - values[0]) / np.diff(values).min()
    return bool(steps[-1] < MAX_BINS and np.allclose(steps, steps.round(), rtol=0, atol=1e-3))


def _edges_of_values(
    values: np.ndarray, meaning: str, width: float | None
) -> tuple[np.ndarray, str]:
    gaps = np.diff(values).round(_DIGITS)
    shift = 0.5 if meaning == "midpoint" else 0.0
    if not len(gaps):
        if width is None:
            raise BinError(
                Finding(
                    "single_bin_without_width",
                    "The table has only one bin, so its width is not known.",
                ),
                "Set lengths.bin_width.",
            )
        return values[0] + width * (np.arange(2) - shift), ""
    if gaps.min() < 1e-6:
        raise BinError(
            Finding("bins_nearly_equal", "Two bins are at nearly the same length."),
            "Correct their labels.",
        )
    # Runs of wider steps are wider bins. A lone wider step is an empty bin left out.
    runs = [len(list(run)) for _, run in groupby(gaps)]
    widens = len(runs) > 1 and min(runs) >= 2 and (np.diff(gaps) >= 0).all()
    if on_a_grid(values) and not (widens and width != gaps.min()):
        count = round((values[-1] - values[0]) / gaps.min())
        step = (values[-1] - values[0]) / count
        absent = count + 1 - len(values)
        remark = (
            f"Bins missing between the labels are taken as empty ({absent} in all)."
            if absent
            else ""
        )
        return values[0] + step * (np.arange(count + 2) - shift), remark
    if meaning == "lower":
        return np.r_[values, values[-1] + gaps[-1]], ""
    return _edges_round_midpoints(values, gaps), ""


def _edges_round_midpoints(values: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    edges = [values[0] - gaps[0] / 2]
    for value in values:
        edges.append(2 * value - edges[-1])
    if (np.diff(edges, 2) > -1e-6).all():
        return np.array(edges)
    return np.r_[edges[0], values[:-1] + gaps / 2, values[-1] + gaps[-1] / 2]


def _with_open_ends(
    edges: np.ndarray, below: Label | None, above: Label | None, inner: list[Label]
) -> np.ndarray:
    """An open bin is as wide as its neighbour."""
    first, last = edges[1] - edges[0], edges[-1] - edges[-2]
    if above:
        # 60+ after 50, 55 is the next label in the row, and after 55-60 it is an edge.
        steps = (above.value - inner[-1].value) / last
        start = above.value
        if inner[-1].kind == "single" and abs(steps - round(steps)) < 1e-3:
            start = edges[-2] + max(round(steps), 1) * last
        edges = np.r_[edges, max(start, edges[-1]), max(start, edges[-1]) + last]
    if below:
        edges = np.r_[min(max(edges[0] - first, 0), edges[0] - 1e-6), edges]
    return np.unique(edges.round(_DIGITS))
