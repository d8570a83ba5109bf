"""Growth, mortality and maturity in the many forms that a report gives them."""

import numpy as np
import pytest

from support import assessment_samples as samples
from support.assessment_samples import (
    FEMALES,
    GROWTH_HEADER,
    LIFE_HISTORY,
    MALES,
    biology_at_age,
    edited,
    report,
    warned,
)
from support.findings import codes

DATA = samples.ss330()
MALE = {"linf": 50, "k": 0.3, "t0": -0.7, "m": 0.35}


def curve(linf, k, t0, power=1):
    return lambda age: linf * (1 - np.exp(-k * (age - t0))) ** power


def growth(*rows):
    return ["Growth_Parameters", GROWTH_HEADER, *rows]


def test_the_males_have_only_what_differs(ss3):
    assert ss3(DATA, report()).male == MALE
    alike = edited(FEMALES, "2000 1", "2000 2")
    assert ss3(DATA, report(growth=growth(FEMALES, alike))).male == {}
    shorter_lived = edited(alike, "0.25 0.25", "0.4 0.4")
    assert ss3(DATA, report(growth=growth(FEMALES, shorter_lived))).male == {"m": 0.4}


def test_a_report_of_321_has_no_sex_column_and_its_m_elsewhere(ss3):
    header = GROWTH_HEADER.replace("Sex Platoon", "Morph").replace(
        "M_age0 M_nages", "M_young M_old"
    )
    females = edited(edited(FEMALES, "2000 1 1", "2000 1"), "0.25 0.25", "0 0")
    males = edited(edited(MALES, "2000 2 1", "2000 2"), "0.35 0.35", "0 0")
    ages = biology_at_age(curve(60, 0.2, -0.5), curve(50, 0.3, -0.7))
    ages[1] = "Seas Gender Age M Len_Beg Len_Mat Age_Mat"
    files = ss3(DATA, report(growth=["Growth_Parameters", header, females, males], ages=ages))
    assert (files.life_history, files.warnings) == (LIFE_HISTORY, ())
    assert files.male == {"linf": 50, "k": 0.3, "t0": -0.7}


@pytest.mark.parametrize("prefix", ["GrowthModel: 2", "GrowthModel: 3", "5 Richards_Fem_GP_1 1"])
def test_other_growth_is_fitted_to_length_at_age_without_the_plus_group(ss3, prefix):
    ages = biology_at_age(curve(70, 0.15, -1), curve(55, 0.4, -0.2))
    files = ss3(DATA, report(prefix=prefix, ages=ages))
    expected = LIFE_HISTORY | {"linf": 70, "k": 0.15, "t0": -1}
    assert files.life_history == pytest.approx(expected, rel=1e-3)
    assert files.male == pytest.approx({"linf": 55, "k": 0.4, "t0": -0.2, "m": 0.35}, rel=1e-3)
    assert warned(files, "ss3_growth_fitted", ages=[1, 11], misfit=pytest.approx(0, abs=5e-4))


def test_the_stated_misfit_is_the_true_one(ss3):
    richards, ages = curve(60, 0.3, -0.5, power=4), np.arange(4, 12)
    files = ss3(DATA, report(prefix="GrowthModel: 2", ages=biology_at_age(richards)))
    fitted = curve(*(files.life_history[key] for key in ("linf", "k", "t0")))
    misfit = np.abs(fitted(ages) / richards(ages) - 1).max()
    assert 0.002 < misfit < 0.02
    assert warned(files, "ss3_growth_fitted", ages=[4, 11], misfit=pytest.approx(misfit, abs=1e-4))


def test_platoons_are_averaged(ss3):
    small, large = (biology_at_age(curve(linf, 0.15, -1)) for linf in (60, 80))
    files = ss3(DATA, report(prefix="GrowthModel: 2", ages=small + large[2:]))
    assert files.life_history["linf"] == pytest.approx(70, rel=1e-4)


def test_growth_that_never_levels_off_gives_no_curve(ss3):
    files = ss3(DATA, report(prefix="GrowthModel: 8", ages=biology_at_age(lambda age: 5 + 4 * age)))
    assert "linf" not in files.life_history and warned(files, "ss3_growth_cannot_be_fitted")


