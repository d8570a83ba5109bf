"""A finished assessment, and the two ways in which the diagnostics repeat a part of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from meanlength.models import mleffort, stanzas
from meanlength.models.mleffort import MleffortFit
from meanlength.series.annual import annual_series
from meanlength.series.composition import composition
from meanlength.series.lc import LcChoice, choose_lc
from meanlength.series.years import length_years
from meanlength.status import assess
from meanlength.status.assess import Fit, Fits
from meanlength.status.mortality import assessment_series, status_table
from meanlength.status.reference import ReferencePoint

if TYPE_CHECKING:
    from meanlength.inputs.settings import Settings
    from meanlength.inputs.stock_data import StockData

Row = dict[str, Any]


@dataclass(frozen=True)
class Case:
    stock: StockData
    lc_choice: LcChoice
    series: pd.DataFrame
    fits: Fits

    @classmethod
    def from_stock(cls, stock: StockData) -> Case:
        choice = choose_lc(stock)
        series = annual_series(stock, choice.lc)
        return cls(stock, choice, series, assess.fit_models(series, stock.settings, choice.lc))

    @property
    def settings(self) -> Settings:
        return self.stock.settings

    @property
    def lc(self) -> float:
        return self.lc_choice.lc

    @cached_property
    def chosen(self) -> dict[str, Fit]:
        return self.fits.chosen(self.settings.models.criterion)

    @cached_property
    def fitted(self) -> dict[str, Fit]:
        return {model: fit for model, fit in self.chosen.items() if fit.status == "ok"}

    @cached_property
    def reference(self) -> ReferencePoint:
        return assess.reference_point(self.settings, self.lc)

    @cached_property
    def composition(self) -> pd.DataFrame:
        return composition(self.stock)

    @cached_property
    def statuses(self) -> dict[str, Row]:
        """The rows of status.csv, by model."""
        years, accepted = length_years(self.series), self.stock.assessment
        if accepted is not None:
            accepted = assessment_series(accepted, self.settings, years)
        table = status_table(self.chosen, self.settings, self.reference, accepted, years)
        rows: list[Any] = table.astype(object).where(table.notna(), None).to_dict("records")
        return {row["model"]: row for row in rows}


def changed(settings: Any, key: str, value: Any) -> Any:
    """A copy of the settings with another value at a dotted key."""
    first, _, rest = key.partition(".")
    inner = changed(getattr(settings, first), rest, value) if rest else value
    return settings.model_copy(update={first: inner})


def refit(fit: Fit, series: pd.DataFrame, settings: Settings, lc: float) -> Fit:
    """The same model with the same number of changes, searched afresh."""
    if not isinstance(fit, MleffortFit):
        problem = assess.stanza_problem(fit.model, series, settings, lc)
        return stanzas.fit_problem(problem, fit.changes)
    # assess.fit_effort_model would first ask whether the model can run, at the cost of a fit.
    try:
        effort_problem = assess.mleffort_problem(series, settings, lc)
    except ValueError as refusal:
        return MleffortFit(status="failed", reason=str(refusal))
    return mleffort.fit_problem(effort_problem)


def reselect(model: str, series: pd.DataFrame, settings: Settings, lc: float) -> Fit:
    """What a full run would choose for this model."""
    if model == "mleffort":
        return assess.fit_effort_model(series, settings, lc)
    fits = assess.fit_stanza_model(model, series, settings, lc)
    return assess.select(fits, settings.models.criterion) or fits[0]


def residuals(fit: Fit) -> dict[str, np.ndarray]:
    """Standardized residuals along the fit's years, for each series that it fits."""
    found = {"mean_length": fit.length_residuals, "index": getattr(fit, "index_residuals", ())}
    return {name: np.array(values, dtype=float) for name, values in found.items() if values}


def sampled_years(fit: Fit) -> np.ndarray:
    """The years in which the fit saw a mean length."""
    return np.array(fit.years)[np.isfinite(residuals(fit)["mean_length"])]
