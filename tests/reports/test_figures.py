import io
import json
import shutil

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from meanlength.figures import comparison, complexes, length_sra, sheets, stock
from meanlength.figures.style import COLOURS, Plot, new_figure, year_axis
from meanlength.outputs.labels import model_label
from meanlength.outputs.results import ComparisonResults, StockResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.figure_files import save_plots
from support.report_workspace import ONE_YEAR


def saved(workspace, simulated, names=("a",)):
    def plot(name):
        figure, (axes,) = new_figure(height=1.5)
        axes.set_title(r"$5 & $6 \frac{")
        return Plot(name, figure, "A caption.", "Nothing")

    job = Job(workspace, "stock_figures", "a")
    save_plots(job, "f", map(plot, names), simulated)
    return job.outputs


def test_saving_is_repeatable_and_marks_simulated_data(tmp_path):
    plain, marked = saved(tmp_path, False), saved(tmp_path, True)
    assert marked == saved(tmp_path, True)
    assert marked["f/a.pdf"].startswith(b"%PDF")
    assert b"CreationDate" not in marked["f/a.pdf"]
    for files, stamped in ((plain, False), (marked, True)):
        corner = imread(io.BytesIO(files["f/a.png"]))[:30, -200:]
        assert (corner.min() < 0.9) == stamped
        assert ("Simulated" in json.loads(files["f/figures.json"])["a"]["caption"]) == stamped


def test_one_figure_cannot_replace_another(tmp_path):
    with pytest.raises(ValueError, match="both called a"):
        saved(tmp_path, False, names=("a", "a"))


@pytest.mark.parametrize(
    ("years", "limits"), [([2001], (1999.5, 2002.5)), ([1981, 2001], (1980, 2002))]
)
def test_a_one_year_panel_does_not_crop_those_that_share_its_axis(years, limits):
    _, (first, second) = new_figure(1, 2, sharex=True)
    first.plot(years, years)
    second.plot([2001], [1])
    year_axis(second)
    assert first.get_xlim() == limits


def test_a_models_colour_is_lent_to_nothing_else():
    joint = [line["color"] for model, line in complexes._LINES.items() if model != "ssm"]
    cases = [colour for _, colour, _ in length_sra._CASES.values()]
    assert len(set(joint)) == 3
    assert not {*joint, *cases} & set(COLOURS.values())


def test_the_status_figure_draws_the_results(assessed):
    results = StockResults(assessed, "007")
    status = next(stock.plots(results))
    lines = {line.get_label(): line for line in status.figure.axes[0].lines}
    models = results.csv("mortality").groupby("model")
    assert len(models) == 4
    for model, rows in models:
        line = lines[model_label(model, simulated=True)]
        assert line.get_color() == COLOURS[model]
        np.testing.assert_array_equal(line.get_xydata(), rows[["year", "f_ratio"]])


@pytest.mark.parametrize(
    ("stock_id", "names"),
    [
        ("007", ["status", "lengths", "fits", "reference"]),
        (ONE_YEAR, ["lengths", "fits", "reference"]),
        ("means-without-m", ["fits"]),
    ],
)
def test_a_stock_gets_the_figures_that_its_data_allow(assessed, stock_id, names):
    assert [plot.name for plot in stock.plots(StockResults(assessed, stock_id))] == names


def test_panels_mark_simulated_stocks_and_avoid_missing_glyphs(assessed):
    results = ComparisonResults(assessed, 1995)
    labels = {each.id: sheets.stock_label(results, each, 28) for each in results.stocks}
    assert labels[ONE_YEAR] == "=1+1 (simulated)"
    assert labels["means-without-m"] == "means-without-m"


def test_many_stocks_continue_on_further_sheets(assessed, tmp_path):
    ids = [f"copy-{number:02}" for number in range(16)]
    for stock_id in ids:
        shutil.copytree(assessed / "results/stocks/007", tmp_path / "results/stocks" / stock_id)
    shutil.copytree(assessed / "results/comparison", tmp_path / "results/comparison")
    pd.DataFrame({"stock": ids}).to_csv(tmp_path / "results/comparison/stocks.csv")
    plots = comparison.plots(ComparisonResults(tmp_path, 1995))
    first = {plot.name: plot for _, plot in zip(range(4), plots, strict=False)}
    assert list(first) == ["terminal", "terminal-2", "lengths", "lengths-2"]
    assert first["lengths-2"].caption.endswith("Sheet 2 of 2.")
    titles = [
        axes.get_title("left")
        for name in ("lengths", "lengths-2")
        for axes in first[name].figure.axes
    ]
    assert all(stock_id in title for stock_id, title in zip(ids, titles, strict=True))
