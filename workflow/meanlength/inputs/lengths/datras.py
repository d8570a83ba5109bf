"""The length classes of DATRAS and MEDITS, whose unit and width are given row by row."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.settings.vocabulary import MILLIMETRES
from meanlength.inputs.tables import cells, groups, names
from meanlength.inputs.tables.bins import MAX_BINS, Label
from meanlength.inputs.tables.excerpts import GENUS, MEDITS
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.table import Table

# The length code -> the unit of the class and its width, both in mm
_CODES = {
    "DATRAS": {".": (1, 1), "0": (1, 5), "1": (10, 10), "2": (10, 20), "5": (10, 50)},
    "MEDITS": {"m": (1, 1), "0": (1, 5), "1": (1, 10)},
}
_OF_AGED_FISH = {"canoatlngt", "noatalk", "individualage", "individualweight", "agerings", "indwgt"}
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
    survey = "MEDITS" if names.joined(table.heading(at)) in MEDITS["unit"].split() else "DATRAS"
    codes = _CODES[survey]
    scale, width = np.array([codes.get(word, (np.nan,) * 2) for word in words])[column.codes].T
    remedy = f"The codes are {listed(f'`{code}` for {mm} mm' for code, (_, mm) in codes.items())}."
    table.refuse(
        np.isnan(scale) & ~np.isnan(lower),
        at,
        Finding("length_code_unknown", "{} is not a length code."),
        remedy,
    )
    raised = ", the counts of subsamples are raised" if table.has("raising") else ""
    table.recognise(
        f"{survey} records",
        f"Each class is a lower edge, the length code gives its width{raised}, and -9 is missing. "
        f"Lengths are the midpoints of the classes, in {unit}.",
    )
    if survey == "DATRAS" and _OF_AGED_FISH.intersection(map(names.joined, table.header.texts)):
        table.ask(
            Finding(
                "datras_ca_records",
                "These are CA records, of fish that were chosen for ageing by their length. "
                "They do not show the lengths of the catch. Use the HL records.",
            )
        )
    _ask_of_invalid_records(table, ~np.isnan(lower))
    _ask_of_genera(table)
    midpoints = ((lower * scale + width / 2) / MILLIMETRES[unit]).round(9)
    return Classes(midpoints, width, MILLIMETRES[unit])


def _ask_of_genera(table: Table) -> None:
    """MEDITS names a species in two columns, and one code under `SPECIES` serves many genera."""
    if not table.has(GENUS) or (at := table.at(GENUS)) in table.chosen:
        return
    if len(genera := sorted({text.strip() for text in table.columns[at].texts} - {""})) > 1:
        line = groups.line_to_add(table, table.heading(at), genera[0])
        doubt = (
            f"Several genera are pooled: {listed(map(quoted, genera))}. To choose one, add {line} "
            "to stock.yaml."
        )
        table.ask(Finding("medits_genera_pooled", doubt, genera=genera))


def _ask_of_invalid_records(table: Table, has_length: np.ndarray) -> None:
    for at in table.groups.keys() - table.chosen:
        if names.joined(table.heading(at)) not in ("specval", "speciesvalidity"):
            continue
        invalid = has_length & table.columns[at].test(lambda text: text.strip() == "0")
        if invalid.any():
            table.ask(
                Finding(
                    "datras_invalid_records",
                    f"Records that are marked as invalid are read: {table.lines(invalid)}. To keep "
                    f"only the valid ones, add {groups.line_to_add(table, table.heading(at), '1')} "
                    "to stock.yaml.",
                    rows=int(invalid.sum()),
                )
            )
