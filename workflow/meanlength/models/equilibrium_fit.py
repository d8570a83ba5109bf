"""What every estimate from a single length frequency reports."""

from dataclasses import asdict, dataclass
from typing import Any, Literal


@dataclass(frozen=True, kw_only=True)
class EquilibriumFit:
    """`se` is the standard error of Z. A failed fit has a reason, and None for each estimate."""

    status: Literal["ok", "failed"]
    reason: str | None = None
    z: float | None = None
    se: float | None = None
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
