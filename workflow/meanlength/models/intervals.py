"""What the models' 95% profile-likelihood intervals have in common."""

from dataclasses import dataclass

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
    note: str
    valleys: int = 1
    at_bound: bool = False  # an end is a bound of the search, and not where the data ends it
