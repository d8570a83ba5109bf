"""Figures 1-9 of Huynh et al. (2018), from the tables of the length-methods study."""

from collections.abc import Iterable, Iterator, Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from meanlength.analyses.equilibrium import METHODS
from meanlength.figures.style import GREY, INK, LIGHT, PALETTE, Plot, new_figure, shared_legend
from meanlength.simulation.length_frequencies import LINF, SELECTIVITIES
from meanlength.simulation.studies.length_methods import FACTORS, RATIOS, featured_method

_STATISTICS = {"bias": "Bias (%)", "rmse": "RMSE (%)"}
_WIDTHS = {"main": 10, "width 25": 25, "width 50": 50}
_DASHES = ("-", "--", ":")
_VIOLINS = (
    "Each violin is the spread over the cells of the design, and its number is their median. In "
    "each panel, the violin with the median nearest zero is blue."
)


def plots(tables: dict[str, pd.DataFrame]) -> Iterable[Plot]:
    cells = tables["cells"]
    featured = cells[cells["method"] == cells["m_over_k"].map(featured_method)]
    yield _design(tables["selectivity"], tables["example"])
    yield _length_frequencies(tables["length_frequencies"])
    for run, fish in (("main", 2000), ("200 fish", 200)):
        yield _methods(cells[cells["run"] == run], fish)
    for factor in FACTORS:
        yield _by_factor(featured[featured["run"] == "main"], factor)
    yield _bin_width(featured[featured["run"].isin(_WIDTHS)])
    yield _growth_error(tables["growth_error"])


def _design(curves: pd.DataFrame, example: pd.DataFrame) -> Plot:
    figure, (left, right) = new_figure(1, 2)
    for shape, dashes in zip(SELECTIVITIES, _DASHES, strict=True):
        left.plot(curves["length"], curves[shape], dashes, label=shape.capitalize())
    left.set(title="Selectivity", xlabel="Length", ylabel="Share selected", xlim=(0, 600))
    left.legend(loc="upper left")
    right.bar(example["length"], example["count"], width=9, color=LIGHT)
    for row, colour in zip(example.dropna(subset="rule").itertuples(), PALETTE, strict=False):
        right.bar(row.length, row.count, width=9, color=colour, label=row.rule.capitalize())
    right.set(title="The first bin under each rule", xlabel="Length", ylabel="Fish", xlim=(0, 600))
    right.legend()
    return Plot(
        "design",
        figure,
        "The three selectivity curves, and the rules for the first bin on one sample "
        "(the paper's Figures 1 and 2).",
        "Three selectivity curves, and a length histogram with three bins marked.",
    )


def _title(ratios: tuple[float, float]) -> str:
    return f"M/K {ratios[0]:g}, F/M {ratios[1]:g}"


def _length_frequencies(table: pd.DataFrame) -> Plot:
    figure, panels = new_figure(2, 3, sharex=True, height=4)
    for axes, (ratios, rows) in zip(panels, table.groupby(RATIOS), strict=True):
        for shape, dashes in zip(SELECTIVITIES, _DASHES, strict=True):
            own = rows[rows["selectivity"] == shape]
            axes.plot(own["length"], own["proportion"], dashes, label=shape.capitalize())
        axes.axvline(LINF, color=GREY, linewidth=0.8, label="Linf")
        axes.set(title=_title(ratios), xlim=(0, 650), ylim=(0, None))
    figure.supylabel("Share of the catch", fontsize=8)
    panels[4].set_xlabel("Length")
    shared_legend(figure)
    return Plot(
        "length_frequencies",
        figure,
        "Lengths summed over all samples, with medium growth variability and low recruitment "
        "variability (the paper's Figure 3).",
        "Length frequencies for six combinations of M/K and F/M, under three selectivities.",
    )


def _violins(axes: Axes, rows: pd.DataFrame, by: str, levels: Sequence[str], value: str) -> None:
    groups = [rows.loc[rows[by] == level, value].dropna() for level in levels]
    medians = pd.Series([group.median() for group in groups]).dropna()
    for position, median in medians.items():
        colour = PALETTE[5] if abs(median) == medians.abs().min() else LIGHT
        if groups[position].nunique() > 1:
            violin = axes.violinplot(groups[position], [position], widths=0.85, showextrema=False)
            violin["bodies"][0].set(facecolor=colour, alpha=1)  # type: ignore[index]
        axes.hlines(median, position - 0.3, position + 0.3, color=INK, linewidth=0.8)
        label = str(round(median)).replace("-", "−")
        place = axes.get_xaxis_transform()
        axes.text(position, 0.99, label, transform=place, ha="center", va="top", fontsize=6)
    axes.axhline(0, color=GREY, linewidth=0.5)
    axes.margins(y=0.16)
    axes.set_xticks(range(len(levels)), levels, fontsize=6.5)
    axes.set_xlim(-0.6, len(levels) - 0.4)


