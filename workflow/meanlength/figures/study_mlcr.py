"""The figures of the MLCR study, after Figures 1 to 6 of Huynh et al. (2017)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.figures.style import (
    COLOURS,
    GREY,
    INK,
    LABELS,
    LIGHT,
    MARKERS,
    Plot,
    new_figure,
    shared_legend,
    year_axis,
)

PARAMETERS = {"z1": "Z1", "z2": "Z2", "d": "Change year"}
_STYLES: dict[str, dict[str, Any]] = {
    "true": {"color": INK, "marker": "D", "label": "True residuals"},
    **{
        model: {"color": COLOURS[model], "marker": MARKERS[model], "label": LABELS[model]}
        for model in ("ml", "mlcr")
    },
}
_ROWS = "Rows are the mortality scenarios, A to D, at each level of recruitment variability, σR."


def plots(tables: dict[str, pd.DataFrame]) -> Iterator[Plot]:
    yield _example(tables["example"])
    yield _errors(tables["summary"], "bias", "Bias")
    yield _errors(tables["summary"], "rmse", "RMSE")
    yield _correlations(tables["correlations"])
    yield _runs(tables["runs"])


def _style(kind: str, **changes: Any) -> dict[str, Any]:
    return {**_STYLES[kind], "linestyle": "", **changes}


def _places(rows: pd.DataFrame) -> np.ndarray:
    """Heights for one row of each cell, in order, with a gap between scenarios."""
    return np.arange(len(rows)) + 0.6 * pd.factorize(rows["scenario"])[0]


def _label_cells(axes: Axes, table: pd.DataFrame) -> None:
    cells = table.drop_duplicates(["scenario", "sigma_r"])
    names = [f"{row.scenario}, σR {row.sigma_r:.2f}" for row in cells.itertuples()]
    axes.set_yticks(_places(cells), names)
    axes.set_ylim(_places(cells)[-1] + 0.7, -0.7)
    axes.grid(axis="y", color=LIGHT, linewidth=0.4)


def _example(example: pd.DataFrame) -> Plot:
    figure, panels = new_figure(1, 3, height=2.4)
    names = {"recruitment": "Recruitment", "length": "Mean length", "index": "Index"}
    for axes, (column, name) in zip(panels, names.items(), strict=True):
        years, steady = example["year"], example[f"expected_{column}"]
        axes.plot(years, steady, color=GREY, label="Constant recruitment")
        axes.plot(years, example[column], "o-", color=INK, lw=0.7, label="Variable recruitment")
        axes.set_ylabel(name)
        year_axis(axes)
    shared_legend(figure)
    return Plot(
        "example",
        figure,
        "One series of scenario A with σR 0.5, without observation error. Z doubles in year 11. "
        "Strong recruitment lowers the mean length and raises the index.",
        "Recruitment, mean length and index over 20 years, with and without variable recruitment.",
    )


def _errors(summary: pd.DataFrame, column: str, name: str) -> Plot:
    figure, panels = new_figure(1, 3, height=4.8, sharey=True)
    for axes, (parameter, title) in zip(panels, PARAMETERS.items(), strict=True):
        axes.axvline(0, color=GREY, linewidth=0.6, linestyle="--")
        for model, shift in (("ml", -0.18), ("mlcr", 0.18)):
            rows = summary[(summary["model"] == model) & (summary["parameter"] == parameter)]
            places, label = _places(rows) + shift, LABELS[model]
            axes.plot(rows[column], places, **_style(model, label=f"{label}, global fit"))
            hollow = _style(model, label=f"{label}, from the truth", mfc="none", ms=5, mew=0.7)
            axes.plot(rows[f"{column}_from_truth"], places, **hollow)
        axes.set(title=title, xlabel=f"{name} (%)")
        _label_cells(axes, summary)
    shared_legend(figure)
    return Plot(
        column,
        figure,
        f"{name} as a percentage of the true value, for the global fit and for a local search "
        f"that starts from the truth. {_ROWS}",
        f"Dot plots of the {name} of Z1, Z2 and the change year, for ML and MLCR in 16 cells.",
    )


def _correlations(correlations: pd.DataFrame) -> Plot:
    figure, (axes,) = new_figure(height=3.8)
    axes.axvline(0, color=GREY, linewidth=0.6, linestyle="--")
    for kind, shift in (("true", -0.15), ("mlcr", 0.15)):
        rows = correlations[correlations["residuals"] == kind]
        axes.plot(rows["mean"], _places(rows) + shift, **_style(kind))
    axes.set_xlabel("Mean correlation")
    _label_cells(axes, correlations)
    shared_legend(figure)
    return Plot(
        "correlations",
        figure,
        f"The correlation of each year's residuals in mean length and in the index. {_ROWS}",
        "Dot plot of the correlation of true and of fitted residuals in 16 cells.",
    )


def _runs(runs: pd.DataFrame) -> Plot:
    figure, panels = new_figure(1, 2, height=5.0, sharey=True, sharex=True)
    titles = {"length": "Mean length", "index": "Index"}
    for axes, (data, title) in zip(panels, titles.items(), strict=True):
        for kind, shift in (("true", -0.27), ("ml", 0), ("mlcr", 0.27)):
            rows = runs[(runs["data"] == data) & (runs["residuals"] == kind)]
            if len(rows):
                places, spread = _places(rows) + shift, rows["sd"].astype(float).fillna(0)
                axes.errorbar(
                    rows["mean"], places, xerr=spread, **_style(kind, elinewidth=0.6, ms=3)
                )
        axes.set(title=title, xlabel="Longest run (years)")
        _label_cells(axes, runs)
    shared_legend(figure)
    return Plot(
        "runs",
        figure,
        f"The longest run of residuals with one sign in 20 years: mean and SD. {_ROWS}",
        "Dot plots with error bars of the longest run in mean length and in the index.",
    )
