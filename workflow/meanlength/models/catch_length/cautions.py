"""The warnings of a fit that succeeded."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from meanlength.finding import Finding
from meanlength.models.catch_length.problem import CatchLengthProblem
from meanlength.models.catch_length.result import CatchLengthFit
from meanlength.words import in_words

HIGHEST_F = 10.0
_SURPRISING_SDS = 3
_SHORT_CATCH = 10


def _conflicts(fit: CatchLengthFit, problem: CatchLengthProblem) -> Iterator[Finding]:
    stated, assumed = problem.sexes[0], problem.assumptions
    assert fit.linf and fit.m
    if 0 < _SURPRISING_SDS * assumed.sd_linf < abs(math.log(fit.linf / stated.linf)):
        text = (
            "Check the growth curve, and whether the fleet misses large fish. The fit changes Linf "
            f"from {stated.linf:.4g} to {fit.linf:.4g}."
        )
        yield Finding("fit_rejects_linf", text, stated=stated.linf, fitted=fit.linf)
    if 0 < _SURPRISING_SDS * assumed.sd_m < abs(math.log(fit.m / stated.m)):
        text = f"Check M. The fit changes it from {stated.m:.3g} to {fit.m:.3g}."
        yield Finding("fit_rejects_m", text, stated=stated.m, fitted=fit.m)


def _warnings(fit: CatchLengthFit, problem: CatchLengthProblem) -> Iterator[Finding]:
    years = fit.catch_years
    if "f" in fit.on_bound:
        text = (
            f"F is above {HIGHEST_F:g} in some years. The data cannot determine such a high value."
        )
        yield Finding("f_too_high", text)
    if "sl50" in fit.on_bound:
        text = "The length at 50% selection is above Linf, so F applies to very few fish."
        yield Finding("selection_above_linf", text)
    if len(years) < _SHORT_CATCH:
        text = (
            f"The catch covers fewer than {_SHORT_CATCH} years, so it adds little to the lengths."
        )
        yield Finding("few_catch_years", text, years=len(years))
    if years[-1] < fit.years[-1]:
        text = f"The catch ends in {years[-1]}, so later F is estimated without it."
        yield Finding("catch_ends_early", text, year=years[-1])
    if math.isnan(fit.f_reference[-1]):
        text = (
            f"No F brings SPR down to {problem.target_spr:.0%} under the last year's selectivity."
        )
        yield Finding("target_out_of_reach", text)


def _unused(fit: CatchLengthFit, problem: CatchLengthProblem) -> Iterator[Finding]:
    fitted = {fleet.name for fleet in fit.fleets}
    if names := [own.name for own in problem.samples if own.name not in fitted]:
        text = f"The model does not use the lengths of {in_words(names)}."
        yield Finding("lengths_not_fitted", text, fleets=names)
    fitted = {index.name for index in fit.indices}
    if names := [own.name for own in problem.indices if own.name and own.name not in fitted]:
        text = f"The model does not use the index of {in_words(names)}."
        yield Finding("indices_not_fitted", text, fleets=names)


def with_cautions(
    fit: CatchLengthFit, problem: CatchLengthProblem, *more: Finding
) -> CatchLengthFit:
    assert fit.linf
    sampled = (
        f for year, f in zip(fit.years, fit.annual_f, strict=True) if year in fit.sampled_years
    )
    beyond = {"f": max(sampled) > HIGHEST_F, "sl50": max(fit.sl50) > fit.linf}
    fit = replace(fit, on_bound=tuple(name for name, applies in beyond.items() if applies))
    conflicts = tuple(_conflicts(fit, problem))
    warnings = (*conflicts, *_warnings(fit, problem), *more, *_unused(fit, problem))
    return replace(fit, conflicts=conflicts, warnings=warnings)
