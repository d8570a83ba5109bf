"""The negative log posterior and its exact gradient."""

from __future__ import annotations

import math

import numpy as np

from meanlength.models.catch_length.observations import LogSeries
from meanlength.models.catch_length.population import (
    CATCH_SCALE,
    CV,
    INDEX_SCALE,
    LINF,
    WIDTH,
    K,
    M,
    Population,
    State,
)
from meanlength.models.catch_length.problem import CatchLengthProblem
from meanlength.models.length_bins import Floats

STRAY_SHARE = 0.002  # added to every bin, so that a few stray fish cannot steer the fit
_SERIES_DEGREES = 4
_F_STEP_DEGREES = 2
_USUAL_WIDTH, _SD_WIDTH = 0.04, 1.0  # the scale of the logistic curve, as a share of Linf
_SD_MEAN_SL50 = 0.5


def _student(residuals: Floats, scale: float, degrees: int) -> tuple[float, Floats]:
    spread = degrees * scale**2
    value = (degrees + 1) / 2 * np.log1p(residuals**2 / spread).sum()
    return value, (degrees + 1) * residuals / (spread + residuals**2)


def _sl50_steps(problem: CatchLengthProblem) -> Floats:
    """The SD of the change in log SL50 from each year with lengths to the next."""
    years, given = problem.length_years, problem.assumptions
    changed = np.isin(np.arange(1, len(years)), np.searchsorted(years, problem.selectivity_changes))
    drift = given.sd_sl50_step * np.sqrt(np.diff(years))
    return np.where(changed, given.sd_sl50_at_size_limit, drift)


class Objective:
    def __init__(self, population: Population) -> None:
        self.population = population
        problem, seen = population.problem, population.seen
        given = problem.assumptions
        self._expected_f_steps = given.f_follows_catch * np.diff(seen.catch_path)

        # All normal priors together, as one centre and one precision matrix.
        self.centre = np.zeros(population.size)
        self.centre[[CV, WIDTH]] = np.log([given.cv_length, _USUAL_WIDTH])
        self.centre[population.f] = math.log(problem.sexes[0].m)
        self.centre[population.sl50] = math.log(seen.rising_limb)
        unit = np.eye(population.size)
        sds = np.array([given.sd_linf, given.sd_k, given.sd_m, given.sd_cv_length, _SD_WIDTH])
        rows = np.vstack(
            [
                unit[[LINF, K, M, CV, WIDTH]] / sds[:, None],
                unit[population.f][seen.sampled].mean(axis=0) / given.sd_mean_f,
                unit[population.luck] / given.sd_recruitment,
                unit[population.sl50].mean(axis=0) / _SD_MEAN_SL50,
                np.diff(unit[population.sl50], axis=0) / _sl50_steps(problem)[:, None],
            ]
        )
        if not len(seen.index.rows):  # nothing else would hold its scale
            rows = np.vstack([rows, unit[INDEX_SCALE]])
        self.precision = rows.T @ rows

    def shares(self, state: State) -> tuple[Floats, Floats]:
        """The predicted share of each bin in each sampled year, and the fish that they share."""
        sampled = state.available[self.population.seen.sampled]
        fish = np.add.reduceat(sampled, self.population.biology.first_cells, axis=1)
        totals = fish.sum(axis=1, keepdims=True)
        return fish / totals, totals

    def amounts(self, state: State, series: LogSeries) -> Floats:
        """The available fish in each year of the catch or the index, in its measure."""
        return state.available[series.rows] @ self.population.biology.amount[series.measure]

    def residuals(self, x: Floats, state: State) -> tuple[Floats, Floats]:
        """Predicted less observed, for log catch and log index."""
        catch, index = self.population.seen.catch, self.population.seen.index
        log_catch = np.log(self.amounts(state, catch)) + x[self.population.f][catch.rows]
        log_index = np.log(self.amounts(state, index))
        return log_catch + x[CATCH_SCALE] - catch.logs, log_index + x[INDEX_SCALE] - index.logs

    def __call__(self, x: Floats) -> tuple[float, Floats]:
        population = self.population
        seen, biology, given = population.seen, population.biology, population.problem.assumptions
        state = population.state(x)
        gradient = self.precision @ (x - self.centre)
        value = (x - self.centre) @ gradient / 2

        f_steps = np.diff(x[population.f]) - self._expected_f_steps
        cost, slope = _student(f_steps, given.sd_f_step, _F_STEP_DEGREES)
        value += cost
        gradient[population.f][1:] += slope
        gradient[population.f][:-1] -= slope

        shares, totals = self.shares(state)
        observed = seen.shares + STRAY_SHARE
        ratio = observed / (shares + STRAY_SHARE)
        value += seen.effective_fish @ (observed * np.log(ratio)).sum(axis=1)
        by_fish = (ratio * shares).sum(axis=1, keepdims=True) - ratio
        by_fish *= seen.effective_fish[:, None] / totals
        by_available = np.zeros_like(state.available)
        by_available[seen.sampled] = by_fish[:, biology.bin_of_cell]

        for series, residuals, sd, scale in zip(
            (seen.catch, seen.index),
            self.residuals(x, state),
            (given.sd_catch, given.sd_index),
            (CATCH_SCALE, INDEX_SCALE),
            strict=True,
        ):
            cost, slope = _student(residuals, sd, _SERIES_DEGREES)
            value += cost
            gradient[scale] += slope.sum()
            by_amount = slope / self.amounts(state, series)
            by_available[series.rows] += by_amount[:, None] * biology.amount[series.measure]
            if scale == CATCH_SCALE:
                gradient[population.f][series.rows] += slope
        return float(value), gradient + population.gradient(x, state, by_available)
