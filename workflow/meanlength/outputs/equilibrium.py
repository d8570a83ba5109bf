"""The rows of the catch curves, Beverton-Holt and LB-SPR."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True, kw_only=True)
class EquilibriumEstimate(Row):
    """Z by each method, in each year with enough fish (`n`). A `failed` estimate has a `reason`,
    and `note` has any warnings. The catch curves, `L1` to `L9`, give their first and last midpoints
    and their line. Beverton-Holt, `B1` to `B3`, gives `lc` and `mean_length`. LB-SPR, `LB`, gives
    the columns from `f_over_m` to `nll`; `sl50` and `sl95` are the lengths at 50% and 95%
    selectivity."""

    FILE = "equilibrium"

    year: int
    method: str
    z: float | None
    se: float | None
    status: str
    reason: str | None
    note: str | None
    n: float | None
    first_length: float | None = None
    last_length: float | None = None
    intercept: float | None = None
    slope: float | None = None
    lc: float | None = None
    mean_length: float | None = None
    f_over_m: float | None = None
    f_over_m_se: float | None = None
    spr: float | None = None
    spr_se: float | None = None
    sl50: float | None = None
    sl50_se: float | None = None
    sl95: float | None = None
    sl95_se: float | None = None
    nll: float | None = None
    codes: str = ""


@dataclass(frozen=True)
class PredictedShare(Row):
    """The share of each year's catch that LB-SPR predicts in the bin with this midpoint."""

    FILE = "equilibrium_predicted"

    year: int
    length: float
    proportion: float
