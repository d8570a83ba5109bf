"""A stock's section on catch curves, Beverton-Holt and LB-SPR."""

from collections.abc import Iterator

import pandas as pd
from markupsafe import Markup

from meanlength.analyses.equilibrium import DESCRIPTIONS, FAMILIES, latest_year
from meanlength.outputs.featured import featured
from meanlength.outputs.results import StockResults
from meanlength.outputs.risk import spr_text
from meanlength.reports import blocks
from meanlength.words import in_words

_ASSUMPTION = (
    "These methods assume equilibrium: that mortality and recruitment have been steady for a "
    "fish's lifetime. After a change in mortality, their estimates take years to follow it, and a "
    "strong year class looks like high mortality. Only LB-SPR (length-based SPR) is used for the "
    "conclusion, and only if the catch-and-length model cannot be used. The standard errors are "
    "too small, because they assume that growth and M are known and that fish are sampled "
    "independently."
)


def section(results: StockResults) -> Markup:
    summary, every_rule = results.json("equilibrium"), results.csv("equilibrium")
    heading = blocks.heading("One year at a time")
    if summary["status"] == "skipped":
        return Markup()
    if summary["status"] != "ok":
        reason = f"Catch curves, Beverton-Holt and LB-SPR failed. {summary['reason']}"
        return blocks.join(heading, blocks.note(reason))
    estimates = featured(every_rule)
    year = latest_year(estimates)
    latest = estimates[estimates["year"] == year]
    return blocks.join(
        heading,
        blocks.paragraph(*_headline(results, latest)),
        _about_rules(every_rule[every_rule["year"] == year]),
        blocks.note(_ASSUMPTION),
        *(blocks.note(warning, "warning") for warning in summary["warnings"]),
        _years_left_out(results, summary["years_with_too_few_fish"]),
        blocks.figure(results.figure("equilibrium_by_year")),
        blocks.figure(results.figure("equilibrium_latest")),
        _methods_table(results, latest) if results.settings.life_history.k else Markup(),
        _lbspr_table(results, latest, "LB-SPR"),
        _every_year(results, estimates),
    )


def _name(method: str) -> str:
    family = next(family for family, methods in FAMILIES.items() if method in methods)
    return family if len(FAMILIES[family]) == 1 else f"{family} {method}"


def _headline(results: StockResults, latest: pd.DataFrame) -> Iterator[str]:
    z = latest.set_index("method")["z"].dropna()
    yield f"These results are from the lengths of {latest['year'].iloc[0]} alone."
    if z.empty:
        yield "Z cannot be estimated without the growth rate K."
    else:
        each = (f"{blocks.number(value, 2)} ({_name(str(method))})" for method, value in z.items())
        yield f"Z per year is {in_words(each)}."
    if (m := results.settings.life_history.m) is not None:
        yield f"M is {m:g}."
        if below := int((z < m).sum()):
            yield f"Z is below M for {below} of {len(z)} methods, so check Linf, K and M."
    for spr in latest["spr"].dropna():
        target = results.settings.reference.spr
        yield f"LB-SPR estimates SPR at {spr_text(spr, target)}, and the target is {target:g}."


def _about_rules(latest: pd.DataFrame) -> Markup:
    z = latest.loc[latest["method"] != "LB", "z"].dropna()
    if z.empty:
        return Markup()
    return blocks.paragraph(
        "There are several rules for choosing the length bins. This page shows catch curve L5 and "
        "Beverton-Holt B1, as Huynh et al. (2018) do. Another rule is shown only if one of these "
        "fails in every year. The CSV file has every rule.",
        f"Across the rules, Z in {latest['year'].iloc[0]} is between {blocks.number(z.min(), 2)} "
        f"and {blocks.number(z.max(), 2)}." * (len(z) > 1),
    )


def _years_left_out(results: StockResults, years: list[int]) -> Markup:
    if not years:
        return Markup()
    least = results.settings.models.equilibrium.min_fish
    return blocks.paragraph(
        f"Years left out, with fewer than {least} fish: {', '.join(map(str, years))}."
    )


def _with_remarks(rows: pd.DataFrame) -> pd.DataFrame:
    remarks = [
        " ".join(text for text in texts if isinstance(text, str))
        for texts in zip(rows["reason"], rows["note"], strict=True)
    ]
    return rows.assign(remark=remarks)


def _methods_table(results: StockResults, latest: pd.DataFrame) -> Markup:
    unit = results.settings.length_unit
    rows = _with_remarks(latest).assign(
        rule=latest["method"].map(DESCRIPTIONS), first=latest["first_length"].fillna(latest["lc"])
    )
    columns = {"method": "Method", "rule": "Rule", "z": "Z", "se": "SE"}
    columns |= {"first": f"From ({unit})", "last_length": f"To ({unit})"}
    return blocks.table(
        rows,
        f"Z in {latest['year'].iloc[0]}, with its standard error (SE). For a catch curve, From "
        "and To are the midpoints of the first and last bins. For Beverton-Holt, From is the "
        "method's own Lc.",
        simulated=results.simulated,
        columns=columns | ({"remark": "Note"} if rows["remark"].any() else {}),
        formats={"first": "g", "last_length": "g"},
        source=f"{results.folder}/equilibrium.csv",
    )


def _with_error(value: float, error: float) -> str:
    shown = blocks.number(value)
    return shown if blocks.is_missing(error) else f"{shown} ({blocks.number(error, 2)})"


def _lbspr_table(results: StockResults, estimates: pd.DataFrame, title: str) -> Markup:
    unit, options = results.settings.length_unit, results.settings.models.equilibrium
    names = {"f_over_m": "F/M", "spr": "SPR", "sl50": f"SL50 ({unit})", "sl95": f"SL95 ({unit})"}
    fits = _with_remarks(estimates[estimates["method"] == "LB"])
    rows = [
        row | {name: _with_error(row[name], row[f"{name}_se"]) for name in names}
        for row in fits.to_dict("records")
    ]
    return blocks.table(
        rows,
        f"{title} ({options.lbspr_variant}, CV of length {options.cv_length:g}), with standard "
        "errors in brackets. SL50 and SL95 are the lengths of 50% and 95% selectivity. F is for "
        "fully selected fish. It is too high if real lengths vary less than this CV.",
        simulated=results.simulated,
        columns={"year": "Year", **names} | ({"remark": "Note"} if fits["remark"].any() else {}),
    )


def _every_year(results: StockResults, estimates: pd.DataFrame) -> Markup:
    if estimates["year"].nunique() == 1:
        return Markup()
    z = estimates.pivot(index="year", columns="method", values="z")
    methods = [method for family in FAMILIES.values() for method in family if method in z]
    return blocks.details(
        "Every year",
        blocks.table(
            z[methods].reset_index(),
            "Z by year and method. A dash means that the method failed. The CSV file gives the "
            "reason.",
            simulated=results.simulated,
            columns={"year": "Year"} | {method: _name(method) for method in methods},
            formats=dict.fromkeys(methods, ".2f"),
            source=f"{results.folder}/equilibrium.csv",
        ),
        _lbspr_table(results, estimates, "LB-SPR by year"),
    )
