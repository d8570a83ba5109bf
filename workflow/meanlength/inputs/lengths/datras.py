"""The length classes of ICES's trawl surveys, whose unit and width are given row by row."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from meanlength.inputs.settings.vocabulary import MILLIMETRES
from meanlength.inputs.tables import cells, groups, names
from meanlength.inputs.tables.bins import MAX_BINS, Label
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.table import Table

# LngtCode -> the unit of LngtClass and the width of a class, both in mm
_CODES = {".": (1, 1), "0": (1, 5), "1": (10, 10), "2": (10, 20), "5": (10, 50)}
_RARE = 0.05  # a share of the fish too small to decide the width of everybody's bins


@dataclass(frozen=True)
class Classes:
    """One value for each row. It is nan where the row has no length."""

    midpoints: np.ndarray
    widths: np.ndarray  # in mm
    millimetres: float  # in the stock's unit

    def grid(self, rows: np.ndarray) -> tuple[list[Label], np.ndarray] | None:
        """Every bin, and the bin of each row. None unless all share one width above 1 mm."""
        widths, midpoints = np.unique(self.widths[rows]), self.midpoints[rows]
        width = widths[0] / self.millimetres
        steps = (midpoints - midpoints.min()) / width
        if len(widths) > 1 or widths[0] == 1 or not np.allclose(steps, steps.round()):
            return None
        if steps.max() >= MAX_BINS:
            return None
        edges = (midpoints.min() + width * (np.arange(round(steps.max()) + 2) - 0.5)).round(9)
        return [Label("range", *ends) for ends in pairwise(edges)], steps.round().astype(int)

    def common_width(self, counts: np.ndarray) -> float | None:
        """The narrowest bins that cut no class in two. Classes of 1 mm suit any bins."""
        widths = np.unique(self.widths[counts > 0])
        usual = [int(w) for w in widths if counts[self.widths == w].sum() >= _RARE * counts.sum()]
        width = math.lcm(*usual)
        return width / self.millimetres if width > 1 else None


def read_classes(table: Table, numbers: NumberReader, unit: str) -> Classes:
    lower = numbers.read(table.at("length"), "length")
    at = table.at("unit")
    column = table.columns[at]
    words = (cells.clean(text).removesuffix(".0").removesuffix(",0") for text in column.texts)
    scale, width = np.array([_CODES.get(word, (np.nan,) * 2) for word in words])[column.codes].T
    remedy = "Write `.` for classes of 1 mm, 0 for 5 mm, or 1, 2 or 5 for as many cm."
    table.refuse(np.isnan(scale) & ~np.isnan(lower), at, "{} is not a length code.", remedy)
    raised = ", `SubFactor` raises the counts" if table.has("raising") else ""
    table.recognise(
        "DATRAS records",
        f"`LngtClass` is a lower edge in the unit of `LngtCode`{raised}, and -9 is missing. "
        f"Lengths are the midpoints of the classes, in {unit}.",
    )
    if {"canoatlngt", "noatalk"}.intersection(map(names.joined, table.header.texts)):
        table.warn(
            "These are CA records, of fish that were chosen for ageing by their length. "
            "They do not show the lengths of the catch. Use the HL records."
        )
    _warn_of_invalid_records(table, ~np.isnan(lower))
    midpoints = ((lower * scale + width / 2) / MILLIMETRES[unit]).round(9)
    return Classes(midpoints, width, MILLIMETRES[unit])


def _warn_of_invalid_records(table: Table, has_length: np.ndarray) -> None:
    for at in table.groups.keys() - table.chosen:
        if names.joined(table.heading(at)) not in ("specval", "speciesvalidity"):
            continue
        invalid = has_length & table.columns[at].test(lambda text: text.strip() == "0")
        if invalid.any():
            table.warn(
                f"Records that are marked as invalid are read: {table.lines(invalid)}. To keep "
                f"only the valid ones, add {groups.line_to_add(table, table.heading(at), '1')} "
                "to stock.yaml."
            )
