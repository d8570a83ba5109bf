"""The Length-SRA section of a stock's page."""

from typing import Any

import numpy as np
from markupsafe import Markup

from meanlength.outputs.results import StockResults
from meanlength.reports import blocks
from meanlength.reports.blocks import is_missing, number

_TITLE = "Length-SRA"
# Each check's name, and what its failure means in a clause.
_CHECKS = {
    "gradient": ("Gradient", "the search has not converged"),
    "bounds": ("Bounds", "an estimate is on a bound"),
    "precision": ("Precision", "the data do not determine depletion"),
    "starts": ("Starts", "searches from different starting values give different answers"),
    "cap": ("Cap on exploitation", "some catches exceed the numbers present"),
    "index_fit": ("Fit to the index", "the model cannot follow the index"),
    "recruitment": ("Recruitment", "recruitment varies more than was assumed"),
    "initial_stock": ("Initial stock", "the stock starts far above its unfished level"),
    "scale": ("Scale", "the catch is too small to show the stock's size"),
    "plus_group": ("Plus group", "the plus group is large"),
    "kappa_prior": ("Prior on kappa", "the data conflict with the prior on kappa"),
    "q_prior": ("Prior on q", "the data conflict with the prior on q"),
    "sensitivity": ("Sensitivity", "depletion depends strongly on the priors or on Linf"),
}
_PARAMETERS = {
    "log_r0": "Unfished recruitment, R0",
    "log_rinit": "Initial recruitment, Rinit",
    "log_kappa": "Compensation ratio, kappa",
    "log_q": "Catchability, q",
}
_VARIANTS = {"paper": "the paper's equations", "authors": "the authors' program"}


def _span(lower: float, upper: float) -> str | None:
    return None if is_missing(lower) else f"{number(lower)} to {number(upper)}"


def _last_depletion(results: StockResults) -> str:
    last = results.csv("length_sra").iloc[-1]
    span = _span(last["depletion_lower"], last["depletion_upper"])
    return (
        f"Length-SRA estimates spawning biomass in {last['year']:.0f} at "
        f"{number(last['depletion'])} of its unfished level "
        f"({f'95% interval {span}' if span else 'no interval'})."
    )


def _range_of_refits(results: StockResults) -> str:
    depletion = results.csv("length_sra/sensitivity")["depletion"]
    return f"Changing one assumption at a time gives {_span(depletion.min(), depletion.max())}."


def headline(results: StockResults) -> Markup:
    fit = results.json("length_sra/fit")
    if fit["status"] != "ok":
        outcome = "Length-SRA failed." if fit["status"] == "failed" else "Length-SRA was skipped."
        return blocks.note(blocks.join(blocks.strong(outcome), fit["reason"]), "warning")
    checks = results.csv("length_sra/checks")
    faults = "; ".join(_CHECKS[name][1] for name in checks.loc[~checks["passed"], "check"])
    if fit["quality"] == "bad":
        warning = blocks.strong("Length-SRA fits badly. Do not use its numbers for advice:")
        return blocks.note(blocks.join(warning, f"{faults}."), "bad")
    found = blocks.join(blocks.strong(_last_depletion(results)), _range_of_refits(results))
    if fit["quality"] == "caution":
        return blocks.note(blocks.join(found, f"Treat this with caution: {faults}."), "warning")
    return blocks.note(blocks.join(found, "None of its checks failed."))


def _table(results: StockResults, rows: Any, caption: str, file: str, **options: Any) -> Markup:
    source = f"{results.folder}/{file}.csv"
    return blocks.table(rows, caption, simulated=results.simulated, source=source, **options)


def _checklist(results: StockResults) -> Markup:
    rows = [
        {
            "Check": _CHECKS[row.check][0],
            "Result": blocks.badge(*(("passed", "good") if row.passed else ("failed", "bad"))),
            "Finding": row.message,
        }
        for row in results.csv("length_sra/checks").itertuples()
    ]
    return _table(results, rows, "Whether the Length-SRA fit can be trusted.", "length_sra/checks")


