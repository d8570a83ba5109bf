"""The global search over change years.

A sweep fits every cell roughly, each from its neighbour's Z. The leading cells are then polished.
"""

import math
from functools import lru_cache
from operator import mul
from typing import NamedTuple

import numpy as np

from meanlength.models.stanzas.cells import Cells, Scanner, joined, lattice
from meanlength.models.stanzas.kernels.layout import Effort, Floats
from meanlength.models.stanzas.moves import relocations, with_one_more, with_two_more
from meanlength.models.stanzas.problem import SLACK, StanzaProblem

MOST_EXHAUSTIVE = 3
ROUGH = Effort(tolerance=1e-3, margin=0.3)
POLISH = Effort(tolerance=1e-11, margin=0.05, roam=True)
_SWEEP = ROUGH._replace(warm=True)
_SCOUT = Effort(tolerance=0.03, margin=0.0, warm=True, roam=True)
_EXPLORE = Effort(tolerance=1e-3, margin=3.0, roam=True)
_BEAM = 5
_MOST_MOVES = 25
_LEADERS = 3
_STRIDE = 3  # years between the cells of a coarse lattice
# Weights that let the index, or the lengths, have their way.
_ONE_SIDED = (np.array([0.03, 1.0]), np.array([1.0, 0.03]))


class Search(NamedTuple):
    scanner: Scanner
    cells: Cells  # the best point found in each cell visited; a cell may have several rows


def search(problem: StanzaProblem, changes: int) -> Search:
    if changes not in problem.searched:
        scanner = Scanner(problem, changes)
        if changes == 0:
            cells = _constant(scanner)
        elif changes <= MOST_EXHAUSTIVE:
            cells = survey(scanner, search(problem, changes - 1).cells.theta)
        else:
            simpler, simplest = (search(problem, changes - fewer).cells for fewer in (1, 2))
            cells = _explore(scanner, simpler, simplest)
        problem.searched[changes] = Search(scanner, cells)
    return problem.searched[changes]


def _constant(scanner: Scanner) -> Cells:
    """With one Z the index is flat, and the best Z is Beverton and Holt's for the pooled mean."""
    data = scanner.data
    precision = data.precision[0].tolist()
    mean = sum(map(mul, data.observed[0].tolist(), precision)) / sum(precision)
    grown = max(data.growth_left - (data.linf - mean), SLACK)
    z = max(data.rates[1] * (data.linf - mean) / grown, SLACK)
    return scanner.descend(np.empty((1, 0)), np.array([[math.log(z)]]), POLISH)


def survey(scanner: Scanner, simpler: Floats) -> Cells:
    """Search every cell, given the best fit with one change fewer."""
    shape = scanner.latest, scanner.changes, scanner.data.spacing
    if scanner.changes == 1:
        idle = scanner.descend(*_starts(*shape, _STRIDE, simpler[0]), ROUGH)
    else:
        idle = scanner.descend_from(with_one_more(scanner, simpler), ROUGH)
    found = joined(idle, scanner.descend(*_starts(*shape, 1, simpler[0]), _SWEEP, idle.nll))
    leaders = found.leading(ROUGH.margin, _LEADERS)
    rivals = [leaders, _from_edges(leaders)]
    if scanner.data.components == 2:
        rivals += _one_sided(scanner, *_starts(*shape, _STRIDE, simpler[0]))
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
    # A single change was already started from the constant Z, which only the lengths set.
    for weights in _ONE_SIDED[: scanner.changes]:
        scanner.data = data._replace(weights=weights)
        found.append(scanner.descend(corners, starts, _SCOUT).leading(math.inf, scanner.changes))
    scanner.data = data
    return found


def _explore(scanner: Scanner, simpler: Cells, simplest: Cells) -> Cells:
    """The heuristic: add to the best simpler fits, then move changes for as long as that helps."""
    starts = [with_one_more(scanner, theta) for theta in _best_few(simpler).thetas]
    starts += [with_two_more(scanner, theta) for theta in _best_few(simplest).thetas]
    spread = np.full((1, 2 * scanner.changes + 1), simpler.theta[0])
    spread[0, 1::2] = np.linspace(0, scanner.latest, scanner.changes)  # allowed if anything is
    found = scanner.descend_from(np.concatenate([*starts, spread]), _EXPLORE)
    moved: set[bytes] = set()
    while len(moved) < _MOST_MOVES:
        corners, thetas, _ = _best_few(found)
        waiting = [row for row, corner in enumerate(corners) if corner.tobytes() not in moved]
        if not waiting:
            break
        moved.add(corners[waiting[0]].tobytes())
        tried = scanner.descend_from(relocations(scanner, thetas[waiting[0]]), _EXPLORE, found.nll)
        found = joined(found, tried).leading(_EXPLORE.margin)
    return joined(found, scanner.descend(*_best_few(found)[:2], POLISH))


def _best_few(cells: Cells) -> Cells:
    return cells.leading(_EXPLORE.margin).distinct(_STRIDE).leading(math.inf, _BEAM)


def nearby(problem: StanzaProblem, changes: int, margin: float) -> Cells:
    """A local minimum in each cell that comes within `margin` of the best nll."""
    scanner, known = search(problem, changes)
    effort = Effort(tolerance=1e-6, margin=margin)
    if changes > MOST_EXHAUSTIVE:
        starts = np.concatenate([known.thetas, relocations(scanner, known.theta)])
        known = scanner.descend_from(starts, effort, known.nll)
    allowed = known.take(np.flatnonzero(np.isfinite(known.nlls)))
    found = scanner.descend(allowed.corners, allowed.thetas, effort, known.nll).leading(margin)
    # A cell keeps a second row only for a second optimum.
    keys = np.column_stack([found.corners, found.thetas.round(1)])
    return found.take(np.sort(np.unique(keys, axis=0, return_index=True)[1]))
