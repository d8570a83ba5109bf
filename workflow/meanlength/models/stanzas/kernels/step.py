"""The minimum of a quadratic model, within bounds and with the changes kept apart.

An active-set method. Changes at the least spacing move together as one group. Constraints are
left by trying each run of neighbouring changes, which needs no multipliers, and so is untroubled
by corners where more constraints meet than there are parameters.
"""

import math

from meanlength.models.stanzas.kernels.layout import Descent, Floats, Step
from meanlength.models.stanzas.kernels.options import inner

TOUCHING = 1e-11
_RIDGE = 1e-10
_HELD = -1


@inner
def _find_groups(at: Descent, spacing: float, step: Step) -> int:
    """Number the parameters that are free to move, and return how many groups they form."""
    x, group, size = step.target, step.group, len(step.target)
    for p in range(size):
        group[p] = _HELD - 1
    groups = 0
    for p in range(size):
        if group[p] >= _HELD:
            continue
        last, free = p, True
        while p % 2 and last + 2 < size and x[last + 2] - x[last] < spacing + TOUCHING:
            last += 2
        for member in range(p, last + 1, 2):
            free &= at.lower[member] + TOUCHING < x[member] < at.upper[member] - TOUCHING
        for member in range(p, last + 1, 2):
            group[member] = groups if free else _HELD
        groups += free
    return groups


@inner
def _newton_direction(hessian: Floats, groups: int, step: Step) -> None:
    """Solve for the free groups by an LDL' factorization."""
    factor, reduced, group = step.factor, step.reduced, step.group
    for i in range(groups):
        reduced[i] = 0.0
        for j in range(groups):
            factor[i, j] = 0.0
    for p in range(len(group)):
        if group[p] != _HELD:
            reduced[group[p]] -= step.slope[p]
            for other in range(len(group)):
                if group[other] != _HELD:
                    factor[group[p], group[other]] += hessian[p, other]
    for i in range(groups):
        factor[i, i] = max(factor[i, i], 0.0) + _RIDGE
        for j in range(i + 1, groups):
            ratio = factor[i, j] / factor[i, i]
            reduced[j] -= ratio * reduced[i]
            for column in range(j, groups):
                factor[j, column] -= ratio * factor[i, column]
    for i in range(groups - 1, -1, -1):
        for j in range(i + 1, groups):
            reduced[i] -= factor[i, j] * reduced[j]
        reduced[i] /= factor[i, i]
    for p in range(len(group)):
        step.direction[p] = 0.0 if group[p] == _HELD else reduced[group[p]]


@inner
def _leaving_direction(at: Descent, spacing: float, step: Step) -> bool:
    """The best move of one Z, or of one run of changes, that no constraint blocks."""
    x, size = step.target, len(step.target)
    best_gain, best_first, best_last, best_move = 1e-13, -1, -1, 0.0
    for first in range(size):
        slope = bend = 0.0
        can_rise = True
        can_fall = first % 2 == 0 or first == 1 or x[first] - x[first - 2] >= spacing + TOUCHING
        for last in range(first, size, 2):
            slope += step.slope[last]
            bend += at.hessian[last, last]
            for member in range(first, last, 2):
                bend += 2 * at.hessian[member, last]
            can_rise &= x[last] < at.upper[last] - TOUCHING
            can_fall &= x[last] > at.lower[last] + TOUCHING
            tied = last % 2 == 1 and last + 2 < size and x[last + 2] - x[last] < spacing + TOUCHING
            if can_fall if slope > 0 else can_rise and not tied:
                move = -slope / (max(bend, 0.0) + _RIDGE)
                if -slope * move > best_gain:
                    best_gain, best_first, best_last, best_move = -slope * move, first, last, move
            if not tied:
                break
    for p in range(size):
        inside = best_first <= p <= best_last and (p - best_first) % 2 == 0
        step.direction[p] = best_move if inside else 0.0
    return best_first >= 0


@inner
def _advance(at: Descent, spacing: float, step: Step) -> bool:
    """Move along the direction. False if a constraint stopped the move short."""
    x, direction, size = step.target, step.direction, len(step.target)
    length = 1.0
    for p in range(size):
        if direction[p] != 0:
            wall = at.upper[p] if direction[p] > 0 else at.lower[p]
            length = min(length, (wall - x[p]) / direction[p])
        if p % 2 and p + 2 < size and direction[p] > direction[p + 2]:
            length = min(length, (x[p + 2] - x[p] - spacing) / (direction[p] - direction[p + 2]))
    length = max(length, 0.0)
    for p in range(size):
        x[p] += length * direction[p]
        if x[p] < at.lower[p] + TOUCHING:
            x[p] = at.lower[p]
        elif x[p] > at.upper[p] - TOUCHING:
            x[p] = at.upper[p]
        for other in range(size):
            step.slope[other] += length * direction[p] * at.hessian[p, other]
    return length == 1


@inner
def minimize_model(theta: Floats, at: Descent, spacing: float, step: Step) -> float:
    """Set `step.target`, and return the fall in nll that the model expects there."""
    size = len(theta)
    for p in range(size):
        step.target[p], step.slope[p] = theta[p], at.gradient[p]
    settled = False
    for _ in range(6 * size):
        if not settled:
            _newton_direction(at.hessian, _find_groups(at, spacing, step), step)
        elif not _leaving_direction(at, spacing, step):
            break
        settled = _advance(at, spacing, step) and not settled
    gain = 0.0
    for p in range(size):
        gain -= 0.5 * (at.gradient[p] + step.slope[p]) * (step.target[p] - theta[p])
    return gain if math.isfinite(gain) else 0.0