def _estimates(results: StockResults) -> Markup:
    logs = results.csv("length_sra/parameters").set_index("parameter").loc[list(_PARAMETERS)]
    with np.errstate(over="ignore"):
        values = np.exp(logs[["estimate", "lower", "upper"]].astype(float))
    last = results.csv("length_sra").iloc[-1]
    year = f"in {last['year']:.0f}"
    rows = [(_PARAMETERS[name], value, _span(*ends)) for name, value, *ends in values.itertuples()]
    for name in ("depletion", "spawning_biomass", "total_biomass"):
        span = _span(last[f"{name}_lower"], last[f"{name}_upper"])
        rows.append((f"{name.replace('_', ' ').capitalize()} {year}", last[name], span))
    for name, label in (
        ("spr", f"SPR {year}"),
        ("exploitation", f"Exploitation rate {year}"),
        ("u_target", "Exploitation rate at SPR 40%"),
        ("yield", f"Yield {year}"),
        ("yield_target", "Yield at SPR 40%"),
    ):
        rows.append((label, last[name], None))
    return blocks.join(
        _table(
            results,
            [dict(zip(("Quantity", "Estimate", "95% interval"), row, strict=True)) for row in rows],
            "Length-SRA's estimates. The intervals assume that growth, M, the catch and the "
            "priors are correct. The values at SPR 40% use the last two years' vulnerability.",
            "length_sra/parameters",
        ),
        blocks.paragraph(
            "There are no values at SPR 40%. Either one of the last two years has no catch, or no "
            "rate of fishing with the vulnerability of those years brings SPR that low."
        )
        if is_missing(last["u_target"])
        else None,
    )


def _sensitivity(results: StockResults) -> Markup:
    cases = results.csv("length_sra/sensitivity")
    cases["note"] = cases["note"].where(cases["status"] == "ok", cases["reason"])
    columns = {
        "label": "Case",
        "depletion": "Last depletion",
        "r0": "R0",
        "kappa": "kappa",
        "q": "q",
        "yield_target": "Yield at SPR 40%",
        "cells_capped": "Cells capped",
        "nll": "Objective",
    } | ({"note": "Note"} if cases["note"].notna().any() else {})
    return _table(
        results,
        cases,
        "Length-SRA refitted with one assumption changed.",
        "length_sra/sensitivity",
        columns=columns,
        formats={"cells_capped": ".0f", "nll": ".2f"},
        highlight=cases["case"] == "base",
    )


def _details(results: StockResults) -> Markup:
    annual = results.csv("length_sra")
    columns = {
        "year": "Year",
        "depletion": "Depletion",
        "depletion_lower": "Lower",
        "depletion_upper": "Upper",
        "spawning_biomass": "Spawning biomass",
        "recruits": "Recruits",
        "exploitation": "Exploitation rate",
        "u_target": "Rate at SPR 40%",
        "yield_target": "Yield at SPR 40%",
    }
    starts = _table(
        results,
        results.csv("length_sra/starts"),
        "The result of the search from each set of starting values.",
        "length_sra/starts",
        columns={"start": "Start", "nll": "Objective", "r0": "R0", "depletion": "Last depletion"},
        formats={"nll": ".4f"},
    )
    files = (
        blocks.link(text, f"{results.folder}/length_sra/{name}.csv")
        for name, text in (("at_length", "by length"), ("at_age", "by age"))
    )
    by_year = _table(results, annual, "Length-SRA by year.", "length_sra", columns=columns)
    return blocks.join(
        blocks.details("Length-SRA by year", by_year),
        blocks.details("The starts", starts),
        blocks.paragraph("Numbers and exploitation for every year:", Markup(", ").join(files)),
    )


def section(results: StockResults) -> Markup:
    fit = results.json("length_sra/fit")
    opening = blocks.join(blocks.heading(_TITLE), headline(results))
    if fit["status"] != "ok":
        return blocks.join(opening, blocks.bullets(fit["notes"]))
    return blocks.join(
        opening,
        blocks.paragraph(
            "This stock reduction analysis (SRA) removes the catch at length from an "
            "age-structured stock, and fits that stock to the index. It assumes no selectivity "
            "curve, but it assumes that the catch and growth are known exactly. Depletion is the "
            "spawning biomass divided by its unfished level. This fit follows "
            f"{_VARIANTS[fit['variant']]}."
        ),
        blocks.bullets(fit["notes"]),
        _checklist(results),
        blocks.figure(results.figure("length_sra")),
        _estimates(results),
        blocks.figure(results.figure("length_sra_at_length")),
        blocks.heading("Sensitivity to the assumptions", 3),
        _sensitivity(results),
        blocks.figure(results.figure("length_sra_sensitivity")),
        _details(results),
    )
