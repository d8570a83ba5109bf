"""The reference cases of length tables, which come with their right values."""

import json

import pytest

from meanlength.errors import InputError
from support.findings import codes
from support.stock_folders import by_year

CASES = (
    "choose-gear-and-flag choose-species datras-subfactor dlmtool-data elefan-ml-dates "
    "ices-meanlength-header lbb-catchno-one-year lbb-catchno-repeats lbb-several-stocks "
    "lbspr-mk-only lbspr-raw-columns monthly-columns one-impossible-length one-year-no-verdict "
    "raised-fractions raised-whole ranges-and-exact ssdl-fleets-sexes tlength-header z-on-bound"
)
WARNED = {
    "one-impossible-length": "lengths_far_above_linf",
    "raised-whole": "counts_look_raised",
    "ranges-and-exact": "lengths_far_above_linf",
}


@pytest.mark.parametrize("name", CASES.split())
def test_reference_cases(real_data, folder, name):
    stock = folder.read_case(real_data / "cases" / "tables" / name)
    right = json.loads((folder.path / "EXPECT.json").read_text())
    for at, key in enumerate(("fish_by_year", "mean_length_by_year")):
        found = {str(year): values[at] for year, values in by_year(stock).items()}
        assert found == pytest.approx(right[key], abs=0.000501)
    assert name not in WARNED or WARNED[name] in codes(stock.warnings)


@pytest.mark.parametrize(
    ("name", "code"),
    [("mort-key-hint", "setting_unknown"), ("xlsx-formula-zero", "formula_without_result")],
)
def test_reference_cases_that_are_refused(real_data, folder, name, code):
    with pytest.raises(InputError) as caught:
        folder.read_case(real_data / "cases" / "tables" / name)
    assert set(codes(caught.value.problems)) == {code}
