"""From the parameters to the fish at length in each year, and from there back to a gradient."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from meanlength.models.catch_length import kernels
from meanlength.models.catch_length.biology import Biology, Sizes, count_ages, growth_gradient
from meanlength.models.catch_length.observations import Observations
from meanlength.models.catch_length.problem import CatchLengthProblem
from meanlength.models.length_bins import Floats

# Positions among the parameters, which are all logarithms. The first three are factors on the
# stated values. Each year's F, recruitment and SL50 follow them.
LINF, K, M, CV, WIDTH, CATCH_SCALE, INDEX_SCALE = range(7)
SINGLES = 7


class Rates(NamedTuple):
    sizes: Sizes
    selectivity: Floats  # sampled year by cell
    fishing: Floats  # year by class, over one season
    m: Floats


class State(NamedTuple):
    rates: Rates
    z: Floats
    survival: Floats
    alive: Floats
    spawning: Floats
    present: Floats  # mean numbers, year by class
    available: Floats  # mean numbers times selectivity, year by cell


class Population:
    def __init__(self, problem: CatchLengthProblem) -> None:
        self.problem = problem
        self.seen = Observations(problem, count_ages(problem))
        self.biology = biology = Biology(problem, self.seen.edges)
        years = len(self.seen.years)
        self.f = slice(SINGLES, SINGLES + years)
        self.luck = slice(self.f.stop, self.f.stop + years)
        self.sl50 = slice(self.luck.stop, self.luck.stop + len(self.seen.sampled))
        self.size = self.sl50.stop
        given = problem.assumptions
        self._bend = (1 - given.steepness) / (4 * given.steepness)
        eggs = biology.sizes(1, 1, given.cv_length).key[biology.females] @ biology.eggs
        self._eggs = eggs / (eggs @ biology.survivors(biology.m[biology.females]))

    def selectivity(self, x: Floats, lengths: Floats) -> Floats:
        return expit((lengths - np.exp(x[self.sl50])[:, None]) / np.exp(x[WIDTH]))

    def rates(self, x: Floats) -> Rates:
        biology = self.biology
        sizes = biology.sizes(*np.exp(x[[LINF, K, CV]]))
        selectivity = self.selectivity(x, biology.lengths)
        selected = (selectivity @ sizes.key.T)[self.seen.curve_of_year]
        fishing = (np.exp(x[self.f]) / biology.seasons)[:, None] * selected
        return Rates(sizes, selectivity, fishing, biology.m * np.exp(x[M]))

    def state(self, x: Floats) -> State:
        rates = self.rates(x)
        z = rates.fishing + rates.m
        survival = np.exp(-z)
        alive, spawning = kernels.project(
            z, survival, np.exp(x[self.luck]), self._eggs, self._bend, self.biology.seasons
        )
        present = alive * (1 - survival) / z
        available = present @ rates.sizes.key * rates.selectivity[self.seen.curve_of_year]
        return State(rates, z, survival, alive, spawning, present, available)

    def gradient(self, x: Floats, state: State, by_available: Floats) -> Floats:
        """A derivative by the available fish, as derivatives by the parameters."""
        sizes, selectivity, fishing, m = state.rates
        seasons, gradient = self.biology.seasons, np.zeros(self.size)
        by_at_length = by_available * selectivity[self.seen.curve_of_year]
        by_z, gradient[self.luck] = kernels.project_back(
            state.z,
            state.survival,
            state.alive,
            state.spawning,
            by_at_length @ sizes.key.T,
            self._eggs,
            self._bend,
            seasons,
        )
        gradient[M] = by_z.sum(axis=0) @ m
        gradient[self.f] = np.einsum("yj,yj->y", by_z, fishing)

        spans = np.append(0, self.seen.sampled[1:])  # the first year of each selectivity curve
        by_selected = np.add.reduceat(by_z * (np.exp(x[self.f]) / seasons)[:, None], spans)
        by_key = state.present.T @ by_at_length + by_selected.T @ selectivity
        gradient[[LINF, K, CV]] = growth_gradient(sizes, by_key)

        by_log_selectivity = np.add.reduceat(by_available * state.available, spans)
        by_log_selectivity += by_selected @ sizes.key * selectivity
        by_shift = by_log_selectivity * (1 - selectivity) / np.exp(x[WIDTH])
        gradient[self.sl50] = -by_shift.sum(axis=1) * np.exp(x[self.sl50])
        gradient[WIDTH] = -gradient[self.sl50].sum() - by_shift.sum(axis=0) @ self.biology.lengths
        return gradient

    def logit_spr(self, x: Floats) -> Floats:
        """Of the equilibrium under each year's F and selectivity."""
        biology, rates = self.biology, self.rates(x)
        females = biology.females
        z = np.vstack([rates.m[females], (rates.fishing + rates.m)[:, females]])
        present = biology.survivors(z) * -np.expm1(-z) / z
        eggs = present @ (rates.sizes.key[females] @ biology.eggs)
        spr = np.clip(eggs[1:] / eggs[0], 1e-12, 1 - 1e-12)
        return np.log(spr / (1 - spr))
