"""The 42 published assessments, and the small cases that have known answers."""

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
from support.assessment_samples import warned

EXAMPLES = Path(__file__).parents[2] / "examples" / "real" / "stocks"
STOCKS = sorted(path.name for path in EXAMPLES.iterdir())


def settings_of(folder):
    return yaml.safe_load((folder / "stock.yaml").read_text())


def test_the_examples_pin_their_files_and_hold_none():
    assert len(STOCKS) == 42
    assert {path.name for path in EXAMPLES.glob("*/*")} == {"stock.yaml"}
    for stock in STOCKS:
        expected = 1 if "bam" in settings_of(EXAMPLES / stock) else 2
        assert len(outline(EXAMPLES / stock).pinned) == expected


@pytest.mark.slow
@pytest.mark.parametrize("stock_id", STOCKS)
def test_spr_catch_and_life_history_of_a_published_assessment(real_data, published, stock_id):
    stock = read_stock(published, stock_id)
    reference = pd.read_csv(real_data / "validation" / "reference.csv", index_col=["stock", "year"])
    wanted = reference.loc[stock_id]
    spr, catch = stock.assessment.set_index("year")["spr"], stock.catch.set_index("year")["catch"]
    assert spr.dropna().to_dict() == pytest.approx(wanted["spr"].dropna().to_dict(), abs=0.001)
    assert catch.to_dict() == pytest.approx(wanted["catch"].dropna().to_dict(), rel=0.02)
    life, judged = stock.settings.life_history, stock.settings.assessment
    assert None not in (life.t0, life.m, life.lw_b, life.max_age)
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
    ("name", "words"),
    [
        ("bam-pooled-cobia", "like this may pool"),
        ("bam-pooled-cobia", "FMSY of 2 is only the limit"),
        ("ss3-maturity-option-4", "set `life_history.lmat`"),
        ("ss3-super-period-middle", "in 2006, the rows of the lengths belong to a super-period"),
    ],
)
def test_the_warning_of_a_case(case, name, words):
    assert warned(case(name), words)


def test_red_porgy_has_a_length_at_maturity(case):
    assert case("bam-red-porgy").settings.life_history.lmat == 272


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words", "mend", "ratio"),
    [
        ("bam-m-constant-unused", "mean M of the fished ages", {}, 0.39),
        ("ss3-quarters-as-years", "seasons as years", {}, 2.03),
        ("bam-fishery-growth", "second growth", {"life_history": {"linf": 1150, "k": 0.1}}, 0.63),
        ("ss3-smaller-males", "sexes grow differently", {"ss3": {"sex": "female"}}, 0.74),
    ],
)
def test_the_estimate_of_a_case(case, name, words, mend, ratio):
    """The BAM ratios are those of ML given the true life history, as the first release fits it."""
    assert warned(case(name), words)
    stock = case(name, **mend)
    assert ratio == ml_ratio(stock)
    assert not (mend and warned(stock, words))
