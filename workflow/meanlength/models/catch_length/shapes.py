"""The arrays that the equations take and give, padded to a few sizes so that they compile once."""

import math
from itertools import accumulate
from typing import Any, NamedTuple

FISHING_FLEETS, SURVEYS, INDICES = 6, 3, 6
YEARS = 128
CLASSES = 52  # a class is an age and a season
CELLS = 48  # of length, and at most as many bins

Array = Any  # numpy's outside the equations, and JAX's inside them


class Parameters(NamedTuple):
    """All are logarithms."""

    life: Array  # factors on the stated Linf, K and M; and the CV of length
    curves: Array  # the width of the rising limb, the peak and the dome (rows) of each fleet
    catch_scale: Array
    index_scales: Array
    log_f: Array  # the sum over the fleets
    log_recruits: Array
    log_sl50: Array  # by fleet and year
    trial_log_f: Array  # not fitted: any F whose SPR is wanted, under each year's selectivity


class Size(NamedTuple):
    fleets: int
    years: int

    def _shapes(self) -> Parameters:
        by_year = (self.years,)
        return Parameters((4,), (3, self.fleets), (), (INDICES,), by_year, by_year, self, by_year)

    @property
    def parameters(self) -> int:
        return sum(map(math.prod, self._shapes()))

    def unpacked(self, flat: Array) -> Parameters:
        ends = list(accumulate(map(math.prod, self._shapes())))
        parts = zip(self._shapes(), (0, *ends), ends, strict=False)
        return Parameters(*(flat[start:end].reshape(shape) for shape, start, end in parts))


# A smaller size is faster, and every size costs some seconds to compile.
SIZES = (
    Size(1, 64),
    Size(1, YEARS),
    Size(FISHING_FLEETS, 96),
    Size(FISHING_FLEETS + SURVEYS, YEARS),
)


def size_for(fleets: int, years: int) -> Size:
    return next(size for size in SIZES if size.fleets >= fleets and size.years >= years)


class Given(NamedTuple):
    """The data and the assumptions. Ones and zeros stand for yes and no."""

    # By class and sex
    linf: Array
    growth: Array  # K times the age after t0
    m: Array
    is_sex: Array
    # By class
    age: Array
    below_plus_group: Array
    starts_plus_group: Array
    in_plus_group: Array
    # By cell
    lengths: Array
    cell_edges: Array
    eggs: Array
    amounts: Array  # of one fish, by weight and by number (columns)
    catch_amount: Array
    bin_of_cell: Array
    # By year, after the fleet or the index where there is one
    is_year: Array
    is_fished: Array
    expected_f_step: Array
    catch_shares: Array
    has_catch: Array
    log_catch: Array
    has_index: Array
    log_index: Array
    effective_fish: Array
    length_shares: Array  # by bin too
    # The rest
    catch_measure: Array
    follows: Array  # by index, fleet and measure: what each index is proportional to
    is_domed: Array
    seasons: Array
    bend: Array  # of the Beverton-Holt curve: (1 - h) / 4h
    sd_catch: Array
    sd_index: Array
    sd_recruitment: Array
    sd_f_step: Array


class Outputs(NamedTuple):
    """By year."""

    logit_spr: Array
    trial_logit_spr: Array
    log_depletion: Array
    log_recruits: Array
    log_catch: Array
    log_index: Array
    at_length: Array  # mean numbers by cell
    f_shares: Array
    selectivity: Array  # by fleet and cell
