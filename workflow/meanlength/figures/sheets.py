"""Small multiples: a panel for each stock, on as many sheets as it takes to stay readable."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font

from meanlength.figures.grid import panel_grid
from meanlength.figures.style import Plot, shared_legend
from meanlength.outputs.results import ComparisonResults, StockResults

_PANELS_A_SHEET = 12


@dataclass(frozen=True)
class Sheet:
    """The stocks of one sheet, and how it is told apart from the others."""

    stocks: Sequence[StockResults]
    number: int
    total: int

    def plot(self, name: str, figure: Figure, caption: str, alt: str) -> Plot:
        if self.total > 1:
            caption = f"{caption} Sheet {self.number} of {self.total}."
        return Plot(name if self.number == 1 else f"{name}-{self.number}", figure, caption, alt)


def split(stocks: Sequence[StockResults], most: int = _PANELS_A_SHEET) -> Iterator[Sheet]:
    total = math.ceil(len(stocks) / most)
    for number in range(total):
        yield Sheet(stocks[number * most : (number + 1) * most], number + 1, total)


def drawable(text: str) -> bool:
    font = get_font(findfont(FontProperties()))
    return all(font.get_char_index(ord(letter)) for letter in text)


def stock_label(results: ComparisonResults, stock: StockResults, width: int) -> str:
    """The name in two lines at most. The id stands in for one that is too long or has no glyphs."""
    mark = " (simulated)" if stock.simulated and not results.simulated else ""
    for name in (results.names[stock.id], stock.id):
        lines = textwrap.wrap(name + mark, width)
        if len(lines) <= 2 and drawable("".join(lines)):
            return "\n".join(lines)
    # Ids that share a start differ at the end.
    name = stock.id if drawable(stock.id) else stock.id.encode("ascii", "backslashreplace").decode()
    name += mark
    if len(name) > 2 * width:
        name = f"{name[: width - 1]}…{name[-width:]}"
    return f"{name[:width]}\n{name[width:]}".strip()


def draw_sheet(
    results: ComparisonResults, sheet: Sheet, draw: Callable[[Axes, StockResults], object]
) -> Figure:
    count = len(sheet.stocks)
    columns = 2 if count == 4 else min(count, 3)
    tall = {1: 2.0, 2: 1.6, 3: 1.2}[columns]
    figure, axes = panel_grid(count, columns, tall=tall, title_lines=2)
    for panel, stock in zip(axes, sheet.stocks, strict=True):
        panel.locator_params(nbins=4)
        draw(panel, stock)
        panel.set_title(stock_label(results, stock, 84 // columns), size=7.5, pad=4)
    shared_legend(figure)
    return figure
