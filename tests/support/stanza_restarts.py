"""A check on the shortcuts of the search: its own descent, from random starts in every cell."""

import math

import numpy as np

from meanlength.models.stanzas import fit_problem
from meanlength.models.stanzas.cells import Scanner, lattice
from meanlength.models.stanzas.kernels.layout import Effort


def best_of_random_starts(problem, changes, rounds):
    scanner, rng = Scanner(problem, changes), np.random.default_rng(0)
    corners = lattice(problem.latest_change, changes, float(problem.min_spacing)).repeat(rounds, 0)
    starts = rng.normal(math.log(fit_problem(problem, 0).z[0]), 1, (len(corners), 2 * changes + 1))
    starts[:, 1::2] = corners + rng.random(corners.shape)
    return scanner.descend(corners, starts, Effort(tolerance=1e-7, margin=math.inf)).nll
