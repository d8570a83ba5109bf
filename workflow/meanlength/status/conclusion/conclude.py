"""From one stock's findings to its SPR and depletion in each year, and its conclusion."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.outputs.conclusion import Conclusion
from meanlength.status.conclusion import doubts
from meanlength.status.conclusion.calibration import (
    DEPLETION,
    SPR,
    Quantity,
    beliefs,
    calibrate,
    left_out,
    scaled,
    word_for,
)
from meanlength.status.conclusion.levels import Level, inverse_logit
from meanlength.status.conclusion.scores import accuracy, track_record
from meanlength.words import probability

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Reference, Uncertainty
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
    found: Findings,
    experience: Experience,
    level: Level,
    stated: Uncertainty,
    target: float,
    of: Quantity,
) -> pd.DataFrame:
    """The calibrated beliefs. It has no rows where this level of data gives no estimate."""
    estimates = (
        found.depletion(level) if of is DEPLETION else inverse_logit(level.logit_spr(found.spr))
    )
    if estimates is None:
        return _nothing(of)
    years, line = estimates.index, calibrate(experience.pairs, level, of)
    known = [
        pd.DataFrame(own.slopes, own.years).loc[years] for own in found.trajectories(level, of.name)
    ]
    slopes = np.mean(known, axis=0) if known else np.tile(LENGTH_ONLY_SLOPES, (len(years), 1))
    sds = np.sqrt(line.sd**2 + _doubt(line.shift(slopes), stated))
    centres = line.predict(scaled(estimates, level, of).to_numpy())
    return beliefs(centres, sds, target, of).set_index(years)


def _nothing(of: Quantity) -> pd.DataFrame:
    return beliefs(np.zeros(0), np.ones(0), 0.5, of)


def _reason(p: float, year: int, target: float, refusals: list[Finding]) -> str:
    finding = f"The probability that SPR was below {target:g} in {year} is {probability(p)}."
    if refusals:
        return " ".join([*refusals, "So the estimate and its probability may be wrong."])
    if word_for(p) == "unclear":
        return f"{finding} A conclusion needs more than 80% or less than 20%."
    return finding


class Concluded(NamedTuple):
    conclusion: Conclusion
    spr: pd.DataFrame  # by year, as `beliefs` gives them
    depletion: pd.DataFrame


def conclude(
    found: Findings, experience: Experience, stated: Uncertainty, limits: Reference
) -> Concluded:
    """A stock that is among the assessed stocks is concluded without itself."""
    level, target = found.level, limits.spr
    if level is None:
        year = int(found.spr.index[-1]) if len(found.spr) else None
        unknown = Conclusion(
            year=year, conclusion="unclear", reason=_NO_SPR, target=target, questions=found.guesses
        )
        return Concluded(unknown, _nothing(SPR), _nothing(DEPLETION))
    others = experience.without(found.fingerprint)
    annual = _by_year(found, others, level, stated, target, SPR)
    year = int(annual.index[-1])
    last: dict[Any, Any] = annual.iloc[-1].to_dict()
    word = word_for(last["p_overfishing"])
    own_spr = float(inverse_logit(level.logit_spr(found.spr)[year]))
    refusals = [
        *doubts.refusals(found, others, level, year),
        *doubts.overruled(word, own_spr, target),
    ]
    word = "unclear" if refusals else word
    conclusion = Conclusion(
        year=year,
        **last,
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
    sizes = _by_year(found, others, level, stated, limits.depletion, DEPLETION)
    if len(sizes):
        depletion, lower, upper, p_overfished = sizes.iloc[-1].tolist()
        conclusion = replace(
            conclusion,
            depletion=depletion,
            depletion_lower=lower,
            depletion_upper=upper,
            p_overfished=p_overfished,
            depletion_limit=limits.depletion,
            depletion_record=accuracy(
                left_out(others.pairs, level, limits.depletion, DEPLETION), DEPLETION
            ),
        )
    return Concluded(conclusion, annual, sizes)
