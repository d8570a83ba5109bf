"""The global search over change years.

A sweep fits every cell roughly, each from its neighbour's Z. The leading cells are then polished.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from meanlength.models.stanzas.cells import Cells, Scanner, joined, lattice
from meanlength.models.stanzas.kernels.layout import Effort, Floats
from meanlength.models.stanzas.problem import SLACK, StanzaProblem

MOST_EXHAUSTIVE = 3
ROUGH = Effort(tolerance=1e-3, margin=0.3)
POLISH = Effort(tolerance=1e-11, margin=0.05, roam=True)
_SWEEP = ROUGH._replace(warm=True)
_SCOUT = Effort(tolerance=0.03, margin=0.0, warm=True, roam=True)
_LEADERS = 4
# Weights that let the lengths, and then the index, have their way.
_ONE_SIDED = (np.array([1.0, 0.03]), np.array([0.03, 1.0]))


class Search(NamedTuple):
    scanner: Scanner
    cells: Cells  # the best point found in each cell visited; a cell may have several rows


def search(problem: StanzaProblem, changes: int) -> Search:
    if changes not in problem.searched:
        scanner = Scanner(problem, changes)
        if changes == 0:
            cells = _constant(scanner)
        else:
            cells = survey(scanner, search(problem, changes - 1).cells.theta)
        problem.searched[changes] = Search(scanner, cells)
    return problem.searched[changes]


def _constant(scanner: Scanner) -> Cells:
    """With one Z the index is flat, and the best Z is Beverton and Holt's for the pooled mean."""
    data = scanner.data
    mean = (data.observed[0] * data.precision[0]).sum() / data.precision[0].sum()
    grown = max(data.growth_left - (data.linf - mean), SLACK)
    z = max(data.rates[1] * (data.linf - mean) / grown, SLACK)
    return scanner.descend(np.empty((1, 0)), np.array([[math.log(z)]]), POLISH)


def survey(scanner: Scanner, simpler: Floats) -> Cells:
    """Search every cell, given the best fit with one change fewer."""
    shape = scanner.latest, scanner.changes, scanner.data.spacing
    found = scanner.descend(*_starts(*shape, 1, simpler[0]), _SWEEP)
    starts = with_one_more(scanner, simpler)
    found = joined(found, scanner.descend(scanner.corners_of(starts), starts, ROUGH, found.nll))
    leaders = found.leading(ROUGH.margin, _LEADERS)
    rivals = [leaders, _from_edges(leaders)]
    if scanner.data.components == 2:
        rivals += _one_sided(scanner, *_starts(*shape, 2, simpler[0]))
    corners, starts, _ = joined(*rivals)
    return joined(found, scanner.descend(corners, starts, POLISH))


def _starts(
    latest: int, changes: int, spacing: float, stride: int, log_z: float
) -> tuple[Floats, Floats]:
    corners, centres = _centres(latest, changes, spacing, stride)
    starts = centres.copy()
    starts[:, ::2] = log_z
    return corners, starts


@lru_cache(maxsize=16)
def _centres(latest: int, changes: int, spacing: float, stride: int) -> tuple[Floats, Floats]:
    corners = lattice(latest, changes, spacing)
    corners = corners[((corners % stride == 0) | (corners == latest - 1)).all(axis=1)]
    centres = np.zeros((len(corners), 2 * changes + 1))
    centres[:, 1::2] = corners + 0.5
    return corners, centres


def _from_edges(cells: Cells) -> Cells:
    """The same rows started at the far edges, since even one cell can hold two optima."""
    starts = cells.thetas.copy()
    starts[:, 1::2] = cells.corners + (starts[:, 1::2] - cells.corners < 0.5)
    return Cells(cells.corners, starts, cells.nlls)


def _one_sided(scanner: Scanner, corners: Floats, starts: Floats) -> list[Cells]:
    """Where the lengths alone, and the index alone, would put the changes.

    Each has its own sigma. So when they conflict there is an optimum that trusts one and an
    optimum that trusts the other, and no descent leads from the first to the second.
    """
    data, found = scanner.data, []
    for weights in _ONE_SIDED:
        scanner.data = data._replace(weights=weights)
        found.append(scanner.descend(corners, starts, _SCOUT).leading(math.inf, scanner.changes))
    scanner.data = data
    return found


def with_one_more(scanner: Scanner, theta: Floats) -> Floats:
    """The same mortality with an idle change added in each year, wherever there is room."""
    if len(theta) == 1:
        return _starts(scanner.latest, 1, 0.0, 1, theta[0])[1]
    times, spacing = theta[1::2], scanner.data.spacing
    added = np.concatenate([np.arange(0.5, scanner.latest), times - spacing, times + spacing])
    added = added[(added >= -SLACK) & (added <= scanner.latest + SLACK)]
    place = 2 * np.searchsorted(times, added)[:, None] + 1
    columns = np.arange(len(theta) + 2)
    starts = theta[np.where(columns <= place, np.minimum(columns, place - 1), columns - 2)]
    starts[columns == place] = added
    return starts
