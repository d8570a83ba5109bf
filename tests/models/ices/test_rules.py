"""The rules on a stock that is worked by hand in support/advice_stocks.py."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import meanlength
from meanlength.models.ices.rounding import tonnage
from support.advice_stocks import CATCH, INDEX, LENGTHS
from support.findings import codes, values_of


def advise(index=INDEX, catch=CATCH, lengths=LENGTHS, **options):
    return meanlength.ices_advice(index, catch, lengths, **{"linf": 70, "k": 0.1} | options)


def series(*values, last=2020):
    return pd.DataFrame({"year": range(last - len(values) + 1, last + 1), "index": values})


def table(catch_ends, advice_ends):
    years = pd.Series(range(2015, 2025))
    amount = pd.Series(1000.0, years.index)
    catch, advice = amount.where(years <= catch_ends), amount.where(years <= advice_ends)
    return pd.DataFrame({"year": years, "catch": catch, "advice": advice})


def test_rfb():
    found = advise(discard_rate=0.25)
    assert (found.rule, found.lc, found.lfem, found.mean_length) == ("rfb", 30, approx(40), 38)
    assert (found.previous, found.r, found.f, found.b, found.m) == approx(
        (1000, 0.9, 0.95, 1, 0.95)
    )
    assert (found.before_clause, found.advice) == approx((812.25, 812.25))
    assert (found.landings, found.discards) == approx((609.1875, 203.0625))
    assert (found.clause, found.change_percent) == ("within", approx(-18.775))
    assert (found.advice_years, found.warnings) == ((2022, 2023), ())
    assert found.years_used == {
        "index": [2015, 2016, 2017, 2018, 2019, 2020],
        "catch": [2021],
        "lengths": [2019, 2020],
    }


def test_rb_leaves_out_the_lengths():
    found = advise(rule="rb")
    assert (found.before_clause, found.advice, found.f) == (approx(450), approx(700), None)
    assert (found.clause, found.landings) == ("lower", None)
    assert "lengths" not in found.years_used


def test_chr_takes_the_years_whose_mean_length_reaches_lfem():
    found = advise(k=0.4, previous_advice=300)
    assert (found.rule, found.harvest_years, found.harvest_rate) == ("chr", (2019,), 100)
    assert (found.before_clause, found.advice, found.clause) == (400, 360, "upper")
    assert (found.r, found.f, found.advice_years) == (None, None, (2022,))
    assert advise(k=0.4, lfem=38).harvest_rate == (100 + 75) / 2


def test_a_tuned_chr_with_surviving_discards():
    tuned = {"harvest_years": [2018, 2019], "harvest_multiplier": 0.8, "index_span": 2, "w": 2}
    discards = {"discard_rate": 0.4, "discard_survival": 0.5, "previous_discards": 100}
    found = advise(lengths=None, rule="chr", multiplier=1, **tuned, **discards)
    assert found.harvest_rate == approx(0.8 * (1050 / 8 + 900 / 10) / 2)
    assert (found.index, found.b, found.previous_dead) == approx((9, 0.9, 950))
    assert (found.dead_catch, found.advice) == approx((716.85, 716.85 / 0.8))
    assert found.landings + found.discards / 2 == approx(found.dead_catch)
    assert found.change_percent == approx(-10.39375)
    assert codes(found.warnings) == ["advice_valid_only_if_tuned"]


def test_the_clause_bounds_the_dead_catch():
    options = {"k": 0.4, "discard_rate": 0.4, "discard_survival": 0.5}
    assert advise(**options).change_percent == approx(-30)
    assert advise(**options, previous_discards=0).advice == approx(700 / 0.8)
    assert advise(**options, catch_years=[2019, 2020]).previous_dead == 800 - 125


def test_discards_without_survival_leave_the_change_known():
    assert advise(k=0.4, discard_rate=0.27).change_percent == approx(-30)


def test_below_the_trigger_neither_bound_holds():
    fall = advise(w=3.2)
    assert (fall.b, fall.clause, fall.advice) == (0.5, "off", approx(812.25 / 2))
    rise = advise(series(1, 1, 1, 9, 1.2), rule="rb")
    assert (rise.clause, rise.advice) == ("off", approx(1000 * 5.1 * (1.2 / 1.4) * 0.5))


def test_an_index_at_the_trigger_keeps_the_clause():
    assert 3 * 0.1 > 0.3
    found = advise(series(0.1, 9, 9, 9, 0.3, 0.3), w=3)
    assert (found.b, found.advice) == (1, 700)


def test_missing_years_drop_out_and_windows_do_not_stretch():
    found = advise(series(5, None, 10, 8, None, 8, None, last=2021))
    assert (found.r, found.earlier_years) == (approx(8 / 9), (2017, 2018))
    assert values_of("advice_index_has_gaps", found.warnings) == {"years": [2016, 2019]}


def test_the_previous_advice_has_three_sources():
    assert advise(catch=None, previous_advice=50).previous == 50
    assert advise(previous_advice=50).previous == 50
    assert advise(catch_years=[2018, 2019, 2020, 2020]).previous == 900


def test_the_choices_about_lengths():
    shifted = LENGTHS.assign(count=[1, 2, 10, 20, 10, 40, 40, 20])
    assert advise(lengths=shifted).lc == 30
    assert advise(lengths=shifted, lc_years=[2019]).lc == 40
    averaged = advise(lengths=shifted, lc_method="mean")
    assert (averaged.lc, averaged.mean_length, averaged.lfem) == approx((35, 130 / 3, 43.75))
    assert advise(include_lc=False).mean_length == approx(130 / 3)
    assert advise(mk=2, gamma=0.5).lfem == approx((35 + 45) / 2)
    assert advise(mk=1).lfem == approx(130 / 3)
    assert advise(lc=40).lc_years == ()
    assert advise(loss_year=2016).b == approx(8 / 16.8)


def test_lc_pools_the_last_five_years_unless_told():
    old = LENGTHS[:1].assign(year=2010, count=1e6)
    years = [LENGTHS[4:].assign(year=year) for year in range(2016, 2021)]
    assert advise(lengths=pd.concat([old, *years])).lc == 30
    assert advise(lengths=pd.concat([old, *years[1:]])).lc == 20


@pytest.mark.parametrize(
    ("k", "rule", "m"),
    [(0.199, "rfb", 0.95), (0.2, "rfb", 0.9), (0.319, "rfb", 0.9), (0.32, "chr", 0.5)],
)
def test_auto_chooses_by_k_and_says_why(k, rule, m):
    found = advise(k=k)
    assert (found.rule, found.m) == (rule, m)
    assert f"K is {k}" in found.rule_reason


@pytest.mark.parametrize("lengths", [None, LENGTHS[:0], LENGTHS.assign(count=0)])
def test_auto_without_lengths_is_rb(lengths):
    assert advise(lengths=lengths, k=None).rule == "rb"


CHR = {"k": 0.4}
SURVIVAL = CHR | {"discard_survival": 0.5, "discard_rate": 0.2}


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"k": 0.45}, "advice_growth_too_fast"),
        ({"k": 0.45, "lengths": None}, "advice_growth_too_fast"),
        ({"k": None}, "advice_needs_k"),
        ({"rule": "rfb", "k": 0.32}, "advice_k_suits_other_rule"),
        ({"rule": "rfb", "k": 0.32, "multiplier": 0.5}, "advice_k_suits_other_rule"),
        ({"rule": "chr", "k": 0.31}, "advice_k_suits_other_rule"),
        ({"rule": "chr", "k": 0.45}, "advice_growth_too_fast"),
        ({"index": None}, "advice_needs_index"),
        ({"index": series(None, None)}, "advice_needs_index"),
        ({"index": INDEX[2:]}, "advice_index_too_short"),
        ({"index": series(5, None, None, None, 4, 4)}, "advice_index_gives_no_trend"),
        ({"index": series(0, 1, 1, 1, 1, 1)}, "advice_index_gives_no_trigger"),
        ({"loss_year": 2001}, "advice_names_absent_years"),
        ({"catch": None}, "advice_needs_previous"),
        ({"catch": CATCH[["year", "catch"]]}, "advice_needs_previous"),
        ({"catch": CATCH.assign(advice=0)}, "advice_previous_is_zero"),
        ({"catch_years": [2020, 2021]}, "advice_names_absent_years"),
        ({"rule": "rfb", "lengths": None}, "advice_rfb_needs_lengths"),
        ({"lc_years": [2017, 2018, 2019]}, "advice_names_absent_years"),
        ({"linf": None}, "advice_needs_linf"),
        ({"linf": 30}, "advice_length_not_below_linf"),
        ({"lfem": 70}, "advice_length_not_below_linf"),
        ({"lc": 3}, "advice_lc_below_every_fish"),
        ({"lfem": 3.3}, "advice_lfem_not_above_lc"),
        ({"lc": 55}, "advice_no_fish_above_lc"),
        (CHR | {"lfem": 43}, "advice_no_year_reaches_lfem"),
        (CHR | {"catch": None}, "advice_chr_needs_catch"),
        (CHR | {"catch": CATCH[:1]}, "advice_no_year_has_all_data"),
        (CHR | {"rule": "chr", "lengths": None}, "advice_chr_needs_lengths"),
        (CHR | {"harvest_years": [2017]}, "advice_names_absent_years"),
        (CHR | {"harvest_years": [2020], "index": INDEX[:-1]}, "advice_names_absent_years"),
        (CHR | {"discard_survival": 0.5}, "advice_needs_discard_rate"),
        (SURVIVAL | {"catch": CATCH.drop(columns="discards")}, "advice_discards_unusable"),
        (SURVIVAL | {"previous_discards": 1000}, "advice_discards_not_below_previous"),
    ],
)
def test_a_refusal_has_a_reason_and_no_number(options, code):
    found = advise(**options)
    assert found.status == "skipped" and found.reason.code == code
    assert not any(isinstance(value, int | float) for value in found.to_dict().values())


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"rule": "rfb", "k": None}, "advice_k_unchecked"),
        ({"rule": "rb", "k": 0.5}, "advice_growth_too_fast"),
        ({"lengths": LENGTHS[:4]}, "advice_lengths_and_index_end_apart"),
        ({"catch": CATCH[:2]}, "advice_last_may_be_missing"),
        ({"catch": CATCH.assign(year=CATCH["year"] + 1)}, "advice_index_is_old"),
        ({"catch": CATCH.assign(advice=3000)}, "advice_previous_far_from_catch"),
        ({"discard_survival": 0.5}, "advice_keys_only_for_chr"),
        ({"lc": 12}, "advice_length_far_from_fish"),
        ({"catch": table(0, 2021), "previous_advice": 1}, "advice_previous_far_from_catch"),
        (SURVIVAL | {"previous_discards": 0.2}, "advice_previous_discards_far_from_rate"),
        (CHR | {"index": INDEX[4:]}, "advice_trigger_from_few_years"),
    ],
)
def test_a_doubt_gives_a_warning_and_a_number(options, code):
    found = advise(**options)
    assert codes(found.warnings) == [code] and found.advice > 0


def test_a_refusal_names_the_setting_and_the_years_at_fault():
    assert advise(lc_years=[2017, 2018, 2019]).reason.values == {
        "key": "lc_years",
        "years": [2017, 2018],
    }
    assert advise(lfem=400).reason.values == {"key": "lfem"}
    assert advise(rule="chr").reason.values == {"rule": "rfb"}


@pytest.mark.parametrize(
    ("catch_ends", "advice_ends", "options", "first", "warned"),
    [
        (2020, 2021, {}, 2022, []),
        (2019, 2020, {}, 2021, []),  # the survey is of the year of the work
        (2020, 2020, {}, 2021, ["advice_last_may_be_missing"]),
        (2021, 2021, {}, 2022, ["advice_last_may_be_missing"]),
        (2018, 2019, {}, 2020, ["advice_last_may_be_missing"]),
        (2020, 2023, {}, 2024, ["advice_index_is_old"]),
        (2019, 2020, {"catch_years": [2019]}, 2021, []),
        (2019, 2020, {"previous_advice": 900}, 2021, []),
        (2020, 2020, {"previous_advice": 900}, 2022, []),  # it is the one that the table lacks
        (2020, 0, {"previous_advice": 900}, 2022, []),
        (2019, 0, {"previous_advice": 900}, 2022, ["advice_year_from_index"]),
    ],
)
def test_the_advice_follows_the_previous_one(catch_ends, advice_ends, options, first, warned):
    """The index ends in 2020."""
    found = advise(catch=table(catch_ends, advice_ends), **options)
    assert (found.advice_years, codes(found.warnings)) == ((first, first + 1), warned)


@pytest.mark.parametrize("factor", [0.1, 1 / 2.54, 2.54, 10, 25.4])
@pytest.mark.parametrize("linf", [70, 150, None])
@pytest.mark.parametrize("keys", [["lc"], ["lfem"], ["lc", "lfem"]])
def test_a_length_in_another_unit_never_passes_in_silence(factor, linf, keys):
    right = {"lc": 30, "lfem": 40}
    assert advise(linf=linf, **right).warnings == ()
    found = advise(linf=linf, **right | {key: right[key] * factor for key in keys})
    assert found.status == "skipped" or "advice_length_far_from_fish" in codes(found.warnings)


@pytest.mark.parametrize("factor", [1e-3, 1 / 2.2046, 2.2046, 1e3])
@pytest.mark.parametrize("k", [0.1, 0.4])
@pytest.mark.parametrize("catch_ends", [2016, 2020])
def test_a_previous_advice_in_another_unit_gets_a_warning(factor, k, catch_ends):
    years = {"harvest_years": [2016]} if k > 0.32 else {}
    found = advise(catch=table(catch_ends, 2021), k=k, previous_advice=1000 * factor, **years)
    assert values_of("advice_previous_far_from_catch", found.warnings) == approx(
        {"ratio": 1 / factor}
    )


@given(st.floats(1e-6, 1e7))
def test_an_amount_is_shown_to_at_least_three_figures(amount):
    assert float(tonnage(amount).replace("−", "-")) == approx(amount, rel=0.005)


def test_what_is_for_chr_alone_changes_no_other_rule():
    assert advise(discard_rate=0.3, discard_survival=0.5, index_span=3, w=2).advice == approx(649.8)
    assert advise(rule="rfb", k=None).m == 0.9


@pytest.mark.parametrize(
    "bad",
    [
        {"rule": "RFB"},
        {"lc_method": "median"},
        {"k": -1},
        {"w": float("nan")},
        {"discard_rate": 27},
        {"discard_survival": 50},
        {"previous_discards": -1},
        {"index_span": 0},
        {"loss_year": "2015"},
        {"lc_years": 2019},
        {"lc": 30, "lc_years": [2019]},
        {"previous_advice": 5, "catch_years": [2019]},
        {"index": [1, 2]},
        {"index": INDEX.assign(year=2015)},
        {"index": INDEX.assign(year=INDEX["year"] + 0.5)},
        {"index": INDEX.assign(index=-99)},
        {"catch": CATCH.assign(advice="high")},
        {"lengths": LENGTHS.assign(count=None)},
        {"lengths": LENGTHS.assign(width=0)},
    ],
    ids=lambda bad: next(iter(bad)),
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        advise(**bad)


INDICES = st.lists(st.floats(0.1, 10), min_size=5, max_size=9).map(lambda values: series(*values))
RULES = st.sampled_from([{"rule": "rfb"}, {"rule": "rb"}, {"rule": "chr", "k": 0.4}])
SCALES = st.floats(1e-3, 1e3)


@given(INDICES, RULES, SCALES, SCALES, SCALES)
def test_only_the_unit_of_catch_shows_in_the_advice(index, rule, of_index, of_catch, of_length):
    scaled = advise(
        index.assign(index=index["index"] * of_index)[::-1],
        CATCH.assign(catch=CATCH["catch"] * of_catch, advice=CATCH["advice"] * of_catch)[::-1],
        LENGTHS.assign(length=LENGTHS["length"] * of_length, count=LENGTHS["count"] / 7)[::-1],
        linf=70 * of_length,
        **rule,
    )
    assert scaled.advice == approx(advise(index, **rule).advice * of_catch)


@given(INDICES, RULES)
def test_the_clause_holds_exactly_where_b_is_one(index, rule):
    found = advise(index, **rule)
    held = min(max(found.before_clause, 700), 1200)
    assert 0 < found.b <= 1
    assert found.advice == approx(held if found.b == 1 else found.before_clause)
