"""Checks of each model's selected fit."""

from collections.abc import Iterator

from meanlength.diagnostics.checks.judge import judge
from meanlength.diagnostics.evidence import Evidence
from meanlength.diagnostics.significance import LEVEL, f_test
from meanlength.estimators import BY_NAME
from meanlength.outputs.diagnostics import Check, MohnsRho, ResidualCorrelation
from meanlength.words import in_words

FEWEST_PAIRS = 8
FEWEST_YEARS_AFTER_CHANGE = 3
FEWEST_PEELS = 3
LARGEST_RHO = 0.3
_SERIES = {"mean_length": "mean length", "index": "the index"}
# The next step for a model that names none of its own.
_REMEDIES = {
    "residual_runs": "Look at the residuals by year",
    "varying_recruitment": "Compare with a recruitment survey.",
    "shared_errors": "Check whether both series come from the same trips.",
}


def _remedy(model: str, fault: str) -> str:
    return BY_NAME[model].remedies.get(fault, _REMEDIES[fault])


def fitted(evidence: Evidence) -> Iterator[Check]:
    for model, fit in evidence.case.chosen.items():
        if fit.status != "skipped":
            yield judge(
                model,
                "fitted",
                fails=fit.status == "failed",
                finding=fit.reason or "The model was fitted.",
                remedy=(
                    "The other models use the same lengths, so find the cause before you rely on "
                    "them. The robustness table shows whether another choice gives a fit."
                ),
            )


def on_bound(evidence: Evidence) -> Iterator[Check]:
    for model, fit in evidence.case.fitted.items():
        mattering = [bound for bound in fit.bounds if bound.matters]
        advice = list(dict.fromkeys(bound.advice for bound in mattering or fit.bounds))
        findings = [bound.finding for bound in fit.bounds] or ["No estimate is on a bound."]
        yield judge(
            model,
            "on_bound",
            fails=mattering,
            finding=" ".join(findings if mattering else [*findings, *advice]),
            remedy=" ".join(["Quote the interval, because the bound sets the estimate.", *advice]),
        )


def residual_runs(evidence: Evidence) -> Iterator[Check]:
    for model, tests in evidence.runs.groupby("model", sort=False):
        level = LEVEL / len(tests)
        # With too few residuals, not even two runs would fail.
        tests = tests[tests["smallest_p"] < level]
        if tests.empty:
            continue
        findings = [
            f"{row.runs} runs for {_SERIES[str(row.series)]} ({row.expected:.1f} expected, "
            f"p = {row.p:.2g})"
            for row in tests.itertuples()
        ]
        step = _remedy(str(model), "residual_runs")
        yield judge(
            str(model),
            "residual_runs",
            fails=(tests["p"] < level).any(),
            finding=f"The signs of the residuals form {in_words(findings)}.",
            remedy=f"The fit misses a trend, and its intervals are too narrow. {step}, and look "
            "for a change in recruitment or selectivity where a long run starts.",
        )


def index_conflict(evidence: Evidence) -> Iterator[Check]:
    """An F test of the gain from freeing each series of the other's pull."""
    for model, fit in evidence.case.fitted.items():
        estimator = BY_NAME[model]
        chances = {
            side: f_test((side.ratio**2 - 1) * side.spare / side.freed, side.freed, side.spare)
            for side in estimator.scatter_against_lone_fits(fit, evidence.case.data)
        }
        if not chances:
            continue
        ratios = (
            f"{side.ratio:.2f} for {_SERIES[side.series]} (p = {p:.2g})"
            for side, p in chances.items()
        )
        yield judge(
            model,
            "index_conflict",
            fails=min(chances.values()) < LEVEL / len(chances),
            finding=f"The scatter around {estimator.label}, relative to a fit of that series "
            f"alone, is {in_words(ratios)}.",
            remedy=(
                "The lengths and the index disagree. Check that the index follows the fish of "
                "length Lc or more, and that index.measure is right. Vary models.weights to see "
                "which series decides the result."
            ),
        )


def residual_correlation(evidence: Evidence) -> Iterator[Check]:
    for row in ResidualCorrelation.rows(evidence.correlation):
        if row.n >= FEWEST_PAIRS:
            yield judge(
                row.model,
                "residual_correlation",
                fails=row.p < LEVEL,
                finding=row.message,
                remedy=_remedy(row.model, "varying_recruitment" if row.r < 0 else "shared_errors"),
            )


def late_change(evidence: Evidence) -> Iterator[Check]:
    for model, fit in evidence.case.fitted.items():
        if fit.change_years:
            year = fit.change_years[-1]
            # A year is observed at its start, so it sees nothing of a change at that moment.
            after = sum(sampled > year + 1e-6 for sampled in fit.sampled_years)
            yield judge(
                model,
                "late_change",
                fails=after < FEWEST_YEARS_AFTER_CHANGE,
                finding=f"The last change, in {year:.1f}, is followed by {after} "
                f"year{'' if after == 1 else 's'} with lengths.",
                remedy=(
                    f"The last Z of {fit.stanza_z[-1]:.2f} is based only on those lengths. Quote "
                    f"the earlier Z of {fit.stanza_z[-2]:.2f} beside it until more years confirm "
                    "the change."
                ),
            )


def retrospective(evidence: Evidence) -> Iterator[Check]:
    for row in MohnsRho.rows(evidence.rho):
        if row.peels >= FEWEST_PEELS:
            yield judge(
                row.model,
                "retrospective",
                fails=abs(row.rho_z) > LARGEST_RHO,
                finding=(
                    f"Mohn's rho for Z is {row.rho_z:+.2f} over {row.peels} peels (fits without "
                    "the last years)."
                ),
                remedy=(
                    f"Later data have revised the last Z {'down' if row.rho_z > 0 else 'up'}, and "
                    "this may happen again. Look in the retrospective fits for a recent change in "
                    "Z, and base advice on several years."
                ),
            )
