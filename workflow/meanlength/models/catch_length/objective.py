"""One fit's free parameters with their normal priors, and its negative log posterior."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from meanlength.models.catch_length import derivatives
from meanlength.models.catch_length.biology import constants, count_ages
from meanlength.models.catch_length.fleets import Arrangement, Fleet, pooled_shares
from meanlength.models.catch_length.observations import Observations
from meanlength.models.catch_length.problem import CatchLengthProblem, Years
from meanlength.models.catch_length.shapes import Outputs, Parameters, size_for
from meanlength.models.length_bins import ROUNDING, Floats

_USUAL_WIDTH, _SD_WIDTH = 0.04, 1.0  # the scale of the logistic curve, as a share of Linf
_USUAL_DOME, _SD_DOME, _SD_PEAK = 9.0, 1.5, 0.2
_SD_MEAN_SL50 = 0.5
_YEARS_BETWEEN_KNOTS = 8
_FIXED = 1e-6  # an SD that holds a parameter where it is


def _knots(years: Years, changes: tuple[int, ...]) -> tuple[Floats, np.ndarray]:
    """The years in which SL50 is estimated, and which steps between them cross a change."""
    knots, jumps = [], []
    inside = sorted({year for year in changes if years[0] < year <= years[-1]})
    for first, end in pairwise([years[0], *inside, years[-1] + 1]):
        count = 1 + round((end - 1 - first) / _YEARS_BETWEEN_KNOTS)
        own = np.linspace(first, end - 1, count) if count > 1 else [first]
        knots += list(own)
        jumps += [True] + [False] * (count - 1)
    return np.array(knots), np.array(jumps[1:], dtype=bool)


class Objective:
    """The equations take padded arrays, which are a linear function of the free parameters."""

    def __init__(self, problem: CatchLengthProblem, arrangement: Arrangement) -> None:
        self.problem, self.arrangement = problem, arrangement
        self.seen = seen = Observations(problem, arrangement, count_ages(problem))
        self._size = size = size_for(len(arrangement.fleets), len(seen.years))
        self.given = constants(seen, size)
        self._evaluate = derivatives.bind(size, self.given)
        self._unfitted = np.zeros(size.parameters)
        self._entries: list[tuple[int, int, float]] = []  # of that linear function
        self._priors: list[tuple[np.ndarray, Floats]] = []  # sums of parameters, each over its SD
        self._centres: list[float] = []
        self._places = places = size.unpacked(np.arange(size.parameters))

        assumed, years = problem.assumptions, len(seen.years)
        sds = (assumed.sd_linf, assumed.sd_k, assumed.sd_m, assumed.sd_cv_length)
        self.life = self._free(places.life, [0, 0, 0, math.log(assumed.cv_length)], np.array(sds))
        self.scales = self._free(
            np.append(places.catch_scale, places.index_scales[: len(arrangement.indices)]), 0
        )
        self.f = self._free(places.log_f[:years], math.log(problem.sexes[0].m))
        sampled = self.f[seen.sampled]
        self._prior(sampled, np.full(len(sampled), 1 / len(sampled)), assumed.sd_mean_f)
        self.recruits = self._free(places.log_recruits[1:years], 0)
        curves = [self._curve(place, fleet) for place, fleet in enumerate(arrangement.fleets)]
        self.shapes, self.sl50s = zip(*curves, strict=True)

        self.centre, self.size = np.array(self._centres), len(self._centres)
        rows, columns, weights = zip(*self._entries, strict=True)
        self._spread = csr_array((weights, (rows, columns)), (size.parameters, self.size))
        self._gather = self._spread.T.tocsr()
        self.precision = np.zeros((self.size, self.size))
        for among, factors in self._priors:
            self.precision[np.ix_(among, among)] += np.outer(factors, factors)

    def _new(self, count: int, centre: Floats | list[float] | float) -> np.ndarray:
        self._centres += np.broadcast_to(centre, count).tolist()
        return np.arange(len(self._centres) - count, len(self._centres))

    def _prior(self, among: np.ndarray, weights: Floats, sd: float) -> None:
        self._priors.append((among, weights / max(sd, _FIXED)))

    def _free(
        self,
        places: np.ndarray,
        centre: Floats | list[float] | float,
        sd: Floats | float = math.inf,
    ) -> np.ndarray:
        new = self._new(len(places), centre)
        self._entries += [(place, own, 1.0) for place, own in zip(places, new, strict=True)]
        for own, own_sd in zip(new, np.broadcast_to(sd, len(new)), strict=True):
            self._prior(np.array([own]), np.ones(1), own_sd)
        return new

    def _curve(self, place: int, fleet: Fleet) -> tuple[np.ndarray, np.ndarray]:
        """The parameters of one selectivity's shape, and those of its SL50."""
        problem, assumed = self.problem, self.problem.assumptions
        edges = problem.edges / problem.sexes[0].linf
        heights = pooled_shares(problem, fleet.samples) / np.diff(edges)
        firsts = [
            np.argmax(heights >= share * (1 - ROUNDING) * heights.max()) for share in (0.6, 1)
        ]
        rising_limb, mode = np.clip(((edges[:-1] + edges[1:]) / 2)[firsts], 0.1, 0.95)
        count = 1 if fleet.flat else 3
        shape = self._free(
            self._places.curves[:count, place],
            np.log([_USUAL_WIDTH, mode, _USUAL_DOME])[:count],
            np.array([_SD_WIDTH, _SD_PEAK, _SD_DOME])[:count],
        )
        changes = () if fleet.samples.survey else problem.selectivity_changes
        knots, jumps = _knots(fleet.samples.years, changes)
        sl50 = self._new(len(knots), math.log(rising_limb))
        self._prior(sl50, np.full(len(knots), 1 / len(knots)), _SD_MEAN_SL50)
        drift = assumed.sd_sl50_step * np.sqrt(np.diff(knots))
        for pair, sd in zip(
            pairwise(sl50), np.where(jumps, assumed.sd_sl50_at_size_limit, drift), strict=True
        ):
            self._prior(np.array(pair), np.array([-1.0, 1.0]), sd)
        # SL50 follows straight lines between the knots, but holds until a change.
        held = np.append(knots[1:][jumps] - 0.5, knots)
        order, owners = held.argsort(), np.append(sl50[:-1][jumps], sl50)
        for own in sl50:
            weights = np.interp(self.seen.years, held[order], owners[order] == own)
            self._entries += [
                (self._places.log_sl50[place, row], own, weights[row])
                for row in np.flatnonzero(weights)
            ]
        return shape, sl50

    def try_f(self, log_f: Floats) -> None:
        """Set the F by year whose SPR the outputs give as `trial_logit_spr`."""
        self._unfitted[self._places.trial_log_f[: len(log_f)]] = log_f

    def parameters(self, x: Floats) -> Parameters:
        return self._size.unpacked(self._spread @ x)

    def __call__(self, x: Floats) -> tuple[float, Floats, Outputs]:
        """The value, its gradient, and the padded outputs."""
        misfit, gradient, outputs = self._evaluate(self._spread @ x + self._unfitted)
        pull = self.precision @ (x - self.centre)
        return misfit + float((x - self.centre) @ pull) / 2, self._gather @ gradient + pull, outputs

    def outputs(self, x: Floats) -> Outputs:
        return Outputs(*(np.asarray(array)[: len(self.seen.years)] for array in self(x)[2]))
