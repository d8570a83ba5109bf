import io
import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from meanlength import home
from meanlength.commands.init import init_workspace
from meanlength.figures import (
    comparison,
    complexes,
    diagnostics,
    equilibrium,
    length_sra,
    sheets,
    stock,
)
from meanlength.figures.grid import panel_grid
from meanlength.figures.style import COLOURS, Plot, new_figure, shared_legend, year_axis
from meanlength.outputs.labels import model_label
from meanlength.outputs.results import ComparisonResults, SavedFigure, StockResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.provenance.audit import audit
from meanlength.provenance.freshness import Freshness
from meanlength.provenance.records import read_records
from meanlength.provenance.sources import figure_formats
from meanlength.reports import blocks
from support.pages import crowding
from support.report_workspace import ONE_YEAR, run_step
from support.workspaces import snakemake


def write_config(workspace, text):
    (workspace / "config").mkdir(exist_ok=True)
    (workspace / "config/config.yaml").write_text(text)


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


@pytest.mark.parametrize(
    ("config", "formats"),
    [
        ("", ["png", "pdf"]),
        ("figures: {formats: [png]}", ["png"]),
        ("figures: {formats: [pdf, pdf]}", ["png", "pdf"]),
        ("figures: {formats: []}", ["png"]),
    ],
)
def test_the_workspace_chooses_the_formats_and_a_page_links_to_those(tmp_path, config, formats):
    write_config(tmp_path, config)
    files = saved(tmp_path, False)
    assert set(files) == {"f/figures.json", *(f"f/a.{suffix}" for suffix in formats)}
    shown = blocks.figure(SavedFigure("f/a", **json.loads(files["f/figures.json"])["a"]))
    assert re.findall(r'href="/f/a\.(\w+)"', shown) == formats


def test_a_change_of_formats_spoils_only_the_figures(assessed, tmp_path):
    workspace = shutil.copytree(assessed, tmp_path / "copy")
    run_step(workspace, "stock_figures", "means-without-m")

    def spoilt(config):
        write_config(workspace, config)
        faults = Freshness(workspace, read_records(workspace), lambda _: True, {}).faults
        return {job.rule for job, fault in faults.items() if not fault.is_rewording}

    assert spoilt("figures: {formats: [pdf, png]}") == set()
    assert spoilt("figures: {formats: [png]}") == {"stock_figures"}


def test_a_new_workspace_and_the_examples_ask_for_png_alone(tmp_path):
    init_workspace(tmp_path)
    examples = [stocks.parent for stocks in home.ROOT.glob("examples/*/stocks")]
    assert examples
    for workspace in (tmp_path, *examples):
        assert figure_formats(workspace) == ["png"], workspace


@pytest.mark.slow
def test_the_pdfs_go_with_the_setting_and_the_audit_passes(assessed, tmp_path):
    shutil.copytree(assessed / "stocks/means-without-m", tmp_path / "stocks/a")
    for config, wanted in (("", True), ("figures: {formats: [png]}", False)):
        write_config(tmp_path, config)
        snakemake(tmp_path)
        assert any(tmp_path.rglob("*.pdf")) == wanted
        assert (".pdf" in (tmp_path / "reports/index.html").read_text()) == wanted
        assert audit(tmp_path).passed


@pytest.mark.parametrize("count", [1, 3, 5])
def test_fixed_margins_hold_the_lengths_of_a_large_fish_in_mm(count):
    figure, panels = panel_grid(count)
    for axes in panels:
        axes.plot([1980, 2020], [1200, 2500], label="Observed")
        axes.set(title="Mean length", xlabel="Year", ylabel="Length (mm)")
    shared_legend(figure)
    assert crowding(figure) == []
    panels[0].set_ylabel("Length\nin\nmm")
    assert crowding(figure)


@pytest.mark.slow
@pytest.mark.parametrize("area", [stock, diagnostics, equilibrium])
def test_nothing_in_a_stocks_figures_is_cut_off_or_covered(assessed, area):
    for stock_id in ("007", ONE_YEAR):
        for plot in area.plots(StockResults(assessed, stock_id)):
            assert crowding(plot.figure) == [], plot.name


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
