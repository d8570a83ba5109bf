"""Figures across stocks, after Figures 5.1 to 5.6 of Huynh (2017)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from meanlength.figures import panels, skill
from meanlength.figures.sheets import Sheet, draw_sheet, split, stock_label
from meanlength.figures.style import (
    COLOURS,
    GREY,
    LIGHT,
    MARKERS,
    Plot,
    new_figure,
    shared_legend,
    year_axis,
)
from meanlength.outputs.diagnostics import Verdict
from meanlength.outputs.labels import MODELS, model_label
from meanlength.outputs.results import ComparisonResults, StockResults
from meanlength.words import in_words

_ROWS_A_SHEET = 15
_OFFSETS = dict(
    zip((*MODELS, "assessment"), np.linspace(-0.27, 0.27, len(MODELS) + 1), strict=True)
)


@dataclass(frozen=True)
class _Subject:
    name: str
    draw: Callable[[Axes, StockResults], None]
    table: str  # a stock gets a panel if this column of this table has a value
    column: str
    caption: str
    along_years: bool = True


def _has(stock: StockResults, table: str, column: str) -> bool:
    return bool(stock.csv(table)[column].notna().any())


def _scaled_f(results: ComparisonResults, axes: Axes, stock: StockResults) -> None:
    table = stock.csv("mortality")
    for model, rows in panels.by_model(table, "scaled_f"):
        smoothed = rows["loess"].notna().any()
        if smoothed:
            points = rows["year"], rows["scaled_f"], MARKERS[model]
            axes.plot(*points, color=COLOURS[model], markersize=1.6, alpha=0.45)
        line = rows["loess" if smoothed else "scaled_f"]
        axes.plot(rows["year"], line, **panels.line_style(model, results.has_truth))
    axes.set_ylabel("Scaled F (z-score)")


def _f_ratio(results: ComparisonResults, axes: Axes, stock: StockResults) -> None:
    panels.model_lines(axes, stock.csv("mortality"), "f_ratio", results.has_truth)
    panels.from_zero(axes, at_least=1.15)
    panels.shade_overfishing(axes)
    axes.set_ylabel("F/FMSY")


def _overfishing(results: ComparisonResults, axes: Axes, stock: StockResults) -> None:
    table = results.csv("overfishing")
    for model, rows in panels.by_model(table[table["stock"] == stock.id], "proportion"):
        share = 100 * rows.set_index("period")["proportion"].reindex(results.periods).to_numpy()
        places = np.arange(len(share)) + _OFFSETS[model]
        # Stems with heads, since a bar of no height would look like a missing model.
        axes.vlines(places, 0, share, color=COLOURS[model], linewidth=1.2)
        label = model_label(model, simulated=results.has_truth)
        axes.plot(places, share, MARKERS[model], color=COLOURS[model], markersize=3, label=label)
    names = ["\n".join(name.split(" ", 1)) for name in results.periods.values()]
    axes.set_xticks(range(len(names)), names, size=7)
    axes.set(xlim=(-0.5, len(names) - 0.5), ylim=(-6, 106), yticks=[0, 50, 100])
    axes.set_ylabel("Overfishing (% of years)")


def _subjects(results: ComparisonResults) -> list[_Subject]:
    return [
        _Subject(
            "lengths",
            panels.pooled_lengths,
            "composition",
            "count",
            "Length compositions with all years pooled. The solid line is Lc, and the dashed line "
            "is Linf.",
            along_years=False,
        ),
        _Subject(
            "scaled_f",
            partial(_scaled_f, results),
            "mortality",
            "scaled_f",
            "Trends in F, as z-scores: standard deviations from the mean of each model's own "
            "series. Where points are shown, the line is a smooth curve (loess) through them. A "
            "model with constant F has no z-score.",
        ),
        _Subject(
            "mean_lengths",
            panels.mean_lengths,
            "series",
            "mean_length",
            "The observed mean length of fish of length Lc or more, and the prediction of each "
            "model's selected fit.",
        ),
        _Subject(
            "index",
            panels.index,
            "series",
            "index",
            "The index of abundance, observed and predicted, divided by its observed mean.",
        ),
        _Subject(
            "f_ratio",
            partial(_f_ratio, results),
            "mortality",
            "f_ratio",
            "F/FMSY by year and model. The shaded zone is overfishing.",
        ),
        _Subject(
            "overfishing",
            partial(_overfishing, results),
            "mortality",
            "f_ratio",
            "The share of years with overfishing, by period and model.",
            along_years=False,
        ),
        _Subject(
            "effort",
            panels.effort,
            "series",
            "effort",
            "Effort divided by its mean. Where no effort was given, it is landings divided by the "
            "index.",
        ),
    ]


def _alt(results: ComparisonResults, sheet: Sheet, caption: str) -> str:
    names = in_words(results.names[stock.id] for stock in sheet.stocks)
    return f"{caption.partition('. ')[0].removesuffix('.')}, for {names}."


def _about_truth(results: ComparisonResults) -> str:
    mixed = not results.has_truth and any(stock.has_truth for stock in results.stocks)
    return " For a simulated example stock, the assessment is the simulated truth." * mixed


def _small_multiples(results: ComparisonResults, subject: _Subject) -> Iterator[Plot]:
    def draw(axes: Axes, stock: StockResults) -> None:
        subject.draw(axes, stock)
        if subject.along_years:
            year_axis(axes, ticks=8 if len(stocks) == 1 else 4)

    stocks = [stock for stock in results.stocks if _has(stock, subject.table, subject.column)]
    caption = subject.caption
    if absent := len(results.stocks) - len(stocks):
        caption += f" Left out: {absent} stock{'s' * (absent > 1)} with nothing to show."
    if subject.table == "mortality":
        caption += _about_truth(results)
    for sheet in split(stocks):
        figure = draw_sheet(results, sheet, draw)
        yield sheet.plot(subject.name, figure, caption, _alt(results, sheet, caption))


def _terminal(results: ComparisonResults, sheet: Sheet) -> Plot:
    count = len(sheet.stocks)
    figure, (axes,) = new_figure(height=1.1 + 0.46 * count)
    models, highest = set(), 1.0
    for place, stock in enumerate(sheet.stocks):
        for row in stock.rows(Verdict):
            if row.f_ratio is not None:
                panels.estimate_bars(axes, place + _OFFSETS[row.model], row, upright=False)
                models.add(row.model)
                highest = max(highest, row.f_ratio)
    for model in filter(models.__contains__, _OFFSETS):
        label = model_label(model, simulated=results.has_truth)
        axes.plot([], [], MARKERS[model], color=COLOURS[model], markersize=4, label=label)
    right = 1.05 * min(max(axes.dataLim.xmax, 1.3), 2 * highest)
    caption = (
        "F/FMSY in each model's last year. A thin bar is the 95% interval from the data, and a "
        "wide band contains 95% of the life-history draws. The shaded zone is overfishing."
    ) + " Bars that reach the edge continue beyond it." * bool(axes.dataLim.xmax > right)
    caption += _about_truth(results)
    axes.axvspan(1, right, color=panels.OVERFISHING_SHADE, linewidth=0, zorder=0)
    axes.axvline(1, color=GREY, linewidth=0.7, zorder=1)
    axes.hlines(np.arange(1, count) - 0.5, 0, right, color=LIGHT, linewidth=0.5)
    axes.set_yticks(range(count), [stock_label(results, stock, 30) for stock in sheet.stocks])
    axes.set(xlim=(0, right), ylim=(count - 0.5, -0.5), xlabel="F/FMSY in the last year")
    shared_legend(figure)
    return sheet.plot("terminal", figure, caption, _alt(results, sheet, caption))


def plots(results: ComparisonResults) -> Iterator[Plot]:
    rated = [stock for stock in results.stocks if _has(stock, "verdict", "f_ratio")]
    for sheet in split(rated, _ROWS_A_SHEET):
        yield _terminal(results, sheet)
    yield from skill.plots(results)
    for subject in _subjects(results):
        yield from _small_multiples(results, subject)
