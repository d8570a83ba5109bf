"""The growth, natural mortality and maturity that a run estimated or assumed, by sex."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments.biology import Biology, curve_of_fished_ages, fished_ages
from meanlength.inputs.assessments.remarks import GROWTH, MATURITY, MORTALITY
from meanlength.inputs.assessments.ss3.maturity import maturity
from meanlength.inputs.assessments.ss3.report import Report, within

_FEMALE, _MALE = 1, 2
_CURVE = {"linf": "Linf", "k": "K", "t0": "A_a_L0"}
_PARAMETERS = [
    *("Yr", "Sex", *_CURVE.values(), "M_age0", "M_nages"),
    *("WtLen1", "WtLen2", "Mat1", "Mat2", "Fec1"),
]
_AT_AGE = [
    *("Sex", "Seas", "Bio_Pattern", "Settlement", "int_Age"),
    *("M", "Len_Beg", "Len_Mat", "Age_Mat"),
]
_MODEL_NAMES: dict[float, str] = {2: "a Richards curve", 8: "a growth-cessation curve"}
# A smaller difference between years, or between two curves, changes no conclusion.
_NEGLIGIBLE = 0.02


def life_history(
    report: Report, years: range, step: float, lengths: pd.DataFrame | None
) -> Biology:
    """Rates are for one `step`, which is the length of the model's year."""
    everything = (*GROWTH, *MORTALITY, *MATURITY)
    parameters = _parameters(report, years)
    if parameters is None or not (parameters["Sex"] == _FEMALE).any():
        report.remarks.warn(
            Finding(
                "ss3_no_growth_parameters",
                "it has no Growth_Parameters, so it supplies no life history",
            ),
            everything,
        )
        return Biology()
    table = report.table("Biology_at_age", "Len_Beg", "|".join(_AT_AGE), everything)
    model = _other_growth_model(report)
    sexes: list[dict[str, float]] = []
    for sex in (_FEMALE, _MALE):
        rows, at_age = parameters[parameters["Sex"] == sex], _at_age(table, sex)
        if rows.empty:
            sexes.append({})
            continue
        first = rows.iloc[0]
        found = {key: first[column] for key, column in _CURVE.items()}
        if model:
            found = _fitted_growth(report, model, sex, at_age, lengths)
        found["m"] = step * _m_at_ends(first, at_age)[1]
        if sex == _FEMALE:
            found |= {"lw_a": first["WtLen1"], "lw_b": first["WtLen2"]}
            found |= maturity(report, first["Mat1"], first["Mat2"], at_age)
            _warn_of_m_by_age(report, first, at_age, lengths, step)
            _warn_of_changes(report, rows, years, step)
        sexes.append({key: float(value) for key, value in found.items() if np.isfinite(value)})
    _warn_of_structure(report)
    return Biology.of_sexes(*sexes, fitted_growth=model is not None)


def _parameters(report: Report, years: range) -> pd.DataFrame | None:
    table = report.table("Growth_Parameters", "Linf", "|".join(_PARAMETERS), GROWTH)
    if table is None:
        return None
    has_sex = "Sex" in table
    table = table.reindex(columns=_PARAMETERS)
    if not has_sex:  # as in 3.21, where the males' rows have no maturity or fecundity
        male = (table[["Mat1", "Mat2", "Fec1"]] == 0).all(axis=1) & (table.index > 0)
        table["Sex"] = np.where(male, _MALE, _FEMALE)
    forecast = (table["Yr"] >= years.stop) & (table["Yr"] > table["Yr"].min())
    return table[~forecast]


def _at_age(table: pd.DataFrame | None, sex: int) -> pd.DataFrame | None:
    """The first growth pattern and settlement at the start of the year, averaged over platoons."""
    if table is None:
        return None
    rows = table.reindex(columns=_AT_AGE)
    rows = rows[(rows["Sex"] == sex) & (rows["Len_Beg"] >= 0) & rows["int_Age"].notna()]
    for column in ("Seas", "Bio_Pattern", "Settlement"):
        rows = rows[~(rows[column] > rows[column].min())]
    return None if rows.empty else rows.groupby("int_Age").mean()


def _other_growth_model(report: Report) -> str | None:
    """What the growth is, unless it is a plain von Bertalanffy curve."""
    model = report.number("GrowthModel:")
    if model is None:
        marks = {"Richards_Fem": 2, "Age_K_": 3, "Cessation_Fem": 8}
        model = next((model for mark, model in marks.items() if report.mentions(mark)), 1)
    return None if model == 1 else _MODEL_NAMES.get(model, "a curve whose K changes with age")


