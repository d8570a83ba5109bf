"""Local minimization of the joint likelihood, in many cells at once."""

from dataclasses import dataclass

import numpy as np

from meanlength.models.multispecies.quadratic import best_steps
from meanlength.models.multispecies.surface import Surface
from meanlength.models.stanzas.cells import Cells
from meanlength.models.stanzas.kernels.layout import Floats, Integers

_ITERATIONS = 150
_LONGEST_STEP = 1.5  # in any level
_SLOW_PROGRESS = 0.02  # below this fall in nll, BFGS takes over from Gauss-Newton
# A row is given up only if this many times its expected gain is not enough, and that gain is
# small. Sigma shrinks with the residuals, so a descent that is well under way can gather speed.
_OPTIMISM, _SETTLING = 8.0, 0.25
_RUNAWAY = 100.0
_HOLD = 1e6  # the stiffness of the spring that holds a profiled parameter
_MOST_NUMBERS = 2_000_000  # in the matrices of one batch


@dataclass(frozen=True)
class Task:
    """Starts, by row. A row that cannot come within `margin` of its group's best is given up."""

    corners: Floats
    starts: Floats
    tolerance: float
    margin: float
    best: float = np.inf  # an nll that every group is known to attain, or need not exceed
    groups: Integers | None = None
    m: Floats | None = None  # in place of the stocks' own M
    held: tuple[Floats, Floats] | None = None  # hold `held[0] @ point` at `held[1]`


def descend(surface: Surface, task: Task) -> Cells:
    """A local minimum from each start, inside the start's cell."""
    count = len(task.starts)
    groups = np.zeros(count, np.int64) if task.groups is None else task.groups
    m = surface.base_m(count) if task.m is None else task.m
    weights, values = task.held or (np.zeros_like(task.starts), np.zeros(count))
    bests = np.full(groups.max(initial=0) + 1, task.best)
    found = Cells(task.corners, surface.allowed(task.starts, task.corners, m), np.empty(count))
    batch = max(_MOST_NUMBERS // (surface.size * len(surface.normals)), 1)
    for first in range(0, count, batch):
        rows = slice(first, first + batch)
        cells = Cells(*(column[rows] for column in found))
        _Descent(surface, cells, m[rows], weights[rows], values[rows]).run(
            task, groups[rows], bests
        )
    return found


class _Descent:
    """Sequential quadratic programming with a line search. It writes into `cells`."""

    def __init__(
        self, surface: Surface, cells: Cells, m: Floats, weights: Floats, values: Floats
    ) -> None:
        self.surface, self.m, self.weights, self.values = surface, m, weights, values
        self.corners, self.points, self.nlls = cells
        self.limits = surface.limits(self.corners, m)
        parts, self.gradient, self.curvature = surface.evaluate(self.points, self.corners, m)
        everyone = np.arange(len(m))
        self.nlls[:] = parts.sum(axis=1) + 0.5 * _HOLD * self._miss(everyone, self.points) ** 2
        self.steps = np.zeros_like(self.points)
        self.lengths, self.slopes, self.gains = np.zeros((3, len(m)))

    def _miss(self, rows: Integers, points: Floats) -> Floats:
        return (self.weights[rows] * points).sum(axis=1) - self.values[rows]

    def run(self, task: Task, groups: Integers, bests: Floats) -> None:
        rows = moved = np.arange(len(self.m))
        for _ in range(_ITERATIONS):
            np.minimum.at(bests, groups[moved], self.nlls[moved])
            self._plan(moved)
            hope = self.nlls[rows] - _OPTIMISM * self.gains[rows]
            in_reach = (hope <= bests[groups[rows]] + task.margin) | (self.gains[rows] > _SETTLING)
            rows = rows[in_reach & (self.lengths[rows] * self.slopes[rows] > task.tolerance)]
            if not len(rows):
                break
            moved = self._try(rows)

    def _plan(self, rows: Integers) -> None:
        surface, points, weights = self.surface, self.points[rows], self.weights[rows]
        gradient = self.gradient[rows] + _HOLD * self._miss(rows, points)[:, None] * weights
        curvature = self.curvature[rows] + _HOLD * weights[:, None] * weights[:, :, None]
        room = np.maximum(self.limits[rows] - points @ surface.normals.T, 0)
        steps = best_steps(gradient, curvature, surface.normals, room)
        steps = surface.allowed(points + steps, self.corners[rows], self.m[rows]) - points
        self.steps[rows], self.slopes[rows] = steps, -(gradient * steps).sum(axis=1)
        self.gains[rows] = self.slopes[rows] - 0.5 * (_times(curvature, steps) * steps).sum(axis=1)
        longest = np.abs(steps @ surface.flat_design.T).max(axis=1)
        self.lengths[rows] = _LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)

    def _try(self, rows: Integers) -> Integers:
        """Take each step that lowers nll enough, and shorten the rest. Gives the rows moved."""
        moves = self.lengths[rows, None] * self.steps[rows]
        trial = self.points[rows] + moves
        parts, gradient, curvature = self.surface.evaluate(trial, self.corners[rows], self.m[rows])
        nlls = parts.sum(axis=1) + 0.5 * _HOLD * self._miss(rows, trial) ** 2
        fall, expected = self.nlls[rows] - nlls, self.lengths[rows] * self.slopes[rows]
        good = fall > 0.05 * expected
        parabola = 0.5 * expected[~good] / (expected - fall)[~good]
        self.lengths[rows[~good]] *= np.nan_to_num(parabola).clip(0.1, 0.5)
        slow = good & (fall < _SLOW_PROGRESS)
        turn = gradient[slow] - self.gradient[rows[slow]]
        updated = _bfgs(self.curvature[rows[slow]], moves[slow], turn)
        # Where the surface bends the wrong way the updates can run off, and start afresh.
        sound = np.abs(updated).max(axis=(1, 2)) < _RUNAWAY * curvature[slow].max(axis=(1, 2))
        curvature[np.flatnonzero(slow)[sound]] = updated[sound]
        moved = rows[good]
        self.points[moved], self.nlls[moved] = trial[good], nlls[good]
        self.gradient[moved], self.curvature[moved] = gradient[good], curvature[good]
        return moved


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[..., None])[..., 0]


def _bfgs(curvature: Floats, move: Floats, turn: Floats) -> Floats:
    """Powell's damped update, for a move that changed the gradient by `turn`."""
    secant = _times(curvature, move)
    modelled = np.maximum((secant * move).sum(axis=1, keepdims=True), 1e-18)
    seen = (turn * move).sum(axis=1, keepdims=True)
    mix = 0.8 * modelled / np.maximum(modelled - seen, 0.8 * modelled)
    added = (mix * turn + (1 - mix) * secant) / np.sqrt(mix * seen + (1 - mix) * modelled)
    removed = secant / np.sqrt(modelled)
    return curvature + added[:, None] * added[..., None] - removed[:, None] * removed[..., None]
