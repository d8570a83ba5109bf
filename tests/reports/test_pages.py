import json
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from markupsafe import Markup, escape

from meanlength.inputs.settings.schema import Assessment
from meanlength.outputs.results import ComparisonResults, Results, StockResults
from meanlength.reports import comparison, conclusion, overview, stock, verdict
from meanlength.reports.kernel import execute
from support.report_workspace import AWKWARD_NAME, ONE_YEAR, run_step


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(Results, "figures", {})


def test_a_skipped_model_shows_its_reason(assessed, no_figures):
    results = StockResults(assessed, ONE_YEAR)
    text = stock.fits(results).striptags()
    for name, file in (("ML", "ml_k0"), ("MLCR", "mlcr_k0"), ("MLeffort", "mleffort")):
        assert f"{name} was skipped. {results.json(f'fits/{file}')['reason']}" in text


def test_the_selected_fits_are_the_highlighted_rows(assessed, no_figures):
    results = StockResults(assessed, "007")
    rows = re.findall(r'<tr class="highlight">.*', stock.selection(results))
    chosen = results.csv("selection").query("selected")
    assert len(rows) == 2
    for row, aic in zip(rows, chosen["aic"], strict=True):
        assert f">{aic:.2f}<" in row.replace("−", "-")


def test_the_comparison_keeps_observed_and_simulated_apart(assessed, no_figures):
    html = comparison.status(ComparisonResults(assessed, 1995))
    assert "Of 1 observed stock: 1 undetermined." in html
    assert "Of 2 simulated stocks: 1 with overfishing and 1 undetermined." in html
    marked = [">simulated<" in row for row in html.split("<tr>")[2:]]
    assert marked == [True, False, True]


def test_periods_follow_the_split_year(assessed, no_figures):
    text = comparison.mortality(ComparisonResults(assessed, 1995)).striptags()
    assert "Before 1995From 1995" in text
    assert "Simulated truth5 of 511 of 115 of 51 of 1" in text


def test_an_estimate_from_simulated_data_is_not_called_the_truth(assessed, no_figures):
    results = StockResults(assessed, "007")
    assert "The simulated truth has" in verdict.section(results)
    results.settings = results.settings.model_copy(update={"assessment": Assessment(model="SS3")})
    assert "truth" not in verdict.section(results)


def test_members_link_to_their_complex(assessed):
    results = ComparisonResults(assessed, 1995)
    results.figures = {}
    member = results.stocks[0]
    member.settings = member.settings.model_copy(update={"complex": "deep & shallow"})
    for html in (stock.header(member), overview.section(results)):
        assert 'href="/reports/complexes/deep%20%26%20shallow.html"' in html


def test_pages_need_no_heavy_library():
    areas = "catch_length, comparison, conclusion, diagnostics, equilibrium, length_sra, overview, "
    areas += "advice, indicators, provenance, skill, stock, verdict"
    script = f"import sys; from meanlength.reports import {areas}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "numba", "scipy"} & set(loaded)


def test_the_kernel_is_this_python_whatever_the_user_has(tmp_path, monkeypatch):
    other = tmp_path / "kernels" / "python3"
    other.mkdir(parents=True)
    (other / "kernel.json").write_text(json.dumps({"argv": ["false"], "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    (tmp_path / "colorsys.py").write_text("raise SystemExit('the workspace was imported')")
    template = tmp_path / "template.py"
    template.write_text(
        '# %% tags=["parameters"]\nworkspace = stock = ""\n\n'
        "# %%\nimport colorsys, os, sys\n\nprint('noise')\n"
        "repr((sys.executable, os.path.abspath(workspace), stock))\n"
    )
    (output,) = execute(template, {"stock": "007"}, tmp_path).cells[-1].outputs
    assert output.data["text/plain"] == repr(repr((sys.executable, str(tmp_path), "007")))


@pytest.mark.slow
def test_a_page_leads_with_the_conclusion_and_hides_its_code(reported):
    html = (reported / "reports/stocks/007.html").read_text()
    sections = re.findall(r"<h2 [^>]*>(.*?)</h2>", html)
    assert sections[:3] == ["Conclusion", "Mean-length models", "Catch-and-length model"]
    assert sections[-2:] == ["Settings", "Provenance"]
    assert f"<title>{escape(AWKWARD_NAME)}</title>" in html
    assert "StockResults" not in html
    assert "<script" not in html
    captions = re.findall(r"<(?:fig)?caption>(.*?)</(?:fig)?caption>", html, re.DOTALL)
    assert len(captions) > 10
    assert all("Simulated data" in caption for caption in captions)


@pytest.mark.slow
def test_no_page_shows_a_raw_missing_value(reported):
    pages = list((reported / "reports").rglob("*.html"))
    assert len(pages) == 4
    for page in pages:
        text = Markup(page.read_text().partition("<main>")[2].replace("<", " <")).striptags()
        assert not re.findall(r".{0,30}\b(?:nan|None|inf|NaN)\b", text), page


@pytest.mark.slow
def test_the_notebook_is_executed_and_links_its_images(reported):
    path = reported / "reports/stocks/007.ipynb"
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert notebook.metadata.papermill.parameters == {"workspace": ".", "stock": "007"}
    assert all(cell.execution_count for cell in notebook.cells)
    assert "../figures/stocks/007/status.png" in path.read_text()
    assert "base64" not in path.read_text()


@pytest.mark.slow
def test_reports_are_the_same_bytes_in_another_place(assessed, reported, tmp_path):
    elsewhere = shutil.copytree(assessed, tmp_path / "elsewhere")
    (elsewhere / "matplotlibrc").write_text("lines.linewidth: 9\naxes.grid: True\n")
    for rule in ("stock_figures", "stock_report"):
        command = [sys.executable, "-m", "meanlength.pipeline", rule, "007"]
        subprocess.run(command, cwd=elsewhere, check=True)
    files = [path for path in (elsewhere / "reports").rglob("*") if path.is_file()]
    assert {path.suffix for path in files} == {
        ".html",
        ".ipynb",
        ".png",
        ".pdf",
        ".json",
        ".record",
    }
    for path in files:
        assert path.read_bytes() == (reported / path.relative_to(elsewhere)).read_bytes(), path


@pytest.mark.slow
def test_a_page_records_what_it_shows(reported):
    inputs = run_step(reported, "stock_report", ONE_YEAR).inputs
    for name in ("verdict.csv", "fits/ml_k0.json", "equilibrium.csv", "data/stock.json"):
        assert inputs[f"results/stocks/{ONE_YEAR}/{name}"]
    assert inputs[f"reports/figures/stocks/{ONE_YEAR}/lengths.png"]


def test_caveats_about_the_data_follow_the_conclusion_as_text(assessed, no_figures):
    results = StockResults(assessed, "007")
    results.settings = results.settings.model_copy(update={"caveats": ("n is <b>made up</b>.",)})
    assert "<li>n is &lt;b&gt;made up&lt;/b&gt;.</li>" in conclusion.section(results)
