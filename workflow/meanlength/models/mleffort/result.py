"""The result of an MLeffort fit."""

from dataclasses import dataclass
from typing import Literal

from meanlength.models.fits import MeanLengthFit


@dataclass(frozen=True, kw_only=True)
class MleffortFit(MeanLengthFit):
    """A fit that is not `ok` has a `reason` and no numbers. The series run along `years`."""

    model: str = "mleffort"
    status: Literal["ok", "skipped", "failed"]
    q: float | None = None
    m: float | None = None
    m_estimated: bool = False
    sigma_length: float | None = None
    initial_effort: float | None = None
    ages: int | None = None
    seasons: int | None = None
    timing: float | None = None
    on_bound: tuple[str, ...] = ()
    effort: tuple[float, ...] = ()
    annual_z: tuple[float, ...] = ()
    annual_f: tuple[float, ...] = ()
    predicted_length: tuple[float, ...] = ()
    length_residuals: tuple[float, ...] = ()  # standardized; nan without a mean length

    def _is_listed(self, name: str) -> bool:
        return name == "length_residuals"
