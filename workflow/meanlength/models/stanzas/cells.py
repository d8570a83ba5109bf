"""Unit cells of change years, and local minimization in many of them at once."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from meanlength.models.stanzas.kernels.descent import scan
from meanlength.models.stanzas.kernels.layout import Data, Effort, Floats, Work, new_work
from meanlength.models.stanzas.kernels.likelihood import evaluate, evaluate_rows
from meanlength.models.stanzas.problem import SLACK, StanzaProblem

POLISH = Effort(tolerance=1e-11, margin=0.05, roam=True)


class Cells(NamedTuple):
    """A point in each of several cells. See `kernels.layout` for theta."""

    corners: Floats  # (row, change): the earliest change times of the cell
    thetas: Floats  # (row, parameter)
    nlls: Floats

    @property
    def nll(self) -> float:
        return float(self.nlls[self.nlls.argmin()])

    @property
    def theta(self) -> Floats:
        return self.thetas[self.nlls.argmin()]

    def take(self, rows: np.ndarray) -> Cells:
        return Cells(self.corners.take(rows, 0), self.thetas.take(rows, 0), self.nlls[rows])

    def leading(self, margin: float, most: int | None = None) -> Cells:
        """The rows within `margin` of the best, the best first."""
        rows = self.nlls.argsort(kind="stable")[:most]
        ranked = self.nlls[rows]
        return self.take(rows[ranked <= ranked[:1] + margin])

    def distinct(self, years: int) -> Cells:
        """The best row in each block of cells this many years wide, the best first."""
        ranked = self.leading(math.inf)
        firsts = np.unique(ranked.corners // years, axis=0, return_index=True)[1]
        return ranked.take(np.sort(firsts))


def joined(*parts: Cells) -> Cells:
    return Cells(*map(np.concatenate, zip(*parts, strict=True)))


@lru_cache(maxsize=16)
def lattice(latest: int, changes: int, spacing: float) -> Floats:
    """The corner of every cell that holds allowed change times, each row beside the one before."""
    corners, earliest = np.zeros((1, 0)), np.array([-spacing], float)
    # The latest year is a cell of its own, so that it is tried from both sides like any other.
    starts = np.arange(latest + 1, dtype=float)
    ends = np.append(starts[1:] - SLACK, latest + SLACK)
    for _ in range(changes):
        # Alternate rows run backwards, so that a warm start always comes from a neighbour.
        backwards = np.arange(len(corners))[:, None] % 2 == 1
        order = np.where(backwards, np.arange(len(starts))[::-1], np.arange(len(starts)))
        times = np.maximum(starts[order], earliest[:, None] + spacing)
        rows, columns = np.nonzero(times < ends[order])
        corners = np.column_stack([corners[rows], starts[order[rows, columns]]])
        earliest = times[rows, columns]
    return np.ascontiguousarray(corners)


class Scanner:
    """Local minimization for one problem and number of changes."""

    def __init__(self, problem: StanzaProblem, changes: int) -> None:
        self.data: Data = problem.data
        self.changes, self.latest = changes, problem.latest_change
        self.work: Work = new_work(self.data, changes)
        low, high = map(math.log, problem.z_bounds)
        self.bounds = np.array(
            [[low, 0.0] * changes + [low], [high, self.latest] * changes + [high]]
        )

    def with_data(self, data: Data) -> Scanner:
        """A scanner for other weights or held scales, with bounds of its own to change."""
        other = object.__new__(Scanner)
        vars(other).update(vars(self), data=data, bounds=self.bounds.copy())
        return other

    def descend(
        self, corners: Floats, starts: Floats, effort: Effort, best: float = math.inf
    ) -> Cells:
        """A local minimum from each start. `best` is an nll that is known to be attainable."""
        found = Cells(corners.copy(), starts.copy(), np.empty(len(starts)))
        scan(self.data, *found, self.bounds, best, effort, self.work)
        return found

    def descend_from(self, starts: Floats, effort: Effort, best: float = math.inf) -> Cells:
        """As `descend`, in the cell that holds each start."""
        corners = np.maximum(np.minimum(np.floor(starts[:, 1::2]), self.latest), 0.0)
        return self.descend(corners, starts, effort, best)

    def evaluate(self, theta: Floats, corner: Floats | None = None) -> float:
        """The nll at theta, leaving the details in `work`. On a kink, `corner` picks the side."""
        cell = (theta[1::2] if corner is None else corner).astype(np.int64)
        return evaluate(self.data, theta, cell, self.work.prediction, self.work.likelihood)

    def evaluate_rows(self, thetas: Floats, corners: Floats) -> tuple[Floats, Floats, Floats]:
        """The nll, its gradient and its Gauss-Newton matrix at each row of `thetas`."""
        rows, size = thetas.shape
        results = np.empty(rows), np.empty((rows, size)), np.empty((rows, size, size))
        points, cells = np.array(thetas, float, order="C"), np.array(corners, np.int64, order="C")
        evaluate_rows(self.data, points, cells, self.work.prediction, self.work.likelihood, results)
        return results
