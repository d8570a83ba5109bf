"""The thirteen equilibrium estimators, applied to each year of one stock."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from meanlength.estimators.needs import no_k
from meanlength.inputs.settings.schema import Settings
from meanlength.models import beverton_holt, catch_curve
from meanlength.models.equilibrium_fit import EquilibriumFit
from meanlength.models.length_bins import ROUNDING

FAMILIES = {
    "Catch curve": tuple(catch_curve.RULES),
    "Beverton-Holt": tuple(beverton_holt.RULES),
    "LB-SPR": ("LB",),
}
DESCRIPTIONS = {
    **{name: f"Catch curve, {ends[0]} to {ends[1]}" for name, ends in catch_curve.RULES.items()},
    **{name: f"Beverton-Holt, from {rule}" for name, rule in beverton_holt.RULES.items()},
    "LB": "LB-SPR, all bins",
}
METHODS = tuple(DESCRIPTIONS)
_LBSPR_COLUMNS = (
    *("f_over_m", "f_over_m_se", "spr", "spr_se"),
    *("sl50", "sl50_se", "sl95", "sl95_se", "nll"),
)
COLUMNS = (
    *("year", "method", "z", "se", "status", "reason", "note", "n"),
    *("first_length", "last_length", "intercept", "slope", "lc", "mean_length"),
    *_LBSPR_COLUMNS,
)
PREDICTED_COLUMNS = ("year", "length", "proportion")
# The paper's simulation tried M/K of 0.5, where every method did badly, and 2.
_LOW_M_OVER_K = 1.0

Row = dict[str, Any]


@dataclass(frozen=True)
class EquilibriumResults:
    estimates: pd.DataFrame
    predicted: pd.DataFrame  # LB-SPR's catch at length
    summary: dict[str, Any]


def _counts_are_fish(settings: Settings) -> bool:
    """A Length-SRA stock gives the whole catch in any unit, which says nothing of sample size."""
    return settings.length_sra is None


def skipped_methods(settings: Settings) -> dict[str, str]:
    skipped = {}
    if not _counts_are_fish(settings):
        for method, (_, last_rule) in catch_curve.RULES.items():
            if last_rule == "5+":
                skipped[method] = (
                    "The 5+ rule (stop at the last bin with five fish) needs the number of fish "
                    "measured, not the catch."
                )
    if reason := no_k(settings):
        skipped = {method: reason for method in METHODS if method != "LB"}
    if settings.life_history.m_over_k is None:
        skipped["LB"] = "LB-SPR needs life_history.m or life_history.mk."
    return skipped


def _common(fit: EquilibriumFit) -> Row:
    note = " ".join(fit.warnings) or None
    return {"z": fit.z, "se": fit.se, "status": fit.status, "reason": fit.reason, "note": note}


def _fit_method(lengths: pd.DataFrame, method: str, settings: Settings) -> Row:
    life, options = settings.life_history, settings.models.equilibrium
    # LB-SPR's F/M and SPR depend on M and K only through their ratio. Its Z does not.
    k, m = (life.k, life.m) if life.k else (1.0, life.mk)
    shared: Row = {"linf": life.linf, "k": k, "plus_group": options.plus_group}
    if method in catch_curve.RULES:
        curve = catch_curve.fit_catch_curve(lengths, method=method, **shared)
        return _common(curve) | {
            "first_length": min(curve.lengths_used, default=None),
            "last_length": max(curve.lengths_used, default=None),
            "intercept": curve.intercept,
            "slope": curve.slope,
        }
    if method in beverton_holt.RULES:
        mean = beverton_holt.fit_beverton_holt(lengths, method=method, **shared)
        return _common(mean) | {"lc": mean.lc, "mean_length": mean.mean_length}

    from meanlength.models.lbspr import fit_lbspr  # imports numba, which a stock without M skips

    assert m is not None
    fit = fit_lbspr(
        lengths,
        m=m,
        lmat=life.lmat,
        lmat95=life.lmat95,
        cv_length=options.cv_length,
        fecundity_exponent=life.lw_b or 3.0,
        variant=options.lbspr_variant,
        **shared,
    )
    row = _common(fit) | ({} if life.k else {"z": math.nan, "se": math.nan})
    return row | {name: getattr(fit, name) for name in (*_LBSPR_COLUMNS, "lengths", "predicted")}


def _fit_year(
    year: int, lengths: pd.DataFrame, methods: list[str], settings: Settings
) -> list[Row]:
    rows = []
    for method in methods:
        row = {"year": year, "method": method} | _fit_method(lengths, method, settings)
        if _counts_are_fish(settings):
            row["n"] = lengths["count"].sum()
        elif method not in catch_curve.RULES:
            row = {name: row[name] for name in row if name not in ("se", "nll")}
            row = {name: row[name] for name in row if not name.endswith("_se")}
        rows.append(row)
    return rows


def _looks_like_plus_group(composition: pd.DataFrame) -> bool:
    """The last bin is fuller than the one before, by more than chance or by a visible share."""
    pooled = composition.groupby("midpoint")["count"].sum().to_numpy()
    if len(pooled) < 3:
        return False
    before, last = pooled[-2:]
    return bool(last - before > min(2 * (last + before) ** 0.5, 0.005 * pooled.sum()))


def _stock_warnings(composition: pd.DataFrame, settings: Settings) -> list[str]:
    life, warnings = settings.life_history, []
    if life.m_over_k is not None and life.m_over_k < _LOW_M_OVER_K:
        warnings.append(
            f"M/K is {life.m_over_k:.2f}. Where it is this low, all of these methods tend to "
            "overstate Z unless fishing is heavy. Method B1 overstates it least."
        )
    if not settings.models.equilibrium.plus_group and _looks_like_plus_group(composition):
        warnings.append(
            "The last bin holds more fish than the bin before it. If the last bin also holds all "
            "larger fish, set models.equilibrium.plus_group to true."
        )
    if not _counts_are_fish(settings):
        warnings.append(
            "The lengths are the whole catch, so the number of fish measured is unknown. Every "
            "year is fitted, and Beverton-Holt and LB-SPR have no standard errors."
        )
    if life.m_over_k is not None and life.lmat is None:
        warnings.append("LB-SPR gives no SPR without life_history.lmat.")
    return warnings


def _has_enough_fish(composition: pd.DataFrame, settings: Settings) -> pd.Series:
    """True or false for each year."""
    totals = composition.groupby("year")["count"].sum()
    if not _counts_are_fish(settings):
        return totals > 0
    return totals >= settings.models.equilibrium.min_fish * (1 - ROUNDING)


def skip_reason(composition: pd.DataFrame, settings: Settings) -> str | None:
    """Why no method can run on this stock, found without fitting."""
    if composition.empty:
        return "These methods need lengths by fish or by bin, and this stock has only mean lengths."
    if not _has_enough_fish(composition, settings).any():
        least = settings.models.equilibrium.min_fish
        return f"No year has {least} fish (models.equilibrium.min_fish)."
    return None


def _outcome(
    composition: pd.DataFrame, rows: list[Row], settings: Settings
) -> tuple[str, str | None]:
    if reason := skip_reason(composition, settings):
        return "skipped", reason
    if all(row["status"] == "failed" for row in rows):
        return "failed", f"No method gave an estimate in any year. {rows[-1]['reason']}"
    return "ok", None


def estimate_each_year(composition: pd.DataFrame, settings: Settings) -> EquilibriumResults:
    """`composition` has year, lower, midpoint, upper and count."""
    skipped = skipped_methods(settings)
    methods = [method for method in METHODS if method not in skipped]
    enough = _has_enough_fish(composition, settings)
    rows: list[Row] = []
    for year in enough.index[enough]:
        lengths = composition[composition["year"] == year].rename(columns={"midpoint": "length"})
        rows += _fit_year(int(year), lengths, methods, settings)
    predicted = [
        (row["year"], length, proportion)
        for row in rows
        for length, proportion in zip(row.get("lengths", ()), row.get("predicted", ()), strict=True)
    ]
    status, reason = _outcome(composition, rows, settings)
    summary = {
        "status": status,
        "reason": reason,
        "years": enough.index[enough].tolist(),
        "years_with_too_few_fish": enough.index[~enough].tolist(),
        "skipped_methods": skipped,
        "warnings": _stock_warnings(composition, settings) if rows else [],
    }
    return EquilibriumResults(
        pd.DataFrame(rows, columns=list(COLUMNS)),
        pd.DataFrame(predicted, columns=list(PREDICTED_COLUMNS)),
        summary,
    )


def latest_year(estimates: pd.DataFrame) -> int:
    """The last year in which any method gave an estimate."""
    return int(estimates.loc[estimates["status"] == "ok", "year"].max())


def featured_catch_curve(estimates: pd.DataFrame) -> str | None:
    """The rule to draw: L5, which the paper features, or else the first that gave an estimate."""
    fitted = set(estimates.loc[estimates["status"] == "ok", "method"])
    return next((method for method in ("L5", *catch_curve.RULES) if method in fitted), None)
