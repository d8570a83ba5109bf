"""Fitting Length-SRA."""

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any, Literal

import numpy as np
import pandas as pd

from meanlength.models.length_sra import checks, tables
from meanlength.models.length_sra.arguments import build_problem
from meanlength.models.length_sra.kernels.objective import COMPONENTS
from meanlength.models.length_sra.problem import PAPER_KAPPA_PRIOR, Pair, SraProblem
from meanlength.models.length_sra.result import LengthSraFit
from meanlength.models.length_sra.search import Surface, best_of, search
from meanlength.models.length_sra.uncertainty import covariance


def fit_length_sra(
    catch: pd.DataFrame,
    index: pd.DataFrame,
    *,
    at_age: pd.DataFrame,
    linf: float,
    k: float,
    t0: float,
    m: float,
    variant: Literal["paper", "authors"] = "paper",
    cv_length: float = 0.08,
    sigma_r: float = 0.6,
    sigma_index: float = 0.1,
    log_kappa_prior: Pair | None = PAPER_KAPPA_PRIOR,
    log_q_prior: Pair | None = None,
    log_r0_bounds: Pair | None = None,
    log_rinit_bounds: Pair | None = None,
    log_kappa_bounds: Pair | None = None,
    index_measure: Literal["weight", "number"] = "weight",
    edges: Sequence[float] | None = None,
    starts: int = 10,
    seed: int = 1,
) -> LengthSraFit:
    """Reconstruct a stock from its whole catch at length and an index of abundance.

    `catch` has year, length and count, for every year. A length is the midpoint of one of a run of
    equal bins, unless `edges` gives the bins. `index` has year and index; years outside the catch
    are not used. `at_age` has age (1 to the plus group), weight, fecundity and
    survey_vulnerability.

    A prior is the mean and standard deviation of a normal law, or None for none. q is the index
    over the surveyed biomass, in the unit of count times weight. Bounds follow from the data
    unless they are given. Read the result's `warnings` before its numbers.
    """
    for name, value, least in (("starts", starts, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or value < least:
            raise ValueError(f"{name} must be a whole number, at least {least}, not {value!r}.")
    problem = build_problem(
        catch,
        index,
        at_age,
        edges,
        linf=linf,
        k=k,
        t0=t0,
        m=m,
        variant=variant,
        index_measure=index_measure,
        cv_length=cv_length,
        sigma_r=sigma_r,
        sigma_index=sigma_index,
        log_kappa_prior=log_kappa_prior,
        log_q_prior=log_q_prior,
        log_r0_bounds=log_r0_bounds,
        log_rinit_bounds=log_rinit_bounds,
        log_kappa_bounds=log_kappa_bounds,
    )
    return fit_problem(problem, starts, seed)


# Beyond this the cap's penalty has swamped the data, and the other terms are lost in it.
_HOPELESS = 1e6


def failure(surface: Surface, objective: float) -> str | None:
    """Why the best optimum is no fit at all, if it is none."""
    if objective < _HOPELESS:
        return None
    problem = surface.problem
    present = (surface.model.length_age * surface.model.survivorship).sum(axis=1)
    pressure = np.log(problem.catch.sum(axis=0) + 1e-300) - np.log(present + 1e-300)
    return (
        "No stock inside the bounds can supply the catch and follow the index. The catch is "
        f"hardest to supply at length {problem.midpoints[pressure.argmax()]:g}. Check linf, k, t0 "
        "and cv_length against the smallest and largest fish caught, then the priors and bounds."
    )


def fit_problem(problem: SraProblem, starts: int, seed: int) -> LengthSraFit:
    surface = Surface(problem)
    optima = search(surface, starts, seed)
    best = best_of(optima)
    if reason := failure(surface, best.objective):
        return LengthSraFit(status="failed", variant=problem.variant, reason=reason)
    state, spread = surface.state(best.x), covariance(surface, best.x)
    figures: dict[str, Any] = tables.key_figures(surface, best)
    fit = LengthSraFit(
        status="ok",
        variant=problem.variant,
        **figures,
        components=dict(zip(COMPONENTS, state.components.tolist(), strict=True)),
        sb0=math.exp(best.x[0]) * surface.model.unfished_spawning,
        on_bound=tuple(np.array(problem.parameter_names)[surface.on_bound(best.x)].tolist()),
        annual=tables.annual_table(surface, best.x, spread),
        parameters=tables.parameter_table(surface, best.x, spread),
        at_length=tables.length_table(surface, state),
        at_age=tables.age_table(surface, state),
        starts=tables.starts_table(surface, optima),
    )
    return with_checks(fit, checks.checklist(fit, problem))


def with_checks(fit: LengthSraFit, more: list[checks.Check]) -> LengthSraFit:
    """The fit with more checks. Different optima are always worth a word, even where they agree."""
    several = checks.distinct_optima(fit.starts) > 1
    warned = [one.message for one in more if not one.passed or (one.check == "starts" and several)]
    rows = [(one.check, one.passed, str(one.message)) for one in more]
    table = pd.DataFrame([*fit.checks.itertuples(index=False), *rows], columns=fit.checks.columns)
    return replace(fit, checks=table, warnings=(*fit.warnings, *warned))
