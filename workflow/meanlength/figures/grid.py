"""Panels with fixed margins, for the figures that every run draws.

matplotlib takes as long to work out a layout as to draw the figure. So here the room for titles,
labels and a legend is set aside beforehand. `new_figure` suits a figure that needs other room.
"""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from meanlength.figures.style import STAMP_HEIGHT, WIDTH, new_figure

# Inches
_LEFT, _RIGHT, _BELOW, _LINE, _LEGEND, _LEGEND_LINE = 0.6, 0.14, 0.42, 0.13, 0.26, 0.16


def panel_grid(
    count: int = 1,
    columns: int = 3,
    *,
    tall: float = 1.6,
    widths: Sequence[float] | None = None,
    title_lines: int = 1,
    legend: bool = True,
    legend_lines: int = 1,
    x_label: bool = True,
    **options: Any,
) -> tuple[Figure, list[Axes]]:
    """`count` panels, each `tall` inches high, in even rows of at most `columns`.

    `widths` are relative. Other options, such as `sharex`, go to `subplots`.
    """
    rows = math.ceil(count / columns)
    columns = math.ceil(count / rows)
    above = _LINE * title_lines + 0.07 * bool(title_lines)
    below = _BELOW if x_label else _BELOW / 2
    foot = legend * (_LEGEND + _LEGEND_LINE * (legend_lines - 1))
    height = STAMP_HEIGHT + rows * (above + tall + below) + foot
    margins = {
        "left": _LEFT / WIDTH,
        "right": 1 - _RIGHT / WIDTH,
        "top": 1 - (STAMP_HEIGHT + above) / height,
        "bottom": (below + foot) / height,
        "wspace": (_LEFT + _RIGHT) / (WIDTH / columns - _LEFT - _RIGHT),
        "hspace": (above + below) / tall,
    }
    figure, panels = new_figure(
        rows, columns, height=height, panels=count, margins=margins, width_ratios=widths, **options
    )
    for axes in panels:
        # Round steps keep the numbers short enough for the margin.
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        axes.xaxis.set_label_coords(0.5, -0.23 / tall)
    return figure, panels
