import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from meanlength.models.ices import rounding
from meanlength.models.ices.indicators import CRITERIA, indicators
from meanlength.models.ices.lengths import Frequencies, centred, floored, length_at_f_equal_m


def of(counts, *, plus_group=False, width=1, mk=1.5, lmat=25):
    lengths = 15 + 10 * np.arange(len(counts))
    table = pd.DataFrame({"year": 2000, "length": lengths, "count": counts, "width": width})
    return indicators(Frequencies.of(table, plus_group), 2000, linf=60, mk=mk, lmat=lmat)


def test_a_year_worked_by_hand():
    lmean = (20 * 25 + 40 * 35 + 27 * 45 + 3 * 55) / 90
    assert of([10, 20, 40, 27, 3]) == approx(
        {"Lc": 25, "L25": 25, "L95": 45, "Lmax5": 51, "Lmean": lmean, "Lopt": 40, "LFeM": 33.75}
        | {"Lc_Lmat": 1, "L25_Lmat": 1, "Lmax5_Linf": 0.85, "Pmega": 0.3}
        | {"Lmean_Lopt": lmean / 40, "Lmean_LFeM": lmean / 33.75}
    )


def test_mk_moves_both_reference_lengths_and_lmat_is_optional():
    found = of([10, 20, 40, 27, 3], mk=1, lmat=None)
    assert (found["Lopt"], found["LFeM"], found["Pmega"]) == approx((45, 110 / 3, 0.03))
    assert not {"Lc_Lmat", "L25_Lmat"} & found.keys()


def test_the_mode_is_the_fullest_class_but_not_a_wide_one_or_a_plus_group():
    assert of([1, 3, 2, 50, 10])["Lc"] == 45
    assert of([10, 12, 40])["Lc"] == 35
    assert of([10, 12, 40], width=[1, 1, 4])["Lc"] == 15
    assert of([10, 12, 40], plus_group=True)["Lc"] == 15
    assert of([0, 0, 40], plus_group=True)["Lc"] == 35


@given(st.lists(st.integers(0, 30), min_size=1, max_size=8).filter(any))
def test_the_classes_give_what_the_single_fish_do(counts):
    counts = 20 * np.array(counts)
    fish, found = np.repeat(15 + 10 * np.arange(len(counts)), counts), of(counts)
    assert found["Lmax5"] == approx(fish[-len(fish) // 20 :].mean(), rel=2e-4)
    assert (found["L25"], found["L95"]) == (fish[len(fish) // 4 - 1], fish[-len(fish) // 20 - 1])
    assert found["Lmean"] == approx(fish[fish >= found["Lc"]].mean())
    assert found["Pmega"] == approx((fish >= 44).mean())


@pytest.mark.parametrize(("mk", "gamma"), [(1.5, 1), (1.2, 0.8), (3, 2)])
def test_lfem_is_the_mean_length_of_a_population_fished_so(mk, gamma):
    growth = np.linspace(0, 30, 300_001)[1:] - 5e-5  # K times the age since Lc
    alive = np.exp(-(1 + gamma) * mk * growth)
    mean = np.average(100 - 60 * np.exp(-growth), weights=alive)
    assert length_at_f_equal_m(40, 100, mk, gamma) == approx(mean)


@pytest.mark.parametrize(
    ("name", "last_bad", "first_good"),
    [
        ("Lc_Lmat", 1.004, 1.006),
        ("L25_Lmat", 1.004, 1.006),
        ("Lmax5_Linf", 0.804, 0.806),
        ("Pmega", 0.304, 0.306),
        ("Lmean_Lopt", 0.904, 0.906),
        ("Lmean_LFeM", 0.994, 0.996),
    ],
)
def test_a_value_is_judged_as_it_is_shown(name, last_bad, first_good):
    assert CRITERIA[name].is_met(first_good) and not CRITERIA[name].is_met(last_bad)


def test_the_two_ways_to_regroup_differ_at_an_edge():
    lengths = np.array([0.5, 0.6, 0.7])
    assert floored(lengths, 0.2).tolist() == [0.4, 0.6, 0.6]
    assert centred(lengths, 0.2).tolist() == [0.5, 0.5, 0.7]


def test_rounding():
    shown = {0.1234: "0.123", 0.4: "0.40", 0.1999: "0.200", 9.99: "10.0", 1000: "1000"}
    shown |= {3.25: "3.2", 3.75: "3.8", -30: "-30", 4567: "4600", 0: "0.00", 0.001: "0.00100"}
    assert {value: rounding.significant(value) for value in shown} == shown
    assert [rounding.index_value(value) for value in (45.6, 456.7)] == ["46", "457"]
    assert [rounding.length(31.26, unit) for unit in (1, 10, 25.4)] == ["31", "31.3", "31.26"]


@given(st.floats(1e-6, 1e6))
def test_rounding_moves_a_value_by_half_its_last_digit_at_most(value):
    most = 0.005 if f"{value:e}".startswith("1") else 0.025
    assert abs(float(rounding.significant(value)) / value - 1) <= most + 1e-12
