"""Numbers by year and class, and the derivatives that run back through them.

`z` is the mortality of each year (rows) in each class, over one season. Each sex's classes run by
age and then season, and its last age is a plus group. `eggs` gives each female class's share of
unfished spawning, and recruits are luck * spawning / (bend + (1 - bend) * spawning).
"""

import numpy as np

from meanlength.models.compiled import kernel
from meanlength.models.length_bins import Floats


@kernel
def project(
    z: Floats, survival: Floats, luck: Floats, eggs: Floats, bend: float, seasons: int
) -> tuple[Floats, Floats]:
    """Fish at the start of each class, and the spawning that gave each year's recruits."""
    years, classes = z.shape
    per_sex = len(eggs)
    alive, spawning = np.empty((years, classes)), np.zeros(years)
    for first in range(0, classes, per_sex):
        end, fish = first + per_sex, 1.0
        for j in range(first, end):
            if j == end - seasons:
                fish /= -np.expm1(-z[0, j:end].sum())
            alive[0, j] = fish
            fish *= survival[0, j]
    for y in range(1, years):
        for j in range(per_sex):
            spawning[y] += alive[y - 1, j] * eggs[j]
        for first in range(0, classes, per_sex):
            end = first + per_sex
            alive[y, first] = luck[y] * spawning[y] / (bend + (1 - bend) * spawning[y])
            for j in range(first + seasons, end, seasons):
                alive[y, j] = alive[y - 1, j - 1] * survival[y - 1, j - 1]
            alive[y, end - seasons] += alive[y - 1, end - 1] * survival[y - 1, end - 1]
        for season in range(1, seasons):
            for j in range(season, classes, seasons):
                alive[y, j] = alive[y, j - 1] * survival[y, j - 1]
    return alive, spawning


@kernel(inline="always")
def _pass_back(
    by_alive: Floats, by_z: Floats, alive: Floats, survival: Floats, y: int, j: int, by_heirs: float
) -> None:
    by_alive[y, j] += by_heirs * survival[y, j]
    by_z[y, j] -= by_heirs * survival[y, j] * alive[y, j]


@kernel
def project_back(
    z: Floats,
    survival: Floats,
    alive: Floats,
    spawning: Floats,
    by_present: Floats,
    eggs: Floats,
    bend: float,
    seasons: int,
) -> tuple[Floats, Floats]:
    """From a derivative by each class's mean numbers, those by z and by log luck."""
    years, classes = z.shape
    per_sex = len(eggs)
    by_alive = by_present * (1 - survival) / z
    by_z = (by_present * survival / z - by_alive / z) * alive
    by_luck = np.zeros(years)
    for y in range(years - 1, 0, -1):
        for season in range(seasons - 1, 0, -1):
            for j in range(season, classes, seasons):
                _pass_back(by_alive, by_z, alive, survival, y, j - 1, by_alive[y, j])
        for first in range(0, classes, per_sex):
            end = first + per_sex
            by_luck[y] += by_alive[y, first] * alive[y, first]
            for j in range(first + seasons, end, seasons):
                _pass_back(by_alive, by_z, alive, survival, y - 1, j - 1, by_alive[y, j])
            _pass_back(by_alive, by_z, alive, survival, y - 1, end - 1, by_alive[y, end - seasons])
        by_spawning = by_luck[y] * bend / (spawning[y] * (bend + (1 - bend) * spawning[y]))
        for j in range(per_sex):
            by_alive[y - 1, j] += by_spawning * eggs[j]
    for first in range(0, classes, per_sex):
        end, by_older = first + per_sex, 0.0
        for j in range(end - 1, first - 1, -1):
            by_z[0, j] -= by_older
            by_older += by_alive[0, j] * alive[0, j]
            if j == end - seasons:
                by_z[0, j:end] -= by_older / np.expm1(z[0, j:end].sum())
    return by_z, by_luck
