"""One stock's assessment as pure functions, so that a rerun under other settings is one call."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from meanlength.models import mleffort, stanzas
from meanlength.models.mleffort import MleffortFit
from meanlength.models.stanzas import StanzaFit, StanzaProblem, unfitted
from meanlength.status.availability import MODELS, mleffort_problem, skip_reason
from meanlength.status.reference import ReferencePoint, reference_point
from meanlength.status.selection import select

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.inputs.settings import Settings

__all__ = [
    "MODELS",
    "Fit",
    "Fits",
    "TerminalStatus",
    "annual_f",
    "classify",
    "fit_effort_model",
    "fit_models",
    "fit_stanza_model",
    "mleffort_problem",
    "reference_point",
    "select",
    "stanza_problem",
    "terminal_status",
]

Fit = StanzaFit | MleffortFit


@dataclass(frozen=True)
class Fits:
    """Every fit of a stock. Those of ML and MLCR are in order of the number of changes."""

    ml: tuple[StanzaFit, ...]
    mlcr: tuple[StanzaFit, ...]
    mleffort: MleffortFit

    def chosen(self, criterion: str) -> dict[str, Fit]:
        """Each model's selected fit or, where none succeeded, the one that says why."""
        return {
            "ml": select(self.ml, criterion) or self.ml[0],
            "mlcr": select(self.mlcr, criterion) or self.mlcr[0],
            "mleffort": self.mleffort,
        }


@dataclass(frozen=True)
class TerminalStatus:
    model: str
    year: int | None
    f_ratio: float | None
    status: str  # overfishing, not_overfishing or undetermined
    reason: str | None  # why it is undetermined, or else a caveat


def stanza_problem(
    model: str, series: pd.DataFrame, settings: Settings, lc: float
) -> StanzaProblem:
    """ML or MLCR under a stock's settings."""
    life, models = settings.life_history, settings.models
    options: dict[str, Any] = {}
    if model == "mlcr":
        options = {
            "index_error": models.index_error,
            "lw_b": life.lw_b if settings.index.measure == "weight" else None,
            "length_weight": models.weights.lengths,
            "index_weight": models.weights.index,
        }
    return StanzaProblem.from_series(
        series,
        model=model,
        linf=life.linf,
        k=life.k,
        lc=lc,
        m=life.m,
        min_spacing=models.min_spacing,
        **options,
    )


def fit_stanza_model(
    model: str, series: pd.DataFrame, settings: Settings, lc: float
) -> tuple[StanzaFit, ...]:
    """ML or MLCR with each number of changes from 0 to `max_changes`."""
    counts = range(settings.models.max_changes + 1)
    problem = stanza_problem(model, series, settings, lc)
    if reason := skip_reason(model, series, settings, lc):
        return tuple(unfitted(problem, changes, "skipped", reason) for changes in counts)
    return tuple(stanzas.fit_problem(problem, changes) for changes in counts)


def fit_effort_model(series: pd.DataFrame, settings: Settings, lc: float) -> MleffortFit:
    if reason := skip_reason("mleffort", series, settings, lc):
        return MleffortFit(status="skipped", reason=reason)
    return mleffort.fit_problem(mleffort_problem(series, settings, lc))


def fit_models(series: pd.DataFrame, settings: Settings, lc: float) -> Fits:
    return Fits(
        ml=fit_stanza_model("ml", series, settings, lc),
        mlcr=fit_stanza_model("mlcr", series, settings, lc),
        mleffort=fit_effort_model(series, settings, lc),
    )


def annual_f(fit: Fit, m: float | None) -> tuple[float, ...]:
    """F along the fit's years. For ML and MLCR it is Z - M, and so nan without M."""
    if isinstance(fit, MleffortFit):
        return fit.annual_f
    return tuple(math.nan if m is None else max(z - m, 0.0) for z in fit.annual_z)


def classify(f_ratio: float | None) -> str:
    if f_ratio is None or math.isnan(f_ratio):
        return "undetermined"
    return "overfishing" if f_ratio > 1 else "not_overfishing"


def terminal_status(fit: Fit, settings: Settings, reference: ReferencePoint) -> TerminalStatus:
    """The status in the fit's own last year."""
    if fit.status != "ok":
        return TerminalStatus(fit.model, None, None, "undetermined", fit.reason)
    year, m = int(fit.years[-1]), settings.life_history.m
    if reference.f_reference is None:
        reason = " ".join([str(reference.reason), *reference.warnings])
        return TerminalStatus(fit.model, year, None, "undetermined", reason)
    ratio = annual_f(fit, m)[-1] / reference.f_reference
    caveats = " ".join([*_fit_caveats(fit, settings, reference.lc), *reference.warnings])
    return TerminalStatus(fit.model, year, ratio, classify(ratio), caveats or None)


def _fit_caveats(fit: Fit, settings: Settings, lc: float) -> list[str]:
    caveats = []
    if isinstance(fit, MleffortFit):
        if fit.on_bound:
            caveats.append("An estimate is on a bound, so the ratio is not a measurement.")
        caveats += fit.warnings
        if fit.m_estimated:
            caveats.append(_estimated_m_caveat(fit, settings, lc))
    elif f"z{len(fit.z)}" in fit.on_bound:
        caveats.append(
            f"The last Z is on its bound of {fit.z[-1]:.3g}, so the ratio is not a measurement."
        )
    return caveats


def _estimated_m_caveat(fit: MleffortFit, settings: Settings, lc: float) -> str:
    """All models share one reference point, so the ratio mixes two values of M."""
    life = settings.life_history.model_copy(update={"m": fit.m})
    own = reference_point(settings.model_copy(update={"life_history": life}), lc).f_reference
    outcome = f"the ratio is {fit.annual_f[-1] / own:.2f}" if own else "there is no reference point"
    return (
        f"The reference point uses the given M of {settings.life_history.m:.3g}. "
        f"With the estimated M of {fit.m:.3g}, {outcome}."
    )
