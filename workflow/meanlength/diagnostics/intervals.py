"""Profile-likelihood intervals of the selected fits, carried through to the F ratio."""

from dataclasses import asdict

import pandas as pd

from meanlength.diagnostics.case import Case, Row
from meanlength.models.mleffort import MleffortFit
from meanlength.models.mleffort import intervals as effort_intervals
from meanlength.models.stanzas import intervals as stanza_intervals
from meanlength.status.assess import Fit, mleffort_problem, stanza_problem

COLUMNS = ["model", "parameter", "estimate", "se", "lower", "upper", "note"]
PROFILE_COLUMNS = ["model", "parameter", "change_year", "delta_nll"]


def _rescaled(row: Row, parameter: str, *, less: float = 0, per: float = 1) -> Row:
    """A profile interval survives any increasing transformation, so its ends carry over."""
    moved = {
        name: max(row[name] - less, 0.0) / per
        for name in ("estimate", "lower", "upper")
        if row[name] is not None
    }
    return row | moved | {"parameter": parameter, "se": row["se"] and row["se"] / per}


def _rows(case: Case, fit: Fit) -> list[Row]:
    inputs = (case.series, case.settings, case.lc)
    if isinstance(fit, MleffortFit):
        found = effort_intervals.profile_intervals(mleffort_problem(*inputs), fit)
    else:
        found = stanza_intervals.profile_intervals(stanza_problem(fit.model, *inputs), fit)
    rows = {row.parameter: {"model": fit.model, **asdict(row)} for row in found}
    if "f_terminal" not in rows and (m := case.settings.life_history.m):
        rows["f_terminal"] = _rescaled(rows["z_terminal"], "f_terminal", less=m)
    if f_reference := case.reference.f_reference:
        rows["f_ratio"] = _rescaled(rows["f_terminal"], "f_ratio", per=f_reference)
    # A note may quote values, which are those of the parameter that was profiled.
    profiled = {row.parameter for row in found}
    source = "F" if "f_terminal" in profiled else "Z"
    for name, row in rows.items():
        if name not in profiled and row["note"]:
            valleys = f", and the valleys are those of {source}" * (row["valleys"] > 1)
            origin = f"The interval comes from that of the last {source}{valleys}."
            row["note"] = f"{origin} {row['note']}"
    return list(rows.values())


def interval_table(case: Case) -> pd.DataFrame:
    rows = [row for fit in case.fitted.values() for row in _rows(case, fit)]
    return pd.DataFrame(rows, columns=COLUMNS)


def change_year_table(case: Case) -> pd.DataFrame:
    """The profile of each change year of the selected fits, as nll above the optimum."""
    rows = []
    for model, fit in case.fitted.items():
        if not isinstance(fit, MleffortFit) and fit.changes:
            problem = stanza_problem(model, case.series, case.settings, case.lc)
            profiles = stanza_intervals.change_year_profiles(problem, fit)
            for parameter, year, nll in profiles[["parameter", "year", "nll"]].itertuples(False):
                rows.append((model, parameter, year, nll - fit.nll))
    return pd.DataFrame(rows, columns=PROFILE_COLUMNS)
