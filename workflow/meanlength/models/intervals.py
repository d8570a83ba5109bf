"""What the models' 95% profile-likelihood intervals have in common."""

from dataclasses import dataclass

from meanlength.finding import Finding

NORMAL_95 = 1.959963984540054
# With ample data, the 95% interval holds the values whose profile nll is within this of the least.
NLL_RISE = NORMAL_95**2 / 2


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


def small_sample_rise(n_observations: int, n_parameters: float, sigmas: int = 1) -> float:
    """`NLL_RISE` with Bartlett's correction, which turns a normal interval into nearly Student's.

    `n_parameters` includes the `sigmas`. The correction rests on the model being smooth in the
    parameter, so it is not used for a change year.
    """
    return NLL_RISE * n_observations / (n_observations - n_parameters + sigmas / 2)
