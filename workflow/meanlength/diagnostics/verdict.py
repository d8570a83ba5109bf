"""Each model's last-year status, with everything that qualifies it."""

import pandas as pd

from meanlength.diagnostics.case import Row
from meanlength.diagnostics.evidence import Evidence

COLUMNS = [
    "model",
    "year",
    "f_ratio",
    "lower",
    "upper",
    "p_overfishing",
    "mc_lower",
    "mc_upper",
    "status",
    "reason",
    "draws",
    "draws_failed",
    "draws_no_reference",
    "flips",
]
_COUNTS = ["draws", "draws_failed", "draws_no_reference"]


def lost_draws(summary: Row) -> str:
    """What became of the draws without a verdict, and how far they could move the probability."""
    fates = {"draws_failed": "could not be fitted", "draws_no_reference": "had no reference point"}
    lost = [f"{summary[column]} {fate}" for column, fate in fates.items() if summary[column]]
    if not lost:
        return ""
    text = f"Of {summary['draws']} life-history draws, {' and '.join(lost)}."
    if pd.isna(summary["p_least"]):
        return text
    return (
        f"{text} Counting those either way, the probability of overfishing lies between "
        f"{summary['p_least']:.1%} and {summary['p_most']:.1%}."
    )


def _one_season(reruns: pd.DataFrame) -> str:
    """The default of one season is biased low by far more than MLeffort's interval shows."""
    ratios = reruns["f_ratio"][reruns["choice"] == "seasons"].dropna()
    if ratios.empty:
        return ""
    return (
        "One season a year understates F where fish recruit all year round. "
        f"With twelve, the ratio is {ratios.iloc[0]:.2f}."
    )


def _qualified(row: Row, evidence: Evidence, intervals: pd.DataFrame) -> Row:
    model, summaries, reruns = row["model"], evidence.draw_summary, evidence.robustness
    row, reasons = dict(row), [row["reason"]]
    ratio = intervals[(intervals["model"] == model) & (intervals["parameter"] == "f_ratio")]
    for interval in ratio.itertuples():
        row |= {"lower": interval.lower, "upper": interval.upper}
        reasons.append(interval.note)
    for summary in summaries[summaries["model"] == model].to_dict("records"):
        row |= {name: summary[name] for name in _COUNTS}
        if row["f_ratio"] is not None:
            row |= {name: summary[name] for name in ("p_overfishing", "mc_lower", "mc_upper")}
            reasons.append(lost_draws(summary))
    one_season = model == "mleffort" and evidence.case.settings.models.mleffort.seasons == 1
    if one_season and row["f_ratio"] is not None:
        reasons.append(_one_season(reruns))
    flips = reruns["alternative"][(reruns["model"] == model) & reruns["flips"]]
    return row | {"flips": "; ".join(flips), "reason": " ".join(filter(None, reasons))}


def verdict_table(evidence: Evidence, intervals: pd.DataFrame) -> pd.DataFrame:
    rows = [_qualified(row, evidence, intervals) for row in evidence.case.statuses.values()]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(_COUNTS, "Int64"))
