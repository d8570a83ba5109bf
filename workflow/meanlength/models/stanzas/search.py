"""The global search over change years: exhaustive for a few changes, heuristic for more.

The likelihood has a kink wherever a change year is a whole number, so the search goes cell by
cell. The best fit with one change fewer is always tried too, with a change added in each year.
So another change never raises the nll, unless `min_spacing` leaves no room for it.
"""

import math
from operator import mul
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from meanlength.models.stanzas.cells import POLISH, Cells, Scanner, joined
from meanlength.models.stanzas.kernels.layout import LENGTH, Effort, Floats
from meanlength.models.stanzas.moves import relocations, with_one_more, with_two_more
from meanlength.models.stanzas.problem import SLACK, StanzaProblem
from meanlength.models.stanzas.sweep import sweep

MOST_EXHAUSTIVE = 3
_EXPLORE = Effort(tolerance=1e-3, margin=3.0, roam=True)
_BEAM = 5
_MOST_MOVES = 25
_BLOCK = 3  # fits whose changes share blocks of this many years count as one


class Search(NamedTuple):
    scanner: Scanner
    cells: Cells  # the best point found in each cell visited; a cell may have several rows


# Finished searches by number of changes, kept for as long as their problem lives.
_FINISHED: WeakKeyDictionary[StanzaProblem, dict[int, Search]] = WeakKeyDictionary()


def search(problem: StanzaProblem, changes: int) -> Search:
    """Each search builds on the one with a change fewer."""
    finished = _FINISHED.setdefault(problem, {})
    if changes not in finished:
        scanner = Scanner(problem, changes)
        if changes == 0:
            cells = scanner.descend_from(constant_theta(problem)[None], POLISH)
        elif changes == 1:
            cells = sweep(scanner, constant_theta(problem))
        elif changes <= MOST_EXHAUSTIVE:
            cells = sweep(scanner, search(problem, changes - 1).cells.theta)
        else:
            simpler, simplest = (search(problem, changes - fewer).cells for fewer in (1, 2))
            cells = _explore(scanner, simpler, simplest)
        finished[changes] = Search(scanner, cells)
    return finished[changes]


def constant_theta(problem: StanzaProblem) -> Floats:
    """With one Z the index is flat, and the best Z is Beverton and Holt's for the pooled mean."""
    lengths, n = problem.data.observed[LENGTH].tolist(), problem.data.precision[LENGTH].tolist()
    mean = sum(map(mul, lengths, n)) / sum(n)
    z = problem.k * (problem.linf - mean) / max(mean - problem.lc, SLACK)
    return np.array([math.log(min(max(z, problem.z_bounds[0]), problem.z_bounds[1]))])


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
    return cells.leading(_EXPLORE.margin).distinct(_BLOCK).leading(math.inf, _BEAM)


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
