"""Fit a complex: decide whether it can be fitted, search, and describe the optimum."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

from meanlength.finding import Finding
from meanlength.models import stanzas
from meanlength.models.fits import information_criteria
from meanlength.models.multispecies.problem import MODELS, NEED_M, ComplexProblem, simplest_form
from meanlength.models.multispecies.result import MultispeciesFit
from meanlength.models.stanzas import StanzaFit
from meanlength.models.stanzas.fitting import obstacle


def fit_problem(problem: ComplexProblem, model: str, changes: int) -> MultispeciesFit:
    """The maximum-likelihood fit of this model with this many changes in Z."""
    if model not in MODELS:
        raise ValueError(f"model must be one of {', '.join(MODELS)}, not {model!r}.")
    if isinstance(changes, bool) or not isinstance(changes, int | Integral) or changes < 0:
        raise ValueError(f"changes must be a whole number, zero or more, not {changes!r}.")
    changes = int(changes)
    blank = MultispeciesFit(
        model=model,
        status="skipped",
        changes=changes,
        n_parameters=problem.parameter_count(model, changes),
        n_observations=problem.n_observations,
    )
    if reason := _missing_input(problem, model):
        return replace(blank, reason=reason)
    stocks = list(problem.stocks.values())
    if unfit := _unfitted(blank, problem, [obstacle(stock, changes) for stock in stocks]):
        return unfit
    shared: dict[str, Any] = {}
    if simplest_form(model, changes) == "ssm":
        parts = [stanzas.fit_problem(stock, changes) for stock in stocks]
    else:
        parts, shared = _fit_together(problem, model, changes)
    return _unfitted(blank, problem, parts) or replace(_assemble(blank, problem, parts), **shared)


def _missing_input(problem: ComplexProblem, model: str) -> str | None:
    if not problem.stocks:
        return "No stock can be fitted."
    if model != "ssm" and len(problem.stocks) < 2:
        return "The model needs two stocks or more that can be fitted, and there is one."
    lacking = [str(name) for name, stock in problem.stocks.items() if stock.m is None]
    if model in NEED_M and lacking:
        return f"The model needs M for every stock, and there is none for {', '.join(lacking)}."
    return None


def _unfitted(
    blank: MultispeciesFit, problem: ComplexProblem, parts: Sequence[StanzaFit | None]
) -> MultispeciesFit | None:
    for name, part in zip(problem.stocks, parts, strict=True):
        if part and part.status != "ok":
            return replace(blank, status=part.status, reason=f"{name}: {part.reason}")
    return None


def _fit_together(
    problem: ComplexProblem, model: str, changes: int
) -> tuple[list[StanzaFit], dict[str, Any]]:
    """Each stock at the joint optimum, and the fields that the stocks share."""
    # Imported here, so that a job that only reads fits does not load numba.
    from meanlength.models.multispecies.search import search
    from meanlength.models.stanzas.optimum import describe

    found = search(problem, simplest_form(model, changes), changes)
    surface, how = found.surface, "exhaustive" if found.exhaustive else "heuristic"
    thetas = surface.stock_thetas(found.cells.theta)
    parts = [
        describe(stock, scanner, theta, how, [])
        for stock, scanner, theta in zip(problem.padded, surface.scanners, thetas, strict=True)
    ]
    if model not in NEED_M or any(part.status != "ok" for part in parts):
        return parts, {}
    if surface.model == "msm1":
        delta, epsilon = _ratios_of_one_change(problem, parts)
    else:
        delta, epsilon = surface.multipliers(found.cells.theta)
    effects = dict(zip(problem.stocks, epsilon, strict=True)) if model == "msm2" else {}
    for name in list(effects)[1:]:
        if parts[0].change_years[0] >= problem.stocks[name].years[-1]:
            effects[name] = math.nan
    return parts, {"delta": tuple(delta), "epsilon": effects}


def _ratios_of_one_change(
    problem: ComplexProblem, parts: list[StanzaFit]
) -> tuple[list[float], list[float]]:
    """MSM1's fit as MSM2's delta and epsilon, which are nan where they would divide by zero."""
    ratios = []
    for stock, part in zip(problem.stocks.values(), parts, strict=True):
        before, after = (z - stock.z_bounds[0] for z in _seen_z(stock.years, part))
        ratios.append(after / before if before else math.nan)
    return ratios[:1], [ratio / ratios[0] if ratios[0] else math.nan for ratio in ratios]


def _seen_z(years: range, part: StanzaFit) -> tuple[float, ...]:
    starts = (-math.inf, *part.change_years)
    return tuple(z if at < years[-1] else math.nan for z, at in zip(part.z, starts, strict=True))


def _assemble(
    blank: MultispeciesFit, problem: ComplexProblem, parts: list[StanzaFit]
) -> MultispeciesFit:
    fits = dict(zip(problem.stocks, parts, strict=True))

    def along_years(column: str) -> dict[str, tuple[float, ...]]:
        found = {}
        for name, fit in fits.items():
            values = dict(zip(fit.years, getattr(fit, column), strict=True))
            own = problem.stocks[name].years
            found[name] = tuple(values[year] if year in own else math.nan for year in problem.years)
        return found

    nll = math.fsum(fit.nll or 0.0 for fit in parts)
    aic, aicc = information_criteria(nll, blank.n_parameters, blank.n_observations)
    return replace(
        blank,
        status="ok",
        nll=nll,
        aic=aic,
        aicc=aicc,
        z={name: _seen_z(problem.stocks[name].years, fit) for name, fit in fits.items()},
        change_years={name: fit.change_years for name, fit in fits.items()},
        sigma_length={name: fit.sigma_length or math.nan for name, fit in fits.items()},
        search="heuristic" if any(fit.search == "heuristic" for fit in parts) else "exhaustive",
        warnings=_warnings(problem, fits, together=blank.model != "ssm"),
        years=tuple(problem.years),
        predicted_length=along_years("predicted_length"),
        length_residuals=along_years("length_residuals"),
    )


def _warnings(
    problem: ComplexProblem, fits: dict[str, StanzaFit], *, together: bool
) -> tuple[Finding, ...]:
    """Each stock's own, by name. One that all the stocks have is given once, with no `stock`."""
    found = []
    for name, fit in fits.items():
        for own in fit.warnings:
            common = all(own in other.warnings for other in fits.values())
            named = own.worded(f"{'Every stock' if common else name}: {own}")
            named.values["stock"] = None if common else name
            found.append(named)
        years = problem.stocks[name].years
        for i, change in enumerate(fit.change_years, 1):
            if change >= years[-1]:
                text = f"{name}: Its lengths end before change {i}, so it has no Z{i + 1}."
                found.append(Finding("lengths_end_before_change", text, stock=name, change=i))
            elif change < years[0]:
                text = (
                    f"{name}: Its lengths start after change {i}, and give little information "
                    f"about Z{i}."
                )
                found.append(Finding("lengths_start_after_change", text, stock=name, change=i))
        if together and fit.search == "heuristic":
            text = (
                "The search is heuristic (it does not try every case), so a better fit may exist."
            )
            found.append(Finding("joint_search_heuristic", text))
    return tuple(dict.fromkeys(found))
