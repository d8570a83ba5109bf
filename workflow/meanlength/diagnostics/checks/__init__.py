"""The checklist. A check that cannot be made gives no row, and so never counts as a pass."""

import pandas as pd

from meanlength.diagnostics.checks import data, fits, verdicts
from meanlength.diagnostics.evidence import Evidence
from meanlength.outputs.diagnostics import Check

CHECKS = (
    data.input_warnings,
    data.few_years,
    data.few_fish,
    data.lc_choice,
    data.lc_below_size_limit,
    data.lc_near_linf,
    data.fish_above_linf,
    data.modal_length_trend,
    data.z_climbs_with_lc,
    fits.fitted,
    fits.on_bound,
    fits.residual_runs,
    fits.index_conflict,
    fits.residual_correlation,
    fits.late_change,
    fits.retrospective,
    verdicts.lost_draws,
    verdicts.verdict_flips,
    verdicts.models_disagree,
    verdicts.assessment_disagrees,
)


def checklist(evidence: Evidence) -> pd.DataFrame:
    return Check.table(row for check in CHECKS for row in check(evidence))