def test_seasons_as_years_give_m_for_one_step(ss3):
    files = ss3(edited(DATA, "\n12 # note 1 2\n2 #", "\n3 # note 1 2\n2 #"), report())
    assert files.life_history == LIFE_HISTORY | {"m": 0.25 / 4}
    assert files.male == MALE | {"m": 0.35 / 4}
    assert warned(files, "ss3_seasons_as_years", months=3)
    assert not ss3(samples.ss330(seasons=4), report()).warnings


@pytest.mark.parametrize(
    "biology",
    [
        ["GP Bin Low Mean_Size Wt_len_F Mat_len Wt_len_M Fecundity", "1 1 0 {} 0.1 {} 0.1"],
        ["GP Bin Len_lo Len_mean Mat Fec // a remark that is long", "1 1 0 {} {} 0.1"],
    ],
    ids=["one sex", "remark"],
)
def test_biology_with_more_names_than_values(ss3, biology):
    header, row = biology
    rows = [row.format(*pair) for pair in ((10, 0), (20, 0.25), (30, 0.75), (40, 1))]
    files = ss3(DATA, report(biology=["BIOLOGY", header, *rows]))
    assert [files.life_history[key] for key in ("lmat", "lmat95")] == [25, 38]
    assert not files.warnings


def test_lmat95_is_of_the_level_that_the_ogive_reaches(ss3):
    files = ss3(DATA, report(maturity=(0, 0.5, 0.76, 0.8)))
    assert [files.life_history[key] for key in ("lmat", "lmat95")] == [25, 37.5]


def test_a_first_mature_age_can_override_the_length_at_maturity(ss3):
    rows = ["1 1 0 20 0.3 0", "1 1 1 30 0.8 0", "1 1 2 40 1 1", "1 1 3 45 1 1"]
    ages = ["Biology_at_age_in_endyr", "Seas Sex int_Age Len_Beg Len_Mat Age_Mat", *rows]
    assert ss3(DATA, report(prefix="Maturity: 1", ages=ages)).life_history["lmat"] == 35


def test_settlements_and_the_forecast_are_no_change_in_life_history(ss3):
    settled_later = edited(FEMALES, "-0.5", "-0.25")
    forecast = edited(edited(FEMALES, "2000", "2004"), " 60 ", " 90 ")
    files = ss3(DATA, report(growth=growth(FEMALES, settled_later, forecast)))
    assert (files.life_history, files.warnings) == (LIFE_HISTORY, ())


@pytest.mark.parametrize(
    ("sections", "code"),
    [
        ({"growth": growth(FEMALES, edited(FEMALES, "0.25 0.25", "0.5 0.5"))}, "ss3_m_changes"),
        (
            {"more": ["MGparm_By_Year_after", "Year NatM_p_1_Fem_GP_1", "2000 .25", "2001 .4"]},
            "ss3_m_changes",
        ),
        (
            {"ages": biology_at_age(curve(60, 0.2, -0.5), m=lambda age: 0.25 + 0.2 * (age == 6))},
            "ss3_m_varies_with_age",
        ),
        ({"prefix": "Empirical_wt_at_age(0,1): 1"}, "ss3_growth_may_be_placeholder"),
        (
            {"prefix": "MEAN_BODY_WT(begin) as read from wtatage.ss"},
            "ss3_growth_may_be_placeholder",
        ),
    ],
)
def test_what_one_set_of_values_cannot_describe_is_warned_of(ss3, sections, code):
    files = ss3(DATA, report(**sections))
    assert files.life_history == LIFE_HISTORY
    assert codes(files.warnings) == [code]
    if code == "ss3_m_varies_with_age":
        assert warned(files, code, m=0.25, of_fished_ages=pytest.approx(0.267, abs=5e-4))


def test_predators_are_warned_of(ss3):
    assert warned(
        ss3(edited(DATA, "3 1 1 1 0 Survey", "4 1 1 1 0 Survey")),
        "ss3_predators",
        fleets=["Survey"],
    )
