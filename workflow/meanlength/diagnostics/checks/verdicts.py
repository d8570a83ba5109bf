"""Checks of how firmly the last year's verdict stands."""

from collections.abc import Iterable, Iterator

from meanlength.diagnostics import verdict
from meanlength.diagnostics.checks.judge import judge
from meanlength.diagnostics.evidence import Evidence
from meanlength.estimators import BY_NAME
from meanlength.outputs.diagnostics import Check, DrawSummary
from meanlength.outputs.labels import STATUS_LABELS, VERDICT_MODELS, model_label
from meanlength.outputs.status import Status
from meanlength.words import in_words

MOST_LOST_DRAWS = 0.1


def _decided(evidence: Evidence, models: Iterable[str] = BY_NAME) -> dict[str, Status]:
    statuses = evidence.case.statuses
    return {model: statuses[model] for model in models if statuses[model].f_ratio is not None}


def _said(row: Status, *, simulated: bool = False) -> str:
    label, status = model_label(row.model, simulated=simulated), STATUS_LABELS[row.status]
    return f"{label}: {status.lower()} in {row.year:.0f} (ratio {row.f_ratio:.2f})."


def lost_draws(evidence: Evidence) -> Iterator[Check]:
    for row in DrawSummary.rows(evidence.draw_summary):
        if row.model in _decided(evidence):
            lost = (row.draws_failed + row.draws_no_reference) / row.draws
            settled = (row.p_least or 0) > 0.5 or (row.p_most is not None and row.p_most < 0.5)
            yield judge(
                row.model,
                "lost_draws",
                fails=lost > MOST_LOST_DRAWS and not settled,
                finding=verdict.lost_draws(row) or "Every life-history draw gave a verdict.",
                remedy=(
                    "These draws could change which verdict is more likely. Read the reasons in "
                    "diagnostics/draws.csv, and set this stock's own CVs under uncertainty."
                ),
            )


def verdict_flips(evidence: Evidence) -> Iterator[Check]:
    for model, base in _decided(evidence).items():
        others = [
            rerun
            for rerun in evidence.reruns
            if rerun.outcome.model == model and rerun.tried.choice != "base"
        ]
        lost = [tried.label for tried, outcome in others if outcome.f_ratio is None]
        if len(lost) == len(others):
            continue
        flips = [rerun for rerun in others if rerun.outcome.flips]
        named = [f"{tried.label} ({outcome.f_ratio:.2f})" for tried, outcome in flips]
        finding = (
            f"The verdict, at a ratio of {base.f_ratio:.2f}, is reversed with {in_words(named)}."
            if named
            else f"The verdict stays the same with {len(others) - len(lost)} other choices."
        )
        if lost:
            finding += f" There is no verdict with {in_words(lost, 'or')}."
        steps = "; ".join(dict.fromkeys(tried.advice for tried, _ in flips))
        remedy = f"Report both verdicts, and {steps}."
        yield judge(model, "verdict_flips", fails=named, finding=finding, remedy=remedy)


def models_disagree(evidence: Evidence) -> Iterator[Check]:
    rows = _decided(evidence, VERDICT_MODELS).values()
    if len(rows) > 1:
        yield judge(
            "",
            "models_disagree",
            fails=len({row.status for row in rows}) > 1,
            finding=" ".join(map(_said, rows)),
            remedy=(
                "The models disagree, so report the status as uncertain. Compare their intervals "
                "and residuals, and ask whether the index and the effort can be trusted."
            ),
        )


def assessment_disagrees(evidence: Evidence) -> Iterator[Check]:
    accepted, rows = (
        evidence.case.statuses.get("assessment"),
        _decided(evidence, VERDICT_MODELS).values(),
    )
    if not accepted or accepted.f_ratio is None:
        return
    same_year = [row for row in rows if row.year == accepted.year]
    if same_year:
        settings = evidence.case.settings
        simulated = (settings.origin, settings.assessment.model) == ("simulated", "simulated truth")
        differing = [row for row in same_year if row.status != accepted.status]
        yield judge(
            "",
            "assessment_disagrees",
            fails=differing,
            finding=" ".join(
                _said(row, simulated=simulated) for row in [accepted, *(differing or same_year)]
            ),
            remedy=(
                "Compare the two reference points and selectivities, and ask whether this fleet's "
                "lengths represent the whole stock."
            ),
        )