def _fitted_growth(
    report: Report, model: str, sex: int, at_age: pd.DataFrame | None, lengths: pd.DataFrame | None
) -> dict[str, float]:
    # The oldest age is a plus group, whose length is a mean over many ages.
    curve = None if at_age is None else curve_of_fished_ages(at_age["Len_Beg"].iloc[:-1], lengths)
    if curve is None:
        if sex == _FEMALE:
            report.remarks.warn(
                Finding(
                    "ss3_growth_cannot_be_fitted",
                    f"its growth is {model}, and it has no length at age that a von Bertalanffy "
                    "curve can be fitted to; set `life_history.linf` and `life_history.k`",
                ),
                GROWTH,
            )
        return {}
    if sex == _FEMALE:
        report.remarks.warn(
            Finding(
                "ss3_growth_fitted",
                f"its growth is {model}, so a von Bertalanffy curve was fitted to its {curve}",
                ages=[int(curve.ages[0]), int(curve.ages[-1])],
                misfit=curve.misfit,
            ),
            GROWTH,
            harmless=curve.misfit < _NEGLIGIBLE,
        )
    else:
        report.remarks.note(f"the males' von Bertalanffy curve was fitted to their {curve}")
    return dict(curve.parameters)


def _m_at_ends(row: pd.Series, at_age: pd.DataFrame | None) -> tuple[float, float]:
    """M at age 0 and at the oldest age. The growth table of 3.21 has zeros for both."""
    if row["M_nages"] > 0:
        return row["M_age0"], row["M_nages"]
    if at_age is not None and at_age["M"].iloc[-1] > 0:
        return at_age["M"].iloc[0], at_age["M"].iloc[-1]
    return np.nan, np.nan


def _warn_of_m_by_age(
    report: Report,
    row: pd.Series,
    at_age: pd.DataFrame | None,
    lengths: pd.DataFrame | None,
    step: float,
) -> None:
    young, old = (step * m for m in _m_at_ends(row, at_age))
    if np.isnan(old):
        report.remarks.warn(Finding("ss3_no_m", "it gives no M; set `life_history.m`"), MORTALITY)
        return
    varies, mean, of_fished = abs(young - old) > 0, "", None
    if at_age is not None and at_age["M"].nunique() > 1:
        fished = at_age["M"].iloc[fished_ages(at_age["Len_Beg"].to_numpy(), lengths)]
        of_fished = float(step * fished.mean())
        varies, mean = True, f"; their mean in the last year is {of_fished:.3g}"
    if varies:
        report.remarks.warn(
            Finding(
                "ss3_m_varies_with_age",
                f"M varies with age. It is {young:g} at age 0 and {old:g} at the oldest age. The "
                "value at the oldest age is used. To change it, set `life_history.m` to the M of "
                f"the fished ages{mean}",
                m=float(old),
                of_fished_ages=of_fished,
            ),
            MORTALITY,
        )


def _spread(values: pd.DataFrame) -> bool:
    return bool((values.max() - values.min() > _NEGLIGIBLE * values.abs().max()).any())


def _warn_of_changes(report: Report, rows: pd.DataFrame, years: range, step: float) -> None:
    """t0 is not compared, since it differs between the settlements of one curve."""
    for what, columns, mend in (
        ("growth", ["Linf", "K"], GROWTH),
        ("maturity", ["Mat1"], MATURITY),
        ("length-weight exponent", ["WtLen2"], ("life_history.lw_b",)),
    ):
        if _spread(rows[columns]):
            report.remarks.warn(
                Finding(
                    "ss3_life_history_changes",
                    f"the females' {what} differs between years or growth patterns; the first row "
                    "of Growth_Parameters is taken",
                    what=what,
                ),
                mend,
            )
    m = rows["M_nages"]
    if _spread(m.to_frame()):
        change = f"between years or growth patterns, from {step * m.min():g} to {step * m.max():g}"
    else:
        # Older releases add a row to Growth_Parameters only when growth changes.
        by_year = report.table("MGparm_By_Year", "Yr", r"NatM\w*_Fem\S*", MORTALITY)
        if (by_year := within(by_year, years)) is None or not _spread(by_year):
            return
        change = "between years"
    report.remarks.warn(
        Finding(
            "ss3_m_changes",
            f"M changes {change}; the first value is taken, so the models will read a change in M "
            "as a change in F",
        ),
        MORTALITY,
    )


def _warn_of_structure(report: Report) -> None:
    if report.number(r"Empirical_wt_at_age\(0,1\):") or report.mentions("as read from wtatage"):
        report.remarks.ask(
            Finding(
                "ss3_growth_may_be_placeholder",
                "the model reads its weights at age from a table, so its growth and maturity "
                "parameters may be placeholders; check them, and set `life_history.linf` and "
                "`life_history.k`",
            ),
            GROWTH,
        )
    if report.mentions("Herm_Infl"):
        report.remarks.note("the fish change sex in the assessment, which the models ignore")
