"""Profile likelihoods: the least nll with one parameter held, over every cell in reach."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from meanlength.models.intervals import NLL_RISE
from meanlength.models.multispecies.descent import Task, descend
from meanlength.models.multispecies.problem import ComplexProblem
from meanlength.models.multispecies.search import nearby, search
from meanlength.models.multispecies.surface import NEGLIGIBLE, Surface, time_limits
from meanlength.models.stanzas.cells import Cells
from meanlength.models.stanzas.kernels.layout import Floats, Integers
from meanlength.models.stanzas.problem import SLACK

PLOTTED_RISE = 10.0
_STEPS_A_YEAR = 4
_ROUNDS = 30
_BEHIND = 1.0  # in nll


@dataclass(frozen=True)
class Parameter:
    """`weights @ point` is a change time, or else the log of the value less `offset`.

    Its working scale, which `bounds` are on, is that time or the log of the value.
    """

    name: str
    stock: int | None
    weights: Floats
    bounds: tuple[float, float]
    offset: float = 0.0
    is_change: bool = False
    rise: float = NLL_RISE  # of the profile nll, at the ends of the interval

    def working(self, points: Floats) -> Floats:
        linear = points @ self.weights
        return np.log(self.offset + np.exp(linear)) if self.offset else linear

    def linear(self, working: float) -> float:
        if not self.offset:
            return working
        return math.log(max(math.exp(working) - self.offset, NEGLIGIBLE))


class _End:
    """The search for one end of an interval: outwards, then by the Illinois method.

    It works on the root of the rise in nll, less that at the end, which is close to linear.
    scipy's root finders do not serve: all the ends advance together, in one batch of fits that
    starts from the last, and each round decides which cells stay in the search.
    """

    def __init__(self, parameter: Parameter, side: int, cells: Cells) -> None:
        self.parameter, self.bound = parameter, parameter.bounds[side]
        self.direction, self.least = 2 * side - 1, cells.nll
        cells = cells.leading(parameter.rise)
        values = parameter.working(cells.thetas)
        outermost = np.argmax(self.direction * values)
        self.inside = float(np.clip(values[outermost], *parameter.bounds))
        self.below = self._excess(cells.nlls[outermost])
        self.outside, self.above, self.last_moved = math.nan, math.nan, 0
        self.value = self._outwards(0.4 if parameter.is_change else 0.1)
        self.done = False

    def _excess(self, nll: float) -> float:
        rise = min(max(nll - self.least, 0.0), 30.0)
        return math.sqrt(rise) - math.sqrt(self.parameter.rise)

    def _outwards(self, step: float) -> float:
        far = step >= abs(self.bound - self.inside)
        return self.bound if far else self.inside + self.direction * step

    def update(self, nll: float) -> None:
        found = self._excess(nll)
        if found <= 0 and math.isnan(self.outside):
            self.done, step = self.value == self.bound, abs(self.value - self.inside)
            growth = min(-found / max(found - self.below, 1e-9), 4.0)
            self.inside, self.below = self.value, found
            self.value = self._outwards(step * (1.05 * growth + 0.02))
            return
        if found > 0:
            self.below /= 2 if self.last_moved > 0 else 1
            self.outside, self.above, self.last_moved = self.value, found, 1
        else:
            self.above /= 2 if self.last_moved < 0 else 1
            self.inside, self.below, self.last_moved = self.value, found, -1
        gap = self.outside - self.inside
        self.value = self.inside + gap * self.below / (self.below - self.above)
        self.done = abs(found) < 1e-3 or abs(gap) < 1e-4


def interval_ends(surface: Surface, cells: Cells, parameters: list[Parameter]) -> Floats:
    """(parameter, side), on the working scale. `cells` are the minima inside any interval."""
    ends = [_End(parameter, side, cells) for parameter in parameters for side in (0, 1)]
    weights = np.array([end.parameter.weights for end in ends])
    cutoffs = cells.nll + np.array([end.parameter.rise for end in ends])
    groups, rows = np.nonzero(cells.nlls <= cutoffs[:, None])
    corners, points = cells.corners[rows], cells.thetas[rows]
    for _ in range(_ROUNDS):
        values = np.array([end.parameter.linear(end.value) for end in ends])
        held = (weights[groups], values[groups])
        task = Task(corners, surface.lifted(points), 1e-5, 0.1, groups=groups, held=held)
        found = descend(surface, task)
        least = np.full(len(ends), np.inf)
        np.minimum.at(least, groups, found.nlls)
        for group in np.unique(groups):
            ends[group].update(least[group])
        # After a value inside the interval, go on from there, and drop the cells left behind.
        inside = least[groups] < cutoffs[groups]
        points = np.where(inside[:, None], found.thetas, points)
        keep = ~np.array([end.done for end in ends])[groups]
        keep &= ~inside | (found.nlls < cutoffs[groups] + _BEHIND)
        groups, corners, points = groups[keep], corners[keep], points[keep]
        if not len(groups):
            break
    return np.array([end.value for end in ends]).reshape(-1, 2)


def change_year_profiles(problem: ComplexProblem, model: str, changes: int) -> pd.DataFrame:
    """Each stock's nll along the profile of each common change year, by quarters of a year.

    With two changes or more, nll is missing where the total would be over 10 above the least.
    """
    surface = search(problem, model, changes).surface
    rise = math.inf if changes == 1 else PLOTTED_RISE
    cells = nearby(problem, model, changes, rise)
    earliest, latest = time_limits(cells.corners, surface.spacing)
    quarters = np.arange(surface.scanners[0].latest * _STEPS_A_YEAR + 1) / _STEPS_A_YEAR
    tables = []
    for change, weights in enumerate(np.eye(surface.size)[surface.coefficients :]):
        times = np.union1d(quarters, [cells.theta @ weights])
        groups, rows = np.nonzero(
            (earliest[:, change] - SLACK <= times[:, None])
            & (times[:, None] <= latest[:, change] + SLACK)
        )
        starts = cells.thetas[rows]
        starts[:, surface.coefficients + change] = times[groups]
        held = (np.tile(weights, (len(rows), 1)), times[groups])
        task = Task(cells.corners[rows], starts, 1e-6, 0.05, cells.nll + rise, groups, held=held)
        found = descend(surface, task)
        best = best_of_groups(found.nlls, groups)
        best = best[found.nlls[best] < cells.nll + rise]
        parts = np.full((len(times), len(surface.m)), np.nan)
        point = (found.thetas[best], found.corners[best], surface.base_m(len(best)))
        parts[groups[best]] = surface.evaluate(*point).parts
        for stock, nll in zip(problem.stocks, parts.T, strict=True):
            columns = {"change_year": problem.years.start + times, "stock": stock, "nll": nll}
            tables.append(pd.DataFrame({"parameter": f"d{change + 1}", **columns}))
    return pd.concat(tables, ignore_index=True)


def best_of_groups(nlls: Floats, groups: Integers) -> Integers:
    """The row with the least nll in each group that has any, in order of the groups."""
    order = np.lexsort((nlls, groups))
    return order[np.unique(groups[order], return_index=True)[1]]
