"""The checks that one fit can answer by itself. A failure's message ends with what to do.

The thresholds are rough guides chosen for this project, and are not the paper's.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.models.length_sra.problem import SraProblem
from meanlength.models.length_sra.result import LengthSraFit

GRADIENT_LIMIT = 1e-4
LARGEST_INITIAL_STOCK = 3.0  # Rinit over R0
_SAME_OPTIMUM = 1e-5
_SAME_ANSWER = 0.05
_RIVAL = 2.0  # in the objective
_EXCESS_SCATTER = 1.5
_LEAST_EXPLOITATION = 0.01
_WIDEST_INTERVAL = 10.0
_LARGEST_PLUS_GROUP = 0.1


class Check(NamedTuple):
    check: str
    passed: bool
    message: Finding


def judged(name: str, passed: bool, finding: Finding, remedy: str) -> Check:
    return Check(name, bool(passed), finding if passed else finding.worded(f"{finding} {remedy}"))


def _root_mean_square(values: pd.Series) -> float:
    return float(np.sqrt((values**2).mean()))


def _gradient(fit: LengthSraFit) -> Check:
    return judged(
        "gradient",
        fit.max_gradient is not None and fit.max_gradient < GRADIENT_LIMIT,
        Finding(
            "sra_gradient",
            f"The largest gradient is {fit.max_gradient:.0e}; it should be below "
            f"{GRADIENT_LIMIT:.0e}.",
            gradient=fit.max_gradient,
        ),
        "The search has not converged. Raise starts, and check growth against the catch's lengths.",
    )


def _bounds(fit: LengthSraFit) -> Check:
    text = (
        f"On a bound: {', '.join(fit.on_bound)}." if fit.on_bound else "No estimate is on a bound."
    )
    return judged(
        "bounds",
        not fit.on_bound,
        Finding("sra_bounds", text, parameters=list(fit.on_bound)),
        "The result comes from the bound and not from the data, so no intervals are given. Widen "
        "a bound that you set, or add a prior.",
    )


def _precision(fit: LengthSraFit) -> Check:
    last = fit.annual.iloc[-1]
    lower, upper = last["depletion_lower"], last["depletion_upper"]
    text = f"The 95% interval of the last depletion runs from {lower:.2g} to {upper:.2g}."
    if np.isnan(lower):
        text = "Intervals cannot be calculated from the curvature at the optimum."
    return judged(
        "precision",
        upper < _WIDEST_INTERVAL * lower,
        Finding("sra_precision", text, has_interval=not np.isnan(lower)),
        "The data do not determine the state of the stock, so do not quote its depletion.",
    )


def distinct_optima(starts: pd.DataFrame) -> int:
    return 1 + int((np.diff(np.sort(starts["nll"].dropna())) > _SAME_OPTIMUM).sum())


def _starts(fit: LengthSraFit) -> Check:
    """Sound if two starts give the best answer, and no other answer fits nearly as well."""
    starts = fit.starts
    best = starts.loc[starts["nll"].idxmin()]
    answers = ["r0", "rinit", "depletion"]
    agrees = ((starts[answers] / best[answers] - 1).abs() < _SAME_ANSWER).all(axis=1)
    close = starts["nll"] < best["nll"] + _RIVAL
    rivals = starts[close & ~agrees]
    if distinct_optima(starts) > 1 or not agrees.all():
        text = (
            f"The {len(starts)} starts ended at different optima, with objectives from "
            f"{best['nll']:.4f} to {starts['nll'].max():.4f}. For {agrees.sum()} of them, R0, "
            f"Rinit and depletion are within {_SAME_ANSWER:.0%} of the best fit."
        )
    elif len(starts) > 1:
        text = f"All {len(starts)} starts ended at the same optimum."
    else:
        text = "There is only one start, so the optimum cannot be confirmed."
    remedy = (
        "The best fit is shown. Raise the setting starts, to see whether a better fit exists."
        if rivals.empty
        else "Another answer fits almost as well as the one shown. Compare the starts."
    )
    finding = Finding("sra_starts", text, optima=distinct_optima(starts), rivals=len(rivals))
    return judged("starts", (agrees & close).sum() > 1 and rivals.empty, finding, remedy)


def _initial_stock(fit: LengthSraFit) -> Check:
    assert fit.rinit and fit.r0
    ratio = fit.rinit / fit.r0
    return judged(
        "initial_stock",
        fit.rinit < LARGEST_INITIAL_STOCK * fit.r0,
        Finding("sra_initial_stock", f"Rinit is {ratio:.3g} times R0.", ratio=ratio),
        "The stock starts far above its unfished level, and its decline is not caused by fishing. "
        "Check linf and M, or set log_rinit_bounds.",
    )


def _cap(fit: LengthSraFit) -> Check:
    cells = fit.at_length
    over = cells[cells["capped"]]
    text = "The catch never exceeds the numbers present."
    if not over.empty:
        factor = over["catch"] / over["numbers"]
        worst = over.loc[factor.idxmax()]
        excess = (over["catch"] - over["numbers"]).sum() / cells["catch"].sum()
        text = (
            f"Catch exceeds the numbers present in {len(over)} of {len(cells)} cells, by a factor "
            f"of up to {factor.max():.3g} (length {worst['length']:g} in {worst['year']:.0f}). The "
            f"excess, {100 * excess:.2g}% of all fish caught, is never taken from the stock."
        )
    return judged(
        "cap",
        over.empty,
        Finding("sra_cap", text, cells=len(over)),
        "Check that linf, k, t0 and cv_length allow for the smallest and largest fish caught.",
    )


def _index_fit(fit: LengthSraFit, problem: SraProblem) -> Check:
    ratio = _root_mean_square(fit.annual["index_residual"])
    return judged(
        "index_fit",
        ratio < _EXCESS_SCATTER,
        Finding(
            "sra_index_fit",
            f"The index residuals have {ratio:.2g} times the scatter that sigma_index "
            f"({problem.sigma_index:g}) allows.",
            ratio=ratio,
        ),
        "The model cannot follow the index, and its intervals are too narrow. "
        "Check the index and sigma_index.",
    )


def _recruitment(fit: LengthSraFit, problem: SraProblem) -> Check:
    table = fit.parameters
    scatter = _root_mean_square(table.loc[table["parameter"].str.startswith("w_"), "estimate"])
    return judged(
        "recruitment",
        scatter < _EXCESS_SCATTER * problem.sigma_r,
        Finding(
            "sra_recruitment",
            f"The recruitment deviations have {scatter / problem.sigma_r:.2g} times the scatter "
            f"that sigma_r ({problem.sigma_r:g}) allows.",
            ratio=scatter / problem.sigma_r,
        ),
        "The deviations are compensating for a poor fit elsewhere. Check growth, M, the index and "
        "sigma_r.",
    )


def _scale(fit: LengthSraFit) -> Check:
    highest = (fit.annual["yield"] / fit.annual["total_biomass"]).max()
    return judged(
        "scale",
        highest > _LEAST_EXPLOITATION,
        Finding(
            "sra_scale",
            f"In the year of heaviest fishing, the catch took {100 * highest:.2g}% of the biomass.",
            exploitation=float(highest),
        ),
        "Such a small catch gives no information about the stock's size. Check that lengths is "
        "the whole catch, and that a prior on q has the right unit: index / (catch × weight).",
    )


def _plus_group(problem: SraProblem) -> Check:
    model = problem.model()
    surveyed = model.survivorship * model.survey
    share = surveyed[-1] / surveyed.sum()
    return judged(
        "plus_group",
        share < _LARGEST_PLUS_GROUP,
        Finding(
            "sra_plus_group",
            f"The plus group, age {len(surveyed)}, makes up {share:.1%} of an unfished stock's "
            "index.",
            share=float(share),
        ),
        "The model scales this group up from a single cohort, which can make the estimated stock "
        "much too large. Add older ages, with max_age or in at_age.",
    )


def checklist(fit: LengthSraFit, problem: SraProblem) -> list[Check]:
    return [
        _gradient(fit),
        _bounds(fit),
        _precision(fit),
        _starts(fit),
        _cap(fit),
        _index_fit(fit, problem),
        _recruitment(fit, problem),
        _initial_stock(fit),
        _scale(fit),
        _plus_group(problem),
    ]
