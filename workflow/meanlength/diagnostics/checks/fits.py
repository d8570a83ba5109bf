"""Checks of each model's selected fit."""

from collections.abc import Iterator

from meanlength.diagnostics import residual_tests
from meanlength.diagnostics.case import sampled_years
from meanlength.diagnostics.checks.check import Check, judge
from meanlength.diagnostics.evidence import Evidence
from meanlength.diagnostics.significance import LEVEL
from meanlength.models.stanzas import StanzaFit
from meanlength.status.assess import Fit
from meanlength.words import in_words

FEWEST_PAIRS = 8
FEWEST_YEARS_AFTER_CHANGE = 3
OLD_CHANGE = 10  # years before the last
FEWEST_PEELS = 3
LARGEST_RHO = 0.3
_SERIES = {"mean_length": "mean length", "index": "the index"}


def fitted(evidence: Evidence) -> Iterator[Check]:
    for model, fit in evidence.case.chosen.items():
        if fit.status != "skipped":
            yield judge(
                model,
                "fitted",
                fails=fit.status == "failed",
                finding=fit.reason or "The model was fitted.",
                remedy="The other models share these lengths, so find the cause before you rely "
                "on them. The robustness table shows whether another choice gives a fit.",
            )


def _bounds_that_matter(fit: Fit) -> set[str]:
    """Their first letters. The timing of an old change hardly moves the last Z."""
    years = enumerate(getattr(fit, "change_years", ()), 1)
    old = {f"d{number}" for number, year in years if year < fit.years[-1] - OLD_CHANGE}
    return {name[0] for name in fit.on_bound if name not in old}


def _at_bound(fit: Fit, parameter: str) -> str:
    if not isinstance(fit, StanzaFit):
        label, value = ("q", fit.q) if parameter == "q" else ("M", fit.m)
        return f"{label} is on a bound, at {value:.3g}."
    number = int(parameter[1:])
    if parameter[0] == "z":
        return f"Z{number} is on a bound, at {fit.z[number - 1]:.3g}."
    return f"Change {number} is on a bound, at {fit.change_years[number - 1]:.1f}."


def on_bound(evidence: Evidence) -> Iterator[Check]:
    steps = {
        "z": "For Z, check M, Linf and Lc against the mean lengths of those years.",
        "d": "For a change year, held by the series' ends or by min_spacing, look for an outlying "
        "year, and compare with fewer changes.",
        "q": "For q, check Lc and the growth parameters.",
        "m": "For M, fix it rather than estimate it.",
    }
    for model, fit in evidence.case.fitted.items():
        kinds = _bounds_that_matter(fit)
        finding = " ".join(_at_bound(fit, parameter) for parameter in fit.on_bound)
        if fit.on_bound and not kinds:
            finding += f" That is over {OLD_CHANGE} years before the end; no rate is on a bound."
        advice = [step for kind, step in steps.items() if kind in kinds]
        yield judge(
            model,
            "on_bound",
            fails=kinds,
            finding=finding if fit.on_bound else "No estimate is on a bound.",
            remedy=" ".join(["Quote the interval, as the bound sets the estimate.", *advice]),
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
        step = (
            "Check that effort measures the fishing of this stock"
            if model == "mleffort"
            else "Try a higher models.max_changes"
        )
        yield judge(
            str(model),
            "residual_runs",
            fails=(tests["p"] < level).any(),
            finding=f"The signs of the residuals form {in_words(findings)}.",
            remedy=f"The fit misses a trend, and its intervals are too narrow. {step}, and look "
            "for a change in recruitment or selectivity where a long run starts.",
        )


def index_conflict(evidence: Evidence) -> Iterator[Check]:
    if sides := residual_tests.index_conflict(evidence.case):
        ratios = (
            f"{side.scatter:.2f} for {_SERIES[side.series]} (p = {side.p:.2g})" for side in sides
        )
        yield judge(
            "mlcr",
            "index_conflict",
            fails=min(side.p for side in sides) < LEVEL / len(sides),
            finding="The scatter around MLCR, relative to a fit of that series alone, is "
            f"{in_words(ratios)}.",
            remedy="Lengths and index tell different stories. Check that the index follows fish "
            "from Lc up, in the right measure, and vary models.weights to see which decides.",
        )


def residual_correlation(evidence: Evidence) -> Iterator[Check]:
    for row in evidence.correlation.to_dict("records"):
        if row["n"] >= FEWEST_PAIRS:
            yield judge(
                "mlcr",
                "residual_correlation",
                fails=row["p"] < LEVEL,
                finding=row["message"],
                remedy="Compare with a recruitment survey, and prefer MLCR to ML, which reads "
                "recruitment as mortality."
                if row["r"] < 0
                else "Try a higher models.max_changes, and check whether both come from the same "
                "trips.",
            )


def late_change(evidence: Evidence) -> Iterator[Check]:
    for model, fit in evidence.case.fitted.items():
        if isinstance(fit, StanzaFit) and fit.changes:
            year = fit.change_years[-1]
            # A year is observed at its start, so it sees nothing of a change at that moment.
            after = int((sampled_years(fit) > year + 1e-6).sum())
            yield judge(
                model,
                "late_change",
                fails=after < FEWEST_YEARS_AFTER_CHANGE,
                finding=f"The last change, in {year:.1f}, is followed by {after} "
                f"year{'' if after == 1 else 's'} with lengths.",
                remedy=f"The last Z of {fit.z[-1]:.2f} rests on those alone. Quote the earlier "
                f"{fit.z[-2]:.2f} beside it until more years confirm the change.",
            )


def retrospective(evidence: Evidence) -> Iterator[Check]:
    for row in evidence.rho.to_dict("records"):
        if row["peels"] >= FEWEST_PEELS:
            yield judge(
                row["model"],
                "retrospective",
                fails=abs(row["rho_z"]) > LARGEST_RHO,
                finding=f"Mohn's rho for Z is {row['rho_z']:+.2f} over {row['peels']} peels.",
                remedy=f"Later data have revised the last Z {'down' if row['rho_z'] > 0 else 'up'}"
                ", and may again. Look in the peels for a recent change in Z, and base advice on "
                "several years.",
            )
