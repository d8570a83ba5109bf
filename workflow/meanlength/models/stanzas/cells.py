"""Unit cells of change years, and local minimization in many of them at once."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from meanlength.models.stanzas.kernels.descent import scan
from meanlength.models.stanzas.kernels.layout import Data, Floats, Work, new_work
from meanlength.models.stanzas.problem import StanzaProblem

SLACK = 1e-9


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

    def take(self, rows: np.ndarray | slice) -> Cells:
        return Cells(self.corners[rows], self.thetas[rows], self.nlls[rows])

    def leading(self, margin: float, most: int | None = None) -> Cells:
        """The rows within `margin` of the best, the best first."""
        rows = np.flatnonzero(self.nlls <= self.nll + margin)
        return self.take(rows[self.nlls[rows].argsort(kind="stable")[:most]])

    def distinct(self) -> Cells:
        """The best row of each cell, the best first."""
        ranked = self.leading(math.inf)
        return ranked.take(np.sort(np.unique(ranked.corners, axis=0, return_index=True)[1]))


def joined(*parts: Cells) -> Cells:
    return Cells(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


@lru_cache(maxsize=16)
def lattice(latest: int, changes: int, spacing: float) -> Floats:
    """The corner of every cell that holds allowed change times, each row beside the one before."""
    corners, earliest = np.zeros((1, 0)), np.array([-spacing], float)
    starts = np.arange(max(latest, 1), dtype=float)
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

    def corners_of(self, thetas: Floats) -> Floats:
        return np.maximum(np.minimum(np.floor(thetas[:, 1::2]), self.latest - 1), 0.0)

    def descend(
        self,
        corners: Floats,
        starts: Floats,
        *,
        best: float = math.inf,
        margin: float = math.inf,
        warm: bool = False,
        width: float = 1.0,
    ) -> Cells:
        """See `kernels.descent.scan`. A row whose cell is not allowed gets an infinite nll."""
        corners = np.ascontiguousarray(corners, float)
        thetas, nlls = np.array(starts, float, order="C"), np.empty(len(starts))
        scan(self.data, corners, width, self.bounds, warm, best, margin, thetas, nlls, self.work)
        return Cells(corners, thetas, nlls)

    def climb_down(self, cells: Cells) -> Cells:
        """Follow the best point across the edges of its cell for as long as nll falls."""
        while self.changes:
            top = cells.leading(0.0, 1)
            offset = top.thetas[0, 1::2] - top.corners[0]
            moves = (offset > 1 - SLACK).astype(float) - (offset < SLACK)
            if not moves.any():
                break
            corners = top.corners + moves * _runs(self.changes)
            corners = np.clip(corners, 0, max(self.latest - 1, 0))
            beyond = self.descend(corners, top.thetas.repeat(len(corners), axis=0))
            if not beyond.nll < top.nll - SLACK:
                break
            cells = joined(cells, beyond)
        return cells


@lru_cache
def _runs(changes: int) -> Floats:
    """Each run of neighbouring changes, as a row of ones and zeros."""
    places = np.arange(changes)
    return np.array(
        [(first <= places) & (places <= last) for last in places for first in range(last + 1)],
        float,
    )
