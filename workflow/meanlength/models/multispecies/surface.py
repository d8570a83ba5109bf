"""The joint likelihood of MSM1, MSM2 or MSM3, at many points at once.

A point is the model's coefficients, then the common change times in years since the first. The
levels of a stock, one for each stanza, are linear in the coefficients. They are log Z in MSM1 and
log F in the others.
"""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.multispecies.problem import ComplexProblem
from meanlength.models.stanzas.cells import Scanner
from meanlength.models.stanzas.kernels.layout import Floats
from meanlength.models.stanzas.problem import Z_MAX

# Log F never reaches its bound, so a rate this close to one is on it.
NEGLIGIBLE = 1e-7
# A start keeps F above this share of M. Near zero, the likelihood is flat in log F.
_LEAST_START = 0.03


class Values(NamedTuple):
    parts: Floats  # (row, stock): each stock's nll
    gradient: Floats
    curvature: Floats  # positive semidefinite


def _design(model: str, stocks: int, changes: int) -> Floats:
    """(stock, stanza, coefficient). Past MSM1: each first log F, log deltas, log epsilons."""
    stanzas = changes + 1
    if model == "msm1":
        return np.eye(stocks * stanzas).reshape(stocks, stanzas, -1)
    own = np.repeat(np.eye(stocks)[:, None], stanzas, axis=1)
    blocks = [own, np.tile(np.tri(stanzas, changes, -1), (stocks, 1, 1))]
    if model == "msm2":
        blocks.append(own[:, :, 1:] * np.arange(stanzas)[:, None])
    return np.concatenate(blocks, axis=2)


def time_limits(corners: Floats, spacing: float) -> tuple[Floats, Floats]:
    """The earliest and latest time of each change in its cell, given the others."""
    offsets = spacing * np.arange(corners.shape[1])
    earliest = np.maximum.accumulate(corners - offsets, axis=1) + offsets
    latest = np.minimum.accumulate((corners + 1 - offsets)[:, ::-1], axis=1)[:, ::-1] + offsets
    return np.maximum(earliest, corners), np.minimum(latest, corners + 1)


