import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength.inputs.settings.schema import Settings
from meanlength.inputs.stock_data import StockData
from meanlength.series.annual import annual_series
from meanlength.series.composition import composition, record_bin_width
from meanlength.series.lc import LcChoice, choose_lc
from support.findings import codes, values_of


def settings(linf=100, **keys):
    life = {"linf": linf, "k": 0.2}
    return Settings.model_validate({"name": "x", "length_unit": "cm", "life_history": life, **keys})


def binned(counts=None, edges=(20, 30, 40, 50, 60), **keys):
    counts = counts or {2000: [5, 4, 3, 1], 2002: [0, 6, 2, 2]}
    bins = pd.DataFrame({"lower": edges[:-1], "upper": edges[1:]}, dtype=float)
    bins["midpoint"] = bins.mean(axis=1)
    rows = [(y, *cell) for y in counts for cell in zip(bins.midpoint, counts[y], strict=True)]
    lengths = pd.DataFrame(rows, columns=["year", "length", "count"])
    return StockData("x", settings(**keys), "bins", lengths, bins)


def records(fish, **keys):
    table = pd.DataFrame({"year": 2000, "length": fish}).value_counts().sort_index()
    return StockData("x", settings(**keys), "records", table.reset_index())


def test_the_mode_is_the_lower_edge_of_the_fullest_pooled_bin():
    choice = choose_lc(binned())
    assert (choice.lc, choice.rule, choice.bin_width, choice.warnings) == (30, "mode", 10, ())


def test_the_midpoint_counts_the_same_fish_and_warns_of_its_bias():
    stock = binned(lc="mode-midpoint")
    choice = choose_lc(stock)
    assert choice.lc == 35
    assert values_of("lc_off_bin_edge", choice.warnings) == {"edge": 30, "overstates_z": True}
    pd.testing.assert_frame_equal(annual_series(stock, 35), annual_series(stock, 30))
    assert not values_of("lc_off_bin_edge", choose_lc(binned(lc=36)).warnings)["overstates_z"]


def test_a_saved_choice_keeps_its_codes():
    choice = choose_lc(binned(lc=36))
    saved = LcChoice.from_dict(json.loads(json.dumps(choice.to_dict())))
    assert (saved.lc, list(saved.warnings)) == (36, list(choice.warnings))
    assert values_of("lc_off_bin_edge", saved.warnings)["edge"] == 40


@pytest.mark.parametrize(
    ("limit", "lc", "raised"), [(30, 30, None), (31, 40, 31), (40, 40, 40), (70, 70, 70)]
)
def test_a_mode_below_the_largest_size_limit_moves_up_to_an_edge(limit, lc, raised):
    limits = [{"from": 1990, "to": 2000, "length": limit}, {"from": 2001, "length": 10}]
    choice = choose_lc(binned(size_limits=limits))
    assert (choice.lc, choice.mode, choice.raised_to_limit) == (lc, 30, raised)
    assert choose_lc(binned(size_limits=limits, lc=20)).lc == 20


@pytest.mark.parametrize(
    ("counts", "edges", "code"),
    [
        ([1, 5, 5, 1], (20, 30, 40, 50, 60), "lc_mode_is_tied"),
        ([1, 2, 3, 9], (20, 30, 40, 50, 60), "lc_mode_is_last_bin"),
        ([1, 5, 6, 1], (20, 30, 40, 70, 80), "lc_mode_is_wide_bin"),
    ],
)
def test_a_doubtful_mode_carries_a_warning(counts, edges, code):
    assert codes(choose_lc(binned({2000: counts}, edges)).warnings) == [code]


@pytest.mark.parametrize(("first", "last"), [(1990, 1999), (2001, 2001), (2003, None)])
def test_a_size_limit_of_years_without_lengths_changes_nothing(first, last):
    choice = choose_lc(binned(size_limits=[{"from": first, "to": last, "length": 40}]))
    assert choice == choose_lc(binned())
    assert choose_lc(binned(size_limits=[{"from": 2002, "length": 40}])).lc == 40


