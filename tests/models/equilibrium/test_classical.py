"""The catch curve, Beverton-Holt, and the bins that they share."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import linregress

from meanlength import fit_beverton_holt, fit_catch_curve
from support.findings import codes
from support.length_samples import steady_state, table

GROWTH = {"linf": 100, "k": 0.2}
CURVES = [f"L{n}" for n in range(1, 10)]
# Midpoints 15 to 115. Half of the peak is exactly reached, the peak is tied, and 75 is empty.
AWKWARD = table([3, 20, 40, 40, 9, 5, 0, 4, 2, 1, 0], first=15, width=10)


def fit(lengths, method, **options):
    estimator = fit_catch_curve if method.startswith("L") else fit_beverton_holt
    return estimator(lengths, method=method, **(GROWTH | options))


@pytest.mark.parametrize(
    ("method", "first", "last"),
    [
        *[("L1", 25, 65), ("L2", 25, 95), ("L3", 25, 95)],
        *[("L4", 35, 65), ("L5", 35, 95), ("L6", 35, 95)],
        *[("L7", 45, 65), ("L8", 45, 95), ("L9", 45, 95)],
    ],
)
def test_rules_pick_their_bins_and_the_line_is_least_squares(method, first, last):
    curve = fit(AWKWARD, method)
    rows = AWKWARD[AWKWARD["length"].between(first, last) & (AWKWARD["count"] > 0)]
    line = linregress(-np.log(1 - rows["length"] / 100), np.log(rows["count"]))
    assert curve.lengths_used == tuple(rows["length"])
    assert (curve.z, curve.se) == pytest.approx((0.2 * (1 - line.slope), 0.2 * line.stderr))
    assert curve.intercept == pytest.approx(line.intercept)


def test_last_bin_near_linf():
    assert fit(AWKWARD, "L5", linf=99).lengths_used[-1] == 85
    assert fit(AWKWARD, "L6", linf=99).lengths_used[-1] == 95
    assert fit(AWKWARD, "L6", linf=95).lengths_used[-1] == 85
    assert fit(AWKWARD, "L4", linf=60).lengths_used[-1] == 55


def test_a_range_of_ones_own_replaces_the_rule():
    curve = fit(AWKWARD, "L5", length_range=(45, 200))
    assert (curve.method, curve.z) == ("manual", fit(AWKWARD, "L9").z)


@pytest.mark.parametrize(("method", "lc"), [("B1", 20), ("B2", 30), ("B3", 40)])
def test_beverton_holt_is_equation_4_with_fish_above_linf_kept(method, lc):
    fish = np.repeat(AWKWARD["length"], AWKWARD["count"])
    fish = fish[fish > lc]
    mean, result = fish.mean(), fit(AWKWARD, method)
    assert (result.lc, result.n, result.mean_length) == pytest.approx((lc, len(fish), mean))
    assert result.z == pytest.approx(0.2 * (100 - mean) / (mean - lc))
    assert result.se == pytest.approx(0.2 * (100 - lc) / (mean - lc) ** 2 * fish.sem())


@pytest.mark.parametrize("method", [*CURVES, "B1", "B2", "B3"])
@pytest.mark.parametrize("edges", [np.arange(30.3, 99.9, 0.5), [*range(30, 50), *range(50, 99, 2)]])
def test_true_z_is_recovered_from_equal_and_unequal_bins(method, edges):
    assert fit(steady_state(edges), method).z == pytest.approx(0.5, rel=0.01)


@pytest.mark.parametrize("method", ["L3", "L4", "B1", "B3"])
def test_a_declared_plus_group_gives_the_true_z(method):
    lengths = steady_state([*range(30, 62), 100])[["length", "count"]]
    lengths.iloc[-1, 0] = 61.5
    assert fit(lengths, method, plus_group=True).z == pytest.approx(0.5, rel=1e-3)
    assert fit(lengths, method).z != pytest.approx(0.5, rel=0.1)


def test_standard_error_with_a_plus_group_matches_repeated_samples():
    expected = steady_state([*range(30, 61, 10), 100], fish=1)["count"]
    samples = np.random.default_rng(1).multinomial(400, expected, 500)
    fits = [fit(table(counts, 35, 10), "B1", plus_group=True) for counts in samples]
    assert np.mean([one.se for one in fits]) == pytest.approx(np.std([one.z for one in fits]), 0.1)


@given(
    counts=st.lists(st.integers(0, 60), min_size=2, max_size=13),
    unit=st.sampled_from([0.1, 1 / 2.54, 10]),
    method=st.sampled_from([*CURVES, "B1", "B2", "B3"]),
)
def test_unit_row_order_and_absent_empty_bins_change_nothing(counts, unit, method):
    lengths = table(counts, first=15, width=10)
    sparse = lengths[(lengths["count"] > 0) | (lengths.index == 0)].iloc[::-1]
    sparse = sparse.assign(length=sparse["length"] * unit)
    plain, other = fit(lengths, method), fit(sparse, method, linf=100 * unit, bin_width=10 * unit)
    assert other.z == pytest.approx(plain.z)
    assert (plain.z is None) == (plain.status == "failed") == bool(plain.reason)


@pytest.mark.parametrize(
    ("lengths", "method", "reason"),
    [
        (table([0, 0, 0]), "L5", "Fewer than two"),
        (table([1, 2, 9]), "L5", "Fewer than two"),
        (table([4, 3, 2]), "L4", "Fewer than two"),
        (table([50, 70, 99]), "L3", "negative"),
        (table([0, 0, 0]), "B1", "No fish"),
        (table([1, 2, 9]), "B3", "No fish"),
        (table([5, 9, 7], first=95, width=10), "B1", "not below Linf"),
    ],
)
def test_an_unfeasible_estimate_gives_a_reason_and_no_number(lengths, method, reason):
    result = fit(lengths, method)
    assert (result.status, result.z, result.se) == ("failed", None, None)
    assert reason in result.reason


@pytest.mark.parametrize(
    ("method", "code"), [("L5", "catch_curve_on_two_bins"), ("B3", "beverton_holt_on_one_bin")]
)
def test_too_few_bins_for_a_standard_error_are_flagged(method, code):
    result = fit(table([9, 4], first=35, width=10), method)
    assert result.z > 0 and result.se is None and codes(result.warnings) == [code]


@pytest.mark.parametrize("method", ["L5", "B1"])
@pytest.mark.parametrize(
    ("lengths", "options", "message"),
    [
        (AWKWARD.drop(columns="count"), {}, "'count'"),
        ([1, 2], {}, "DataFrame"),
        (AWKWARD.iloc[:0], {}, "no rows"),
        (AWKWARD.iloc[:1], {}, "bin_width"),
        (table([1, -1]), {}, "negative"),
        (table([1, np.nan]), {}, "missing"),
        (table([1, "many"]), {}, "numbers"),
        (pd.concat([AWKWARD, AWKWARD]), {}, "twice"),
        (table([1, 1, 1]).assign(length=[1, 3, 6]), {}, "unequal"),
        (table([1, 1]).assign(lower=[0, 0.5], upper=[1, 2]), {}, "overlap"),
        (table([1, 1]).assign(lower=[10, 11], upper=[11, 12]), {}, "between"),
        (AWKWARD, {"linf": 0}, "linf"),
        (AWKWARD, {"k": float("nan")}, "k must"),
        (AWKWARD, {"bin_width": "5"}, "bin_width"),
    ],
)
def test_invalid_arguments_are_named(method, lengths, options, message):
    with pytest.raises(ValueError, match=message):
        fit(lengths, method, **options)


def test_invalid_rules_are_named():
    for method in ("L10", "B4"):
        with pytest.raises(ValueError, match=method):
            fit(AWKWARD, method)
    with pytest.raises(ValueError, match="rising"):
        fit(AWKWARD, "L5", length_range=(60, 30))


@pytest.mark.parametrize(("name", "size"), [("catch_curve", 65), ("beverton_holt", 21)])
def test_every_reference_row(real_data, name, size):
    folder = real_data / "catch-curves"
    lengths = pd.read_csv(folder / "length_frequencies.csv").rename(
        columns={"mid_length": "length"}
    )
    rows = pd.read_csv(folder / f"{name}.csv").merge(pd.read_csv(folder / "life_history.csv"))
    assert len(rows) == size
    for row in rows.itertuples():
        own, growth = lengths[lengths["dataset"] == row.dataset], {"linf": row.Linf, "k": row.K}
        if row.method == "manual":
            result = fit_catch_curve(own, length_range=(row.first_mid, row.last_mid), **growth)
        else:
            result = fit(own, row.method, **growth)
        assert result.z == pytest.approx(row.Z_paper, abs=1e-9), row
        if name == "catch_curve":
            assert result.se == pytest.approx(row.se_paper, abs=1e-9), row
