"""What an advice rule gives."""

from dataclasses import dataclass
from typing import Literal

from meanlength.finding import Finding
from meanlength.models.fits import ModelResult

Rule = Literal["rfb", "rb", "chr"]


class NoAdvice(Exception):
    """The data do not allow the rule."""

    def __init__(self, reason: Finding) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True, kw_only=True)
class IcesAdvice(ModelResult):
    """Nothing is rounded. A factor that the rule does not use is None, as is all of a skipped one.

    Where discards survive, `before_clause`, `previous_dead` and `dead_catch` are dead catch, and
    `advice` and `previous` are the whole catch.
    """

    status: Literal["ok", "skipped"]
    rule: Rule | None = None
    rule_reason: str | None = None
    advice: float | None = None
    before_clause: float | None = None
    r: float | None = None
    f: float | None = None
    b: float | None = None
    m: float | None = None

    advice_years: tuple[int, ...] = ()
    clause: Literal["lower", "upper", "within", "off"] | None = None  # off where b < 1
    change_percent: float | None = None
    dead_catch: float | None = None
    landings: float | None = None
    discards: float | None = None

    previous: float | None = None
    previous_dead: float | None = None
    previous_source: Literal["setting", "advice", "catch"] | None = None
    previous_years: tuple[int, ...] = ()

    index_recent: float | None = None
    recent_years: tuple[int, ...] = ()
    index_earlier: float | None = None
    earlier_years: tuple[int, ...] = ()
    index: float | None = None
    index_years: tuple[int, ...] = ()
    index_loss: float | None = None
    loss_year: int | None = None
    index_trigger: float | None = None

    lc: float | None = None
    lc_years: tuple[int, ...] = ()
    lfem: float | None = None
    mean_length: float | None = None
    length_years: tuple[int, ...] = ()  # those whose mean length is compared with LF=M

    harvest_rate: float | None = None
    harvest_years: tuple[int, ...] = ()

    @property
    def years_used(self) -> dict[str, list[int]]:
        """For each table, the years whose rows the advice rests on."""
        loss = () if self.loss_year is None else (self.loss_year,)
        trend = self.earlier_years + self.recent_years
        used = {
            "index": loss + trend + self.index_years + self.harvest_years,
            "catch": self.previous_years + self.harvest_years,
            "lengths": self.lc_years + self.length_years,
        }
        return {table: sorted(set(years)) for table, years in used.items() if years}
