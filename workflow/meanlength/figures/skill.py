"""Each model's SPR against that of the accepted assessments, beside a constant guess."""

import math
from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes

from meanlength.figures.style import COLOURS, GREY, INK, LIGHT, Plot, new_figure, shared_legend
from meanlength.outputs.comparison import Skill, StockSkill
from meanlength.outputs.labels import model_label
from meanlength.outputs.results import ComparisonResults
from meanlength.outputs.risk import FEWEST_SCORED
from meanlength.words import count_of, in_words

_COLUMNS = 4


def _errors(axes: Axes, scores: list[Skill]) -> None:
    colours = [COLOURS.get(row.model, GREY) for row in scores]
    bars = axes.barh(range(len(scores)), [row.error_last for row in scores], color=colours)
    axes.bar_label(bars, fmt="%.2f", padding=2, size=7)
    axes.axvline(scores[0].error_last, color=INK, linewidth=0.7, linestyle=":")
    axes.set_yticks(range(len(scores)), [model_label(row.model) for row in scores], size=7)
    axes.set(title="Mean error", xlabel="Error in SPR", ylim=(len(scores) - 0.4, -0.6))
    axes.set_xlim(0, 1.35 * max(row.error_last for row in scores) or 1)


def _pairs(axes: Axes, model: str, rows: pd.DataFrame, mark_simulated: bool) -> None:
    axes.plot([0, 1], [0, 1], color=LIGHT, linewidth=1)
    for origin, own in rows.groupby("origin"):
        simulated = origin == "simulated"
        axes.plot(
            own["assessment_spr"],
            own["spr"],
            "o",
            color=COLOURS[model],
            markerfacecolor="none" if simulated else COLOURS[model],
            markersize=2.8,
            clip_on=False,
            label="Simulated stock" * (simulated and mark_simulated),
        )
    axes.set(title=model_label(model), xlabel="Assessment's SPR", ylabel="Model's SPR")
    axes.set(xlim=(0, 1), ylim=(0, 1), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])


def plots(results: ComparisonResults) -> Iterator[Plot]:
    scores, by_stock = results.rows(Skill), results.csv(StockSkill.FILE)
    if len(scores) < 2 or scores[0].stocks < FEWEST_SCORED:
        return
    rows = math.ceil(len(scores) / _COLUMNS)
    columns = math.ceil(len(scores) / rows)
    figure, axes = new_figure(rows, columns, panels=len(scores), height=0.3 + 1.8 * rows)
    _errors(axes[0], scores)
    for panel, score in zip(axes[1:], scores[1:], strict=True):
        own = by_stock[by_stock["model"] == score.model]
        _pairs(panel, score.model, own, mark_simulated=not results.simulated)
    shared_legend(figure)
    errors = (f"{row.error_last:.2f} for {model_label(row.model)}" for row in scores)
    yield Plot(
        "skill",
        figure,
        f"SPR in the last year with lengths, for {count_of(scores[0].stocks, 'stock')}. A point "
        "on the diagonal agrees with the assessment. The dotted line is the error of the constant "
        "guess.",
        f"Each model's SPR against the assessment's. The mean error is {in_words(errors)}.",
    )
