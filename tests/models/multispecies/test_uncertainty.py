import numpy as np
import pytest

from meanlength.models.multispecies import fit_problem
from meanlength.models.multispecies.intervals import estimates, prediction_errors
from meanlength.models.multispecies.profiles import change_year_profiles
from meanlength.models.multispecies.sensitivity import LEVELS, design, sensitivity_to_m
from meanlength.models.stanzas.local import fit_z
from support.findings import codes
from support.multispecies import LIVES, SlowModel, awkward_complex, problem_of, simulate_complex
from support.stanzas import FIRST_YEAR

F = np.array([[0.2], [0.3], [0.15]])


def estimated(problem, model, changes=1):
    fit = fit_problem(problem, model, changes)
    return fit, {(row.stock, row.parameter): row for row in estimates(problem, fit)}


@pytest.mark.parametrize(
    ("model", "key", "working", "value_of"),
    [
        ("msm3", (None, "delta1"), np.log, lambda slow, x: x[:, 2]),
        ("msm3", ("b", "z2"), lambda z: np.log(z - 0.3), lambda slow, x: slow.log_f(x)[:, 1, 1]),
        ("msm1", (None, "d1"), lambda year: year - FIRST_YEAR, lambda slow, x: x[:, -1]),
    ],
)
@pytest.mark.slow
def test_an_interval_ends_where_an_independent_profile_says(model, key, working, value_of):
    series = simulate_complex(1, F[:2] * [1, 2.5], [4.4], years=11, noise=0.2)
    fit, rows = estimated(problem_of(series, LIVES), model)
    slow = SlowModel(series, LIVES, model, 1)
    # Two stocks of 11 years have 6 parameters in MSM3. A change year has no correction.
    rise = 1.9207 * (1 if key[1] == "d1" else 22 / 17)
    for end in (rows[key].lower, rows[key].upper):
        nll = slow.search(starts=1, held=lambda x, end=end: value_of(slow, x) - working(end))
        assert nll - fit.nll == pytest.approx(rise, abs=0.01)


def test_an_interval_covers_a_second_optimum_in_the_same_year():
    series, lives = awkward_complex(7, 13)
    fit, rows = estimated(problem_of(series, lives), "msm3", 2)
    slow, log_f = (
        SlowModel(series, lives, "msm3", 2),
        np.log(rows["c", "z1"].lower - lives["c"]["m"]),
    )
    start = [-0.7, 0.3, -1.3, 0.3, -3, 0, 6.8]
    nll = slow.minimum(np.array(start), (0, 6), held=lambda x: x[:, 2] - log_f)
    years = len(series["c"])
    assert nll - fit.nll == pytest.approx(1.9207 * years / (years - 10 / 3 + 0.5), abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("model", "years"), [("msm1", 8), ("msm3", 8), ("msm1", 25), ("msm3", 25)])
def test_intervals_cover_the_true_z(model, years):
    f, covered = F * [1, 2.5], []
    for seed in range(200):
        problem = problem_of(simulate_complex(seed, f, [years / 2 - 1.6], years, 0.05), LIVES)
        rows = estimated(problem, model)[1]
        covered += [
            rows[name, f"z{i}"].lower <= LIVES[name]["m"] + rate <= rows[name, f"z{i}"].upper
            for name, rates in zip(LIVES, f, strict=True)
            for i, rate in enumerate(rates, 1)
        ]
    print(f"{model}, {years} years: {np.mean(covered):.3f}")
    assert np.mean(covered) == pytest.approx(0.95, abs=0.025)


@pytest.mark.slow
def test_standard_errors_match_the_scatter_of_simulated_estimates():
    values, errors = [], []
    for seed in range(60):
        problem = problem_of(simulate_complex(seed, F * [1, 2.5], [9.5], 22, 0.05), LIVES)
        fit, rows = estimated(problem, "msm3")
        chosen = [rows[key] for key in (("a", "z2"), (None, "d1"), (None, "delta1"))]
        values.append([*(row.estimate for row in chosen), fit.predicted_length["b"][11]])
        errors.append([*(row.se for row in chosen), prediction_errors(problem, "msm3", 1)["b"][11]])
    # The SD of 60 values has a standard error of 9%.
    assert np.mean(errors, axis=0) == pytest.approx(np.std(values, axis=0, ddof=1), rel=0.25)


def test_with_changes_at_the_least_spacing_the_standard_errors_come_from_the_profile():
    problem = problem_of(simulate_complex(1, F * [1, 6, 1], [7.5, 9], 18, 0.05), LIVES)
    rows = estimated(problem, "msm3", 2)[1]
    year = rows[None, "d1"]
    assert rows[None, "d2"].estimate - year.estimate == pytest.approx(3)
    assert year.se == pytest.approx((year.upper - year.lower) / 3.92, rel=1e-3)
    assert {row.se_method for row in rows.values()} == {"profile"}
    assert prediction_errors(problem, "msm3", 2) == {}


@pytest.mark.parametrize("model", ["msm1", "msm3"])
def test_a_z_on_its_bound_has_a_one_sided_interval(model):
    series = simulate_complex(2, [[-0.01, -0.01], [0.3, 0.75], [0.15, 0.37]], [12.4])
    row = estimated(problem_of(series, LIVES), model)[1]["a", "z1"]
    assert row.estimate == row.lower == 0.2 < row.upper < 0.25
    assert row.se_method == "profile"
    assert codes(row.notes) == ["estimate_on_bound", "interval_reaches_bound"]
    assert row.notes[1].values == {"sides": ["lower"]}


def test_the_profile_by_stock_is_each_stocks_best_fit_at_that_year():
    problem = problem_of(simulate_complex(1, F * [1, 1.5], [7.4], years=16), LIVES)
    profile = change_year_profiles(problem, "msm1", 1)
    for name, rows in profile.groupby("stock"):
        alone = fit_z(problem.stocks[name], rows[["change_year"]].to_numpy())[0]
        assert rows["nll"].to_numpy() == pytest.approx(alone, abs=0.01)
    total = profile.groupby("change_year")["nll"].sum()
    assert total.min() == pytest.approx(fit_problem(problem, "msm1", 1).nll, abs=1e-4)
    assert (total.index[0], total.index[-1]) == (1980, 1994)


@pytest.mark.parametrize(
    ("seed", "changes"), [(0, 1), (1, 1), pytest.param(2, 2, marks=pytest.mark.slow)]
)
def test_each_run_of_the_sensitivity_is_the_global_fit_at_its_m(seed, changes):
    series, lives = awkward_complex(seed, 16)
    found = sensitivity_to_m(problem_of(series, lives), changes)
    assert len(found.nll) == 5 ** len(lives)
    for run in np.linspace(0, len(found.nll) - 1, 6).astype(int):
        factors = dict(zip(lives, found.factors[run], strict=True))
        moved = {name: life | {"m": life["m"] * factors[name]} for name, life in lives.items()}
        refit = fit_problem(problem_of(series, moved), "msm3", changes)
        assert found.nll[run] == pytest.approx(refit.nll, abs=1e-3)


def test_beyond_three_stocks_the_design_is_a_balanced_seeded_sample():
    factors = design(6)
    assert factors.shape == (125, 6)
    assert all(((factors == level).sum(axis=0) == 25).all() for level in LEVELS)
    assert [1.0] * 6 in factors.tolist()
    assert len(np.unique(factors, axis=0)) > 120
    assert (factors == design(6)).all()
