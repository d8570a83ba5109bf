"""How well conclusions agree with the assessments.

A table of beliefs has stock, year, assessment_spr, spr, lower, upper and p_overfishing.
"""

from __future__ import annotations

import pandas as pd

from meanlength.status.conclusion.calibration import word_for
from meanlength.status.skill import trend


def last_words(beliefs: pd.DataFrame, target: float) -> pd.DataFrame:
    """Each stock's last year, with its `conclusion` and whether that `agrees`."""
    last = beliefs.sort_values("year").drop_duplicates("stock", keep="last")
    if "conclusion" not in last:
        last = last.assign(conclusion=last["p_overfishing"].map(word_for))
    right = (last["assessment_spr"] < target).map({True: "likely", False: "unlikely"})
    return last.assign(agrees=last["conclusion"] == right)


def scores(beliefs: pd.DataFrame, target: float) -> dict[str, float]:
    """The scores of docs/real-stocks.md. Each stock weighs the same."""
    accepted, last = beliefs["assessment_spr"], last_words(beliefs, target)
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
