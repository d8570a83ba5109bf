"""The global search over common change years.

Inside a cell, the stocks fitted one by one bound the joint nll from below. So the cells are taken
in order of that bound, and only while it leaves them a chance.

Where the stocks disagree about delta, MSM2 and MSM3 have an optimum that follows each stock.
So a cell is started from the pooled changes in F, and from each stock's own.
"""

import itertools
import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from meanlength.models.multispecies.descent import Task, descend
from meanlength.models.multispecies.problem import ComplexProblem
from meanlength.models.multispecies.surface import Surface, time_limits
from meanlength.models.stanzas import fit_problem
from meanlength.models.stanzas.cells import Cells, joined, lattice
from meanlength.models.stanzas.kernels.layout import Effort, Floats
from meanlength.models.stanzas.problem import SLACK

_MARGIN = 0.5
_BOUND_ERROR = 0.5  # the bound comes from rough local fits, so it may be a little high
_FIRST_BATCH = 16
_MOST_CELLS = 12_000  # of an exhaustive search with three changes: about 45 years
_MOST_LEADERS = 6
_BEAM = 5
_MOST_ROUNDS = 12
_ALONE = Effort(tolerance=1e-3, margin=math.inf)


class Search(NamedTuple):
    surface: Surface
    cells: Cells  # the points found; a cell may have several, and those far behind are rough
    visited: Floats  # the corner of every cell considered
    exhaustive: bool


# Finished searches by model and number of changes, kept for as long as their problem lives.
_FINISHED: WeakKeyDictionary[ComplexProblem, dict[tuple[str, int], Search]] = WeakKeyDictionary()


def search(problem: ComplexProblem, model: str, changes: int) -> Search:
    """For one change or more."""
    finished = _FINISHED.setdefault(problem, {})
    if (model, changes) not in finished:
        surface = Surface(problem, model, changes)
        latest = surface.scanners[0].latest
        exhaustive = changes <= 2 or (changes == 3 and math.comb(latest, 3) <= _MOST_CELLS)
        if exhaustive:
            # Here the latest time is the far edge of the last cell, and not a cell of its own.
            corners = np.minimum(lattice(latest, changes, surface.spacing), latest - 1)
            visited = np.unique(corners, axis=0)
            cells = _visit(problem, surface, visited, _MARGIN)
        else:
            visited, cells = _explore(problem, surface)
        if model == "msm2":
            cells = joined(cells, _from_msm3(problem, surface))
        cells = joined(cells, _polish(surface, cells))
        finished[model, changes] = Search(surface, cells, visited, exhaustive)
    return finished[model, changes]


def nearby(problem: ComplexProblem, model: str, changes: int, margin: float) -> Cells:
    """The local minima that come within `margin` of the best nll, the best first."""
    surface, known, visited, _ = search(problem, model, changes)
    found = _visit(problem, surface, visited, margin, known.nll)
    return _distinct(joined(known.leading(_MARGIN), found).leading(margin))


def every_minimum(problem: ComplexProblem, model: str, changes: int, margin: float) -> Cells:
    """As `nearby`, with a closer look for a second optimum in each cell."""
    surface = search(problem, model, changes).surface
    found = nearby(problem, model, changes, margin + _MARGIN)
    others = descend(surface, Task(*_from_edges(surface, found), 1e-3, margin, found.nll))
    return _distinct(joined(found, others).leading(margin))


def _distinct(cells: Cells) -> Cells:
    """A cell keeps a second row only for a second optimum."""
    times = cells.thetas[:, -cells.corners.shape[1] :]
    keys = np.column_stack([cells.corners, np.round(2 * times), np.round(2 * cells.nlls)])
    return cells.take(np.sort(np.unique(keys, axis=0, return_index=True)[1]))


