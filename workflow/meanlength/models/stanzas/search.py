"""The global search over change years."""

import math

import numpy as np

from meanlength.models.stanzas.cells import SLACK, Cells, Scanner, joined, lattice
from meanlength.models.stanzas.kernels.layout import Floats
from meanlength.models.stanzas.problem import StanzaProblem

MOST_EXHAUSTIVE = 3
# Cells are fitted to convergence while they may come this close to the best nll.
MARGIN = 0.5
_RESTARTED_CELLS = 6
_Z_STARTS = 5


def search(problem: StanzaProblem, changes: int) -> Cells:
    """The cells searched, with the best point found in each."""
    if changes not in problem.searched:
        scanner = Scanner(problem, changes)
        if changes == 0:
            starts = np.linspace(*scanner.bounds[:, 0], _Z_STARTS)[:, None]
            found = scanner.descend(np.zeros((_Z_STARTS, 0)), starts).leading(0.0, 1)
        else:
            found = survey(scanner, search(problem, changes - 1).theta, MARGIN)
        problem.searched[changes] = found
    return problem.searched[changes]


def survey(scanner: Scanner, simpler: Floats, margin: float) -> Cells:
    starts = with_one_more(scanner, simpler)
    found = scanner.descend(scanner.corners_of(starts), starts, margin=margin)
    if scanner.changes <= MOST_EXHAUSTIVE:
        corners = lattice(scanner.latest, scanner.changes, scanner.data.spacing)
        starts = np.full((len(corners), len(simpler) + 2), simpler[0])
        starts[:, 1::2] = corners + 0.5
        best = found.nll if len(found.nlls) else math.inf
        found = joined(found, scanner.descend(corners, starts, best=best, margin=margin, warm=True))
    return scanner.climb_down(found)


def with_one_more(scanner: Scanner, theta: Floats) -> Floats:
    """The same mortality with an idle change added in each year, wherever there is room."""
    times, spacing = theta[1::2], scanner.data.spacing
    added = np.concatenate([np.arange(0.5, scanner.latest), times - spacing, times + spacing])
    added = added[(added >= -SLACK) & (added <= scanner.latest + SLACK)]
    place = 2 * np.searchsorted(times, added)[:, None] + 1
    columns = np.arange(len(theta) + 2)
    starts = theta[np.where(columns <= place, np.minimum(columns, place - 1), columns - 2)]
    starts[columns == place] = added
    return starts
