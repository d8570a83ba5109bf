"""The 59 published assessments, and the small cases that have known answers."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from meanlength.files import hash_file
from meanlength.inputs.settings.outline import outline
from meanlength.inputs.stock import read_stock
from meanlength.status.case import Case
from support.assessment_samples import by_year, warned

EXAMPLES = Path(__file__).parents[2] / "examples" / "real" / "stocks"
STOCKS = sorted(path.name for path in EXAMPLES.iterdir())
# Their files give no whole reference point, or their fish mature or are caught very small.
UNUSUAL = {
    "amberjack-satl",
    "chilipepper",
    "hake-adriatic",
    "hake-gsa6",
    "sardine-chile",
    "sardine-pacific",
}


def settings_of(folder):
    return yaml.safe_load((folder / "stock.yaml").read_text())


def test_the_examples_pin_their_files_and_hold_none():
    assert len(STOCKS) == 59
    assert {path.name for path in EXAMPLES.glob("*/*")} == {"stock.yaml"}
    for stock in STOCKS:
        expected = 1 if "bam" in settings_of(EXAMPLES / stock) else 2
        assert len(outline(EXAMPLES / stock).pinned) == expected


@pytest.fixture(scope="module", params=STOCKS)
def assessed(request, published):
    return read_stock(published, request.param)


def expected(real_data, name, stock):
    paths = real_data.glob(f"validation*/{name}.csv")
    table = pd.concat(pd.read_csv(path, index_col="year") for path in paths)
    return table[table["stock"] == stock.id]


def test_every_assessment_is_an_example(real_data):
    listed = pd.concat(map(pd.read_csv, real_data.glob("validation*/stocks.csv")))
    assert sorted(listed["stock"]) == STOCKS


@pytest.mark.slow
def test_spr_catch_and_depletion_of_an_assessment(real_data, assessed):
    wanted = expected(real_data, "reference", assessed)
    found = assessed.assessment.set_index("year")
    catch = by_year(assessed.catch, "catch")
    assert found["spr"].dropna().to_dict() == pytest.approx(
        wanted["spr"].dropna().to_dict(), abs=0.001
    )
    depletion = expected(real_data, "depletion", assessed)["depletion"]
    assert found["depletion"].dropna().to_dict() == pytest.approx(depletion.to_dict(), abs=0.001)
    if assessed.id == "amberjack-satl":
        # Its own total is all zeros. These are its four fleets' L.*.pr of 2006, in t.series.
        assert catch[2006] == pytest.approx(586.6778 + 39.41462 + 39.79337 + 665.1143)
    else:
        assert catch == pytest.approx(wanted["catch"].dropna().to_dict(), rel=0.02)


@pytest.mark.slow
def test_the_fleets_of_an_assessment_make_up_its_main_tables(assessed):
    added = assessed.fleet_catches.groupby("year")["catch"].sum()
    assert added.to_dict() == pytest.approx(by_year(assessed.catch, "catch"))
    lengths, source = assessed.fleet_lengths, assessed.settings.ss3 or assessed.settings.bam
    main = lengths[lengths["fleet"].isin(source.fleets)][list(assessed.lengths)]
    pd.testing.assert_frame_equal(main.reset_index(drop=True), assessed.lengths)
    assert set(lengths["fleet"][lengths["survey"]]).isdisjoint(assessed.fleet_catches["fleet"])
    assert set(lengths["fleet"][~lengths["survey"]]) <= set(assessed.fleet_catches["fleet"])
    if source.index:
        indices = [by_year(rows, "index") for _, rows in assessed.indices.groupby("fleet")]
        assert by_year(assessed.index, "index") in indices


@pytest.mark.slow
def test_every_assessment_gives_a_whole_life_history(assessed):
    life = assessed.settings.life_history
    assert None not in (life.t0, life.m, life.lmat, life.lw_b, life.max_age)


@pytest.mark.slow
@pytest.mark.parametrize("stock_id", sorted(set(STOCKS) - UNUSUAL))
def test_the_life_history_of_a_published_assessment(published, stock_id):
    stock = read_stock(published, stock_id)
    life, judged = stock.settings.life_history, stock.settings.assessment
    assert None not in (judged.f_reference, judged.reference_name, judged.spr_target)
    assert 0.25 < life.lmat / life.linf < 0.95
    assert 0.3 < np.average(stock.lengths["length"], weights=stock.lengths["count"]) / life.linf < 1


@pytest.mark.slow
@pytest.mark.parametrize("stock_id", STOCKS)
def test_an_example_pins_the_published_files_and_keeps_their_choices(published, stock_id):
    folder = published / "stocks" / stock_id
    example, given = settings_of(EXAMPLES / stock_id), settings_of(folder)
    assert example.get("life_history") == given.get("life_history")
    kind = "bam" if "bam" in given else "ss3"
    for key in {"data", "report", "file"}.intersection(given[kind]):
        assert example[kind].pop(key)["sha256"] == hash_file(folder / given[kind].pop(key))
    assert example[kind] == given[kind]


@pytest.fixture
def case(real_data, tmp_path):
    def read(name, **settings):
        folder = tmp_path / "stocks" / name
        if not folder.exists():
            source = real_data / "cases" / "assessments" / name
            folder.mkdir(parents=True)
            for file in source.iterdir():
                shutil.copyfile(file, folder / file.name)
        values = settings_of(folder)
        values |= {key: values.get(key, {}) | block for key, block in settings.items()}
        (folder / "stock.yaml").write_text(yaml.safe_dump(values))
        return read_stock(tmp_path, name)

    return read


def ml_ratio(stock):
    return pytest.approx(Case.from_stock(stock).statuses["ml"].f_ratio, abs=0.006)


@pytest.mark.parametrize(
    ("name", "ratio"),
    [
        ("bam-fmsy-at-grid-end", 1.6),
        ("bam-python-3-11-2", None),
        ("ss3-f-label-since-33023", 2),
        ("ss3-fstd-spr-33010-33014", 2),
        ("ss3-maturity-option-4", 2),
    ],
)
def test_the_ratio_of_a_case(case, name, ratio):
    table = case(name).assessment
    assert list(table["year"]) == list(range(2001, 2013))
    assert ratio is None or np.allclose(table["f_ratio"], ratio)


@pytest.mark.parametrize(
    ("name", "code", "values"),
    [
        ("bam-pooled-cobia", "assessment_lengths_of_one_year", {}),
        ("bam-pooled-cobia", "assessment_reference_unsound", {"f": 2, "ends_search": True}),
        ("ss3-maturity-option-4", "ss3_no_maturity", {}),
        ("ss3-super-period-middle", "ss3_super_period", {"years": [2006]}),
    ],
)
def test_the_warning_of_a_case(case, name, code, values):
    assert warned(case(name), code, **values)


def test_red_porgy_has_a_length_at_maturity(case):
    assert case("bam-red-porgy").settings.life_history.lmat == 272


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "code", "mend", "ratio"),
    [
        ("bam-m-constant-unused", "bam_m_of_fished_ages", {}, 0.39),
        ("ss3-quarters-as-years", "ss3_seasons_as_years", {}, 2.03),
        (
            "bam-fishery-growth",
            "bam_second_growth_curve",
            {"life_history": {"linf": 1150, "k": 0.1}},
            0.63,
        ),
        ("ss3-smaller-males", "sexes_differ", {"ss3": {"sex": "female"}}, 0.74),
    ],
)
def test_the_estimate_of_a_case(case, name, code, mend, ratio):
    """The BAM ratios are those of ML given the true life history, as the first release fits it."""
    assert warned(case(name), code)
    stock = case(name, **mend)
    assert ratio == ml_ratio(stock)
    assert not (mend and warned(stock, code))