def _methods(cells: pd.DataFrame, fish: int) -> Plot:
    figure, panels = new_figure(6, 2, height=8.5)
    for row, (ratios, rows) in enumerate(cells.groupby(RATIOS)):
        for column, (statistic, label) in enumerate(_STATISTICS.items()):
            axes = panels[2 * row + column]
            _violins(axes, rows, "method", METHODS, statistic)
            axes.set(title=_title(ratios), ylabel=label)
    return Plot(
        f"methods_{fish}",
        figure,
        f"Bias and RMSE of Z with {fish:,} fish (the paper's Figure 4). {_VIOLINS}",
        f"Violin plots of the bias and RMSE of thirteen methods with {fish:,} fish.",
    )


def _featured_panels(
    table: pd.DataFrame, columns: Iterable[str]
) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame, str]]]:
    """A row for each F/M. The two values of M/K stand side by side under each of `columns`."""
    figure, panels = new_figure(3, 4, height=5.4)
    cells = []
    for block, column in enumerate(columns):
        for position, (ratios, rows) in enumerate(table.groupby(RATIOS)):
            axes = panels[4 * (position % 3) + 2 * block + position // 3]
            axes.set_title(f"{featured_method(ratios[0])}: {_title(ratios)}", fontsize=7)
            cells.append((axes, rows, column))
    return figure, iter(cells)


def _by_factor(cells: pd.DataFrame, factor: str) -> Plot:
    column, levels = FACTORS[factor]
    figure, panels = _featured_panels(cells, _STATISTICS)
    for axes, rows, statistic in panels:
        _violins(axes, rows, column, levels, statistic)
        axes.set_ylabel(_STATISTICS[statistic])
    figure.supxlabel(factor.capitalize(), fontsize=8)
    number = 5 + list(FACTORS).index(factor)
    return Plot(
        f"by_{column}",
        figure,
        f"Bias and RMSE of Z by {factor} (the paper's Figure {number}). {_VIOLINS}",
        f"Violin plots of the bias and RMSE of B1 and L5 by {factor}.",
    )


def _bin_width(cells: pd.DataFrame) -> Plot:
    figure, panels = _featured_panels(cells.assign(width=cells["run"].map(_WIDTHS)), _STATISTICS)
    design = [column for column, _ in FACTORS.values()]
    for axes, rows, statistic in panels:
        lines = rows.pivot(index="width", columns=design, values=statistic)
        axes.plot(lines.index, lines.to_numpy(), color=PALETTE[0], linewidth=0.6, alpha=0.6)
        axes.set(xticks=list(_WIDTHS.values()), ylabel=_STATISTICS[statistic])
    figure.supxlabel("Bin width", fontsize=8)
    return Plot(
        "bin_width",
        figure,
        "Bias and RMSE of Z by bin width, with a line for each cell of the design "
        "(the paper's Figure 8).",
        "Lines of the bias and RMSE of B1 and L5 against bin width.",
    )


def _growth_error(table: pd.DataFrame) -> Plot:
    figure, panels = _featured_panels(table, ("linf", "k"))
    for axes, rows, parameter in panels:
        axes.plot(rows[parameter], rows["z"], ".", color=PALETTE[0], markersize=1.5, alpha=0.5)
        axes.axvline(rows[f"true_{parameter}"].iloc[0], color=INK, linestyle=":", linewidth=0.8)
        axes.axhline(rows["true_z"].iloc[0], color=INK, linestyle=":", linewidth=0.8)
        axes.set(xlabel=f"Assumed {parameter.capitalize()}", ylim=(0, None))
    figure.supylabel("Estimate of Z (per year)", fontsize=8)
    return Plot(
        "growth_error",
        figure,
        "Each estimate against the growth that it assumed, with medium growth variability, low "
        "recruitment variability and gradual selectivity (the paper's Figure 9). Dotted lines "
        "are the truth.",
        "Scatter plots of the estimate of Z against the assumed Linf and K.",
    )
