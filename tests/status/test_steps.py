"""Odd stocks, from their folders to the comparison."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml

from meanlength.status.comparison import TABLES
from support.core_steps import assess_workspace
from support.effort_model import effort_series

LIFE = {"linf": 100, "k": 0.2, "t0": -0.5, "m": 0.25, "lmat": 55, "lw_b": 3, "max_age": 17}
SERIES = effort_series()
LENGTHS = SERIES[["year", "mean_length", "n"]]
EFFORT = SERIES[["year", "effort"]]
INDEX = pd.DataFrame({"year": SERIES.year, "index": 1 / SERIES.effort})


def assessment(first, last, column="f"):
    years = np.arange(first, last + 1)
    return pd.DataFrame({"year": years, column: np.linspace(0.2, 0.6, len(years))})


def add(workspace, stock, keys=(), life=(), **tables):
    folder = workspace / "stocks" / stock
    folder.mkdir(parents=True)
    life = {name: value for name, value in {**LIFE, **dict(life)}.items() if value is not None}
    settings = {"origin": "simulated", "length_unit": "cm", "lc": 40, "life_history": life}
    settings["uncertainty"] = {"draws": 0}
    (folder / "stock.yaml").write_text(yaml.safe_dump({**settings, **dict(keys)}))
    for name, table in {"lengths": LENGTHS, **tables}.items():
        table.to_csv(folder / f"{name}.csv", index=False)


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return tmp_path_factory.mktemp("odd")


@pytest.fixture(scope="module")
def read(workspace):
    rated = {"name": "=1+1", "assessment": {"f_reference": 0.4}}
    add(workspace, "007", rated, index=INDEX, effort=EFFORT[:-3], assessment=assessment(1980, 2020))
    add(
        workspace,
        "apart",
        rated,
        index=INDEX.assign(year=INDEX.year - 40),
        assessment=assessment(1960, 1980),
    )
    add(
        workspace,
        "no-m",
        life={"m": None},
        effort=EFFORT,
        assessment=assessment(1990, 2014, "f_ratio"),
    )
    small = LENGTHS.assign(mean_length=40.3 + LENGTHS.mean_length / 1000)
    add(workspace, "tiny", {"models": {"mleffort": {"seasons": 52}}}, lengths=small, effort=EFFORT)
    grown = LENGTHS.mean_length.where(LENGTHS.year < 2003, LENGTHS.mean_length + 20)
    add(workspace, "grown", lengths=LENGTHS.assign(mean_length=grown))
    add(workspace, "spr-only", assessment=assessment(1990, 2014, "spr"))
    add(workspace, "no-t0", life={"t0": None})
    add(workspace, "one-year", lengths=LENGTHS[:1], index=INDEX, effort=EFFORT)
    add(workspace, "unfished", life={"m": 1.5}, effort=EFFORT)
    add(
        workspace,
        "own-m",
        {"models": {"mleffort": {"estimate_m": True}}},
        {"m": 0.1},
        effort=EFFORT,
    )
    (workspace / "config").mkdir()
    (workspace / "config" / "config.yaml").write_text("comparison: {split_year: 2000}\n")
    return assess_workspace(workspace)


@pytest.fixture(scope="module")
def status(read):
    return read("comparison/status.csv").set_index(["stock", "model"]).sort_index()


def test_ratios_are_f_over_each_models_reference(read):
    models = dict(list(read("stocks/007/mortality.csv").groupby("model")))
    reference = read("stocks/007/reference.json")["f_reference"]
    for name in ("ml", "mlcr", "mleffort"):
        assert np.allclose(models[name].f, models[name].z - 0.25)
        assert np.allclose(models[name].f_ratio, models[name].f / reference)
    assert np.allclose(models["assessment"].f_ratio, models["assessment"].f / 0.4)
    assert models["assessment"].year.tolist() == SERIES.year.tolist()
    assert [name for name in models if models[name].loess.count()] == ["assessment", "mleffort"]


def test_predictions_are_those_of_the_selected_fit(read):
    selection = read("stocks/007/selection.csv").query("selected").set_index("model")
    fit = read(f"stocks/007/fits/mlcr_k{selection.changes['mlcr']}.json")
    predicted = read("stocks/007/predicted.csv").query("model == 'mlcr'")
    assert predicted["index"].tolist() == fit["predicted_index"]
    assert predicted.length_residual.tolist() == fit["length_residuals"]


@pytest.mark.parametrize(
    ("stock", "model", "words"),
    [
        ("apart", "assessment", "no year in common"),
        ("spr-only", "assessment", "Its SPR is in spr.csv"),
        ("apart", "mlcr", "no value in the years"),
        ("no-m", "ml", "lacks m"),
        ("no-m", "mleffort", "no natural mortality"),
        ("one-year", "ml", "has 1"),
        ("one-year", "mlcr", "has 1"),
        ("one-year", "mleffort", "has 1"),
        ("unfished", "ml", "the life history does not fit these fish"),
        ("tiny", "ml", "upper bound of 5"),
        ("tiny", "mleffort", "q is on its upper bound"),
        ("unfished", "mleffort", "larger than in an unfished"),
    ],
)
def test_an_undetermined_status_has_a_reason_and_no_number(status, stock, model, words):
    row = status.loc[stock, model]
    assert row.status == "undetermined"
    assert np.isnan(row.f_ratio)
    assert words in row.reason


@pytest.mark.parametrize(
    ("stock", "model", "words"),
    [
        ("007", "mleffort", "ends in 2011, but the lengths run to 2014"),
        ("no-t0", "ml", "t0 is not given"),
        ("own-m", "mleffort", "given M of 0.1. With the estimated M of 0.2"),
    ],
)
def test_a_doubtful_status_carries_its_caveat(status, stock, model, words):
    assert status.loc[stock, model].status != "undetermined"
    assert words in status.loc[stock, model].reason


def test_a_sound_status_has_no_caveat_and_an_assessment_needs_no_m(status):
    assert pd.isna(status.loc["007", "ml"].reason)
    assert status.loc["no-m", "assessment"].tolist()[1:4] == [2014, 0.6, "not_overfishing"]


def test_years_whose_z_is_the_last_bound_count_as_no_verdict(read, status):
    assert status.loc["grown", "ml"].status == "undetermined"
    ml = read("stocks/grown/mortality.csv")
    assert ml.f.iloc[-1] == 0
    assert ml.f_ratio.isna().equals(ml.year > ml.year[ml.f > 0].max())
    periods = read("comparison/overfishing.csv").query("stock == 'grown'").set_index("period")
    assert periods.years[["before", "after"]].sum() == (ml.f > 0).sum()
    assert periods.years[["last_5", "terminal"]].tolist() == [0, 0]


def test_without_m_there_is_a_trend_but_no_f(read):
    ml = read("stocks/no-m/mortality.csv").query("model == 'ml'")
    assert (ml.z.count(), ml.scaled_f.count(), ml.f.count(), ml.f_ratio.count()) == (25, 25, 0, 0)


def test_every_comparison_row_has_its_origin_and_text_stays_text(read):
    for kind in TABLES:
        assert set(read(f"comparison/{kind.FILE}.csv").origin) == {"simulated"}
    assert read("comparison/stocks.csv").iloc[0, :3].tolist() == ["007", "simulated", "=1+1"]


def test_only_an_assessment_with_an_spr_is_scored(read):
    own = read("stocks/spr-only/spr.csv").pivot(index="year", columns="model", values="spr")
    scores = read("comparison/skill.csv").set_index("model")
    assert set(scores.stocks) == {1}
    assert scores.error_last["constant"] == pytest.approx(0.1)
    assert scores.error_all["ml"] == pytest.approx((own.ml - own.assessment).abs().mean())


def test_the_workspace_sets_the_split_year(read):
    periods = read("comparison/overfishing.csv").query("stock == '007' and model == 'ml'")
    assert periods.years.tolist() == [10, 15, 5, 1]


def test_a_stock_without_any_fit_still_has_every_table(tmp_path):
    add(tmp_path, "small", {"lc": 90}, lengths=pd.DataFrame({"year": 2000, "length": [50, 61, 73]}))
    read = assess_workspace(tmp_path)
    assert read("comparison/status.csv").reason[:3].str.contains("No fish is as long").all()
    for kind in TABLES:
        assert list(read(f"comparison/{kind.FILE}.csv")) == ["stock", "origin", *kind.columns()]


def test_reading_saved_fits_does_not_import_numba(workspace, read):
    script = (
        "import sys, pathlib; from meanlength.pipeline import job;"
        "from meanlength.pipeline.steps import compare, status;"
        "status.run(job.Job(pathlib.Path(), 'status', '007'));"
        "compare.run(job.Job(pathlib.Path(), 'compare')); print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=workspace) == b"False\n"
