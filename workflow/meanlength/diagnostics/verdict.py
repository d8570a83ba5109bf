"""Each model's last-year status, with everything that qualifies it."""

from dataclasses import replace

import pandas as pd

from meanlength.diagnostics.evidence import Evidence
from meanlength.finding import Finding, codes_of
from meanlength.outputs.diagnostics import DrawSummary, Estimate, Verdict
from meanlength.outputs.status import Status


def lost_draws(summary: DrawSummary) -> Finding | None:
    """What became of the draws without a verdict, and how far they could move the probability."""
    fates = {
        "could not be fitted": summary.draws_failed,
        "had no reference point": summary.draws_no_reference,
    }
    lost = [f"{count} {fate}" for fate, count in fates.items() if count]
    if not lost:
        return None
    text = f"Of {summary.draws} life-history draws, {' and '.join(lost)}."
    if summary.p_least is not None:
        text += (
            " If those draws are included, the probability of overfishing lies between "
            f"{summary.p_least:.1%} and {summary.p_most:.1%}."
        )
    return Finding("draws_lost", text)


def _qualified(status: Status, evidence: Evidence, intervals: list[Estimate]) -> Verdict:
    model, decided = status.model, status.f_ratio is not None
    row = Verdict(model=model, year=status.year, f_ratio=status.f_ratio, status=status.status)
    reasons, codes, caveats = [status.reason], [status.codes], []
    for interval in intervals:
        if (interval.model, interval.parameter) == (model, "f_ratio"):
            row = replace(row, lower=interval.lower, upper=interval.upper)
            reasons.append(interval.note)
            codes.append(interval.codes)
    for summary in DrawSummary.rows(evidence.draw_summary):
        if summary.model == model:
            shared = ["draws", "draws_failed", "draws_no_reference"]
            if decided:
                shared += ["p_overfishing", "mc_lower", "mc_upper"]
                caveats += [lost] if (lost := lost_draws(summary)) else []
            row = replace(row, **{name: getattr(summary, name) for name in shared})
    reruns = [rerun for rerun in evidence.reruns if rerun.outcome.model == model]
    caveats += [
        tried.caveat(outcome.f_ratio)
        for tried, outcome in reruns
        if tried.caveat and decided and outcome.f_ratio is not None
    ]
    return replace(
        row,
        flips="; ".join(tried.label for tried, outcome in reruns if outcome.flips),
        reason=" ".join(filter(None, [*reasons, *caveats])),
        codes=" ".join(filter(None, [*codes, codes_of(caveats)])),
    )


def verdict_table(evidence: Evidence, intervals: pd.DataFrame) -> pd.DataFrame:
    estimates = Estimate.rows(intervals)
    statuses = evidence.case.statuses.values()
    return Verdict.table(_qualified(status, evidence, estimates) for status in statuses)