def _alone(
    problem: ComplexProblem, surface: Surface, corners: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each cell's centre, each stock's Z there, and each stock's least nll in the cell."""
    edges = time_limits(corners, surface.spacing)
    centres = np.mean(edges, axis=0)
    z, least = [], []
    for stock, scanner in zip(problem.stocks.values(), surface.scanners, strict=True):
        constant = fit_problem(stock, 0).z or stock.z_bounds
        starts = np.full((len(corners), 2 * surface.changes + 1), math.log(constant[0]))
        held = scanner.descend(centres, starts, _ALONE._replace(width=0.0))
        z.append(np.exp(held.thetas[:, ::2]))
        nlls = scanner.descend(corners, held.thetas, _ALONE).nlls
        for times in edges:  # one cell can hold two optima
            starts[:, 1::2] = times
            nlls = np.minimum(nlls, scanner.descend(corners, starts, _ALONE).nlls)
        least.append(nlls)
    return centres, np.stack(z, axis=1), np.column_stack(least)


def _trusts(surface: Surface, least: Floats) -> list[Floats]:
    """Weights by stock for the starts.

    Each stock has its own sigma. So where they disagree about delta, there is an optimum that
    follows one of them and puts the misfit of the others down to noise.
    """
    even = np.ones(len(surface.m))
    if surface.model == "msm1":
        return [even]
    leaders = np.argsort(-np.ptp(least, axis=0), kind="stable")[:_MOST_LEADERS]
    return [even, *(even + 1e3 * np.eye(len(even))[leader] for leader in leaders)]


def _visit(
    problem: ComplexProblem,
    surface: Surface,
    corners: Floats,
    margin: float,
    best: float = math.inf,
) -> Cells:
    """Rough minima in those of the cells that may come within `margin` of the best."""
    centres, z, least = _alone(problem, surface, corners)
    bounds, trusts = least.sum(axis=1) - _BOUND_ERROR, _trusts(surface, least)
    waiting, size = bounds.argsort(kind="stable"), _FIRST_BATCH
    found = [Cells(corners[:0], np.empty((0, surface.size)), np.empty(0))]
    while len(waiting := waiting[bounds[waiting] <= best + margin]):
        rows, waiting, size = waiting[:size], waiting[size:], 8 * size
        m = surface.base_m(len(rows))
        starts = [surface.nearest(z[rows], centres[rows], m, trust) for trust in trusts]
        repeated = np.tile(corners[rows], (len(starts), 1))
        found.append(descend(surface, Task(repeated, np.concatenate(starts), 1e-3, margin, best)))
        best = min(best, found[-1].nll)
    return joined(*found)


def _from_msm3(problem: ComplexProblem, surface: Surface) -> Cells:
    """MSM3 is MSM2 with every epsilon at 1, so MSM2 must do at least as well."""
    corners, points, _ = search(problem, "msm3", surface.changes).cells.leading(2.0, 20)
    epsilons = [len(surface.m) + surface.changes] * (len(surface.m) - 1)
    return descend(surface, Task(corners, np.insert(points, epsilons, 0.0, axis=1), 1e-3, _MARGIN))


def _from_edges(surface: Surface, cells: Cells) -> tuple[Floats, Floats]:
    """Corners and starts with each change at each edge, since one cell can hold two optima."""
    corners, points, _ = cells
    m, starts = surface.base_m(len(points)), []
    for change, edge in itertools.product(range(surface.changes), (0, 1)):
        times = points[:, surface.coefficients :].copy()
        times[:, change] = corners[:, change] + edge
        starts.append(surface.nearest(surface.z(points, m), times, m))
    return np.tile(corners, (len(starts), 1)), np.concatenate(starts)


def _polish(surface: Surface, cells: Cells) -> Cells:
    leaders = cells.leading(_MARGIN, 40)
    corners, starts = map(np.vstack, zip(leaders[:2], _from_edges(surface, leaders), strict=True))
    return descend(surface, Task(corners, starts, 1e-10, 0.05, cells.nll))


def _explore(problem: ComplexProblem, surface: Surface) -> tuple[Floats, Cells]:
    """The heuristic: add to the best simpler fits, then move changes for as long as that helps."""
    latest, changes = surface.scanners[0].latest, surface.changes
    simpler = _best_few(search(problem, surface.model, changes - 1).cells)
    simplest = _best_few(search(problem, "msm1", changes - 2).cells)
    tightest = [math.floor(surface.spacing * i) for i in range(changes)]  # allowed if anything is
    wanted = {tuple(min(corner, latest - 1) for corner in tightest)}
    wanted.update(*(_with_one_more(cell, latest) for cell in simpler))
    wanted.update(*(_with_two_more(cell, surface) for cell in simplest))
    seen: set[tuple[int, ...]] = set()
    found: list[Cells] = []
    for _ in range(_MOST_ROUNDS):
        corners = _possible(wanted - seen, surface)
        if not len(corners):
            break
        seen |= wanted
        best = joined(*found).nll if found else math.inf
        found.append(_visit(problem, surface, corners, 2.0, best))
        wanted = set().union(*(_moves(cell, surface) for cell in _best_few(joined(*found))))
    return _possible(seen, surface), joined(*found)


def _best_few(cells: Cells) -> list[tuple[int, ...]]:
    corners = cells.leading(3.0).distinct(3).corners[:_BEAM]
    return list(map(tuple, corners.astype(int).tolist()))


def _with_one_more(cell: tuple[int, ...], latest: int) -> set[tuple[int, ...]]:
    return {tuple(sorted((*cell, year))) for year in range(latest)}


def _with_two_more(cell: tuple[int, ...], surface: Surface) -> set[tuple[int, ...]]:
    """A short stanza added in each year."""
    years, least = range(surface.scanners[0].latest), math.ceil(surface.spacing)
    return {tuple(sorted((*cell, y, y + least + extra))) for y in years for extra in (0, 2)}


def _moves(cell: tuple[int, ...], surface: Surface) -> set[tuple[int, ...]]:
    """One change, or two neighbours, moved to every year; and each run of changes shifted."""
    found: set[tuple[int, ...]] = set()
    for i in range(len(cell)):
        found |= _with_one_more(cell[:i] + cell[i + 1 :], surface.scanners[0].latest)
        if i:
            found |= _with_two_more(cell[: i - 1] + cell[i + 1 :], surface)
    for first, stop in itertools.combinations(range(len(cell) + 1), 2):
        for shift in (-1, 1):
            found.add(tuple(sorted(y + shift * (first <= i < stop) for i, y in enumerate(cell))))
    return found


def _possible(cells: set[tuple[int, ...]], surface: Surface) -> Floats:
    """The corners of those that hold allowed change times."""
    corners = np.array(sorted(cells), float).reshape(-1, surface.changes)
    earliest, latest = time_limits(corners, surface.spacing)
    inside = (corners >= 0) & (corners < surface.scanners[0].latest)
    return corners[(inside & (earliest <= latest + SLACK)).all(axis=1)]
