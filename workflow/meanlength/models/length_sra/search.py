"""The search for the best fit, from several seeded starts."""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.length_sra.kernels.descent import Box, descend
from meanlength.models.length_sra.kernels.objective import (
    LEADING,
    State,
    forward,
    new_state,
    value_and_gradient,
)
from meanlength.models.length_sra.problem import PAPER_KAPPA_PRIOR, SraProblem

_ON_BOUND = 1e-3
_SCALES_TRIED = 25
_FIRST_STEP = 5.0  # the inverse curvature that a descent assumes at first


class Optimum(NamedTuple):
    objective: float
    x: np.ndarray


class Surface:
    """One problem's objective."""

    def __init__(self, problem: SraProblem) -> None:
        self.problem = problem
        self.model = problem.model()
        self.lower, self.upper = problem.bounds(self.model)
        self._scratch = new_state(self.model)

    def value(self, x: np.ndarray) -> float:
        value = forward(x, self.model, self._scratch)
        return value if math.isfinite(value) else math.inf

    def gradient(self, x: np.ndarray) -> np.ndarray:
        gradient = np.empty(len(x))
        value_and_gradient(x, self.model, self._scratch, gradient)
        return gradient

    def state(self, x: np.ndarray) -> State:
        state = new_state(self.model)
        forward(x, self.model, state)
        return state

    def on_bound(self, x: np.ndarray) -> np.ndarray:
        return (x - self.lower < _ON_BOUND) | (self.upper - x < _ON_BOUND)

    def largest_gradient(self, x: np.ndarray) -> float:
        """Over the directions in which x is free to move."""
        gradient, free = self.gradient(x), ~self.on_bound(x)
        if self.model.centred and free[LEADING:].any():
            gradient[LEADING:] -= gradient[LEADING:][free[LEADING:]].mean()
        return float(np.abs(gradient[free]).max(initial=0.0))

    def descend(self, start: np.ndarray, moving: int | None = None) -> Optimum:
        """The local optimum below `start`, moving only the first `moving` parameters."""
        middle, half = (self.lower + self.upper) / 2, (self.upper - self.lower) / 2
        # A start exactly on a bound could never leave it.
        inside = np.clip((start - middle) / half, -0.999, 0.999)
        z = (half * np.arcsin(inside))[:moving].copy()
        box = Box(middle, half, middle + half * inside, np.empty(len(start)))
        work = np.vstack([np.zeros((5, len(z))), np.eye(len(z)) * _FIRST_STEP])
        descend(z, box, self.model, self._scratch, work)
        return Optimum(self.value(box.x), box.x)


def first_start(surface: Surface) -> np.ndarray:
    """No deviations, kappa at its prior, and the best of a ladder of stock sizes."""
    ladder = np.zeros((_SCALES_TRIED, len(surface.lower)))
    ladder[:, :2] = np.linspace(surface.lower[:2], surface.upper[:2], _SCALES_TRIED)
    log_kappa = (surface.problem.log_kappa_prior or PAPER_KAPPA_PRIOR)[0]
    ladder[:, 2] = np.clip(log_kappa, surface.lower[2], surface.upper[2])
    return min(ladder, key=surface.value)


def search(surface: Surface, starts: int, seed: int) -> list[Optimum]:
    """Where each start ends. More starts add to the list, and change none before them."""
    centre = first_start(surface)
    optima = [surface.descend(surface.descend(centre, LEADING).x)]
    random = np.random.default_rng(seed)
    spread = np.full(len(centre), surface.problem.sigma_r)
    spread[:LEADING] = 0.7, 0.7, 0.5
    for number in range(1, starts):
        start = centre + spread * random.standard_normal(len(centre))
        if number % 2 == 0:  # distant optima exist, above all in Rinit
            start[:LEADING] = random.uniform(surface.lower[:LEADING], surface.upper[:LEADING])
        optima.append(surface.descend(start))
    return optima


def best_of(optima: list[Optimum]) -> Optimum:
    return min(optima, key=lambda optimum: optimum.objective)
