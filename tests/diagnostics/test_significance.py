import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from meanlength.diagnostics.significance import correlation, runs_test, trend


def count_runs(signs):
    return len(list(itertools.groupby(signs)))


@given(st.lists(st.sampled_from([-1, 1]), min_size=2, max_size=11).filter(lambda s: len({*s}) == 2))
def test_runs_test_agrees_with_counting_every_order(signs):
    n = len(signs)
    orders = itertools.combinations(range(n), signs.count(1))
    counts = np.array([count_runs(i in order for i in range(n)) for order in orders])
    result = runs_test(signs)
    assert result.p == pytest.approx(np.mean(counts <= count_runs(signs)))
    assert result.expected == pytest.approx(counts.mean())
    assert result.smallest_p == pytest.approx(np.mean(counts == 2))


def test_runs_pass_over_gaps_and_zeros():
    result = runs_test([1, math.nan, 2, 0, 3, -1, None, -2])
    assert (result.n, result.runs, result.longest) == (5, 2, 3)
    assert runs_test([math.nan, 1]) is None


def test_residuals_of_one_sign_get_the_sign_test():
    assert runs_test([1] * 10).p == pytest.approx(stats.binomtest(10, 10).pvalue)


@given(st.integers(0, 10_000), st.integers(3, 40))
def test_correlation_agrees_with_students_test(seed, n):
    x, y = np.random.default_rng(seed).normal(size=(2, n))
    result, r = correlation([*x, math.nan], [*y, 5]), np.corrcoef(x, y)[0, 1]
    p = 2 * stats.t.sf(abs(r) * math.sqrt((n - 2) / (1 - r**2)), n - 2)
    assert (result.n, result.r, result.p) == pytest.approx((n, r, p))


def test_no_correlation_without_variation_or_pairs():
    assert correlation([1, 1, 1], [1, 2, 3]) is None
    assert correlation([1, 2, math.nan], [1, 2, 3]) is None
    assert correlation([1, 2, 3], [2, 4, 6]).p == pytest.approx(0, abs=1e-7)


@given(st.lists(st.integers(0, 4), min_size=5, max_size=30).filter(lambda v: len({*v}) > 1))
def test_trend_agrees_with_the_mann_kendall_formula_under_ties(values):
    years = 1990 + np.arange(len(values))
    result = trend(years, values)
    score = sum(np.sign(later - earlier) for earlier, later in itertools.combinations(values, 2))
    whole, *ties = (n * (n - 1) * (2 * n + 5) for n in [len(values), *np.bincount(values)])
    assert result.p == pytest.approx(math.erfc(abs(score) / math.sqrt((whole - sum(ties)) / 9)))
    assert result.slope == pytest.approx(np.polyfit(years - 1990, values, 1)[0], abs=1e-9)


def test_two_values_have_a_slope_but_show_no_trend():
    result = trend([2000, 2002], [4, 5])
    assert (result.slope, result.p) == pytest.approx((0.5, 1))


def test_a_constant_has_no_trend():
    assert trend([1, 2, 3], [4, 4, 4]).p == 1
