"""The conclusion's SPR through time, with its interval and the target."""

from collections.abc import Iterator

from meanlength.figures import panels
from meanlength.figures.style import COLOURS, GREY, Plot, new_figure, shared_legend, year_axis
from meanlength.outputs.labels import COMBINED, model_label
from meanlength.outputs.results import StockResults


def plots(stock: StockResults) -> Iterator[Plot]:
    table, found = stock.csv("spr"), stock.conclusion
    own = table[table["model"] == COMBINED]
    if own.empty:
        return
    first, last = own["year"].iloc[[0, -1]]
    colour = COLOURS[COMBINED]
    figure, (axes,) = new_figure(height=2.15)
    axes.axhspan(0, found.target, color=panels.OVERFISHING_SHADE, linewidth=0, zorder=0)
    axes.plot(own["year"], own["spr"], "o-", color=colour, markersize=2.5, label="Estimate")
    # One year has no width of its own.
    ends = own if len(own) > 1 else own.iloc[[0, 0]].assign(year=[first - 0.1, first + 0.1])
    band = ends["year"], ends["lower"], ends["upper"]
    axes.fill_between(*band, color=colour, alpha=0.16, linewidth=0, label="80% interval")
    axes.axhline(found.target, color=GREY, lw=0.9, ls="--", label=f"Target ({found.target:g})")
    caption = "SPR in each year with lengths. An SPR below the dashed line means overfishing."
    accepted = table[(table["model"] == "assessment") & table["year"].between(first, last)]
    if len(accepted):
        panels.model_lines(axes, accepted, "spr", stock.has_truth)
        source = model_label("assessment", simulated=stock.has_truth).lower()
        caption += f" The {source} is shown for comparison. The estimate does not use it."
    axes.set(ylabel="SPR", ylim=(0, 1))
    year_axis(axes, ticks=8, label="")
    shared_legend(figure)
    alt = f"SPR by year, with an 80% interval. It ends at {found.spr:.2f} in {last}."
    yield Plot("spr", figure, caption, alt)
