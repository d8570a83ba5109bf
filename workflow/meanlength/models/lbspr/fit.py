"""The public LB-SPR fit: checks, estimates, standard errors and warnings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from meanlength.finding import Finding
from meanlength.models.equilibrium_fit import EquilibriumFit
from meanlength.models.lbspr import optimum
from meanlength.models.lbspr.kernels import Problem
from meanlength.models.lbspr.per_recruit import Maturity, per_recruit
from meanlength.models.lbspr.problem import build_problem, evaluate, from_point
from meanlength.models.length_bins import Floats, LengthBins, read_bins, require_positive

if TYPE_CHECKING:
    import pandas as pd

Variant = Literal["absel", "gtg"]
_FEWEST_BINS = 4  # three parameters, and the shares add up to one
_STEP = 1e-5


@dataclass(frozen=True, kw_only=True)
class LbsprFit(EquilibriumFit):
    """`predicted` is the share of the catch at each of `lengths`."""

    variant: Variant
    nll: float | None = None
    f_over_m: float | None = None
    f_over_m_se: float | None = None
    sl50: float | None = None
    sl50_se: float | None = None
    sl95: float | None = None
    sl95_se: float | None = None
    spr: float | None = None
    spr_se: float | None = None
    lengths: tuple[float, ...] = ()
    predicted: tuple[float, ...] = ()


def _ignored_share(problem: Problem, point: Floats) -> float:
    """Fish in a bin of no probability add a constant to the objective, and so have no say."""
    return float(problem.shares[evaluate(problem, point).catch == 0].sum())


def optimise(
    bins: LengthBins,
    sample: int,
    linf: float,
    m_over_k: float,
    cv: float,
    variant: Variant,
    *,
    one_start: bool = False,
    tolerance: float = optimum.TOLERANCE,
) -> tuple[Problem, optimum.Optimum] | str:
    """The best fit to one sample, or the reason why there is none."""
    counts = bins.counts[sample]
    if np.count_nonzero(counts[bins.edges[:-1] < linf * (1 + 2 * cv)]) < _FEWEST_BINS:
        return f"Fewer than {_FEWEST_BINS} bins hold fish of a length that the growth curve allows."
    problem = build_problem(
        bins.edges / linf, counts, m_over_k, cv, gtg=variant == "gtg", plus_group=bins.plus_group
    )
    if one_start:
        best = optimum.descend(problem, optimum.package_start(problem), tolerance)
    else:
        best = optimum.minimise(problem, tolerance)
    if not best.converged:
        return "The search did not converge."
    if _ignored_share(problem, best.point) > 0.5:
        return "Most fish have lengths that the model cannot produce. Check Linf and M/K."
    if best.point[2] >= optimum.BOUNDS[1, 2]:
        return f"F/M reached its limit of {optimum.HIGHEST_F_OVER_M:g}. Check Linf and M/K."
    return problem, best


def _maturity(
    linf: float, lmat: float | None, lmat95: float | None, exponent: float
) -> Maturity | None:
    if lmat is None:
        if lmat95 is not None:
            raise ValueError("lmat95 needs lmat.")
        return None
    require_positive(lmat=lmat)
    if lmat95 is None:
        return Maturity(lmat / linf, None, exponent)
    require_positive(lmat95=lmat95)
    if lmat95 <= lmat:
        raise ValueError(f"lmat95 ({lmat95:g}) must be above lmat ({lmat:g}).")
    return Maturity(lmat / linf, lmat95 / linf, exponent)


def _knife_edged(problem: Problem, point: Floats) -> bool:
    """Selectivity rises within half a bin, so the lengths cannot show how fast."""
    sl50, sl95, _ = from_point(point)
    above = min(int(np.searchsorted(problem.edges, sl50)), len(problem.edges) - 1)
    width = problem.edges[above] - problem.edges[above - 1]
    return bool(sl95 - sl50 < width / 2 or point[1] <= optimum.BOUNDS[0, 1])


def _covariance(problem: Problem, point: Floats, n: float) -> tuple[Floats | None, bool]:
    """The covariance, and whether it covers selectivity too or holds that fixed."""
    inside = (point > optimum.BOUNDS[0]) & (point < optimum.BOUNDS[1])
    if not inside[2]:
        return None, False
    if not _knife_edged(problem, point):
        return optimum.covariance(problem, point, n, inside) if inside.all() else None, True
    for free in ([True, False, True], [False, False, True]):
        if (part := optimum.covariance(problem, point, n, inside & free)) is not None:
            return part, False
    return None, False


def _warnings(problem: Problem, point: Floats, has_errors: bool) -> Iterator[Finding]:
    sl50, _, f_over_m = map(float, from_point(point))
    if f_over_m == 0:
        text = "F is at zero: the fish are as large as in an unfished stock. Check Linf and M/K."
        yield Finding("lbspr_f_at_zero", text)
    if f_over_m > 5:
        text = "F/M is above 5, and lengths give little information about such high values."
        yield Finding("lbspr_high_f_over_m", text, f_over_m=f_over_m)
    if sl50 > 0.85:
        text = "SL50 is above 85% of Linf, so F applies to very few fish."
        yield Finding("lbspr_sl50_near_linf", text, share_of_linf=sl50)
    if _knife_edged(problem, point):
        yield Finding(
            "lbspr_knife_edge",
            "Selectivity rises within one bin, so SL50 and SL95 are known only to the nearest bin.",
        )
    if (ignored := _ignored_share(problem, point)) > 0.01:
        yield Finding(
            "lbspr_fish_ignored",
            "More than 1% of the fish have lengths that the model cannot produce. These fish are "
            "ignored.",
            share=ignored,
        )
    if not has_errors and f_over_m > 0:
        text = "The likelihood is flat or at a limit, so there are no standard errors."
        yield Finding("lbspr_no_standard_errors", text)


def _estimate(
    values: Floats | None, covariance: Floats | None
) -> tuple[float | None, float | None]:
    """A value and its delta-method error, from values at the optimum and a step to each side."""
    if values is None:
        return None, None
    if covariance is None:
        return float(values[0]), None
    slope = (values[1:4] - values[4:7]) / (2 * _STEP)
    return float(values[0]), float(np.sqrt(slope @ covariance @ slope))


def fit_lbspr(
    lengths: pd.DataFrame,
    *,
    linf: float,
    k: float,
    m: float,
    lmat: float | None = None,
    lmat95: float | None = None,
    cv_length: float = 0.1,
    fecundity_exponent: float = 3.0,
    variant: Variant = "absel",
    bin_width: float | None = None,
    plus_group: bool = False,
) -> LbsprFit:
    """Estimate F/M, logistic selectivity, SPR and Z = M (1 + F/M), assuming equilibrium.

    `lengths` has `length` (bin midpoints) and `count`, and `lower` and `upper` if bins are unequal.
    SPR needs `lmat`; without `lmat95`, maturity is a knife edge. `variant` is the age-structured
    model (`absel`) or growth-type groups (`gtg`). With `plus_group`, the last bin holds all larger
    fish too. Standard errors take counts for independent fish.
    """
    require_positive(
        linf=linf, k=k, m=m, cv_length=cv_length, fecundity_exponent=fecundity_exponent
    )
    if cv_length >= 0.5:
        raise ValueError(f"cv_length must be below 0.5, not {cv_length:g}.")
    if variant not in ("absel", "gtg"):
        raise ValueError(f"variant must be 'absel' or 'gtg', not {variant!r}.")
    maturity = _maturity(linf, lmat, lmat95, fecundity_exponent)
    bins = read_bins(lengths, bin_width, plus_group)
    found = optimise(bins, 0, linf, m / k, cv_length, variant)
    if isinstance(found, str):
        return LbsprFit(variant=variant, status="failed", reason=found)
    problem, best = found
    n = float(bins.counts.sum())
    covariance, covers_selectivity = _covariance(problem, best.point, n)
    points = best.point + _STEP * np.concatenate([np.zeros((1, 3)), np.eye(3), -np.eye(3)])
    expected = per_recruit(problem, points, cv=cv_length, linf=linf, maturity=maturity)
    sl50, sl95, f_over_m = from_point(points)
    estimates: dict[str, Any] = {}
    estimates["z"], estimates["se"] = _estimate(m * (1 + f_over_m), covariance)
    for name, values, spread in (
        ("f_over_m", f_over_m, covariance),
        ("spr", expected.spr, covariance),
        ("sl50", linf * sl50, covariance if covers_selectivity else None),
        ("sl95", linf * sl95, covariance if covers_selectivity else None),
    ):
        estimates[name], estimates[f"{name}_se"] = _estimate(values, spread)
    shown = np.arange(len(problem.shares))
    return LbsprFit(
        variant=variant,
        status="ok",
        nll=n * best.nll_per_fish,
        lengths=tuple((linf * (problem.edges[shown] + problem.edges[shown + 1]) / 2).tolist()),
        predicted=tuple(np.add.reduceat(expected.catch[0], shown).tolist()),
        warnings=tuple(_warnings(problem, best.point, covariance is not None)),
        **estimates,
    )
