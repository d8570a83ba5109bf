"""A stock's data, fits, reference point and status."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from meanlength.figures import panels
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import (
    GREY,
    INK,
    Plot,
    shared_legend,
    year_axis,
)
from meanlength.outputs.diagnostics import Verdict
from meanlength.outputs.labels import VERDICT_MODELS, model_label, reference_label
from meanlength.outputs.results import StockResults
from meanlength.words import in_words


def plots(stock: StockResults) -> Iterator[Plot]:
    for draw in (_status, _lengths, _fits, _reference):
        if plot := draw(stock):
            yield plot


def _terminal(axes: Axes, verdicts: list[Verdict]) -> None:
    for place, row in enumerate(verdicts):
        panels.estimate_bars(axes, place, row, upright=True)
    names = [f"{model_label(row.model)}\n{row.year:.0f}" for row in verdicts]
    axes.set_xticks(range(len(names)), names)
    axes.set_xlim(-0.6, len(names) - 0.4)
    axes.set_title("(b) Last year")


def _status(stock: StockResults) -> Plot | None:
    mortality = stock.csv("mortality")
    mortality = mortality[mortality["model"].isin([*VERDICT_MODELS, "assessment"])]
    if mortality["f_ratio"].isna().all():
        return None
    verdicts = [
        row
        for row in stock.rows(Verdict)
        if row.model in VERDICT_MODELS and row.f_ratio is not None
    ]
    widths = [2.4, 1] if len(verdicts) else [1]
    figure, axes = panel_grid(len(widths), tall=1.95, widths=widths, sharey=True)
    panels.model_lines(axes[0], mortality, "f_ratio", stock.has_truth)
    year_axis(axes[0], ticks=8)
    axes[0].set_ylabel("F/FMSY")
    caption = "Fishing mortality relative to the reference point. The shaded zone is overfishing."
    if len(verdicts):
        axes[0].set_title("(a) Every year")
        _terminal(axes[1], verdicts)
        caption += (
            " In (b), a thin bar is the 95% interval from the data, and a wide band contains 95% "
            "of the life-history draws."
        )
        # One endless interval must not flatten the series.
        highest = axes[0].dataLim.ymax
        ceiling = 2.5 * max(highest, 1)
        if axes[1].dataLim.ymax > ceiling:
            caption += " Bars that reach the top continue beyond it."
        highest = max(highest, min(axes[1].dataLim.ymax, ceiling / 1.08))
    else:
        highest = 0.0
    panels.from_zero(axes[0], at_least=max(highest, 1.15))
    for panel in axes:
        panels.shade_overfishing(panel)
    shared_legend(figure)
    last = [f"{row.f_ratio:.2f} by {model_label(row.model)}" for row in verdicts]
    alt = "Lines of F/FMSY by year for each model."
    return Plot("status", figure, caption, f"{alt} It ends at {in_words(last)}." if last else alt)


def _lengths_by_year(axes: Axes, composition: pd.DataFrame) -> None:
    counts = composition.pivot_table(index="lower", columns="year", values="count")
    years = np.arange(counts.columns.min(), counts.columns.max() + 2)
    edges = np.append(counts.index, composition["upper"].max())
    density = counts.reindex(columns=years[:-1]).div(np.diff(edges), axis=0)
    axes.pcolorfast(
        years - 0.5, edges, (density / density.max()).to_numpy(), cmap="bone_r", vmin=0, vmax=1.9
    )
    year_axis(axes)


def _lengths(stock: StockResults) -> Plot | None:
    composition = stock.csv("composition")
    if composition.empty:
        return None
    first, last = composition["year"].min(), composition["year"].max()
    length = f"Length ({stock.settings.length_unit})"
    figure, axes = panel_grid(1 + (last > first), tall=1.8)
    panels.pooled_lengths(axes[0], stock)
    caption = f"Lengths of the fish sampled in {first}."
    if last > first:
        axes[0].set_title("(a) All years")
        _lengths_by_year(axes[1], composition)
        axes[1].axhline(stock.lc, color=INK, linewidth=1)
        for limit in stock.settings.size_limits:
            span = max(limit.first_year, first) - 0.5, min(limit.last_year or last, last) + 0.5
            if span[0] < span[1]:
                axes[1].plot(span, [limit.length] * 2, ":", color="#7a5aa6", label="Size limit")
        axes[1].set(title="(b) Each year", ylabel=length)
        caption = (
            f"Lengths of the fish sampled from {first} to {last}. In (b), the shade is relative "
            "to that year's fullest bin."
        )
    shared_legend(figure)
    alt = f"Histogram of lengths, with Lc at {stock.lc:g} {stock.settings.length_unit}."
    return Plot(
        "lengths", figure, f"{caption} Mean lengths include only fish of length Lc or more.", alt
    )


def _fits(stock: StockResults) -> Plot | None:
    series = stock.csv("series")
    choices = [
        (panels.mean_lengths, series["mean_length"], "Mean length"),
        (panels.index, series["index"], "Index of abundance"),
        (panels.total_mortality, stock.csv("mortality")["z"], "Total mortality"),
        (panels.effort, series["effort"], "Effort"),
    ]
    shown = [(draw, title) for draw, values, title in choices if values.notna().any()]
    if not shown:
        return None
    figure, axes = panel_grid(len(shown), sharex=True)
    for panel, letter, (draw, title) in zip(axes, "abcd", shown, strict=False):
        draw(panel, stock)
        panel.set_title(f"({letter}) {title}" if len(shown) > 1 else "")
    for panel in axes:
        panel.tick_params(labelbottom=True)
        year_axis(panel, ticks=4 if len(shown) == 3 else 6)
    shared_legend(figure, columns=6)
    subjects = in_words(title.lower() for _, title in shown).capitalize()
    caption = f"{subjects} by year. Points are the data"
    fitted = not stock.csv("predicted").empty
    caption += ", and coloured lines are each model's selected fit." if fitted else "."
    return Plot("fits", figure, caption, f"{subjects}, plotted against the year.")


def _reference(stock: StockResults) -> Plot | None:
    reference = stock.reference
    if not reference.curve["f"]:
        return None
    target, f = 100 * reference.spr, reference.f_reference
    name = reference_label(reference.spr)
    figure, (axes,) = panel_grid(title_lines=0, legend=False)
    axes.plot(reference.curve["f"], 100 * np.array(reference.curve["spr"]), color=INK)
    axes.axhline(target, color=GREY, linewidth=0.8, linestyle="--")
    outcome = f"never falls to the target of {target:g}%"
    if f is not None:
        axes.plot([f, f], [0, target], "o:", color=INK, linewidth=0.8, markevery=[1])
        axes.annotate(f"{name} = {f:#.3g}", (f, target), (5, 5), textcoords="offset points")
        outcome = f"meets the target of {target:g}% at F = {f:#.3g}"
    axes.set(xlabel="Fishing mortality F (per year)", ylabel="SPR (%)", ylim=(0, 102))
    axes.set_xmargin(0)
    return Plot(
        "reference",
        figure,
        f"The spawning potential ratio (SPR) under constant fishing. The curve {outcome}.",
        f"A curve of SPR against F that {outcome}.",
    )
