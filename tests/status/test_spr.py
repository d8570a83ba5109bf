from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.diagnostics.intervals import interval_table
from meanlength.models.continuous_spr import continuous_spr
from meanlength.outputs.comparison import StockSkill
from meanlength.outputs.diagnostics import Estimate
from meanlength.outputs.status import Biomass, Spr
from meanlength.status.case import Case
from meanlength.status.skill import skill, stock_skill
from meanlength.status.spr import model_spr
from support.diagnostic_cases import RISING_F, textbook, with_settings

LIFE = {"linf": 100, "k": 0.2, "m": 0.2, "lc": 40, "lmat": 55, "lw_b": 3}


def spr_of(stock):
    case = Case.from_stock(stock)
    equilibrium = estimate_each_year(case.data.composition, case.settings).estimates
    rows = model_spr(case, Estimate.rows(interval_table(case)), equilibrium)
    return case, Spr.table(rows).set_index(["model", "year"])


@pytest.fixture(scope="module")
def rising():
    return spr_of(textbook())


@pytest.mark.parametrize("model", ["ml", "mlcr", "mleffort", "lbspr"])
def test_each_model_finds_the_simulated_spr_inside_its_own_interval(rising, model):
    table = rising[1].loc[model]
    assert table["spr"][2013] == pytest.approx(continuous_spr(RISING_F[-1], **LIFE), abs=0.04)
    bounded = table.dropna()
    assert len(bounded) >= len(RISING_F) - 2
    assert (bounded["lower"] < bounded["spr"]).all() and (bounded["spr"] < bounded["upper"]).all()


def test_the_interval_is_that_of_f_and_a_year_of_change_has_none(rising):
    case, table = rising
    f = interval_table(case).set_index(["model", "parameter"]).loc["ml", "f_terminal"]
    ends = table.loc["ml", 2013][["lower", "upper"]].tolist()
    assert ends == pytest.approx(continuous_spr([f["upper"], f["lower"]], **LIFE))
    changing = [int(year) for year in case.fitted["ml"].change_years if year % 1]
    assert table.loc["ml"].query("lower.isna()").index.tolist() == changing


def test_a_stock_without_a_reference_point_still_has_an_spr():
    case, table = spr_of(with_settings(textbook([0.3] * 5), {"life_history.lmat": 20, "lc": 76}))
    assert case.reference.f_reference is None
    assert 0.3 < table.loc["ml", 1994]["spr"] < 1


@pytest.mark.parametrize("lacking", ["m", "lmat"])
def test_without_m_or_maturity_there_is_none(lacking):
    assert spr_of(with_settings(textbook([0.3] * 5), {f"life_history.{lacking}": None}))[1].empty


def test_the_assessment_plays_no_part(rising):
    accepted = pd.DataFrame({"year": [2013], "f": 9.0, "f_ratio": 9.0, "spr": 0.9})
    assert spr_of(replace(textbook(), assessment=accepted))[1].equals(rising[1])


def scored(origin, years=range(2000, 2004), sizes=(), **models):
    rows = [Spr(2000 + i, model, x) for model in models for i, x in enumerate(models[model])]
    return StockSkill.table(stock_skill(Spr.table(rows), Biomass.table(sizes), years, 0.3)).assign(
        origin=origin
    )


def test_the_score_by_hand():
    by_stock = pd.concat(
        [
            # The fifth year has no lengths.
            scored("observed", assessment=[0.8, 0.6, 0.4, 0.2, 0.9], ml=[0.7, 0.5, 0.3, 0.1, 0.1]),
            scored("observed", assessment=[0.1, 0.2, 0.3, 0.1], ml=[0.4] * 4, mlcr=[0.3, 0.2, 0.1]),
            scored("simulated", assessment=[0.5], mlcr=[0.9]),
            scored("observed", ml=[0.5] * 4),
        ]
    )
    constant, ml, mlcr = skill(by_stock)
    assert (constant.model, constant.stocks, constant.trend) == ("constant", 3, 0)
    assert constant.error_last == pytest.approx(np.mean([0.3, 0.4, 0]))
    assert (ml.error_last, ml.error_all, ml.trend) == pytest.approx((0.2, (0.1 + 0.225) / 2, 0.5))
    assert (ml.stocks, ml.overfishing, ml.overfishing_found, ml.origin) == (2, 2, 1, "observed")
    assert (mlcr.error_last, mlcr.trend) == pytest.approx((0.3, -1))
    assert (mlcr.simulated_stocks, mlcr.origin) == (1, "simulated")


def test_depletion_is_scored_by_hand_beside_a_constant():
    sizes = [
        *(Biomass(2000 + i, "assessment", x) for i, x in enumerate([0.9, 0.5, 0.1])),
        *(
            Biomass(2000 + i, "combined", x, x - 0.15, x + 0.15)
            for i, x in enumerate([0.8, 0.5, 0.3])
        ),
    ]
    # The main fleet has lengths in one year only, and the conclusion in all three.
    by_stock = scored(
        "observed", [2000], sizes, assessment=[0.5] * 3, combined=[0.4] * 3, ml=[0.2] * 3
    )
    constant, ml, combined = skill(by_stock)
    assert by_stock["years"].tolist() == [3, 1, 3]
    assert (constant.depletion_error_last, constant.depletion_error_all) == pytest.approx(
        (0.3, 0.3)
    )
    assert (combined.depletion_error_last, combined.depletion_error_all) == pytest.approx(
        (0.2, 0.1)
    )
    assert (combined.depletion_coverage, combined.depletion_stocks) == (pytest.approx(2 / 3), 1)
    assert (ml.depletion_error_last, ml.depletion_stocks) == (None, 0)
