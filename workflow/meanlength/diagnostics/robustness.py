"""The last year's verdict under each choice that an analyst could defensibly make otherwise."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from meanlength.diagnostics.case import Case, Row, changed, reselect
from meanlength.diagnostics.lengths import shifted_lc
from meanlength.models.per_recruit import ROUNDINGS
from meanlength.series.annual import annual_series
from meanlength.status.assess import Fit, reference_point, terminal_status
from meanlength.status.selection import MARGIN, score

if TYPE_CHECKING:
    from meanlength.inputs.settings import Settings

COLUMNS = [
    "model",
    "choice",
    "alternative",
    "lc",
    "changes",
    "year",
    "z",
    "f_reference",
    "f_ratio",
    "status",
    "flips",
    "reason",
]
OPPOSITES = {"overfishing", "not_overfishing"}
_ROUNDED = {"nearest": "to the nearest", "up": "up", "down": "down"}


class _Rerun(NamedTuple):
    choice: str  # base, lc, bin_position, age_rounding, seasons or changes
    alternative: str
    fit: Fit
    settings: Settings
    lc: float


def _other_lcs(case: Case) -> Iterator[tuple[str, str, float]]:
    for bins, direction in ((-1, "down"), (1, "up")):
        if lc := shifted_lc(case, bins):
            yield "lc", f"Lc one bin {direction}", lc
    counted = case.composition[case.composition["midpoint"] >= case.lc - 1e-9]
    if len(counted) and counted["lower"].iloc[0] <= case.lc + (case.lc_choice.bin_width or 0):
        for column, name in (("lower", "lower edge"), ("midpoint", "midpoint")):
            lc = float(counted[column].iloc[0])
            if lc > 0 and not math.isclose(lc, case.lc):
                yield "bin_position", f"Lc at the bin's {name}", lc


def _rival_fits(case: Case, selected: Fit) -> Iterator[tuple[str, Fit]]:
    criterion = case.settings.models.criterion
    fits = [fit for fit in getattr(case.fits, selected.model) if fit.status == "ok"]
    scores = {fit.changes: score(fit, criterion) for fit in fits}
    own = scores.get(getattr(selected, "changes", None), -math.inf)
    for fit in fits:
        if fit is not selected and scores[fit.changes] - own <= MARGIN:
            yield f"{fit.changes} change{'' if fit.changes == 1 else 's'} in Z", fit


def _reruns(case: Case, selected: Fit) -> Iterator[_Rerun]:
    model, settings = selected.model, case.settings
    yield _Rerun("base", "As set", selected, settings, case.lc)
    for choice, label, lc in _other_lcs(case):
        fit = reselect(model, annual_series(case.stock, lc), settings, lc)
        yield _Rerun(choice, label, fit, settings, lc)
    if case.reference.tc is not None and selected.status == "ok":
        for rounding in ROUNDINGS:
            if rounding != settings.reference.age_rounding:
                other = changed(settings, "reference.age_rounding", rounding)
                label = f"ages rounded {_ROUNDED[rounding]}"
                yield _Rerun("age_rounding", label, selected, other, case.lc)
    if model != "mleffort":
        for label, fit in _rival_fits(case, selected):
            yield _Rerun("changes", label, fit, settings, case.lc)
        return
    for seasons in (1, 12):
        if seasons != settings.models.mleffort.seasons:
            other = changed(settings, "models.mleffort.seasons", seasons)
            fit = reselect(model, case.series, other, case.lc)
            yield _Rerun("seasons", f"seasons: {seasons}", fit, other, case.lc)


def _row(rerun: _Rerun, base_status: str) -> Row:
    reference = reference_point(rerun.settings, rerun.lc)
    terminal = terminal_status(rerun.fit, rerun.settings, reference)
    fitted = rerun.fit.status == "ok"
    return vars(terminal) | {
        "choice": rerun.choice,
        "alternative": rerun.alternative,
        "lc": rerun.lc,
        "changes": getattr(rerun.fit, "changes", None) if fitted else None,
        "z": rerun.fit.annual_z[-1] if fitted else None,
        "f_reference": reference.f_reference,
        "flips": {base_status, terminal.status} == OPPOSITES,
    }


def robustness(case: Case) -> pd.DataFrame:
    """One choice at a time. A model that failed is tried too, since another choice may mend it."""
    rows = [
        _row(rerun, case.statuses[model]["status"])
        for model, selected in case.chosen.items()
        if selected.status != "skipped"
        for rerun in _reruns(case, selected)
    ]
    return pd.DataFrame(rows, columns=COLUMNS).astype({"flips": bool})
