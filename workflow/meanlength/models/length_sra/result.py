"""What a Length-SRA fit returns, and the columns of its tables."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

import pandas as pd

from meanlength.finding import with_codes
from meanlength.models.fits import ModelResult

WITH_INTERVALS = ("depletion", "spawning_biomass", "total_biomass", "recruits")
COLUMNS = {
    "annual": (
        "year",
        *(f"{name}{end}" for name in WITH_INTERVALS for end in ("", "_lower", "_upper")),
        "index",
        "predicted_index",
        "index_residual",
        "exploitation",
        "spr",
        "yield",
        "u_target",
        "yield_target",
    ),
    "parameters": ("parameter", "estimate", "se", "lower", "upper"),
    "at_length": ("year", "length", "catch", "numbers", "exploitation", "vulnerability", "capped"),
    "at_age": ("year", "age", "numbers", "exploitation"),
    "starts": ("start", "nll", "r0", "rinit", "kappa", "q", "depletion", "max_gradient"),
    "checks": ("check", "passed", "message"),
}


def _table(name: str) -> Any:
    return field(default_factory=lambda: pd.DataFrame(columns=COLUMNS[name]), repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class LengthSraFit(ModelResult):
    """Unless `status` is ok there is a `reason`, and there are no numbers.

    `nll` is the objective without constants, priors and penalties included, and `components` are
    its parts. `depletion` is the last year's. `warnings` has the message of every failed check.
    """

    status: Literal["ok", "skipped", "failed"]
    variant: str
    model: str = "length_sra"
    nll: float | None = None
    components: dict[str, float] = field(default_factory=dict)
    r0: float | None = None
    rinit: float | None = None
    kappa: float | None = None
    q: float | None = None
    sb0: float | None = None
    depletion: float | None = None
    max_gradient: float | None = None
    on_bound: tuple[str, ...] = ()
    annual: pd.DataFrame = _table("annual")  # noqa: RUF009
    parameters: pd.DataFrame = _table("parameters")  # noqa: RUF009
    at_length: pd.DataFrame = _table("at_length")  # noqa: RUF009
    at_age: pd.DataFrame = _table("at_age")  # noqa: RUF009
    starts: pd.DataFrame = _table("starts")  # noqa: RUF009
    checks: pd.DataFrame = _table("checks")  # noqa: RUF009

    def to_dict(self) -> dict[str, Any]:
        """Everything but the tables."""
        names = (item.name for item in fields(self))
        return with_codes({name: getattr(self, name) for name in names if name not in COLUMNS})
