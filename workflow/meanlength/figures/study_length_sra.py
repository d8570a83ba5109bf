"""The figures of the Length-SRA study."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from meanlength.figures.style import GREY, INK, PALETTE, Plot, new_figure, shared_legend

_PARAMETERS = {
    "r0": "R0",
    "rinit": "Rinit",
    "kappa": "kappa",
    "q": "q",
    "depletion": "Depletion",
    "yield_target": "Yield at SPR 40%",
    "u_target": "Rate at SPR 40%",
}
_BOX = {
    "med": "median_error",
    "q1": "lower_quartile",
    "q3": "upper_quartile",
    "whislo": "lower_whisker",
    "whishi": "upper_whisker",
}
_LINF = {"minus10": "Linf 10% low", "correct": "Linf correct", "plus10": "Linf 10% high"}
_BOXES = (
    "A box contains the middle half of the fits and marks their median. Whiskers reach the "
    "furthest fit within 1.5 times the height of the box."
)
_BANDS = "The band contains the central 95% of the estimates."


def _boxes(errors: pd.DataFrame) -> Figure:
    figure, panels = new_figure(2, 4, height=4.2, panels=len(_PARAMETERS))
    for axes, (parameter, title) in zip(panels, _PARAMETERS.items(), strict=True):
        rows = errors[errors["parameter"] == parameter].to_dict("records")
        axes.axhline(0, color=GREY, linewidth=0.7)
        axes.bxp(
            [
                {"label": row["scenario"]} | {key: 100 * row[name] for key, name in _BOX.items()}
                for row in rows
            ],
            showfliers=False,
            showcaps=False,
            patch_artist=True,
            boxprops={"facecolor": "#cfe3f0", "edgecolor": PALETTE[0], "linewidth": 0.8},
            whiskerprops={"color": PALETTE[0], "linewidth": 0.8},
            medianprops={"color": INK},
        )
        axes.tick_params(axis="x", labelsize=6.5)
        axes.set_title(title)
    for axes in panels[::4]:
        axes.set_ylabel("Relative error (%)")
    return figure


def _curve(axes: Axes, rows: pd.DataFrame) -> None:
    length = rows["length"]
    axes.fill_between(length, rows["lower"], rows["upper"], color=PALETTE[0], alpha=0.2, lw=0)
    axes.plot(length, rows["median"], color=PALETTE[0], label="Median estimate")
    axes.plot(length, rows["truth"], "--", color=INK, linewidth=1, label="Simulated truth")


def _curves(curves: pd.DataFrame, quantity: str) -> Figure:
    """A column for each scenario and a row for each year."""
    years, columns = curves["year"].nunique(), curves["scenario"].nunique()
    figure, panels = new_figure(years, columns, height=4.8, sharex=True, sharey=True)
    cells = curves.sort_values("year", kind="stable").groupby(["year", "scenario"], sort=False)
    for axes, ((year, scenario), rows) in zip(panels, cells, strict=True):
        _curve(axes, rows)
        axes.set_title(f"{_LINF.get(scenario, scenario)}, year {year:.0f}")
    for axes in panels[::columns]:
        axes.set_ylabel(quantity)
    for axes in panels[-columns:]:
        axes.set_xlabel("Length (cm)")
    shared_legend(figure)
    return figure


def plots(tables: dict[str, pd.DataFrame]) -> Iterator[Plot]:
    designs = tables["designs"]
    for design, source in (("program", "the authors' program"), ("printed", "the printed paper")):
        yield Plot(
            f"errors_{design}",
            _boxes(designs[designs["design"] == design]),
            f"Relative errors under the values and equations of {source}, as in the paper's "
            f"Figures 1 and 2. {_BOXES}",
            "Box plots of the relative error of seven quantities in six scenarios.",
        )
    yield Plot(
        "vulnerability",
        _curves(tables["vulnerability"], "Vulnerability"),
        f"Vulnerability at length in three years, as in the paper's Figure 3. {_BANDS}",
        "True and estimated vulnerability at length, by scenario and year.",
    )
    yield Plot(
        "wrong_linf",
        _curves(tables["wrong_linf_exploitation"], "Exploitation rate"),
        f"Exploitation at length with a wrong Linf, as in the paper's Figure 6. {_BANDS}",
        "True and estimated exploitation at length, with Linf too low, correct and too high.",
    )