class Surface:
    """Methods that take `m` want what is added to exp(level) to give Z, by row and stock."""

    def __init__(self, problem: ComplexProblem, model: str, changes: int) -> None:
        stocks = problem.padded
        self.model, self.changes, self.spacing = model, changes, float(stocks[0].min_spacing)
        self.scanners = [Scanner(stock, changes) for stock in stocks]
        self.lowest = np.array([stock.z_bounds[0] for stock in stocks])
        self.m = np.zeros(len(stocks)) if model == "msm1" else self.lowest
        design = _design(model, len(stocks), changes)
        self.coefficients = design.shape[2]
        self.size = self.coefficients + changes
        self.design = np.pad(design, [(0, 0), (0, 0), (0, changes)])
        self.flat_design = self.design.reshape(-1, self.size)
        times = np.eye(self.size)[self.coefficients :]
        # From a point to each stock's theta, with levels in the place of log Z.
        self.maps = np.zeros((len(stocks), 2 * changes + 1, self.size))
        self.maps[:, ::2], self.maps[:, 1::2] = self.design, times
        floors = [-self.flat_design] if model == "msm1" else []
        self.normals = np.concatenate(
            [times, -times, -np.diff(times, axis=0), self.flat_design, *floors]
        )

    def base_m(self, rows: int) -> Floats:
        return np.tile(self.m, (rows, 1))

    def levels(self, points: Floats) -> Floats:
        return (points @ self.flat_design.T).reshape(len(points), *self.design.shape[:2])

    def z(self, points: Floats, m: Floats) -> Floats:
        return m[..., None] + np.exp(self.levels(points))

    def limits(self, corners: Floats, m: Floats) -> Floats:
        """A point is allowed where `normals @ point <= limits`."""
        stanzas, apart = self.changes + 1, max(self.changes - 1, 0)
        limits = [corners + 1, -corners, np.full((len(m), apart), -self.spacing)]
        limits.append(np.log(Z_MAX - m).repeat(stanzas, axis=1))
        if self.model == "msm1":
            limits.append(np.tile(-np.log(self.lowest).repeat(stanzas), (len(m), 1)))
        return np.concatenate(limits, axis=1)

    def allowed(self, points: Floats, corners: Floats, m: Floats) -> Floats:
        """A nearby point that is within the bounds and the cell."""
        points, first = points.copy(), self.coefficients
        earliest, latest = time_limits(corners, self.spacing)
        for change in range(self.changes):
            least = earliest[:, change]
            if change:
                least = np.maximum(least, points[:, first + change - 1] + self.spacing)
            time = np.maximum(points[:, first + change], least)
            points[:, first + change] = np.minimum(time, latest[:, change])
        if self.model == "msm1":
            floors = np.log(self.lowest).repeat(self.changes + 1)
            points[:, :first] = np.clip(points[:, :first], floors, math.log(Z_MAX))
        else:
            excess = self.levels(points).max(axis=2) - np.log(Z_MAX - m)
            points[:, : len(self.m)] -= np.maximum(excess, 0)
        return points

    def nearest(self, z: Floats, times: Floats, m: Floats, trust: Floats | float = 1.0) -> Floats:
        """The point whose log Z is closest to that of `z`, with weights `trust` by stock."""
        if self.model == "msm1":
            return np.column_stack([np.log(z).reshape(len(z), self.coefficients), times])
        f = np.maximum(z - m[..., None], _LEAST_START * m[..., None])
        weights = (f / (f + m[..., None])) ** 2 * np.reshape(trust, (-1, 1))
        design, shape = self.flat_design[:, : self.coefficients], (len(z), len(self.flat_design))
        weighted = design.T * weights.reshape(shape)[:, None]
        found = np.linalg.solve(weighted @ design, weighted @ np.log(f).reshape(shape)[..., None])
        return np.column_stack([found[..., 0], times])

    def lifted(self, points: Floats) -> Floats:
        """The same points as starts: any with an F near zero is moved to where F can grow."""
        m = self.base_m(len(points))
        z = self.z(points, m)
        stuck = (z - m[..., None] * (1 + _LEAST_START / 10)).min(axis=(1, 2)) < 0
        return np.where(stuck[:, None], self.nearest(z, points[:, self.coefficients :], m), points)

    def evaluate(self, points: Floats, corners: Floats, m: Floats) -> Values:
        rows, stanzas = len(points), np.arange(0, 2 * self.changes + 1, 2)
        z = self.z(points, m)
        shares = np.exp(self.levels(points)) / z  # the derivative of log Z by the level
        thetas, scales = np.ones((2, rows, 2 * self.changes + 1))
        thetas[:, 1::2] = points[:, self.coefficients :]
        parts, gradient = np.empty((rows, len(self.m))), np.zeros((rows, self.size))
        curvature = np.zeros((rows, self.size, self.size))
        for stock, (scanner, to_theta) in enumerate(zip(self.scanners, self.maps, strict=True)):
            thetas[:, ::2], scales[:, ::2] = np.log(z[:, stock]), shares[:, stock]
            parts[:, stock], slope, bend = scanner.evaluate_rows(thetas, corners)
            slope *= scales
            bend *= scales[:, None] * scales[:, :, None]
            # The bend of log Z in log F, which keeps steps short where F is near zero.
            bend[:, stanzas, stanzas] += np.abs(slope[:, ::2]) * (1 - shares[:, stock])
            gradient += slope @ to_theta
            curvature += to_theta.T @ bend @ to_theta
        return Values(parts, gradient, curvature)

    def stock_thetas(self, point: Floats) -> Floats:
        """Each stock's theta at one point. A Z on a bound is exactly on it."""
        thetas = self.maps @ point
        for theta, z, lowest in zip(
            thetas, self.z(point[None], self.m)[0], self.lowest, strict=True
        ):
            z[z < lowest + NEGLIGIBLE], z[z > Z_MAX - NEGLIGIBLE] = lowest, Z_MAX
            theta[::2] = [math.log(rate) for rate in z]
        return thetas

    def multipliers(self, point: Floats) -> tuple[list[float], list[float]]:
        """Delta for each change and, in MSM2, epsilon for each stock."""
        ratios = np.exp(point[len(self.m) : self.coefficients]).tolist()
        return ratios[: self.changes], [1.0, *ratios[self.changes :]]
