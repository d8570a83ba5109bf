"""The reference cases of length tables, which come with their right values."""

import json
import shutil

import pytest

from meanlength.errors import InputError
from meanlength.inputs.stock import read_stock
from support.stock_folders import by_year, mentions

CASES = (
    "choose-gear-and-flag choose-species datras-subfactor dlmtool-data elefan-ml-dates "
    "ices-meanlength-header lbb-catchno-one-year lbb-catchno-repeats lbb-several-stocks "
    "lbspr-mk-only lbspr-raw-columns monthly-columns one-impossible-length one-year-no-verdict "
    "raised-fractions raised-whole ranges-and-exact ssdl-fleets-sexes tlength-header z-on-bound"
)
WARNED = {
    "one-impossible-length": ("2600 in row 2",),
    "raised-whole": ("look raised", "counts: raised"),
    "ranges-and-exact": ("44880 in row",),
}


def read_case(real_data, workspace, name):
    shutil.copytree(real_data / "cases" / "tables" / name, workspace / "stocks" / name)
    return read_stock(workspace, name)


@pytest.mark.parametrize("name", CASES.split())
def test_reference_cases(real_data, tmp_path, name):
    stock = read_case(real_data, tmp_path, name)
    right = json.loads((tmp_path / "stocks" / name / "EXPECT.json").read_text())
    for at, key in enumerate(("fish_by_year", "mean_length_by_year")):
        found = {str(year): values[at] for year, values in by_year(stock).items()}
        assert found == pytest.approx(right[key], abs=0.000501)
    assert name not in WARNED or mentions(stock.warnings, *WARNED[name])


@pytest.mark.parametrize(
    ("name", "message"),
    [("mort-key-hint", "`life_history.m`"), ("xlsx-formula-zero", "formula with no result")],
)
def test_reference_cases_that_are_refused(real_data, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        read_case(real_data, tmp_path, name)
