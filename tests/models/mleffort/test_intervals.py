import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import t

from meanlength.models.mleffort import MleffortFit, MleffortProblem, fit_problem
from meanlength.models.mleffort.intervals import profile_intervals
from support.effort_model import EFFORT, GROWTH, effort_series, plain_nll
from support.findings import codes, values_of

# For 25 years, with M fixed and with M estimated.
RISE, RISE_WITH_M = 1.920729 * 25 / 23.5, 1.920729 * 25 / 22.5


def fitted(series, **options):
    problem = MleffortProblem.from_series(series, **GROWTH, m=0.25, ages=15, **options)
    fit = fit_problem(problem)
    return fit, {interval.parameter: interval for interval in profile_intervals(problem, fit)}


def test_the_ends_are_where_an_independent_profile_has_risen_enough():
    series = effort_series()
    fit, intervals = fitted(series, estimate_m=True)

    def lowest(function):
        return minimize_scalar(function, bounds=(0.02, 0.5), options={"xatol": 1e-9}).fun

    profiles = {
        "q": lambda q: lowest(lambda m: plain_nll(series, q, m)),
        "m": lambda m: lowest(lambda q: plain_nll(series, q, m)),
        "sigma_length": lambda sigma: plain_nll(series, fit.q, fit.m, sigma),
        "f_terminal": lambda f: lowest(lambda m: plain_nll(series, f / EFFORT[-1], m)),
        "z_terminal": lambda z: lowest(lambda m: plain_nll(series, (z - m) / EFFORT[-1], m)),
    }
    assert list(intervals) == list(profiles)
    for name, interval in intervals.items():
        values = (interval.lower, interval.estimate, interval.upper)
        rises = [profiles[name](value) - fit.nll for value in values]
        assert rises == pytest.approx([RISE_WITH_M, 0, RISE_WITH_M], abs=1e-5), name
        assert codes(interval.notes) == ["effort_taken_as_exact"] * ("terminal" in name)


def test_standard_errors_are_those_of_the_hessian():
    series = effort_series()
    fit, intervals = fitted(series, estimate_m=True)
    best, steps = np.array([fit.q, fit.m]), np.eye(2) * 1e-4

    def second(a, b):
        corners = [(i * j, best + i * a + j * b) for i in (1, -1) for j in (1, -1)]
        return sum(sign * plain_nll(series, *point) for sign, point in corners) / 4e-8

    covariance = np.linalg.inv([[second(a, b) for a in steps] for b in steps])
    for name, weights in {"q": [1, 0], "m": [0, 1], "z_terminal": [EFFORT[-1], 1]}.items():
        expected = np.sqrt(weights @ covariance @ weights)
        assert intervals[name].se == pytest.approx(expected, rel=1e-3)


def test_with_fixed_m_terminal_z_is_terminal_f_moved_by_m():
    fit, intervals = fitted(effort_series())
    f, z = intervals["f_terminal"], intervals["z_terminal"]
    assert "m" not in intervals
    assert f.estimate == pytest.approx(fit.annual_f[-1])
    assert (z.lower, z.upper, z.se) == pytest.approx((f.lower + 0.25, f.upper + 0.25, f.se))


def test_on_a_bound_the_interval_is_one_sided_and_says_so():
    series = effort_series().assign(mean_length=40.01)
    fit, intervals = fitted(series)
    q = intervals["q"]
    assert q.lower < q.estimate == q.upper
    assert plain_nll(series, q.lower, 0.25) - fit.nll == pytest.approx(RISE, abs=1e-5)
    assert q.se == pytest.approx((q.upper - q.lower) / np.sqrt(2 * RISE), rel=1e-4)
    assert q.at_bound
    assert values_of("open_interval", q.notes) == {"side": "upper"}
    m = fitted(effort_series(m=-0.1, sigma=1), estimate_m=True)[1]["m"]
    assert m.lower == m.estimate == 0.01 < m.upper


def test_a_closed_fishery_has_no_terminal_f():
    _, intervals = fitted(effort_series(effort=np.append(EFFORT, 0)), estimate_m=True)
    assert intervals["f_terminal"].upper == 0
    assert intervals["z_terminal"].upper == pytest.approx(intervals["m"].upper)


def test_a_failed_fit_has_no_intervals():
    problem = MleffortProblem.from_series(effort_series(), **GROWTH, m=0.25, ages=15)
    assert profile_intervals(problem, MleffortFit(status="failed")) == []


@pytest.mark.parametrize("years", [4, 6, 10, 25])
def test_with_little_noise_the_interval_is_nearly_students(years):
    q = fitted(effort_series(effort=EFFORT[:years], sigma=0.1))[1]["q"]
    unbiased_se = q.se * np.sqrt(years / (years - 1))
    student = t.ppf(0.975, years - 1) * unbiased_se
    assert (q.upper - q.lower) / 2 == pytest.approx(student, rel=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("years", [4, 6, 10, 25])
@pytest.mark.parametrize(("estimate_m", "series"), [(False, 2000), (True, 500)])
def test_intervals_cover_the_truth(estimate_m, series, years):
    effort = EFFORT[:years]
    samples = (effort_series(seed, effort=effort) for seed in range(series))
    found = [each for sample in samples if (each := fitted(sample, estimate_m=estimate_m)[1])]
    truths = {"q": 0.2, "z_terminal": 0.25 + 0.2 * effort[-1]}
    coverage = {
        name: np.mean([each[name].lower <= truth <= each[name].upper for each in found]).item()
        for name, truth in truths.items()
    }
    print(f"{years} years, M estimated {estimate_m}, {len(found)} fits: {coverage}")
    if estimate_m and years == 4:
        # Three parameters from four values: the interval errs on the wide side.
        assert min(coverage.values()) >= 0.95
    else:
        three_errors = 3 * np.sqrt(0.95 * 0.05 / len(found))
        assert coverage == pytest.approx(dict.fromkeys(truths, 0.95), abs=three_errors)
