"""From one stock's findings to its estimate of SPR in each year, and its conclusion."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.outputs.conclusion import Conclusion
from meanlength.status.conclusion import doubts
from meanlength.status.conclusion.calibration import Line, beliefs, calibrate, left_out, word_for
from meanlength.status.conclusion.levels import Level, inverse_logit, level_of
from meanlength.status.conclusion.scores import track_record
from meanlength.words import probability

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Uncertainty
    from meanlength.status.conclusion.experience import Experience
    from meanlength.status.conclusion.findings import Findings

# The derivatives of logit SPR by log Linf, K and M for an estimate from lengths alone: those of
# Beverton and Holt's Z, for M/K = 1.5, F = M, and Lc and Lmat at 50% and 60% of Linf.
LENGTH_ONLY_SLOPES = (-9.0, -2.6, 2.6)
_NO_SPR = Finding(
    "no_spr",
    "No model gave an SPR. An SPR needs life_history.lmat, and m or mk. It also needs three years "
    f"of lengths, or one year with {doubts.FEWEST_FISH} fish, or five recent years of catch.",
)


def _doubt(slopes: np.ndarray, stated: Uncertainty) -> np.ndarray:
    """The variance that the stated doubt in Linf, K and M adds, for each row of derivatives."""
    cvs = np.array([stated.cv_linf, stated.cv_k, stated.cv_m])
    linf, k, m = (slopes * np.sqrt(np.log1p(cvs**2))).T
    # Errors in Linf and K may cancel, but more doubt must never narrow the interval.
    together = np.maximum(2 * stated.linf_k_correlation * linf * k, 0)
    return linf**2 + k**2 + together + m**2


def _by_year(
    found: Findings, level: Level, line: Line, stated: Uncertainty, target: float
) -> pd.DataFrame:
    logits = level.logit_spr(found.spr)
    known = [own.spr_slopes for own in found.support_for(level) if own.spr_slopes]
    slopes = np.tile(LENGTH_ONLY_SLOPES, (len(logits), 1))
    if known:
        slopes = np.mean([[own[year] for year in logits.index] for own in known], axis=0)
    sds = np.sqrt(line.sd**2 + _doubt(line.shift(slopes), stated))
    return beliefs(line.predict(logits.to_numpy()), sds, target).set_index(logits.index)


def _reason(p: float, year: int, target: float, refusals: list[Finding]) -> str:
    finding = f"The probability that SPR was below {target:g} in {year} is {probability(p)}."
    if refusals:
        return " ".join([*refusals, "So the estimate and its probability may be wrong."])
    if word_for(p) == "unclear":
        return f"{finding} A conclusion needs more than 80% or less than 20%."
    return finding


def conclude(
    found: Findings, experience: Experience, stated: Uncertainty, target: float
) -> tuple[Conclusion, pd.DataFrame]:
    """The conclusion, and spr, lower, upper and p_overfishing by year.

    A stock that is among the assessed stocks is concluded without itself.
    """
    level = level_of(found.spr, found.catch_years)
    if level is None:
        year = int(found.spr.index[-1]) if len(found.spr) else None
        nothing = beliefs(np.zeros(0), np.ones(0), target)
        unknown = Conclusion(
            year=year, conclusion="unclear", reason=_NO_SPR, target=target, questions=found.guesses
        )
        return unknown, nothing
    others = experience.without(found.fingerprint)
    annual = _by_year(found, level, calibrate(others.pairs, level), stated, target)
    year, last = int(annual.index[-1]), annual.iloc[-1].to_dict()
    word = word_for(last["p_overfishing"])
    own_spr = float(inverse_logit(level.logit_spr(found.spr)[year]))
    refusals = [
        *doubts.refusals(found, others, level, year),
        *doubts.overruled(word, own_spr, target),
    ]
    word = "unclear" if refusals else word
    conclusion = Conclusion(
        year=year,
        **{str(name): float(value) for name, value in last.items()},
        conclusion=word,
        basis=tuple(model for model in level.models if pd.notna(found.spr[model].get(year))),
        reason=_reason(last["p_overfishing"], year, target, refusals),
        questions=tuple(doubts.questions(found, level, year)),
        doubts=tuple(refusals),
        target=target,
        level=level.name,
        level_description=level.description,
        outside_calibration=bool(refusals),
        left_out=len(others.stocks) < len(experience.stocks),
        track_record=track_record(left_out(others.pairs, level, target), word, target),
    )
    return conclusion, annual
