"""Figures of a stock's residuals, selectivity, change years, peels and life-history draws."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.estimators import BASELINE
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import (
    COLOURS,
    GREY,
    INK,
    LIGHT,
    MARKERS,
    Plot,
    shared_legend,
    year_axis,
)
from meanlength.models.intervals import NLL_RISE
from meanlength.outputs.labels import LABELS
from meanlength.outputs.results import StockResults
from meanlength.words import in_words

_Z_LABEL = "Z (per year)"
_RESIDUALS = {"length_residual": "Mean length", "index_residual": "Index"}
_PROFILE_DASHES = ("-", "--", ":", "-.")


def _by_model(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {str(model): rows for model, rows in table.groupby("model", sort=False)}


def _dots(axes: Axes, x: pd.Series, y: pd.Series, model: str, **options: Any) -> None:
    axes.plot(x, y, MARKERS[model], color=COLOURS[model], **options)


def _residual_panel(axes: Axes, models: dict[str, pd.DataFrame], column: str) -> None:
    axes.axhspan(-2, 2, color=LIGHT, alpha=0.4, linewidth=0)
    axes.axhline(0, color=GREY, linewidth=0.6)
    for model, rows in models.items():
        if rows[column].notna().any():
            axes.plot(rows["year"], rows[column], color=COLOURS[model], linewidth=0.5)
            _dots(axes, rows["year"], rows[column], model, label=LABELS[model], markersize=2.6)
    limit = max(3.0, 1.1 * np.abs(axes.dataLim.intervaly).max())
    axes.set(title=_RESIDUALS[column], ylabel="Standardized residual", ylim=(-limit, limit))
    year_axis(axes)


def _residuals(results: StockResults) -> Iterator[Plot]:
    predicted = results.csv("predicted")
    residuals = predicted[list(_RESIDUALS)].dropna(axis="columns", how="all")
    if residuals.empty:
        return
    models = _by_model(predicted)
    figure, axes = panel_grid(len(residuals.columns))
    for panel, column in zip(axes, residuals.columns, strict=True):
        _residual_panel(panel, models, column)
    shared_legend(figure)
    yield Plot(
        "residuals",
        figure,
        "Standardized residuals of the selected fits (observed minus predicted). About 95% should "
        "lie in the grey band, with no long sequence of the same sign.",
        f"Residuals by year for {in_words(LABELS[model] for model in models)}. "
        f"{(residuals.abs() > 2).sum().sum()} of {residuals.count().sum()} are more than 2 from "
        "zero.",
    )


def _modes_panel(axes: Axes, modes: pd.DataFrame, lc: float, unit: str) -> None:
    axes.plot(modes["year"], modes["modal_length"], "o", color=INK, label="Mode")
    axes.plot(modes["year"], modes["rising_limb"], color=GREY, linewidth=0.8, label="Rising limb")
    axes.axhline(lc, color=INK, linestyle="--", linewidth=0.8, label="Lc")
    axes.set(title="Modal length", ylabel=f"Length ({unit})")
    year_axis(axes)


def _ladder_panel(axes: Axes, ladder: pd.DataFrame, unit: str) -> None:
    for column, style, colour, label in (
        ("z_pooled", "D-", INK, "Pooled Z"),
        ("z_expected", ":", GREY, "Pooled Z if selectivity is flat"),
        ("z_terminal", "o-", BASELINE.colour, f"Last Z by {BASELINE.label}"),
    ):
        if ladder[column].notna().any():
            axes.plot(ladder["lc"], ladder[column], style, color=colour, label=label)
    top = 1.15 * axes.dataLim.y1
    axes.set(title="Z against Lc", xlabel=f"Lc ({unit})", ylabel=_Z_LABEL, ylim=(0, top))


def _selectivity(results: StockResults) -> Iterator[Plot]:
    modes, ladder = results.csv("diagnostics/modal_length"), results.csv("diagnostics/z_against_lc")
    if modes.empty:
        return
    ladder, unit = ladder.dropna(subset="z_pooled"), results.settings.length_unit
    figure, axes = panel_grid(1 + (len(ladder) > 1))
    _modes_panel(axes[0], modes, results.lc, unit)
    caption = (
        "Each year's fullest bin (mode), and the first bin that is half as full (rising limb). "
        "A trend in both suggests a change in selectivity."
    )
    least, most = modes["modal_length"].agg(["min", "max"])
    alt = f"Modal length by year, between {least:g} and {most:g} {unit}."
    if len(ladder) > 1:
        _ladder_panel(axes[1], ladder, unit)
        caption += (
            " The other panel shows Z as Lc is raised. If the Z of all years pooled rises with "
            "Lc, large fish may be escaping the gear."
        )
        first, last = ladder["z_pooled"].iloc[[0, -1]]
        alt += f" As Lc rises, the pooled Z goes from {first:.2f} to {last:.2f}."
    shared_legend(figure, columns=6)
    yield Plot("selectivity", figure, caption, alt)


def _change_years(results: StockResults) -> Iterator[Plot]:
    models = _by_model(results.csv("diagnostics/change_years"))
    if not models:
        return
    figure, axes = panel_grid(len(models), 2, legend=False)
    for panel, (model, rows) in zip(axes, models.items(), strict=True):
        for place, (_, profile) in enumerate(rows.groupby("parameter", sort=False)):
            panel.plot(
                profile["change_year"],
                profile["delta_nll"],
                color=COLOURS[model],
                linestyle=_PROFILE_DASHES[place % len(_PROFILE_DASHES)],
                label=f"Change {place + 1}",
            )
        panel.axhspan(0, NLL_RISE, color=LIGHT, alpha=0.6, linewidth=0)
        top = float(np.clip(1.1 * rows["delta_nll"].max(), 4, 25))
        panel.set(title=LABELS[model], ylabel="Fall in log-likelihood", ylim=(0, top))
        panel.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=2, borderaxespad=0)
        year_axis(panel, label="Change year")
    yield Plot(
        "change_years",
        figure,
        "Likelihood profile of each change year, with all other parameters refitted. The data "
        "allow any year at which the curve falls into the grey band (95%).",
        f"Profiles of the change years of {in_words(LABELS[model] for model in models)}.",
    )


def _retrospective(results: StockResults) -> Iterator[Plot]:
    paths = _by_model(results.csv("diagnostics/peel_paths"))
    if not paths:
        return
    full = _by_model(results.csv("mortality"))
    rho = results.csv("diagnostics/mohns_rho").set_index("model")["rho_z"]
    figure, axes = panel_grid(len(paths), tall=1.4, legend=False)
    for panel, (model, rows) in zip(axes, paths.items(), strict=True):
        for _, peel in rows.groupby("peel"):
            panel.plot(peel["year"], peel["z"], "o-", color=GREY, linewidth=0.7, markevery=[-1])
        panel.plot(full[model]["year"], full[model]["z"], color=COLOURS[model])
        top = 1.1 * max(rows["z"].max(), full[model]["z"].max())
        panel.set(title=f"{LABELS[model]}: rho = {rho[model]:+.2f}", ylabel=_Z_LABEL, ylim=(0, top))
        year_axis(panel, ticks=4)
    yield Plot(
        "retrospective",
        figure,
        "Z from all years (colour), and with the last years removed one by one (grey, each ending "
        "in a dot). If all dots lie on one side of the coloured line, there is a retrospective "
        "pattern.",
        "Z by year for each peel. Mohn's rho is "
        f"{in_words(f'{rho[model]:+.2f} for {LABELS[model]}' for model in paths)}.",
    )


def _life_history(results: StockResults) -> Iterator[Plot]:
    draws = results.csv("diagnostics/draws")
    if draws["z"].isna().all():
        return
    labels = {"linf": f"Linf ({results.settings.length_unit})", "k": "K (per year)"}
    figure, axes = panel_grid(len(labels), title_lines=0)
    for panel, (name, label) in zip(axes, labels.items(), strict=True):
        for model, rows in _by_model(draws).items():
            options = {"markersize": 2.5, "alpha": 0.6, "markeredgewidth": 0}
            _dots(panel, rows[name], rows["z"], model, label=LABELS[model], **options)
        panel.set(xlabel=label, ylabel=f"Last {_Z_LABEL}")
    shared_legend(figure)
    yield Plot(
        "life_history_draws",
        figure,
        "Z in the last year, when each model is refitted with life histories that are drawn at "
        "random.",
        f"The last Z against Linf and K in {draws['draw'].max()} draws. It runs from "
        f"{draws['z'].min():.2f} to {draws['z'].max():.2f}.",
    )


def plots(results: StockResults) -> Iterator[Plot]:
    for draw in (_residuals, _selectivity, _change_years, _retrospective, _life_history):
        yield from draw(results)
