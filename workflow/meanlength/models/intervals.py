"""What the models' 95% profile-likelihood intervals have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

from meanlength.finding import Finding

NORMAL_95 = 1.959963984540054
# With ample data, the 95% interval holds the values whose profile nll is within this of the least.
NLL_RISE = NORMAL_95**2 / 2

ON_BOUND = Finding("estimate_on_bound", "The estimate is on a bound.")
HEURISTIC = Finding(
    "heuristic_interval", "The search is heuristic, so the interval may be too narrow."
)


@dataclass(frozen=True)
class Interval:
    parameter: str
    estimate: float
    se: float
    lower: float
    upper: float
    notes: tuple[Finding, ...] = ()
    valleys: int = 1
    at_bound: bool = False  # an end is a bound of the search, and not where the data ends it

    @property
    def note(self) -> str:
        return " ".join(self.notes)


def reaches_bound(bounded: Sequence[bool]) -> Finding:
    """`bounded` says of the lower end and of the upper end whether it is a bound of the search."""
    sides = list(compress(("lower", "upper"), bounded))
    text = f"The data set no {' or '.join(sides)} limit, so the interval extends to the bound."
    return Finding("interval_reaches_bound", text, sides=sides)


def half_width(estimate: float, lower: float, upper: float, bounded: Sequence[bool]) -> float:
    """A side that a bound cuts short counts as at least as long as the other."""
    sides = [estimate - lower, upper - estimate]
    return sum(max(sides) if cut else side for side, cut in zip(sides, bounded, strict=True)) / 2


def small_sample_rise(n_observations: int, n_parameters: float, sigmas: int = 1) -> float:
    """`NLL_RISE` with Bartlett's correction, which turns a normal interval into nearly Student's.

    `n_parameters` includes the `sigmas`. The correction rests on the model being smooth in the
    parameter, so it is not used for a change year.
    """
    return NLL_RISE * n_observations / (n_observations - n_parameters + sigmas / 2)
