"""conclusion.json: the one answer for a stock. See docs/methods/conclusion.md."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Conclusion:
    """Where no model gave an SPR, it is `unclear` and has no numbers."""

    year: int | None
    spr: float | None = None
    lower: float | None = None  # 80%
    upper: float | None = None
    p_overfishing: float | None = None  # that SPR is below the target
    conclusion: str  # likely, unlikely or unclear
    basis: tuple[str, ...] = ()  # the models
    reason: str
    target: float
    level: str | None = None  # of data
    level_description: str | None = None  # follows "It rests on"
    outside_calibration: bool = False  # then it is unclear, whatever the probability
    left_out: bool = False  # the stock is one of the calibration's, which was made without it
    # The record at this level of data, with each assessed stock left out in turn: the stocks,
    # those that got this conclusion, and those of them whose assessment agrees with it.
    calibration_stocks: int = 0
    same_conclusion: int = 0
    same_conclusion_right: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> Conclusion:
        return cls(**{**saved, "basis": tuple(saved["basis"])})
