"""The minima of many quadratic models under linear constraints, by an active-set method."""

import numpy as np

from meanlength.models.stanzas.kernels.layout import Floats

# Active constraints are stiff springs, so more of them may meet than there are parameters.
_STIFFNESS = 1e8
_RIDGE = 1e-6
_RELATIVE_RIDGE = 1e-13  # outlasts rounding, so that no matrix is singular
_TOUCHING = 1e-6


def best_steps(gradient: Floats, curvature: Floats, normals: Floats, room: Floats) -> Floats:
    """For each row, the best step with `normals @ step <= room`, to within about 1e-6."""
    count, size = gradient.shape
    curvature = curvature + _RIDGE * np.eye(size)
    steps, active, rows = np.zeros((count, size)), room < _TOUCHING, np.arange(count)
    for _ in range(4 * size):
        held, free_room, order = active[rows], room[rows], np.arange(len(rows))
        springs = normals.T * (_STIFFNESS * held[:, None])
        pull = springs @ free_room[..., None] - gradient[rows, :, None]
        stiffened = (curvature[rows] + springs @ normals) * (1 + _RELATIVE_RIDGE * np.eye(size))
        target = np.linalg.solve(stiffened, pull)[..., 0]
        before, after = steps[rows] @ normals.T - free_room, target @ normals.T - free_room
        crossed = ~held & (after > 1e-12) & (after > before)
        reach = np.divide(before, before - after, out=np.ones_like(after), where=crossed)
        blocked, wall = crossed.any(axis=1), np.where(crossed, reach, np.inf).argmin(axis=1)
        steps[rows] += reach[order, wall].clip(0, 1)[:, None] * (target - steps[rows])
        active[rows[blocked], wall[blocked]] = True
        # A spring that is stretched inwards holds the step back from a better one.
        stretch = np.where(held, after, 0.0)
        released = ~blocked & (stretch.min(axis=1) < -1e-15)
        active[rows[released], stretch.argmin(axis=1)[released]] = False
        rows = rows[blocked | released]
        if not len(rows):
            break
    return steps
