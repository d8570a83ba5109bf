"""The stocks of a complex, fitted together: which take part, every fit, and the result tables."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np
import pandas as pd

from meanlength.diagnostics.lengths import modal_lengths, z_against_lc
from meanlength.estimators.ml import ESTIMATOR as ML
from meanlength.inputs.stock_data import StockData
from meanlength.models import stanzas
from meanlength.models.multispecies import MODELS, ComplexProblem, MultispeciesFit, fit_problem
from meanlength.models.multispecies.intervals import estimates, point_estimates, prediction_errors
from meanlength.models.multispecies.problem import simplest_form
from meanlength.models.multispecies.profiles import change_year_profiles
from meanlength.models.multispecies.sensitivity import sensitivity_to_m
from meanlength.models.selection import select
from meanlength.models.stanzas import StanzaProblem
from meanlength.outputs.diagnostics import ModalLength
from meanlength.series.fit_data import FitData

Row = dict[str, Any]

# Every table also ends with the column `origin`.
COLUMNS = {
    "stocks": "stock name included reason first_year last_year years fish length_unit linf k lc m "
    "max_changes min_spacing",
    "selection": "model changes nll n_parameters aicc delta delta_within selected same_as search",
    "estimates": "model changes stock parameter estimate se se_method lower upper note",
    "predicted": "model changes stock year mean_length se residual",
    "profile": "model changes parameter change_year stock nll",
    "sensitivity": "changes run stock m_factor m parameter estimate percent_deviation aicc",
    "modal_lengths": f"stock {' '.join(ModalLength.columns())}",
    "z_against_lc": "stock changes lc fish parameter estimate",
}
# Fits with more changes get intervals only if that number is selected.
_ALWAYS_WITH_INTERVALS = 2


@dataclass(frozen=True)
class Member:
    data: FitData

    @property
    def stock(self) -> StockData:
        return self.data.stock

    @cached_property
    def problem(self) -> StanzaProblem:
        return ML.problem(self.data)

    @cached_property
    def reason(self) -> str | None:
        """Why the stock is left out: not even a constant Z can be fitted to it."""
        return ML.skip_reason(self.data) or stanzas.fit_problem(self.problem, 0).reason


class Complex:
    """Every model with each number of changes, under settings that suit all the stocks."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.members = members
        self.included = [member for member in members if member.reason is None]
        settings = [member.stock.settings for member in self.included or members]
        self.max_changes = min(own.models.max_changes for own in settings)
        self.min_spacing = max(own.models.min_spacing for own in settings)
        # One simulated stock reaches the estimates of all the others.
        simulated = any(own.origin == "simulated" for own in settings)
        self.origin = "simulated" if simulated else "observed"
        self.problem = ComplexProblem(
            {
                member.stock.id: replace(member.problem, min_spacing=self.min_spacing)
                for member in self.included
            }
        )
        self.fits = [
            fit_problem(self.problem, model, changes)
            for changes in range(self.max_changes + 1)
            for model in MODELS
        ]
        self.fitted = [fit for fit in self.fits if fit.status == "ok"]

    @cached_property
    def ranked(self) -> list[MultispeciesFit]:
        """The lowest AICc first. Of fits that are the same, the simplest form comes first."""
        return sorted(self.fitted, key=lambda fit: math.inf if fit.aicc is None else fit.aicc)

    @cached_property
    def best(self) -> dict[int, MultispeciesFit]:
        """For each number of changes."""
        return {fit.changes: fit for fit in reversed(self.ranked)}

    @cached_property
    def selected(self) -> MultispeciesFit | None:
        """As for one stock, a further change must lower AICc by more than 2."""
        return select(self.best.values(), "aicc")

    @cached_property
    def shown_changes(self) -> int:
        """The selected number, but one rather than none, so that the models can be compared."""
        return max(self.selected.changes if self.selected else 0, int(1 in self.best))

    def summary(self) -> Row:
        chosen = self.selected
        return {
            "origin": self.origin,
            "max_changes": self.max_changes,
            "min_spacing": self.min_spacing,
            "selected": chosen and {"model": chosen.model, "changes": chosen.changes},
            "shown_changes": self.shown_changes,
        }

    def tables(self) -> dict[str, pd.DataFrame]:
        rows = {
            "stocks": map(_stock_row, self.members),
            "selection": self._selection(),
            "estimates": self._estimates(),
            "predicted": self._predicted(),
            "profile": self._profiles(),
            "sensitivity": self._sensitivity(),
            "modal_lengths": (row for member in self.included for row in _modes(member)),
            "z_against_lc": self._z_against_lc(),
        }
        return {
            name: pd.DataFrame(
                [{"origin": self.origin, **row} for row in rows[name]],
                columns=[*columns.split(), "origin"],
            )
            for name, columns in COLUMNS.items()
        }

    def _detailed(self, fit: MultispeciesFit) -> bool:
        """Whether it gets a profile or a sensitivity to M."""
        return fit.changes in (1, self.shown_changes)

    def _distinct(self) -> list[MultispeciesFit]:
        return [fit for fit in self.fitted if simplest_form(fit.model, fit.changes) == fit.model]

    def _selection(self) -> Iterator[Row]:
        def behind(fit: MultispeciesFit, leader: MultispeciesFit) -> float | None:
            return None if fit.aicc is None or leader.aicc is None else fit.aicc - leader.aicc

        for fit in self.ranked:
            form = simplest_form(fit.model, fit.changes)
            yield vars(fit) | {
                "delta": behind(fit, self.ranked[0]),
                "delta_within": behind(fit, self.best[fit.changes]),
                "selected": fit is self.selected,
                "same_as": None if form == fit.model else form,
            }

    def _estimates(self) -> Iterator[Row]:
        for fit in self._distinct():
            wanted = fit.changes <= _ALWAYS_WITH_INTERVALS or self._detailed(fit)
            for row in estimates(self.problem, fit) if wanted else point_estimates(fit):
                yield {**_key(fit), **asdict(row)}

    def _predicted(self) -> Iterator[Row]:
        for fit in self._distinct():
            errors = {}
            if fit.model != "ssm":
                errors = prediction_errors(self.problem, fit.model, fit.changes)
            for stock, lengths in fit.predicted_length.items():
                for i in np.flatnonzero(np.isfinite(lengths)):
                    yield _key(fit) | {
                        "stock": stock,
                        "year": fit.years[i],
                        "mean_length": lengths[i],
                        "se": errors[stock][i] if errors else None,
                        "residual": fit.length_residuals[stock][i],
                    }

    def _profiles(self) -> Iterator[Row]:
        for fit in self._distinct():
            wanted = fit.model == "msm1" or (fit is self.selected and fit.model != "ssm")
            if wanted and self._detailed(fit):
                profile = change_year_profiles(self.problem, fit.model, fit.changes)
                yield from _records(profile.assign(**_key(fit)))

    def _sensitivity(self) -> Iterator[Row]:
        for fit in self._distinct():
            if fit.model == "msm3" and self._detailed(fit):
                yield from _sensitivity_rows(self.problem, fit)

    def _z_against_lc(self) -> Iterator[Row]:
        """Each stock alone, from ever larger fish."""
        for member in self.included:
            stock, changes = member.stock, self.shown_changes
            for rung in _records(z_against_lc(member.data)):
                problem = ML.problem(member.data.at_lc(rung["lc"]))
                fit = stanzas.fit_problem(replace(problem, min_spacing=self.min_spacing), changes)
                key = {"stock": stock.id, "changes": changes, "origin": stock.settings.origin}
                for i, z in enumerate(fit.z, 1):
                    yield key | rung | {"parameter": f"z{i}", "estimate": z}


