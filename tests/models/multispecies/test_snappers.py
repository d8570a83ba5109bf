"""The three Puerto Rico snappers, against chapter 3 of Huynh (2017).

Known differences from the dissertation: blackfin's Z1 in the SSM has an SE of 0.2749, printed as
0.28. Its text gives 0.84 as the SE of MSM1's change year, and its table 0.81, as here. Its text
keeps MSM3's AICc 6.2 above the best as M varies, but one run reaches 5.8.
"""

import shutil

import pytest

from meanlength.outputs.complexes import ComplexResults
from support.multispecies import fit_workspace

STOCKS = ("silk-snapper", "blackfin-snapper", "vermilion-snapper")
NAME = "puerto-rico-snappers"


@pytest.fixture(scope="module")
def results(real_data, tmp_path_factory):
    workspace = tmp_path_factory.mktemp("snappers")
    for stock in STOCKS:
        shutil.copytree(real_data / "stocks" / stock, workspace / "stocks" / stock)
    fit_workspace(workspace, NAME)
    return ComplexResults(workspace, NAME)


def rows_of(results, name, **wanted):
    table = results.csv(name)
    return table[(table[list(wanted)] == list(wanted.values())).all(axis=1)]


def test_likelihoods_and_aicc_differences(results):
    fits = rows_of(results, "selection", changes=1).set_index("model")
    nll = {"ssm": 388.3793, "msm1": 389.9343, "msm2": 389.9343, "msm3": 398.3758}
    assert fits["nll"].to_dict() == pytest.approx(nll, abs=1e-4)
    assert fits["delta_within"].round(1).to_dict() == {
        "msm1": 0,
        "msm2": 0,
        "ssm": 2.2,
        "msm3": 11.9,
    }
    assert results.summary["selected"] == {"model": "msm1", "changes": 1}


@pytest.mark.parametrize(
    ("model", "stock", "parameter", "estimate", "se"),
    [
        ("ssm", "silk-snapper", "d1", 1996.8, 2.93),
        ("msm1", "vermilion-snapper", "z1", 1.90, 0.27),
        ("msm1", None, "d1", 1997.5, 0.81),
        ("msm3", "blackfin-snapper", "z2", 0.41, 0.03),
        ("msm3", None, "d1", 1994.8, 2.26),
        ("msm3", None, "delta1", 0.52, 0.08),
    ],
)
def test_estimates_of_table_3_4(results, model, stock, parameter, estimate, se):
    rows = rows_of(results, "estimates", model=model, changes=1, parameter=parameter)
    (row,) = (rows[rows["stock"] == stock] if stock else rows).to_dict("records")
    assert round(row["estimate"], 1 if parameter == "d1" else 2) == estimate
    assert round(row["se"], 2) == se


@pytest.mark.parametrize(
    ("stock", "parameter", "extremes"),
    [("silk-snapper", "z1", (-10.9, 13.8)), ("vermilion-snapper", "z2", (-13.3, 10.9))],
)
def test_deviations_of_table_3_6(results, stock, parameter, extremes):
    runs = rows_of(results, "sensitivity", changes=1, stock=stock, parameter=parameter)
    assert len(runs) == 125
    assert tuple(runs["percent_deviation"].agg(["min", "max"]).round(1)) == extremes
