"""Checks of how firmly the last year's verdict stands."""

from collections.abc import Iterator

from meanlength.diagnostics import verdict
from meanlength.diagnostics.case import Row
from meanlength.diagnostics.checks.check import Check, judge
from meanlength.diagnostics.evidence import Evidence
from meanlength.outputs.labels import MODELS, STATUS_LABELS, model_label
from meanlength.words import in_words

MOST_LOST_DRAWS = 0.1
_STEPS = {
    "lc": "justify lc from the pooled lengths and the plot of Z against Lc",
    "bin_position": "prefer Lc on a bin's edge, as a midpoint overstates Z",
    "age_rounding": "set reference.age_rounding by the real ages of capture and maturity",
    "seasons": "use models.mleffort.seasons: 12 unless fish recruit in one pulse a year",
    "changes": "weigh the rival number of changes against the fishery's history",
}


def _decided(evidence: Evidence) -> dict[str, Row]:
    statuses = evidence.case.statuses
    return {model: statuses[model] for model in MODELS if statuses[model]["f_ratio"] is not None}


def _said(row: Row, *, simulated: bool = False) -> str:
    label, status = model_label(row["model"], simulated=simulated), STATUS_LABELS[row["status"]]
    return f"{label}: {status.lower()} in {row['year']:.0f} (ratio {row['f_ratio']:.2f})."


def lost_draws(evidence: Evidence) -> Iterator[Check]:
    for row in evidence.draw_summary.to_dict("records"):
        if row["model"] in _decided(evidence):
            lost = (row["draws_failed"] + row["draws_no_reference"]) / row["draws"]
            settled = row["p_least"] > 0.5 or row["p_most"] < 0.5
            yield judge(
                row["model"],
                "lost_draws",
                fails=lost > MOST_LOST_DRAWS and not settled,
                finding=verdict.lost_draws(row) or "Every life-history draw gave a verdict.",
                remedy="They could decide which verdict is likelier. Read their reasons in "
                "diagnostics/draws.csv, and set this stock's own CVs under uncertainty.",
            )


def verdict_flips(evidence: Evidence) -> Iterator[Check]:
    table = evidence.robustness
    for model, base in _decided(evidence).items():
        others = table[(table["model"] == model) & (table["choice"] != "base")]
        decided, flips = others.dropna(subset="f_ratio"), others[others["flips"]]
        if decided.empty:
            continue
        named = [f"{row.alternative} ({row.f_ratio:.2f})" for row in flips.itertuples()]
        finding = (
            f"The verdict, at a ratio of {base['f_ratio']:.2f}, flips with {in_words(named)}."
            if named
            else f"The verdict holds under {len(decided)} other choices."
        )
        if lost := others["alternative"][others["f_ratio"].isna()].tolist():
            finding += f" There is none with {in_words(lost, 'or')}."
        steps = "; ".join(dict.fromkeys(_STEPS[choice] for choice in flips["choice"]))
        remedy = f"Report both verdicts, and {steps}."
        yield judge(model, "verdict_flips", fails=named, finding=finding, remedy=remedy)


def models_disagree(evidence: Evidence) -> Iterator[Check]:
    rows = _decided(evidence).values()
    if len(rows) > 1:
        yield judge(
            "",
            "models_disagree",
            fails=len({row["status"] for row in rows}) > 1,
            finding=" ".join(map(_said, rows)),
            remedy="The models disagree, so report the status as unsettled. Compare their "
            "intervals and residuals, and ask whether the index and the effort can be trusted.",
        )


def assessment_disagrees(evidence: Evidence) -> Iterator[Check]:
    accepted, rows = evidence.case.statuses.get("assessment"), _decided(evidence).values()
    if not accepted or accepted["f_ratio"] is None:
        return
    same_year = [row for row in rows if row["year"] == accepted["year"]]
    if same_year:
        settings = evidence.case.settings
        simulated = (settings.origin, settings.assessment.model) == ("simulated", "simulated truth")
        differing = [row for row in same_year if row["status"] != accepted["status"]]
        yield judge(
            "",
            "assessment_disagrees",
            fails=differing,
            finding=" ".join(
                _said(row, simulated=simulated) for row in [accepted, *(differing or same_year)]
            ),
            remedy="Compare the two reference points and selectivities, and ask whether this "
            "fleet's lengths speak for the whole stock.",
        )
