"""Real BAM and Stock Synthesis files, against values read with R and fitted independently."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from meanlength.inputs import pinned
from meanlength.inputs.assessments.ss3 import read_ss3
from meanlength.inputs.stock import read_stock
from meanlength.series.annual import annual_series
from meanlength.series.lc import choose_lc
from meanlength.status.case import Case
from support.assessment_samples import by_year, contents, warned, without_comments

EXAMPLES = Path(__file__).parents[2] / "examples" / "real"
STOCKS = ["black-sea-bass", "snowy-grouper", "california-scorpionfish", "china-rockfish"]


@pytest.fixture
def example(real_data, monkeypatch):
    monkeypatch.setenv("MEANLENGTH_MIRROR", str(real_data / "assessments"))
    monkeypatch.setattr(pinned, "_download", lambda url: pytest.fail(f"The mirror lacks {url}."))
    return lambda stock_id, workspace=EXAMPLES: read_stock(workspace, stock_id)


@pytest.fixture(scope="module")
def expected(real_data):
    values = json.loads((real_data / "assessments" / "expected.json").read_text())
    assert set(values) == set(STOCKS)
    return values


@pytest.mark.parametrize("stock_id", STOCKS)
def test_what_is_read(example, expected, stock_id):
    stock, wanted = example(stock_id), expected[stock_id]
    life_history = stock.settings.life_history.model_dump(include=set(wanted["life_history"]))
    assert life_history == wanted["life_history"]
    lc = choose_lc(stock).lc
    assert lc == wanted["lc"]
    assert annual_series(stock, lc)["n"].sum() == pytest.approx(wanted["fish"], abs=0.05)
    ratios = by_year(stock.assessment, "f_ratio")
    for year, ratio in wanted["assessment_f_ratio"].items():
        assert ratios[int(year)] == pytest.approx(ratio, abs=5e-5)


@pytest.mark.parametrize("stock_id", STOCKS)
@pytest.mark.slow
def test_fits_and_status(example, expected, stock_id, tmp_path):
    # The reference fits use the defaults, and not the settings of the examples' workspace.
    shutil.copytree(EXAMPLES / "stocks" / stock_id, tmp_path / "stocks" / stock_id)
    stock, wanted = example(stock_id, tmp_path), expected[stock_id]
    case = Case.from_stock(stock)
    for name, reference_fit in wanted["fits"].items():
        model, _, changes = name.partition("_k")
        assert_matches(case.fits[model][int(changes or 0)].result, reference_fit)
    assert {model: case.chosen[model].changes for model in ("ml", "mlcr")} == wanted["selected"]
    assert case.reference.f_reference == pytest.approx(wanted["f_reference"], abs=5e-5)
    if wanted["f_reference"] is None:
        for status in (case.statuses[model] for model in ("ml", "mlcr", "mleffort")):
            assert status.status == "undetermined"
            assert status.reason


def assert_matches(fit, wanted):
    assert fit.status == wanted.get("status", "ok")
    tolerances = {"nll": 1e-3, "aic": 3e-3, "z": 1e-3, "q": 1e-7, "change_years": 0.01}
    if len(set(wanted.get("z", []))) == 1 and wanted["change_years"]:
        del tolerances["change_years"]  # where Z does not change, any year fits as well
    for key in tolerances.keys() & wanted.keys():
        assert getattr(fit, key) == pytest.approx(wanted[key], abs=tolerances[key]), key


def test_red_grouper_from_bam_equals_red_grouper_from_tables(example, real_data):
    from_bam, from_tables = example("red-grouper"), read_stock(real_data, "red-grouper")
    # The tables have no lmat95 and no SPR, and do not name their reference point.
    only_in_bam = {"life_history": {"lmat95"}, "assessment": {"reference_name", "spr_target"}}
    only_in_bam["index"] = {"main"}
    compared = {"life_history", "assessment", "length_unit", "index"}
    first, second = (
        stock.settings.model_dump(include=compared, exclude=only_in_bam)
        for stock in (from_bam, from_tables)
    )
    assert first == second
    for name in ("lengths", "bins", "index", "landings", "assessment"):
        tables = (getattr(stock, name) for stock in (from_bam, from_tables))
        tables = (table.drop(columns=["spr", "depletion"], errors="ignore") for table in tables)
        pd.testing.assert_frame_equal(*tables, rtol=1e-12, atol=0)


def test_china_rockfish_reads_the_same_from_each_data_file(real_data, saved):
    folder, fleet = real_data / "assessments" / "china-rockfish", "3_WA_NorthernWA_Rec_PR"
    paths = [folder / "china_WAonly_data.ss", folder / "data.ss_new"]
    paths += [saved(path.name, without_comments(path.read_text())) for path in paths]
    first, *others = (
        contents(read_ss3(path, folder / "Report.sso", fleets=[fleet], index=fleet))
        for path in paths
    )
    assert others == [first] * 3


def test_gulf_vermilion_snapper_is_read(real_data):
    folder = real_data / "assessments" / "gulf-vermilion-snapper"
    files = read_ss3(
        folder / "vermilion.dat", folder / "Report.sso", fleets=["VIDEO"], index="VIDEO"
    )
    assert files.fleets == ("VIDEO", "SEAMAP")
    assert list(files.lengths["year"].unique()) == [2002, *range(2004, 2018)]
    assert files.lengths.query("year == 2017")["count"].sum() == pytest.approx(100)
    assert (files.life_history["linf"], files.f_reference) == (34.4, 0.138614)
    assert files.assessment["year"].max() == files.index["year"].max() == 2017
    assert warned(files, "ss3_m_varies_with_age")
