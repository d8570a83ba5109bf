"""How well conclusions agree with the assessments.

A table of beliefs has stock, year, assessment_spr, spr, lower, upper and p_overfishing.
"""

from __future__ import annotations

import pandas as pd

from meanlength.outputs.conclusion import TrackRecord
from meanlength.status.conclusion.calibration import word_for
from meanlength.status.skill import CONSTANT_SPR, agrees, trend


def _judged(beliefs: pd.DataFrame, target: float) -> pd.DataFrame:
    """With each year's `conclusion`, unless it is given, and whether that `agrees`."""
    if "conclusion" not in beliefs:
        beliefs = beliefs.assign(conclusion=beliefs["p_overfishing"].map(word_for))
    pairs = zip(beliefs["conclusion"], beliefs["assessment_spr"], strict=True)
    return beliefs.assign(agrees=[bool(agrees(word, spr, target)) for word, spr in pairs])


def scores(beliefs: pd.DataFrame, target: float) -> dict[str, float]:
    """The scores of docs/real-stocks.md. Each stock weighs the same."""
    accepted = beliefs["assessment_spr"]
    last = _judged(beliefs.sort_values("year").drop_duplicates("stock", keep="last"), target)
    means = pd.DataFrame(
        {
            "error_all": (beliefs["spr"] - accepted).abs(),
            "coverage": accepted.between(beliefs["lower"], beliefs["upper"]),
            "width": beliefs["upper"] - beliefs["lower"],
        }
    )
    trends = [trend(own["spr"], own["assessment_spr"]) for _, own in beliefs.groupby("stock")]
    found = {
        "stocks": len(last),
        "error_last": (last["spr"] - last["assessment_spr"]).abs().mean(),
        **means.groupby(beliefs["stock"]).mean().mean(),
        "trend": pd.Series(trends, dtype=float).median(),
        "decided": (last["conclusion"] != "unclear").sum(),
        "agreeing": last["agrees"].sum(),
    }
    return {str(name): float(value) for name, value in found.items()}


def track_record(beliefs: pd.DataFrame, word: str, target: float) -> TrackRecord:
    found, judged = scores(beliefs, target), _judged(beliefs, target)
    same = judged[judged["conclusion"] == word]
    guessed = (beliefs["assessment_spr"] - CONSTANT_SPR).abs()
    return TrackRecord(
        stocks=int(found["stocks"]),
        error=found["error_all"],
        constant_error=float(guessed.groupby(beliefs["stock"]).mean().mean()),
        coverage=found["coverage"],
        same_years=len(same),
        same_stocks=same["stock"].nunique(),
        agreeing_years=None if word == "unclear" else int(same["agrees"].sum()),
    )