def _key(fit: MultispeciesFit) -> Row:
    return {"model": fit.model, "changes": fit.changes}


def _records(table: pd.DataFrame) -> list[Row]:
    return cast(list[Row], table.to_dict("records"))


def _stock_row(member: Member) -> Row:
    settings, problem = member.stock.settings, member.problem
    return {
        "stock": member.stock.id,
        "name": settings.name,
        "included": member.reason is None,
        "reason": member.reason,
        "first_year": str(problem.years[0]) if problem.years else None,
        "last_year": str(problem.years[-1]) if problem.years else None,
        "years": sum(problem.counts),
        "fish": np.nansum(problem.n),
        "length_unit": settings.length_unit,
        **{name: getattr(problem, name) for name in ("linf", "lc", "m", "min_spacing")},
        "k": settings.life_history.k,
        "max_changes": settings.models.max_changes,
        "origin": settings.origin,
    }


def _modes(member: Member) -> list[Row]:
    modes = modal_lengths(member.data)
    return _records(modes.assign(stock=member.stock.id, origin=member.stock.settings.origin))


def _sensitivity_rows(problem: ComplexProblem, fit: MultispeciesFit) -> Iterator[Row]:
    found = sensitivity_to_m(problem, fit.changes)
    for run, (factors, nll, z, times) in enumerate(zip(*found, strict=True), 1):
        aicc = None if fit.aicc is None or fit.nll is None else fit.aicc + 2 * (nll - fit.nll)
        starts = [-math.inf, *(problem.years.start + times)]
        for (name, stock), factor, rates in zip(problem.stocks.items(), factors, z, strict=True):
            key = {"changes": fit.changes, "run": run, "stock": name, "aicc": aicc}
            for i, (rate, base, start) in enumerate(zip(rates, fit.z[name], starts, strict=True)):
                seen = rate if start < stock.years[-1] else math.nan
                yield key | {
                    "m_factor": factor,
                    "m": factor * stock.z_bounds[0],
                    "parameter": f"z{i + 1}",
                    "estimate": seen,
                    "percent_deviation": 100 * (seen / base - 1),
                }
