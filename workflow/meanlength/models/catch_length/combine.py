"""One result from the fits of several fleets, each of which was fitted alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import expit, logit

from meanlength.models.catch_length.result import CatchLengthFit, tuples

_ON_LOG_SCALE = (
    "annual_f",
    "depletion",
    "biomass",
    "mature_biomass",
    "recruitment",
    "predicted_catch",
)
_SLOPES = tuple(f"{of}_by_{name}" for of in ("spr", "depletion") for name in ("linf", "k", "m"))
_ERRORS = {
    "se_logit_spr": ("spr", logit),
    "se_log_f": ("annual_f", np.log),
    "se_log_f_ratio": ("f_ratio", np.log),
    "se_log_depletion": ("depletion", np.log),
}
_MARGIN = 0.01  # a fleet that finds no fishing, or a collapse, must not outweigh the others


def mean_spr(each: Any, weights: Sequence[float] | None = None) -> np.ndarray:
    """Of the rows, on the logit scale."""
    return expit(np.average(logit(np.clip(each, _MARGIN, 1 - _MARGIN)), axis=0, weights=weights))


def geometric_mean(each: Any, weights: Sequence[float] | None = None) -> np.ndarray:
    return np.exp(np.average(np.log(each), axis=0, weights=weights))


def combined(fits: Sequence[CatchLengthFit]) -> CatchLengthFit:
    """The means. A standard error also holds the scatter among the fleets."""

    def each(name: str) -> np.ndarray:
        return np.array([getattr(fit, name) for fit in fits])

    first, target = fits[0], logit(fits[0].target_spr)
    means = {name: geometric_mean(each(name)) for name in _ON_LOG_SCALE}
    means |= {name: each(name).mean(axis=0) for name in _SLOPES}
    for error, (name, scale) in _ERRORS.items():
        means[error] = np.sqrt((each(error) ** 2).mean(axis=0) + scale(each(name)).var(axis=0))
    spr, m = mean_spr(each("spr")), float(geometric_mean(each("m")))
    # A mean of the ratios could be below 1 while the mean SPR is below the target.
    steepness = np.ma.masked_invalid((target - logit(each("spr"))) / np.log(each("f_ratio")))
    ratio = np.exp((target - logit(spr)) / steepness.mean(axis=0).filled(np.nan))
    f = means["annual_f"]
    means |= {"spr": spr, "annual_z": f + m, "f_ratio": ratio, "f_reference": f / ratio}
    indices = (
        replace(
            own[0],
            selectivity_of="",
            **tuples({"predicted": geometric_mean([one.predicted for one in own])}),
        )
        for own in zip(*(fit.indices for fit in fits), strict=True)
    )
    return replace(
        first,
        nll=float(each("nll").sum()),
        n_parameters=int(each("n_parameters").sum()),
        linf=float(geometric_mean(each("linf"))),
        m=m,
        cv_length=float(geometric_mean(each("cv_length"))),
        fleets=tuple(replace(fit.fleets[0], f_share=(), catch_share=()) for fit in fits),
        indices=tuple(indices),
        **tuples(means),
    )
