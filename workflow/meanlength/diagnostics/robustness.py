"""The last year's verdict under each choice that an analyst could defensibly make otherwise."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from meanlength.diagnostics.lengths import shifted_lc
from meanlength.estimators import BY_NAME
from meanlength.estimators.fit import Fit
from meanlength.estimators.interface import Alternative
from meanlength.estimators.reference import reference_point
from meanlength.models.per_recruit import ROUNDINGS
from meanlength.outputs.diagnostics import Robustness
from meanlength.status.case import Case
from meanlength.status.terminal import reference_of, terminal_status

OPPOSITES = {"overfishing", "not_overfishing"}
_ROUNDED = {"nearest": "to the nearest", "up": "up", "down": "down"}
_ADVICE = {
    "lc": "justify lc from the pooled lengths and the plot of Z against Lc",
    "bin_position": "prefer Lc on a bin's edge, because a midpoint overstates Z",
    "age_rounding": "set reference.age_rounding by the real ages of capture and maturity",
}


class Rerun(NamedTuple):
    tried: Alternative
    outcome: Robustness


def _other_lcs(case: Case) -> Iterator[tuple[str, str, float]]:
    for bins, direction in ((-1, "down"), (1, "up")):
        if lc := shifted_lc(case.data, bins):
            yield "lc", f"Lc one bin {direction}", lc
    composition = case.data.composition
    counted = composition[composition["midpoint"] >= case.lc - 1e-9]
    if len(counted) and counted["lower"].iloc[0] <= case.lc + (case.lc_choice.bin_width or 0):
        for column, name in (("lower", "lower edge"), ("midpoint", "midpoint")):
            lc = float(counted[column].iloc[0])
            if lc > 0 and not math.isclose(lc, case.lc):
                yield "bin_position", f"Lc at the bin's {name}", lc


def _other_lcs_and_ages(case: Case, selected: Fit[Any]) -> Iterator[Alternative]:
    for choice, label, lc in _other_lcs(case):
        data = case.data.at_lc(lc)
        fit = BY_NAME[selected.model].selected(data)
        yield Alternative(choice, label, fit, data, _ADVICE[choice])
    if case.reference.tc is not None and selected.status == "ok":
        for rounding in ROUNDINGS:
            if rounding != case.settings.reference.age_rounding:
                data = case.data.with_setting("reference.age_rounding", rounding)
                label = f"ages rounded {_ROUNDED[rounding]}"
                yield Alternative("age_rounding", label, selected, data, _ADVICE["age_rounding"])


def _alternatives(case: Case, selected: Fit[Any]) -> Iterator[Alternative]:
    estimator = BY_NAME[selected.model]
    yield Alternative("base", "As set", selected, case.data)
    if estimator.uses_lc:
        yield from _other_lcs_and_ages(case, selected)
    yield from estimator.alternatives(case.fits[selected.model], case.data)


def _outcome(tried: Alternative, base_status: str) -> Robustness:
    fit, settings = tried.fit, tried.data.settings
    reference = reference_of(fit, settings, reference_point(settings, tried.data.lc))
    terminal = terminal_status(fit, reference)
    fitted = fit.status == "ok"
    return Robustness(
        **vars(terminal),
        choice=tried.choice,
        alternative=tried.label,
        lc=tried.data.lc,
        changes=fit.changes if fitted else None,
        z=fit.annual_z[-1] if fitted else None,
        f_reference=reference.f[-1],
        flips={base_status, terminal.status} == OPPOSITES,
    )


def reruns(case: Case) -> list[Rerun]:
    """One choice at a time. A model that failed is tried too, since another choice may mend it."""
    return [
        Rerun(tried, _outcome(tried, case.statuses[model].status))
        for model, selected in case.chosen.items()
        if selected.status != "skipped"
        for tried in _alternatives(case, selected)
    ]
