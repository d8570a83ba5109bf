"""Profile likelihoods: the least nll with one parameter held, over every cell in reach."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from meanlength.models.roots import find_root
from meanlength.models.stanzas.cells import Cells, Scanner
from meanlength.models.stanzas.kernels.layout import Effort, Floats

_EFFORT = Effort(tolerance=1e-7, margin=0.1)
_LOG_SCALE_RANGE = 30.0


@dataclass(frozen=True)
class Profile:
    """One parameter on its working scale: an element of theta, or log sigma or log q."""

    scanner: Scanner
    cells: Cells  # local minima, the best first
    place: int  # in theta, or past its end in (sigma_length, sigma_index, q)
    at_minima: Floats  # the parameter's value in each row of `cells`

    @property
    def is_scale(self) -> bool:
        return self.place >= self.cells.thetas.shape[1]

    @property
    def is_change(self) -> bool:
        return self.place % 2 == 1 and not self.is_scale

    @property
    def bounds(self) -> tuple[float, float]:
        if self.is_scale:
            return self.at_minima[0] - _LOG_SCALE_RANGE, self.at_minima[0] + _LOG_SCALE_RANGE
        low, high = self.scanner.bounds[:, self.place]
        if self.is_change:
            before, spacing = self.place // 2, self.scanner.data.spacing
            return low + before * spacing, high - (self.scanner.changes - 1 - before) * spacing
        return low, high

    def nll(self, value: float) -> float:
        """Infinite for a change time that lies in none of the cells."""
        data = self.scanner.data
        scanner = self.scanner.with_data(data._replace(held=data.held.copy()))
        if self.is_scale:
            scanner.data.held[self.place - self.cells.thetas.shape[1]] = math.exp(value)
        else:
            scanner.bounds[:, self.place] = value
        return scanner.descend(self.cells.corners, self.cells.thetas, _EFFORT).nll


def all_profiles(scanner: Scanner, cells: Cells) -> dict[str, Profile]:
    """By the name of the parameter: z1, z2, ..., d1, ..., sigma_length, sigma_index, q."""
    size = cells.thetas.shape[1]
    scales = np.empty((len(cells.nlls), 3))
    for row, theta in enumerate(cells.thetas):
        scanner.evaluate(theta)
        scales[row] = scanner.work.likelihood.scales
    names = ("sigma_length", "sigma_index", "q")[: 2 * scanner.data.components - 1]
    values = np.column_stack([cells.thetas, np.log(scales[:, : len(names)])])
    places = {f"z{p // 2 + 1}": p for p in range(0, size, 2)}
    places |= {f"d{p // 2 + 1}": p for p in range(1, size, 2)}
    places |= {name: size + i for i, name in enumerate(names)}
    return {name: Profile(scanner, cells, p, values[:, p]) for name, p in places.items()}


def crossing(profile: Profile, inside: float, bound: float, cutoff: float) -> float:
    """Where the profile rises through `cutoff` between `inside` and `bound`, or else the bound."""
    least = profile.cells.nll

    @cache
    def excess(value: float) -> float:
        # The root of the rise is close to linear, which makes the search quick.
        rise = min(max(profile.nll(value) - least, 0.0), 100.0)
        return math.sqrt(rise) - math.sqrt(cutoff - least)

    step = math.copysign(0.5 if profile.is_change else 0.1, bound - inside)
    while True:
        outside = inside + step if abs(step) < abs(bound - inside) else bound
        if excess(outside) > 0:
            break
        if outside == bound:
            return bound
        inside, step = outside, 2 * step
    # A minimum at the very edge of the interval can lie just outside it when it is fitted again.
    if excess(inside) >= 0:
        return inside
    return find_root(excess, inside, outside, tolerance=1e-7)
