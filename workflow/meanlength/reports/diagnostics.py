"""The sections of a stock's page on uncertainty and diagnostics."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from markupsafe import Markup

from meanlength.outputs import diagnostics as files
from meanlength.outputs.labels import STATUS_LABELS, check_label, model_label
from meanlength.outputs.results import StockResults
from meanlength.outputs.row import Row
from meanlength.reports import blocks
from meanlength.reports.verdict import chance, ratio

_PARAMETERS = {
    "z_terminal": "Z, last year",
    "f_terminal": "F, last year",
    "f_ratio": "F/FMSY, last year",
    "sigma_length": "σ of lengths",
    "sigma_index": "σ of the index",
    "m": "M",
}
_LIFE_HISTORY = {"linf": "Linf", "k": "K", "m": "M", "lw_b": "b"}


def _parameter(name: str) -> str:
    return _PARAMETERS.get(name) or re.sub(r"^d(?=\d)", "Change ", re.sub(r"^z(?=\d)", "Z", name))


def _table(
    results: StockResults,
    kind: type[Row],
    caption: str,
    columns: dict[str, str],
    *,
    rows: Iterable[Row] | None = None,
    formats: dict[str, blocks.Format] | None = None,
    **options: Any,
) -> Markup:
    return blocks.table(
        map(vars, results.rows(kind) if rows is None else rows),
        caption,
        simulated=results.simulated,
        columns={"model": "Model", **columns},
        formats={"model": model_label, **(formats or {})},
        source=f"{results.folder}/{kind.FILE}.csv",
        **options,
    )


def _titled(heading: str, *parts: Markup) -> Markup:
    """Nothing where there is nothing to put under the heading."""
    return blocks.join(blocks.heading(heading, 3), *parts) if any(parts) else Markup()


def _intervals(results: StockResults) -> Markup:
    return _table(
        results,
        files.Estimate,
        "Estimates with 95% profile-likelihood intervals. Rates are per year. They take the life "
        "history, the reference point and the number of changes as known.",
        {
            "parameter": "Parameter",
            "estimate": "Estimate",
            "se": "SE",
            "lower": "Lower",
            "upper": "Upper",
            "note": "Note",
        },
        formats={"parameter": _parameter, **dict.fromkeys(("estimate", "lower", "upper"), _value)},
    )


def _value(value: float) -> str:
    """Three digits would cut a change year to the whole year."""
    return f"{value:.1f}" if 1000 <= value < 10_000 else blocks.number(value)


def _how_drawn(results: StockResults) -> Markup:
    options, life = results.settings.uncertainty, results.settings.life_history
    if not options.draws:
        return blocks.note("No life histories were drawn, because uncertainty.draws is 0.")
    cvs = ", ".join(
        f"{label} {getattr(options, f'cv_{name}'):g}"
        for name, label in _LIFE_HISTORY.items()
        if getattr(life, name) is not None
    )
    sources = results.record.setting_sources
    generic = all(
        sources.get(f"uncertainty.cv_{name}", "default") == "default" for name in _LIFE_HISTORY
    )
    return blocks.paragraph(
        f"Each of {options.draws} draws refits every model with its selected number of changes, "
        f"and has its own reference point. The CVs are: {cvs}. Linf and K have a correlation of "
        f"{options.linf_k_correlation:g}.",
        "These CVs are general defaults, not estimates for this stock." if generic else "",
    )


def _draws(results: StockResults) -> Markup:
    share = partial(chance, draws=results.settings.uncertainty.draws)
    outcomes = _table(
        results,
        files.DrawSummary,
        "What became of every draw. The chance is among the draws with a verdict; its least and "
        "most count the other draws either way.",
        {
            "draws_overfishing": "Overfishing",
            "draws_not_overfishing": "Not overfishing",
            "draws_no_reference": "No reference point",
            "draws_failed": "Fit failed",
            "p_overfishing": "Chance of overfishing",
            "p_least": "Least",
            "p_most": "Most",
        },
        formats=dict.fromkeys(("p_overfishing", "p_least", "p_most"), share),
    )
    correlations = {f"r_{name}": f"r with {label}" for name, label in _LIFE_HISTORY.items()}
    sensitivity = _table(
        results,
        files.Sensitivity,
        "Sensitivity to the life history, from the same draws. Linf and K are drawn together, so "
        "the correlation with one includes the effect of the other.",
        {"quantity": "Estimate", "median": "Median", "cv": "CV", **correlations},
        formats={"quantity": _parameter, **dict.fromkeys(("cv", *correlations), ".2f")},
    )
    figure = blocks.figure(results.figure("life_history_draws"))
    return _titled("Life history", _how_drawn(results), outcomes, figure, sensitivity)


def _robustness(results: StockResults) -> Markup:
    def shown(row: files.Robustness) -> files.Robustness:
        status = STATUS_LABELS[row.status]
        status = blocks.strong(f"{status}: flips") if row.flips else status
        return replace(
            row, alternative=row.alternative[0].upper() + row.alternative[1:], status=status
        )

    rows = [shown(row) for row in results.rows(files.Robustness)]
    return _table(
        results,
        files.Robustness,
        "The last year's verdict, changing one choice at a time. Marked rows reverse it. Other "
        "numbers of changes are listed where their criterion is within 2 of the selected fit's.",
        {
            "alternative": "Choice",
            "lc": f"Lc ({results.settings.length_unit})",
            "changes": "Changes",
            "year": "Year",
            "z": "Z",
            "f_reference": "FMSY proxy",
            "f_ratio": "F/FMSY",
            "status": "Status",
        },
        rows=rows,
        formats={"lc": "g", "changes": ".0f", "f_ratio": ratio},
        highlight=[row.flips for row in rows],
    )


def _checklist(results: StockResults) -> Markup:
    def result(passed: bool) -> Markup:
        return blocks.badge("Passed", "good") if passed else blocks.badge("Failed", "bad")

    rows = sorted(results.rows(files.Check), key=lambda row: row.passed)
    return _table(
        results,
        files.Check,
        "Every check, failures first. One that these data do not allow is not listed.",
        {"check": "Check", "passed": "Result", "message": "Finding"},
        rows=[replace(row, model=row.model or "All") for row in rows],
        formats={"check": check_label, "passed": result},
    )


def _residuals(results: StockResults) -> Markup:
    runs = _table(
        results,
        files.ResidualRuns,
        "Runs of one sign in the residuals. p is the chance of so few runs in a random order.",
        {
            "series": "Series",
            "n": "Years",
            "runs": "Runs",
            "expected": "Expected",
            "longest": "Longest",
            "p": "p",
        },
        formats={"series": check_label, "expected": ".1f", "p": lambda p: blocks.number(p, 2)},
    )
    paired = map(blocks.paragraph, results.csv("diagnostics/residual_correlation")["message"])
    return _titled("Residuals", blocks.figure(results.figure("residuals")), runs, *paired)


def _retrospective(results: StockResults) -> Markup:
    rho = _table(
        results,
        files.MohnsRho,
        "Mohn's rho: the mean relative difference between a peel's last estimate and the full "
        "fit's for that year. Each peel selects its own number of changes.",
        {"peels": "Peels fitted", "rho_z": "Rho for Z", "rho_f": "Rho for F"},
        formats={"rho_z": "+.2f", "rho_f": "+.2f"},
    )
    failed = blocks.bullets(
        f"{model_label(row.model)} could not be fitted up to {row.year}. {row.reason}"
        for row in results.rows(files.Peel)
        if row.z is None
    )
    return _titled("Retrospective", blocks.figure(results.figure("retrospective")), rho, failed)


def section(results: StockResults) -> Markup:
    intervals = _intervals(results)
    uncertainty = blocks.join(
        intervals and blocks.join(intervals, blocks.figure(results.figure("change_years"))),
        intervals and _draws(results),
        _titled("Robustness", _robustness(results)),
    )
    return blocks.join(
        uncertainty and blocks.join(blocks.heading("Uncertainty"), uncertainty),
        blocks.heading("Diagnostics"),
        _checklist(results),
        _residuals(results),
        _titled("Selectivity", blocks.figure(results.figure("selectivity"))),
        _retrospective(results),
    )
