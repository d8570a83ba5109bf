"""indicators.csv and advice.json. See docs/other-methods.md#catch-advice."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

from meanlength.finding import from_codes
from meanlength.models.ices import IcesAdvice
from meanlength.outputs.row import Row

ADVICE_FILE = "advice.json"


@dataclass(frozen=True)
class Indicator(Row):
    """The length indicators of each year, and whether each is on the `good` side of its threshold.
    The lengths `Lc`, `L25`, `L95`, `Lmax5`, `Lmean`, `Lopt` and `LFeM` have no threshold."""

    FILE = "indicators"

    year: int
    indicator: str
    value: float
    good: bool | None  # None for a length, which has no threshold


def advice_document(advice: IcesAdvice) -> dict[str, Any]:
    return advice.to_dict() | {"years_used": advice.years_used}


def read_advice(document: dict[str, Any]) -> IcesAdvice:
    saved = from_codes(document)
    values: dict[str, Any] = {field.name: saved[field.name] for field in fields(IcesAdvice)}
    values |= {name: tuple(value) for name, value in values.items() if isinstance(value, list)}
    return IcesAdvice(**values)
