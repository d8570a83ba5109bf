"""The risk of overfishing: the one word that a manager acts on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from meanlength.status.conclusion.calibration import UNLIKELY, word_for

if TYPE_CHECKING:
    from meanlength.status.conclusion.levels import Level

HIGH = 0.5  # the probability of overfishing


def risk_for(level: Level, p_overfishing: float, models_spr: float, target: float) -> str:
    """Before any doubt. Lengths alone can raise an alarm, but they cannot clear a stock."""
    if not level.uses_catch:
        return "high" if models_spr < target else "moderate"
    if p_overfishing >= HIGH:
        return "high"
    return "low" if p_overfishing <= UNLIKELY else "moderate"


def word_within(risk: str, p_overfishing: float) -> str:
    """The older word, which never says more than the risk."""
    word = word_for(p_overfishing)
    return word if (word, risk) in (("likely", "high"), ("unlikely", "low")) else "unclear"