@pytest.mark.parametrize("lc", ["mode", 30])
@pytest.mark.parametrize("fish", [3, 40])
def test_a_well_sampled_year_wholly_below_lc_does_not_pass_for_a_gap(lc, fish):
    choice = choose_lc(binned({2000: [5, 90, 30, 9], 2001: [fish, 0, 0, 0]}, lc=lc))
    assert [warning.values for warning in choice.warnings] == [{"years": [2001]}] * (fish == 40)


def test_a_year_without_fish_stays_in_the_series_and_is_empty():
    series = annual_series(binned(), 30)
    assert series.year.tolist() == [2000, 2001, 2002]
    assert series.n.tolist() == [8, 0, 10]
    assert series.mean_length.tolist() == pytest.approx([41.25, np.nan, 41], nan_ok=True)


@pytest.mark.parametrize(("linf", "width"), [(794, 20), (126, 2), (56, 1), (250, 5), (12, 0.2)])
def test_records_are_binned_at_a_round_width(linf, width):
    assert record_bin_width(records([1.0], linf=linf)) == width


def test_a_record_on_a_decimal_edge_falls_in_the_bin_above():
    stock = records([0.25, 0.3, 0.3, 0.45], lengths={"bin_width": 0.1})
    assert choose_lc(stock).lc == 0.3
    assert annual_series(stock, 0.1 * 3).n[0] == 3


@given(st.lists(st.integers(50, 1300).map(lambda tenths: tenths / 10), min_size=1, max_size=50))
def test_records_are_averaged_unbinned_and_those_above_linf_stay(lengths):
    stock = records(lengths)
    lc = choose_lc(stock).lc
    kept = [length for length in lengths if length >= lc]
    series, bins = annual_series(stock, lc), composition(stock)
    assert (series.n[0], series.mean_length[0]) == pytest.approx((len(kept), np.mean(kept)))
    assert bins["count"].sum() == len(lengths)
    assert bins["count"][bins.lower >= lc].sum() == len(kept)


def test_effort_is_landings_over_the_index_unless_it_is_given():
    stock = replace(
        binned(),
        index=pd.DataFrame({"year": [1999, 2000, 2001], "index": [2, 0, 4], "cv": 0.2}),
        landings=pd.DataFrame({"year": range(1990, 2003), "landings": 8.0}),
    )
    series = annual_series(stock, 30).set_index("year")
    assert series.effort.dropna().to_dict() == {1999: 4, 2001: 2}
    assert series.index_cv.count() == 3
    given_effort = replace(stock, effort=pd.DataFrame({"year": [2000], "effort": [7.0]}))
    assert annual_series(given_effort, 30).effort.dropna().tolist() == [7]


def test_means_pass_through_and_have_no_composition():
    means = pd.DataFrame({"year": [2000], "mean_length": [50.0], "n": [3]})
    stock = StockData("x", settings(lc=30), "means", means)
    assert (choose_lc(stock).lc, choose_lc(stock).rule) == (30, "given")
    assert annual_series(stock, 30).iloc[0, :3].tolist() == [2000, 50, 3]
    assert composition(stock).empty


def test_coarsely_rounded_records_warn_of_the_bias_they_cause():
    fish = 35 + np.random.default_rng(1).exponential(10, 5000)
    (warning,) = choose_lc(records(2 * np.round(fish / 2), lc=40)).warnings
    assert warning.code == "lc_off_record_step"
    assert warning.values == pytest.approx({"start": 39, "bias_of_z": 0.11}, abs=0.005)
    assert not choose_lc(records(2 * np.round(fish / 2), lc=39)).warnings
    assert not choose_lc(records(fish.round(1), lc=40)).warnings


def test_a_fullest_bin_that_starts_at_zero_gives_its_upper_edge():
    choice = choose_lc(binned({2000: [9, 4, 3, 1]}, edges=(0, 10, 20, 30, 40)))
    assert (choice.lc, choice.mode) == (10, 0)
    assert codes(choice.warnings) == ["lc_mode_starts_at_zero"]
