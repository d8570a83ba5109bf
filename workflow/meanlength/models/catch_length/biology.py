"""Growth, maturity and ageing, on the grid of classes and length cells that the equations use."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import expit

from meanlength.models.catch_length.observations import Observations
from meanlength.models.catch_length.problem import CatchLengthProblem
from meanlength.models.catch_length.shapes import CELLS, CLASSES, INDICES, Given, Size
from meanlength.models.length_bins import Floats

_MOST_SEASONS = 6
_OLDEST = 50
_YOUNGEST = 0.1  # years after t0; a curve fitted to older fish may start after age 0
_MEASURES = ("weight", "number")
_BEYOND_ALL_FISH = 1e3


def count_seasons(problem: CatchLengthProblem) -> int:
    return min(_MOST_SEASONS, math.ceil(_MOST_SEASONS * problem.sexes[0].k))


def count_ages(problem: CatchLengthProblem) -> int:
    """From age 0 to a plus group, which starts once growth has ended or hardly a fish is left."""
    female = problem.sexes[0]
    limits = (problem.max_age or _OLDEST, 3.5 / female.k + female.t0, 5 / female.m, _OLDEST)
    return min(max(3, math.ceil(min(limits))) + 1, CLASSES // count_seasons(problem))


def maturity(problem: CatchLengthProblem, lengths: Floats) -> Floats:
    maturing = (lengths * problem.sexes[0].linf - problem.lmat) / (problem.lmat95 - problem.lmat)
    return expit(math.log(19) * maturing)


def padded(array: np.ndarray, *shape: int, fill: float = 0.0) -> Floats:
    whole = np.full(shape, float(fill))
    whole[tuple(map(slice, array.shape))] = array
    return whole


def constants(seen: Observations, size: Size) -> Given:
    problem, grid, assumed = seen.problem, seen.grid, seen.problem.assumptions
    sexes = (problem.sexes[0], problem.sexes[-1])
    female, ages, seasons = sexes[0], count_ages(problem), count_seasons(problem)
    age, season = np.divmod(np.arange(CLASSES), seasons)
    plus = age == ages - 1
    exact_age = age + (season + 0.5) / seasons
    if ages - 1 < (problem.max_age or math.inf):
        # The plus group gets the mean length that it would have without fishing.
        still_to_grow = math.expm1(-female.m) / math.expm1(-female.m - female.k)
        exact_age[plus] -= math.log(still_to_grow) / female.k

    lengths = padded(grid.lengths, CELLS, fill=grid.lengths[-1])
    amounts = np.column_stack([lengths**problem.lw_b, np.ones(CELLS)])
    catch_measure = np.equal(_MEASURES, problem.catch.measure)
    follows = np.zeros((INDICES, size.fleets, len(_MEASURES)))
    follows[len(seen.arrangement.indices) :, 0, 0] = 1  # any value will do for an unused index
    for place, (index, fleet) in enumerate(seen.arrangement.indices):
        follows[place, fleet, _MEASURES.index(index.measure)] = 1
    catch_shares = padded(seen.catch_shares().T, *size)
    catch_shares[0, len(seen.years) :] = 1
    f_steps = assumed.f_follows_catch * np.diff(seen.catch_path, prepend=0)
    return Given(
        linf=np.array([[sex.linf / female.linf for sex in sexes]]),
        growth=np.array([sex.k * np.maximum(exact_age - sex.t0, _YOUNGEST) for sex in sexes]).T,
        m=np.outer(np.ones(CLASSES), [sex.m / seasons for sex in sexes]),
        is_sex=np.array([1, len(problem.sexes) > 1]),
        age=age,
        below_plus_group=age < ages - 1,
        starts_plus_group=plus & (season == 0),
        in_plus_group=plus,
        lengths=lengths,
        cell_edges=padded(grid.cell_edges, CELLS - 1, fill=_BEYOND_ALL_FISH),
        eggs=amounts[:, 0] * maturity(problem, lengths),
        amounts=amounts,
        catch_amount=amounts @ catch_measure,
        bin_of_cell=padded(np.eye(CELLS)[grid.bin_of_cell], CELLS, CELLS),
        is_year=padded(np.ones(len(seen.years)), size.years),
        is_fished=padded(seen.is_fished, size.years, fill=seen.is_fished.min()),
        expected_f_step=padded(f_steps, size.years),
        catch_shares=catch_shares,
        has_catch=padded(~np.isnan(seen.log_catch), size.years),
        log_catch=padded(np.nan_to_num(seen.log_catch), size.years),
        has_index=padded(~np.isnan(seen.log_index.T), INDICES, size.years),
        log_index=padded(np.nan_to_num(seen.log_index.T), INDICES, size.years),
        effective_fish=padded(seen.effective_fish.T, *size),
        length_shares=padded(seen.length_shares.swapaxes(0, 1), *size, CELLS),
        catch_measure=catch_measure,
        follows=follows,
        is_domed=padded(np.array([not own.flat for own in seen.arrangement.fleets]), size.fleets),
        seasons=seasons,
        bend=(1 - assumed.steepness) / (4 * assumed.steepness),
        sd_catch=assumed.sd_catch,
        sd_index=assumed.sd_index,
        sd_recruitment=assumed.sd_recruitment,
        sd_f_step=assumed.sd_f_step,
    )
