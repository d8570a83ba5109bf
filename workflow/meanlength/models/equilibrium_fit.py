"""What every estimate from a single length frequency reports."""

from dataclasses import dataclass
from typing import Literal

from meanlength.models.fits import ModelResult


@dataclass(frozen=True, kw_only=True)
class EquilibriumFit(ModelResult):
    """`se` is the standard error of Z. A failed fit has a reason, and None for each estimate."""

    status: Literal["ok", "failed"]
    z: float | None = None
    se: float | None = None
