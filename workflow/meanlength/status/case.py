"""One stock with the fits of every estimator, and the tables that follow from them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from meanlength.estimators import BY_NAME, ESTIMATORS
from meanlength.estimators.fit import Fit, Reference
from meanlength.estimators.reference import ReferencePoint, reference_point
from meanlength.models.selection import score
from meanlength.outputs.status import Mortality, Predicted, Selection, Status
from meanlength.series.fit_data import FitData
from meanlength.series.lc import LcChoice, choose_lc
from meanlength.series.years import length_years
from meanlength.status import mortality
from meanlength.status.terminal import reference_of, statuses

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings
    from meanlength.inputs.stock_data import StockData

Fits = Mapping[str, Sequence[Fit[Any]]]  # each estimator's candidates, by its name


def fit_models(data: FitData) -> Fits:
    return {estimator.name: estimator.candidates(data) for estimator in ESTIMATORS}


@dataclass(frozen=True)
class Case:
    data: FitData
    lc_choice: LcChoice
    fits: Fits

    @classmethod
    def from_stock(cls, stock: StockData) -> Case:
        choice = choose_lc(stock)
        data = FitData.of(stock, choice.lc)
        return cls(data, choice, fit_models(data))

    @property
    def stock(self) -> StockData:
        return self.data.stock

    @property
    def settings(self) -> Settings:
        return self.data.settings

    @property
    def series(self) -> pd.DataFrame:
        return self.data.series

    @property
    def lc(self) -> float:
        return self.data.lc

    @cached_property
    def chosen(self) -> dict[str, Fit[Any]]:
        """Each model's selected fit or, where none succeeded, the one that says why."""
        return {name: BY_NAME[name].select(fits, self.settings) for name, fits in self.fits.items()}

    @cached_property
    def fitted(self) -> dict[str, Fit[Any]]:
        return {model: fit for model, fit in self.chosen.items() if fit.status == "ok"}

    @cached_property
    def reference(self) -> ReferencePoint:
        return reference_point(self.settings, self.lc)

    @cached_property
    def references(self) -> dict[str, Reference]:
        """Each model's own, which for most models is the shared `reference`."""
        chosen = self.chosen.items()
        return {model: reference_of(fit, self.settings, self.reference) for model, fit in chosen}

    @cached_property
    def assessment(self) -> pd.DataFrame | None:
        if self.stock.assessment is None:
            return None
        years = length_years(self.series)
        return mortality.assessment_series(self.stock.assessment, self.settings, years)

    @cached_property
    def statuses(self) -> dict[str, Status]:
        years = length_years(self.series)
        rows = statuses(self.chosen.values(), self.references, self.assessment, years)
        return {row.model: row for row in rows}

    def mortality(self) -> Iterator[Mortality]:
        for model, fit in self.fitted.items():
            yield from mortality.model_mortality(fit, self.references[model])
        if self.assessment is not None:
            yield from mortality.assessment_mortality(self.assessment)

    def predicted(self) -> Iterator[Predicted]:
        for model, fit in self.fitted.items():
            absent = (math.nan,) * len(fit.years)
            columns = [
                values.get(series, absent)
                for values in (fit.predicted, fit.residuals)
                for series in ("mean_length", "index")
            ]
            yield from (Predicted(model, *row) for row in zip(fit.years, *columns, strict=True))

    def selection(self) -> Iterator[Selection]:
        """A row for each number of changes that could be fitted."""
        criterion = self.settings.models.criterion
        for model, candidates in self.fits.items():
            fitted = [fit for fit in candidates if fit.status == "ok"]
            for fit in fitted:
                if fit.changes is not None:
                    delta = score(fit, criterion) - min(score(other, criterion) for other in fitted)
                    scores, selected = (fit.nll, fit.aic, fit.aicc), fit is self.chosen[model]
                    yield Selection(model, fit.changes, *scores, selected, fit.n_parameters, delta)
