"""Whether a stock has the inputs for a model. Nothing here fits or compiles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from meanlength.models.mleffort.problem import MissingInput, MleffortProblem
from meanlength.series.years import length_years

if TYPE_CHECKING:
    import pandas as pd

    from meanlength.inputs.settings import Settings

MODELS = ("ml", "mlcr", "mleffort")
FEWEST_YEARS = 3


def mleffort_problem(series: pd.DataFrame, settings: Settings, lc: float) -> MleffortProblem:
    """MLeffort under a stock's settings. Raises MissingInput where the model is skipped."""
    life = settings.life_history
    return MleffortProblem.from_series(
        series,
        linf=life.linf,
        k=life.k,
        lc=lc,
        m=life.m,
        t0=life.t0,
        max_age=life.max_age,
        **settings.models.mleffort.model_dump(),
    )


def skip_reason(
    model: str, series: pd.DataFrame, settings: Settings, lc: float | None = None
) -> str | None:
    """Why a model cannot run, or None. Without `lc`, a modal Lc is not judged."""
    if model not in MODELS:
        raise ValueError(f"model must be one of {', '.join(MODELS)}, not {model!r}.")
    if lc is None:
        lc = 0.0 if isinstance(settings.lc, str) else settings.lc
    linf = settings.life_history.linf
    if lc >= linf:
        return f"Lc ({lc:g}) is not below Linf ({linf:g}). Check Linf, the unit and lc."
    if not length_years(series):
        return "No fish is as long as Lc. Check lc, the size limits and the unit."
    if model == "mleffort":
        try:
            mleffort_problem(series, settings, lc)
        except MissingInput as missing:
            return str(missing)
        return None
    if model == "mlcr" and (reason := _index_reason(series, settings)):
        return reason
    return _too_few("a mean length", int(series["mean_length"][series["n"] > 0].count()))


def _too_few(what: str, years: int) -> str | None:
    if years >= FEWEST_YEARS:
        return None
    return f"The model needs {FEWEST_YEARS} years with {what}; this series has {years}."


def _index_reason(series: pd.DataFrame, settings: Settings) -> str | None:
    if "index" not in series or series["index"].isna().all():
        return "There is no index of abundance. Add an index table."
    years = length_years(series)
    indexed = int(series["index"][series["year"].between(years[0], years[-1])].count())
    if not indexed:
        return f"The index has no value in the years of the lengths, {years[0]}-{years[-1]}."
    if settings.index.measure == "weight" and settings.life_history.lw_b is None:
        return "An index by weight needs life_history.lw_b."
    return _too_few("an index", indexed)
