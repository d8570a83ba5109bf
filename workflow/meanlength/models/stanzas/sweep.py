"""The exhaustive search: a rough fit in every cell, then a polish of the leaders."""

import math
from functools import lru_cache

import numpy as np

from meanlength.models.stanzas.cells import POLISH, Cells, Scanner, joined, lattice
from meanlength.models.stanzas.kernels.layout import INDEX, LENGTH, Effort, Floats
from meanlength.models.stanzas.moves import with_one_more

_ROUGH = Effort(tolerance=1e-3, margin=0.3)
_SWEEP = _ROUGH._replace(warm=True)
_SCOUT = Effort(tolerance=0.03, margin=0.0, warm=True)
_LEADERS = 3
_STRIDE = 3  # years between the cells of a coarse lattice
# Weights that let one component have its way.
_ONE_SIDED = ((INDEX, np.array([0.03, 1.0])), (LENGTH, np.array([1.0, 0.03])))
# A component is in conflict if, given its way, it gains this much nll for each observation.
_CONFLICT = 0.15


def sweep(scanner: Scanner, simpler: Floats) -> Cells:
    """Search every cell, given the best fit with one change fewer."""
    if scanner.changes == 1:
        found = scanner.descend(*_starts(scanner, 1, simpler[0]), _SWEEP)
    else:
        idle = scanner.descend_from(with_one_more(scanner, simpler), _ROUGH)
        found = joined(idle, scanner.descend(*_starts(scanner, 1, simpler[0]), _SWEEP, idle.nll))
    if scanner.data.components == 2:
        found = _with_other_side(scanner, found, simpler[0])
    return joined(found, _polished(scanner, found.leading(_ROUGH.margin, _LEADERS)))


def _starts(scanner: Scanner, stride: int, log_z: float) -> tuple[Floats, Floats]:
    corners, centres = _centres(scanner.latest, scanner.changes, scanner.data.spacing, stride)
    starts = centres.copy()
    starts[:, ::2] = log_z
    return corners, starts


@lru_cache(maxsize=16)
def _centres(latest: int, changes: int, spacing: float, stride: int) -> tuple[Floats, Floats]:
    corners = lattice(latest, changes, spacing)
    corners = corners[((corners % stride == 0) | (corners == latest)).all(axis=1)]
    centres = np.zeros((len(corners), 2 * changes + 1))
    centres[:, 1::2] = corners + 0.5
    return corners, centres


def _with_other_side(scanner: Scanner, found: Cells, log_z: float) -> Cells:
    """Where the lengths and the index conflict, fit each cell again from either one's view.

    Each has its own sigma. So there may be an optimum that trusts one and an optimum that trusts
    the other, and no descent leads from the first to the second.
    """
    data, top = scanner.data, found.nlls.argmin()
    best = found.thetas[top]
    corners, starts = _starts(scanner, _STRIDE, log_z)
    corners = np.concatenate([found.corners[top, None], corners])
    starts = np.concatenate([best[None], starts])
    for part, weights in _ONE_SIDED:
        partial = scanner.with_data(data._replace(weights=weights))
        standing = partial.evaluate(best)
        enough = standing - _CONFLICT * data.counts[part]
        scouted = partial.descend(corners, starts, _SCOUT, enough)
        if scouted.nll < enough:
            effort = _SCOUT._replace(margin=standing - scouted.nll)
            own = joined(scouted, partial.descend(*_starts(scanner, 1, log_z), effort, scouted.nll))
            better = own.leading(standing - own.nll)
            found = joined(found, scanner.descend(better.corners, better.thetas, _ROUGH, found.nll))
    return found


def _polished(scanner: Scanner, leaders: Cells) -> Cells:
    """Converge the leaders. One cell can hold two optima, so start again beside the first."""
    cell_moves, offsets = _beside(scanner.changes)
    corners = np.concatenate([leaders.corners, leaders.corners[0] + cell_moves])
    rows = np.zeros(len(corners), int)
    rows[: len(leaders.nlls)] = range(len(leaders.nlls))
    starts = leaders.thetas.take(rows, 0)
    starts[len(leaders.nlls) :, 1::2] += offsets
    return scanner.descend(corners, starts, POLISH, math.inf)


@lru_cache
def _beside(changes: int) -> tuple[Floats, Floats]:
    """Moves of the cell and of the start: each change to either edge, and a year either way."""
    moves = np.concatenate([np.eye(changes), -np.eye(changes)])
    return np.concatenate([0 * moves, moves]), np.concatenate([moves, 0.5 * moves])
