"""The sections of a complex's page."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from markupsafe import Markup

from meanlength.finding import Finding
from meanlength.outputs.complexes import ComplexResults, count_of_changes
from meanlength.reports import blocks
from meanlength.reports.blocks import is_missing, number
from meanlength.reports.stock import year_span
from meanlength.words import count_of, in_words

_MEANINGS = {
    "ssm": "each stock has its own change years and its own total mortality (Z)",
    "msm1": "the stocks share the change years, and each has its own Z",
    "msm2": (
        "the stocks share the change years, and each change multiplies fishing mortality (F) by a "
        "shared factor δ and by the stock's own factor ε"
    ),
    "msm3": (
        "the stocks share the change years, and each change multiplies the fishing mortality (F) "
        "of every stock by the same factor δ"
    ),
}
_CLOSE = 2.0  # in AICc


def _table(results: ComplexResults, rows: Any, caption: str, source: str, **options: Any) -> Markup:
    path = f"{results.folder}/{source}.csv"
    return blocks.table(rows, caption, simulated=results.any_simulated, source=path, **options)


def _figures(results: ComplexResults, name: str) -> Markup:
    return blocks.join(*map(blocks.figure, results.sheets(name)))


def _fit_name(model: str, changes: int) -> str:
    return f"{model.upper()} with {count_of_changes(changes)}"


def _fits(results: ComplexResults) -> list[dict[str, Any]]:
    counts = range(results.summary["max_changes"] + 1)
    return [results.json(f"fits/{model}_k{changes}") for changes in counts for model in _MEANINGS]


def header(results: ComplexResults) -> Markup:
    links = [
        blocks.link(results.names[stock.id], f"reports/stocks/{stock.id}.html")
        for stock in results.stocks
    ]
    simulated = [results.names[stock.id] for stock in results.stocks if stock.simulated]
    warning = blocks.join(
        blocks.strong("Simulated data:"),
        "; ".join(simulated) + ".",
        "Every joint fit uses these data, so no fit is evidence about a real stock."
        if results.any_simulated
        else "These data are not used in the fits.",
    )
    return blocks.join(
        Markup('<p class="crumbs">{}</p>').format(blocks.link("All stocks", "reports/index.html")),
        blocks.title(results.name, blocks.join("Stock complex:", Markup(" · ").join(links))),
        blocks.note(warning, "simulated") if simulated else None,
    )


def summary(results: ComplexResults) -> Markup:
    left_out = [
        blocks.note(f"{results.names[row['stock']]} is left out. {row['reason']}", "warning")
        for row in results.where("stocks", included=False).to_dict("records")
    ]
    chosen = results.summary["selected"]
    if chosen is None:
        return blocks.join(
            blocks.heading("Result"), blocks.note("No stock can be fitted."), *left_out
        )
    model, changes = chosen["model"], chosen["changes"]
    fit = results.json(f"fits/{model}_k{changes}")
    meaning = (
        _MEANINGS[model] if changes else ("each stock has one total mortality (Z) in all years")
    )
    alone = Finding(
        "complex_has_one_stock",
        "Only one stock can be fitted, so nothing is shared. These are the fits of the "
        "mean-length model (ML) to that stock alone.",
    )
    return blocks.join(
        blocks.heading("Result"),
        blocks.note(alone, "warning") if len(results.included) == 1 else None,
        blocks.paragraph(
            blocks.strong(f"{_fit_name(model, changes)} is selected:"),
            f"{meaning}.",
            *_common_years(results, model, changes),
        ),
        _rivals(results),
        *left_out,
        *(blocks.note(text, "warning") for text in fit["warnings"]),
        blocks.paragraph(
            "SSM is the single-species model, and MSM1 to MSM3 are multispecies models. They "
            "estimate total mortality (Z). Each stock's status is on its own page, and does not "
            "depend on these models."
        ),
    )


def _common_years(results: ComplexResults, model: str, changes: int) -> list[str]:
    rows = results.where("estimates", model=model, changes=changes)
    common = rows[rows["stock"].isna() & rows["parameter"].str.fullmatch(r"d\d+")]
    years = [
        f"{row['estimate']:.1f} (95% interval {row['lower']:.1f} to {row['upper']:.1f})"
        for row in common.to_dict("records")
    ]
    return [f"Mortality changed in {in_words(years)}."] if years else []


def _rivals(results: ComplexResults) -> Markup:
    table = results.csv("selection")
    gap = table["aicc"] - table["aicc"][table["selected"]].iloc[0]
    close = table.assign(gap=gap)[(gap <= _CLOSE) & ~table["selected"] & table["same_as"].isna()]
    rivals = [
        f"{_fit_name(row['model'], row['changes'])} ({row['gap']:+.2f})".replace("-", "−")
        for row in close.to_dict("records")
    ]
    text = Finding(
        "complex_has_rival_fits",
        "The data do not clearly favour one fit. The following fits are about as good. Each "
        "number is the fit's AICc (Akaike's information criterion for small samples) minus the "
        f"AICc of the selected fit: {in_words(rivals)}.",
        count=len(rivals),
    )
    return blocks.note(text, "warning") if rivals else Markup()


def _means_only(results: ComplexResults, missing: str) -> Markup:
    names = [results.names[s.id] for s in results.included if s.record.layout == "means"]
    text = f"There are only mean lengths for {'; '.join(names)}. So {missing} cannot be shown."
    return blocks.note(text) if names else Markup()


def stocks(results: ComplexResults) -> Markup:
    table, applied = results.csv("stocks"), results.summary
    rows = [
        row | {"name": results.names[stock.id], "span": year_span(stock, "mean_length")}
        for stock, row in zip(results.stocks, table.to_dict("records"), strict=True)
    ]
    columns = {"name": "Stock", "span": "Span", "years": "Years", "fish": "Fish from Lc"}
    columns |= {"length_unit": "Unit", "linf": "Linf", "k": "K", "lc": "Lc", "m": "M"}
    columns |= {} if table["included"].all() else {"included": "Fitted"}
    formats = {"fish": ",.0f", **dict.fromkeys(("linf", "k", "lc", "m"), "g")}
    fitted = table[table["included"]]
    differing = (
        "The stocks' own settings differ, so these are the smallest max_changes and the largest "
        "min_spacing among them."
    )
    uneven = (
        "A common change may fall anywhere in the years that the stocks cover together. In the "
        "SSM, a change must fall in the stock's own years."
    )
    return blocks.join(
        blocks.heading("Stocks"),
        _table(
            results,
            rows,
            "Data and life history. Linf is the asymptotic length, K is the growth rate, Lc is "
            "the length of full selection, and M is natural mortality.",
            "stocks",
            columns=columns,
            formats=formats,
        ),
        blocks.paragraph(
            f"The fits allow up to {count_of(applied['max_changes'], 'change')} in Z "
            f"(max_changes), at least {applied['min_spacing']:g} years apart (min_spacing).",
            differing if _vary(fitted, "max_changes", "min_spacing") else "",
            uneven if _vary(fitted, "first_year", "last_year") else "",
        ),
        _figures(results, "lengths"),
        _means_only(results, "their length frequencies"),
    )


def _vary(table: pd.DataFrame, *columns: str) -> bool:
    return len(table.drop_duplicates(list(columns))) > 1


def selection(results: ComplexResults) -> Markup:
    table = results.csv("selection")
    table = table[table["same_as"].isna()]
    columns = {"model": "Model", "changes": "Changes", "n_parameters": "Parameters", "nll": "nll"}
    columns |= {"aicc": "AICc", "delta": "ΔAICc", "delta_within": "ΔAICc, same changes"}
    formats = {"model": str.upper, "nll": ".2f", "aicc": ".2f", "delta": ".1f"}
    return blocks.join(
        blocks.heading("Model selection"),
        blocks.bullets(
            blocks.join(blocks.strong(f"{model.upper()}:"), f"{meaning}.")
            for model, meaning in _MEANINGS.items()
        ),
        blocks.paragraph(
            "With no change in Z, all four models are the same as the SSM. With one change, MSM2 "
            "is the same as MSM1. Such fits are listed only once. Among fits with the same number "
            "of changes, the best one has the lowest AICc (Akaike's information criterion for "
            "small samples). A fit with more changes is selected only if its AICc is lower by "
            "more than 2."
        ),
        _table(
            results,
            table,
            "The fits, ranked by AICc. The selected fit is highlighted. The column nll is the "
            "negative log-likelihood, and ΔAICc is the difference from the lowest AICc.",
            "selection",
            columns=columns,
            formats=formats | {"delta_within": ".1f"},
            highlight=table["selected"],
        ),
        *_unfitted(results),
    )


def _unfitted(results: ComplexResults) -> Iterable[Markup]:
    models: dict[tuple[str, str], list[str]] = {}
    for fit in _fits(results):
        if fit["status"] != "ok":
            models.setdefault((fit["status"], fit["reason"]), []).append(fit["model"].upper())
    for (status, reason), names in models.items():
        yield blocks.note(f"{in_words(dict.fromkeys(names))} {status}. {reason}")


def _parameter_name(parameter: str) -> str:
    kind = parameter.rstrip("0123456789")
    name = {"z": "Z", "d": "Change year ", "delta": "δ", "epsilon": "ε"}[kind]
    return name + parameter.removeprefix(kind)


def _value(row: dict[Any, Any], column: str) -> str:
    if is_missing(row[column]):
        return blocks.MISSING
    is_year = row["parameter"][0] == "d" and row["parameter"][1:].isdigit()
    if is_year and column != "se":
        return f"{row[column]:.1f}"
    return f"{row[column]:.2f}" if 0.005 <= row[column] < 1000 else number(row[column], 1)


def _estimate_tables(results: ComplexResults, changes: int) -> Markup:
    names = {**results.names, "": "All stocks"}
    table = results.where("estimates", changes=changes)
    cells: dict[tuple[str, str], dict[str, str]] = {}
    intervals = []
    for row in table.to_dict("records"):
        stock = "" if is_missing(row["stock"]) else row["stock"]
        key = {"Stock": names[stock], "Parameter": _parameter_name(row["parameter"])}
        model, cell = row["model"].upper(), _value(row, "estimate")
        if not is_missing(row["se"]):
            cell += f" ({_value(row, 'se')}{'*' if row['se_method'] == 'profile' else ''})"
        cells.setdefault((stock, row["parameter"]), dict(key))[model] = cell
        if not is_missing(row["lower"]):
            limits = {name.title(): _value(row, name) for name in ("estimate", "lower", "upper")}
            intervals.append({"Model": model, **key, **limits, "Note": row["note"]})
    order = list(names)
    rows = [cells[key] for key in sorted(cells, key=lambda key: order.index(key[0]))]
    caption = f"Estimates with {count_of_changes(changes)}"
    caption += ", and their standard errors in brackets." if intervals else "."
    if (table["model"] == "msm2").any():
        caption += f" In MSM2, ε is 1 for {names[results.included[0].id]}."
    if (table["se_method"] == "profile").any():
        caption += (
            " * This standard error comes from the width of the profile interval, because the fit "
            "is on a bound or at a kink (a sharp corner) of the likelihood."
        )
    limits_table = _table(results, intervals, "95% profile-likelihood intervals.", "estimates")
    return blocks.join(
        _table(results, rows, caption, "estimates"),
        blocks.bullets(
            f"{model.upper()}. {text}"
            for model in table["model"].unique()
            for text in results.json(f"fits/{model}_k{changes}")["warnings"]
        ),
        limits_table and blocks.details("Intervals", limits_table),
    )


def estimates(results: ComplexResults) -> Markup:
    if not results.included:
        return Markup()
    chosen, shown = results.summary["selected"]["changes"], results.shown_changes
    others = sorted(set(results.csv("selection")["changes"]) - {chosen, shown})
    return blocks.join(
        blocks.heading("Estimates"),
        blocks.paragraph(
            "Z1 is the mortality before the first change, and Z2 is the mortality after it. A "
            "standard error describes only the values close to the best fit. Where other change "
            "years fit nearly as well, the profile interval is much wider. Quote the profile "
            "interval."
        ),
        *(_estimate_tables(results, changes) for changes in sorted({chosen, shown})),
        _figures(results, "fits"),
        _figures(results, "profile"),
        *(
            blocks.details(f"With {count_of_changes(changes)}", _estimate_tables(results, changes))
            for changes in others
        ),
    )


def _deviations(results: ComplexResults, changes: int) -> Markup:
    runs, ranked = results.where("sensitivity", changes=changes), results.csv("selection")
    ranges = runs.groupby(["stock", "parameter"], sort=False)["percent_deviation"]
    rows = [
        {"Stock": results.names[stock], "Parameter": _parameter_name(parameter), **row}
        for (stock, parameter), row in ranges.agg(Least="min", Most="max").T.to_dict().items()
    ]
    free_of_m = ranked[(ranked["changes"] == changes) & ranked["model"].isin(["ssm", "msm1"])]
    gap = runs["aicc"] - free_of_m["aicc"].min()
    outcome = "never" if gap.min() > 0 else "always" if gap.max() < 0 else "sometimes"
    caption = (
        f"The deviation of MSM3's Z with {count_of_changes(changes)} from its value at the given "
        f"M, in percent, over {runs['run'].nunique()} runs."
    )
    formats = {"Least": ".1f", "Most": ".1f"}
    return blocks.join(
        _table(results, rows, caption, "sensitivity", formats=formats),
        blocks.paragraph(
            "The AICc of MSM3 minus the lower AICc of SSM and MSM1 ranges from",
            f"{gap.min():.1f} to {gap.max():.1f},".replace("-", "−"),
            f"so MSM3 is {outcome} preferred to them.",
        ),
    )


def sensitivity(results: ComplexResults) -> Markup:
    counts, shown = sorted(set(results.csv("sensitivity")["changes"])), results.shown_changes
    if shown not in counts:
        fit = results.json(f"fits/msm3_k{min(results.summary['max_changes'], shown or 1)}")
        reason = fit["reason"] or "max_changes is 0."
        text = f"This needs a fit of MSM3 with a change in mortality. {reason}"
        return blocks.join(blocks.heading("Sensitivity to M"), blocks.note(text))
    design = (
        "in every combination."
        if len(results.included) <= 3
        else "in a random sample of the combinations, so the full range may be wider."
    )
    return blocks.join(
        blocks.heading("Sensitivity to M"),
        blocks.paragraph(
            "MSM3 splits Z into F and M, so it is refitted with each stock's M at 60, 80, 100, "
            "120 and 140% of the given value,",
            design,
        ),
        _deviations(results, shown),
        _figures(results, "sensitivity"),
        *(
            blocks.details(f"With {count_of_changes(changes)}", _deviations(results, changes))
            for changes in counts
            if changes != shown
        ),
    )


def selectivity(results: ComplexResults) -> Markup:
    if not results.included:
        return Markup()
    return blocks.join(
        blocks.heading("Sensitivity to Lc"),
        _figures(results, "modes"),
        _figures(results, "lc"),
        _means_only(results, "their modal lengths, and Z at another Lc,"),
    )
