"""Profile intervals, against exact theory, a brute-force profile and their own coverage."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import t

from meanlength.models.intervals import NLL_RISE
from meanlength.models.stanzas import StanzaProblem, fit_problem
from meanlength.models.stanzas.intervals import change_year_profiles, profile_intervals
from meanlength.models.stanzas.local import fit_z
from support.findings import codes
from support.stanzas import FIRST_YEAR, GROWTH, awkward_series, closed_form, simulate


def fitted(series, model, changes, **options):
    problem = StanzaProblem.from_series(series, model=model, **GROWTH | options)
    fit = fit_problem(problem, changes)
    return problem, fit, {found.parameter: found for found in profile_intervals(problem, fit)}


@pytest.mark.parametrize("years", [8, 30])
def test_a_constant_z_has_students_interval(years):
    series = simulate(np.random.default_rng(1), [0.5], [], years)
    _, fit, intervals = fitted(series, "ml", 0)
    mean, fish = np.average(series["mean_length"], weights=series["n"]), series["n"].sum()
    half = t.ppf(0.975, years - 1) * fit.sigma_length * np.sqrt(years / (years - 1) / fish)
    ends = [30 + 0.2 * 50 / (z + 0.2) for z in (intervals["z1"].lower, intervals["z1"].upper)]
    assert np.subtract(ends, mean) == pytest.approx([half, -half], rel=0.01)
    by_delta_method = fit.sigma_length / np.sqrt(fish) * 0.2 * 50 / (mean - 30) ** 2
    assert intervals["z1"].se == pytest.approx(by_delta_method, rel=0.2 if years == 8 else 0.05)


def test_each_end_is_where_an_independent_profile_reaches_the_cutoff():
    series = simulate(np.random.default_rng(2), [0.4, 0.8], [9.5], 20)
    _, fit, intervals = fitted(series, "mlcr", 1)
    names = ["z1", "z2", "d1", "sigma_length", "sigma_index", "q"]
    assert list(intervals) == [*names[:3], "z_terminal", *names[3:]]
    assert replace(intervals["z_terminal"], parameter="z2") == intervals["z2"]
    lengths, n, index = series[["mean_length", "n", "index"]].to_numpy().T

    def nll(x):
        length, numbers = closed_form(x[:2], [x[2] - FIRST_YEAR], 20, **GROWTH)
        residuals = np.r_[lengths - length, np.log(index / (x[5] * numbers))]
        variances = np.r_[x[3] ** 2 / n, [x[4] ** 2] * 20]
        return 0.5 * np.sum(np.log(2 * np.pi * variances) + residuals**2 / variances)

    best = [intervals[name].estimate for name in names]
    for place, name in enumerate(names):
        for end in (intervals[name].lower, intervals[name].upper):
            least = np.inf
            for year in range(1987, 1992):
                bounds = [(0.01, None)] * 6
                bounds[2] = (year, year + 1)
                bounds[place] = (end, end)
                start = [*best[:2], year + 0.5, *best[3:]]
                least = min(least, minimize(nll, start, method="SLSQP", bounds=bounds).fun)
            rise = NLL_RISE if name == "d1" else NLL_RISE * 40 / 35
            assert least - fit.nll == pytest.approx(rise, abs=2e-3), name


def test_an_estimate_on_a_bound_has_a_one_sided_interval():
    series = simulate(np.random.default_rng(3), [0.295], [], 20)
    z = fitted(series, "ml", 0, m=0.3)[2]["z1"]
    assert z.lower == z.estimate == 0.3 < z.upper
    assert z.at_bound
    assert z.se > 0
    assert "estimate_on_bound" in codes(z.notes)


def test_two_valleys_are_reported_and_spanned():
    # A pulse in mid-series: one change can mark its start or its end about equally well.
    series = simulate(np.random.default_rng(4), [0.5, 0.9, 0.5], [10.5, 15.5], 30, sigma=2)
    problem, fit, intervals = fitted(series.assign(n=100), "ml", 1)
    years = np.arange(1980, 2008, 0.01)
    inside = years[fit_z(problem, years[:, None])[0] < fit.nll + NLL_RISE]
    change = intervals["d1"]
    assert np.diff(inside).max() > 2
    assert [change.lower, change.upper] == pytest.approx(inside[[0, -1]], abs=0.011)
    assert change.valleys >= 2
    assert {"profile_minima", "profile_split"} <= set(codes(change.notes))


def test_a_clear_change_has_one_valley_and_no_note():
    series = simulate(np.random.default_rng(5), [0.4, 0.9], [9.5], sigma=3)
    intervals = fitted(series, "mlcr", 1)[2].values()
    assert {(found.valleys, found.at_bound, found.note) for found in intervals} == {(1, False, "")}


@pytest.mark.parametrize(("seed", "changes"), [(s, s % 3) for s in range(12)] + [(1, 3), (2, 4)])
@pytest.mark.parametrize("model", ["ml", "mlcr"])
def test_every_interval_is_finite_and_holds_its_estimate(seed, changes, model):
    series, growth = awkward_series(seed, 18)
    error = "normal" if seed % 2 else "lognormal"
    _, _, intervals = fitted(series, model, changes, **growth, index_error=error, m=0.1)
    assert len(intervals) == 2 * changes + (3 if model == "ml" else 5)
    for found in intervals.values():
        assert 0 < found.lower <= found.estimate <= found.upper < np.inf
        assert 0 < found.se < np.inf
        assert ("heuristic_interval" in codes(found.notes)) == (changes > 3)


def test_the_profile_of_a_change_year_minimizes_over_the_other():
    series = simulate(np.random.default_rng(6), [0.4, 0.9, 0.5], [5.5, 12.2], 20)
    problem, fit, _ = fitted(series, "mlcr", 2)
    profiles = change_year_profiles(problem, fit)
    spans = profiles.groupby("parameter")["year"].agg(["min", "max"]).to_numpy()
    assert spans.tolist() == [[1980, 1995], [1983, 1998]]
    assert profiles.groupby("parameter")["nll"].min().tolist() == pytest.approx([fit.nll] * 2)
    first = profiles[profiles["parameter"] == "d1"].set_index("year")["nll"]
    for year in (1981.25, 1986.0, 1991.5):
        second = np.linspace(year + 3, 1998, 801)
        brute = fit_z(problem, np.c_[np.full(801, year), second])[0].min()
        assert first[year] == pytest.approx(brute, abs=0.02)


def test_only_a_problems_own_fit_has_intervals():
    series = simulate(np.random.default_rng(7), [0.5], [], 20)
    problem, fit, _ = fitted(series, "ml", 0)
    assert change_year_profiles(problem, fit).empty
    assert profile_intervals(problem, fit_problem(problem, 12)) == []
    with pytest.raises(ValueError, match="not the best fit"):
        profile_intervals(replace(problem, m=1.0), fit)


@pytest.mark.parametrize(
    ("model", "z", "times"),
    [
        ("ml", [0.4, 0.8], [14.4]),
        pytest.param("mlcr", [0.8, 0.5], [14.0], marks=pytest.mark.slow),
        pytest.param("ml", [0.3, 0.8, 0.45], [9.3, 20.0], marks=pytest.mark.slow),
        pytest.param("mlcr", [0.3, 0.8, 0.45], [9.3, 20.0], marks=pytest.mark.slow),
    ],
)
def test_intervals_cover_the_true_z(model, z, times):
    covered = []
    for seed in range(500):
        intervals = fitted(simulate(np.random.default_rng(seed), z, times), model, len(times))[2]
        pairs = zip(intervals.values(), z, strict=False)
        covered.append([found.lower <= truth <= found.upper for found, truth in pairs])
    print(model, z, np.mean(covered, axis=0))
    assert all(0.90 <= share <= 0.98 for share in np.mean(covered, axis=0))
