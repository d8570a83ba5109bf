"""Complexes from their stocks' folders to their pages."""

import numpy as np
import pandas as pd
import pytest
import yaml

from meanlength.outputs.columns import kinds_of_row
from meanlength.outputs.complexes import ComplexResults
from meanlength.reports import complexes
from support.core_steps import run_step
from support.multispecies import LIVES, fit_workspace, simulate_complex

NAME = "Reef & slope (1)"
SERIES = simulate_complex(1, np.array([[0.2], [0.3], [0.15]]) * [1, 2.5], [7.4], years=16)
SECTIONS = ("header", "summary", "stocks", "selection", "estimates", "sensitivity", "selectivity")


def add_stock(workspace, stock, source, lengths=None, **keys):
    life = dict(LIVES[source])
    values = {"length_unit": "cm", "lc": life.pop("lc"), "life_history": life, "complex": NAME}
    values["models"] = {"max_changes": 1}
    folder = workspace / "stocks" / stock
    folder.mkdir(parents=True)
    (folder / "stock.yaml").write_text(yaml.safe_dump(values | keys))
    (SERIES[source] if lengths is None else lengths).to_csv(folder / "lengths.csv", index=False)


def records():
    """Fish of stock a, with Z at 0.4 in the first eight years and 0.7 after."""
    rng, years = np.random.default_rng(0), np.arange(1980, 1996).repeat(300)
    ages = rng.exponential(1 / np.where(years < 1988, 0.4, 0.7))
    return pd.DataFrame({"year": years, "length": (80 - 50 * np.exp(-0.2 * ages)).round(1)})


def finish(workspace):
    fit_workspace(workspace, NAME)
    run_step(workspace, "complex_figures", NAME)
    results = ComplexResults(workspace, NAME)
    return results, "".join(getattr(complexes, section)(results) for section in SECTIONS)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    workspace = tmp_path_factory.mktemp("mixed")
    add_stock(workspace, "007", "a", records(), name="<b>$5 & $6</b>", origin="simulated")
    own = {"max_changes": 2, "min_spacing": 4}
    add_stock(workspace, "NA", "b", SERIES["b"][2:], name="=1+1", length_unit="mm", models=own)
    add_stock(workspace, "short", "c", SERIES["c"][:2], models={"max_changes": 0})
    return finish(workspace)


def test_a_stock_that_cannot_be_fitted_is_left_out_with_its_settings(mixed):
    results, page = mixed
    assert [stock.id for stock in results.included] == ["007", "NA"]
    assert "short is left out. The model needs 3 years" in page
    assert (results.summary["max_changes"], results.summary["min_spacing"]) == (1, 4)
    assert "smallest max_changes and the largest min_spacing" in page


def test_selection_ranks_every_model_and_selects_one(mixed):
    table = mixed[0].csv("selection")
    assert len(table) == 8
    assert table["aicc"].is_monotonic_increasing
    assert table["selected"].tolist() == [True] + [False] * 7
    assert table["same_as"].count() == 4


def test_one_simulated_stock_marks_every_joint_result(mixed):
    results, page = mixed
    for name in ("selection", "estimates", "predicted", "profile", "sensitivity"):
        assert set(results.csv(name)["origin"]) == {"simulated"}
    assert all("Simulated data" in saved.caption for saved in results.figures.values())
    assert page.count("<table>") == page.count('class="badge simulated"') > 3


def test_figures_that_need_compositions_have_only_the_stocks_with_them(mixed):
    results, page = mixed
    assert {"lengths", "fits", "profile-msm1", "sensitivity", "modes", "lc"} <= set(results.figures)
    assert set(results.csv("z_against_lc")["stock"]) == {"007"}
    at_lc = results.where("z_against_lc", lc=30)["estimate"].tolist()
    assert at_lc == results.json("fits/ssm_k1")["z"]["007"]
    assert "There are only mean lengths for =1+1" in page


def test_names_stay_text(mixed):
    results, page = mixed
    assert "&lt;b&gt;$5 &amp; $6&lt;/b&gt;" in page
    assert "<b>" not in page
    assert ",'=1+1," in (results.workspace / results.folder / "stocks.csv").read_text()


def test_the_page_is_made_and_a_rerun_gives_the_same_bytes(mixed):
    workspace = mixed[0].workspace
    folder = workspace / mixed[0].folder
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    for rule in ("complex_fit", "complex_report"):
        run_step(workspace, rule, NAME)
    assert before == {path: path.read_bytes() for path in folder.rglob("*.*")}
    page = (workspace / f"reports/complexes/{NAME}.html").read_text()
    assert 'href="../stocks/007.html"' in page
    assert "stocks/NA/lengths.csv" in page


def test_a_complex_of_one_stock(tmp_path):
    add_stock(tmp_path, "a", "a")
    results, page = finish(tmp_path)
    assert set(results.csv("selection")["model"]) == {"ssm"}
    assert "MSM1, MSM2 and MSM3 skipped. The model needs two stocks" in page
    assert "Simulated data" not in page


def test_without_m_two_models_are_skipped(tmp_path):
    add_stock(tmp_path, "a", "a")
    add_stock(tmp_path, "b", "b", life_history={"linf": 500, "k": 0.3})
    results, page = finish(tmp_path)
    assert set(results.csv("selection")["model"]) == {"ssm", "msm1"}
    assert "MSM2 and MSM3 skipped. The model needs M for every stock" in page


def test_a_short_series_limits_the_changes_of_all(tmp_path):
    add_stock(tmp_path, "a", "a")
    add_stock(tmp_path, "b", "b", SERIES["b"][:4])
    results, page = finish(tmp_path)
    assert set(results.csv("selection")["changes"]) == {0}
    assert "failed. b: A fit with 1 change needs at least 5 years" in page


def test_with_no_usable_stock_every_table_has_its_header(tmp_path):
    add_stock(tmp_path, "a", "a", SERIES["a"][:1])
    results, page = finish(tmp_path)
    assert results.csv("selection").empty
    *_, kinds = kinds_of_row().values()
    written = (results.workspace / results.folder).glob("*.csv")
    assert {path.stem: list(results.csv(path.stem)) for path in written} == {
        kind.FILE: kind.columns() for kind in kinds
    }
    assert "No stock can be fitted." in page
