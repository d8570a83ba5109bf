"""conclusion.json: the one answer for a stock. See docs/conclusion.md."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any

from meanlength.finding import Finding, from_codes, with_codes


@dataclass(frozen=True, kw_only=True)
class TrackRecord:
    """How the conclusion did at one level of data, with each assessed stock left out in turn."""

    stocks: int
    error: float  # the mean absolute error of SPR, over all years
    constant_error: float  # that of always guessing 0.5
    coverage: float  # the share of years inside the 80% interval
    # The years that got the same word as this stock, and those whose assessment agrees with it.
    same_years: int
    same_stocks: int
    agreeing_years: int | None
    # The years with the same risk as this stock, and those of them that had overfishing.
    risk_years: int = 0
    risk_stocks: int = 0
    risk_overfishing_years: int = 0


@dataclass(frozen=True)
class Accuracy:
    """How an estimate did in the assessed stocks' last years, each left out in turn."""

    stocks: int
    guess: float
    error: float  # the mean absolute error
    constant_error: float  # that of always giving the guess
    coverage: float  # the share of all years inside the 80% interval


@dataclass(frozen=True, kw_only=True)
class Conclusion:
    """Where no model gave an SPR, the risk is `unknown` and there are no numbers."""

    year: int | None
    spr: float | None = None
    lower: float | None = None  # 80%
    upper: float | None = None
    p_overfishing: float | None = None  # that SPR is below the target
    conclusion: str  # likely, unlikely or unclear
    basis: tuple[str, ...] = ()  # the models
    reason: str
    questions: tuple[Finding, ...] = ()  # inputs to check, because the estimate depends on them
    doubts: tuple[Finding, ...] = ()  # they take away a low risk; `reason` repeats them
    target: float
    level: str | None = None  # of data
    level_description: str | None = None  # follows "This is based on"
    outside_calibration: bool = False  # then the risk is never low
    left_out: bool = False  # the stock is one of the calibration's, which was made without it
    track_record: TrackRecord | None = None
    risk: str = "unknown"  # high, moderate, low or unknown
    low_withheld: bool = False  # the probability is low, but there is a doubt or a question
    uses_catch: bool = False  # without it, `spr` and its probability say almost nothing
    models_spr: float | None = None  # their mean, before calibration
    spr_by_model: dict[str, float] = field(default_factory=dict)
    immature: float | None = None  # the share of that year's fish below Lmat, in the main fleet
    confirmed: tuple[Finding, ...] = ()  # the questions that stock.yaml answers
    # Spawning output over its unfished value. Only a level of data with the catch has it.
    depletion: float | None = None
    depletion_lower: float | None = None  # 80%
    depletion_upper: float | None = None
    p_overfished: float | None = None  # that depletion is below the limit
    depletion_limit: float | None = None
    depletion_record: Accuracy | None = None

    def to_dict(self) -> dict[str, Any]:
        return with_codes(asdict(self))

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> Conclusion:
        saved = from_codes(saved)
        kinds = {"track_record": TrackRecord, "depletion_record": Accuracy}
        records = {name: kind(**saved[name]) for name, kind in kinds.items() if saved.get(name)}
        lists = {
            name: tuple(saved.get(name, ()))
            for name in ("basis", "questions", "doubts", "confirmed")
        }
        return cls(**{**saved, **lists, **records})
