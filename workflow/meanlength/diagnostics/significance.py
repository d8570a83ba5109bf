"""Small tests of significance. Each imports scipy itself, as many jobs need only `LEVEL`."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

# A stock gets some twenty checks, so at 5% most stocks would fail one by chance.
LEVEL = 0.01


@dataclass(frozen=True)
class Runs:
    n: int
    runs: int
    expected: float
    longest: int
    p: float  # of this few runs or fewer
    smallest_p: float  # what two runs would give: the test has no power above LEVEL


@dataclass(frozen=True)
class Correlation:
    n: int
    r: float
    p: float  # two-sided


@dataclass(frozen=True)
class Trend:
    slope: float
    p: float  # two-sided


def _orders_with_runs(runs: int, above: int, below: int) -> int:
    def splits(items: int, groups: int) -> int:
        return math.comb(items - 1, groups - 1)

    fewer, more = runs // 2, runs - runs // 2
    return splits(above, fewer) * splits(below, more) + splits(above, more) * splits(below, fewer)


def runs_test(residuals: ArrayLike) -> Runs | None:
    """The exact Wald-Wolfowitz test for too few runs of sign. Gaps and zeros are passed over."""
    # scipy has no runs test, so the orders are counted here.
    values = np.asarray(residuals, dtype=float)
    signs = values[np.isfinite(values) & (values != 0)] > 0
    n, above = len(signs), int(signs.sum())
    below = n - above
    if n < 2:
        return None
    if not above or not below:
        # Given the counts there is only one order, so the sign test stands in.
        return Runs(n, 1, (n + 1) / 2, n, 0.5 ** (n - 1), 0.5 ** (n - 1))
    lengths = np.diff([0, *(np.flatnonzero(np.diff(signs)) + 1), n])
    orders = math.comb(n, above)
    as_few = sum(_orders_with_runs(runs, above, below) for runs in range(2, len(lengths) + 1))
    expected = 1 + 2 * above * below / n
    return Runs(n, len(lengths), expected, int(lengths.max()), as_few / orders, 2 / orders)


def f_test(ratio: float, numerator_df: float, denominator_df: float) -> float:
    """The chance of a variance ratio at least this large."""
    from scipy.special import fdtrc

    return float(fdtrc(numerator_df, denominator_df, max(ratio, 0.0)))


def correlation(first: ArrayLike, second: ArrayLike) -> Correlation | None:
    """Pearson's r of the complete pairs; None with fewer than three, or a constant side."""
    from scipy.stats import pearsonr

    pairs = np.array([first, second], dtype=float)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    n = pairs.shape[1]
    if n < 3 or (np.ptp(pairs, axis=1) <= 1e-9 * np.abs(pairs).max(axis=1)).any():
        return None
    found = pearsonr(*pairs)
    return Correlation(n, float(found.statistic), float(found.pvalue))


def trend(years: ArrayLike, values: ArrayLike) -> Trend:
    """The least-squares slope, and the Mann-Kendall test corrected for tied values.

    The median of pairwise slopes would be zero for binned values that step once.
    """
    from scipy.stats import kendalltau, linregress

    x, y = np.asarray(years, dtype=float), np.asarray(values, dtype=float)
    if len(np.unique(y)) < 2:
        return Trend(0.0, 1.0)
    # The normal approximation allows for ties, but scipy's needs three values.
    test = kendalltau(x, y, method="asymptotic" if len(x) > 2 else "exact")
    return Trend(float(linregress(x, y).slope), float(test.pvalue))
