"""The public functions: their results, their options, and data that cannot be fitted."""

import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from meanlength import fit_ml, fit_mlcr
from meanlength.models.stanzas import StanzaFit, StanzaProblem, fit_problem
from support.findings import values_of
from support.stanzas import GROWTH, closed_form, simulate

SERIES = simulate(np.random.default_rng(1), [0.4, 0.9], [9.4], 20)


def mlcr(series=SERIES, **options):
    return fit_mlcr(series, **{**GROWTH, "changes": 1, **options})


def with_value(column, value, rows=5):
    series = SERIES.astype(object if isinstance(value, str) else float)
    series.loc[rows, column] = value
    return series


def test_constant_z_is_beverton_and_holts():
    mean = np.average(SERIES["mean_length"], weights=SERIES["n"])
    assert fit_ml(SERIES, changes=0, **GROWTH).z == pytest.approx([0.2 * (80 - mean) / (mean - 30)])


def test_criteria_count_parameters_and_annual_values():
    fit = mlcr(with_value("index", np.nan))
    assert (fit.n_parameters, fit.n_observations) == (6, 39)
    assert fit.aic == pytest.approx(2 * fit.nll + 12)
    assert fit.aicc == pytest.approx(fit.aic + 2 * 6 * 7 / 32)
    short = fit_ml(SERIES[:3], changes=0, **GROWTH)
    assert (short.status, short.n_parameters, short.aicc) == ("ok", 2, None)


def test_a_years_z_is_its_average():
    fit = mlcr()
    year, part = divmod(fit.change_years[0] - 1980, 1)
    assert 0 < part < 1
    mixed = part * fit.z[0] + (1 - part) * fit.z[1]
    assert fit.annual_z == pytest.approx(
        [fit.z[0]] * int(year) + [mixed] + [fit.z[1]] * (19 - int(year))
    )


def test_the_form_of_the_table_does_not_matter():
    series = with_value("mean_length", np.nan)
    series.loc[5, ["index", "n"]] = np.nan, 0
    outside = pd.DataFrame({"year": [1970, 2005], "index": [9.0, 9.0]})
    expected = mlcr(series).to_dict()
    for variant in (
        series.drop(5),
        series.sample(frac=1, random_state=0),
        series.convert_dtypes(),
        series.assign(fleet="headboat", index_cv=np.nan),
        pd.concat([outside, series]),
    ):
        assert mlcr(variant).to_dict() == expected
    assert expected["years"] == list(range(1980, 2000))
    assert expected["length_residuals"][5] is None


def test_a_problem_keeps_its_own_copy_of_the_series():
    series = SERIES.astype(float)
    problem = StanzaProblem.from_series(series, model="mlcr", **GROWTH)
    series.loc[:, "mean_length"] = 1.0
    assert fit_problem(problem, 1) == mlcr()


@pytest.mark.parametrize("error", ["lognormal", "normal"])
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_units_do_not_matter(error, factor):
    scaled = SERIES.assign(mean_length=10 * SERIES["mean_length"], index=factor * SERIES["index"])
    fit, other = mlcr(index_error=error), mlcr(scaled, index_error=error, linf=800, lc=300)
    assert other.z == pytest.approx(fit.z, rel=1e-5)
    assert other.q == pytest.approx(factor * fit.q, rel=1e-5)


def test_a_light_index_gives_the_fit_of_the_lengths():
    lengths_only = fit_ml(SERIES, changes=1, **GROWTH)
    assert mlcr(index_weight=1e-6).z == pytest.approx(lengths_only.z, rel=1e-4)
    assert mlcr(length_weight=1e6).z == pytest.approx(lengths_only.z, rel=1e-4)
    assert mlcr().z != pytest.approx(lengths_only.z, rel=1e-3)


def test_an_annual_cv_discounts_a_poor_year():
    spoiled = with_value("index", 30.0).assign(index_cv=0.15)
    assert mlcr(spoiled).nll == pytest.approx(mlcr(spoiled.drop(columns="index_cv")).nll)
    assert mlcr(spoiled).sigma_index > 3
    spoiled.loc[5, "index_cv"] = 1e9
    assert mlcr(spoiled).z == pytest.approx(mlcr(with_value("index", np.nan)).z, rel=0.01)
    spoiled.loc[6, "index_cv"] = np.nan
    assert values_of("index_cv_filled", mlcr(spoiled).warnings) == {"years": 1}


@pytest.mark.parametrize(
    ("z", "times", "m", "name", "code", "values"),
    [
        ([0.2, 0.9], [9.4], 0.3, "z1", "z_on_lower_bound", {"bound": 0.3}),
        ([0.4, 40], [9.4], None, "z2", "z_on_upper_bound", {"bound": 5}),
        ([0.4, 4.0], [18.8], None, "d1", "change_on_bound", {"side": "latest"}),
        ([0.2, 0.6], [-1.5], 0.28, "d1", "change_on_bound", {"side": "earliest"}),
    ],
)
def test_an_estimate_on_a_bound_is_flagged(z, times, m, name, code, values):
    series = simulate(np.random.default_rng(3), z, times, 20, sigma=0.5, sigma_index=0.01)
    fit = mlcr(series, m=m)
    assert name in fit.on_bound
    assert values_of(code, fit.warnings) == {"parameters": [name], **values}
    assert name != "z1" or fit.annual_z[0] - m == 0


def test_an_ordinary_fit_has_no_warning():
    assert (mlcr().warnings, mlcr().on_bound) == ((), ())


@pytest.mark.parametrize(
    ("series", "options", "status", "words"),
    [
        (SERIES.drop(columns="index"), {}, "skipped", "no index"),
        (SERIES.assign(index=np.nan), {}, "skipped", "no index"),
        (SERIES.assign(n=0), {}, "skipped", "No year"),
        (SERIES[:0], {}, "skipped", "No year"),
        (SERIES[:1], {"changes": 0}, "failed", "at least 3 years with mean lengths"),
        (SERIES[:6], {"changes": 2}, "failed", "at least 7 years with mean lengths"),
        (with_value("index", np.nan, slice(4, None)), {}, "failed", "5 years with an index"),
        (SERIES, {"changes": 3, "min_spacing": 9.5}, "failed", "longer series"),
        (SERIES.assign(mean_length=45.0), {}, "failed", "mean lengths exactly"),
        (SERIES.assign(index=2.0), {"changes": 0}, "failed", "index exactly"),
        (SERIES.assign(index=2.0), {"index_error": "normal"}, "failed", "index exactly"),
        (
            SERIES.assign(mean_length=closed_form([0.3, 0.7], [6.3], 20, **GROWTH)[0]),
            {},
            "failed",
            "mean lengths exactly",
        ),
        (SERIES, {"linf": 8, "lc": 3}, "failed", "above Linf"),
        (SERIES, {"linf": 800, "lc": 300}, "failed", "below Lc"),
        (with_value("index", 0.0), {}, "failed", "not above zero in 1985"),
        (SERIES.assign(index=0.0), {"index_error": "normal"}, "failed", "never above zero"),
    ],
)
def test_data_that_cannot_be_fitted_gives_a_reason_and_no_number(series, options, status, words):
    fit = mlcr(series, **options)
    assert (fit.status, fit.nll, fit.aic, fit.z, fit.annual_z) == (status, None, None, (), ())
    assert words in fit.reason


def test_a_normal_index_may_be_zero():
    assert mlcr(with_value("index", 0.0), index_error="normal").status == "ok"


@pytest.mark.parametrize("options", [{"lc": 80}, {"m": 5}])
def test_what_a_caller_must_not_pass_only_fails_a_fit_in_the_pipeline(options):
    problem = StanzaProblem.from_series(SERIES, model="ml", **GROWTH | options)
    assert fit_problem(problem, 0).status == "failed"
    with pytest.raises(ValueError, match="must be below"):
        mlcr(**options)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("changes", value) for value in (-1, 1.5, True, "2")),
        *(("k", value) for value in (0, -0.2, np.nan, np.inf, None, "0.2")),
        ("m", 0),
        ("min_spacing", -1),
        ("lw_b", 0),
        ("lw_b", 305),
        ("index_weight", 0),
        ("index_error", "gamma"),
    ],
)
def test_an_invalid_option_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        mlcr(**{name: value})


@pytest.mark.parametrize(
    ("series", "words"),
    [
        ([1, 2], "DataFrame"),
        (SERIES.drop(columns="n"), "lacks n"),
        (pd.concat([SERIES, SERIES["n"]], axis=1), "more than one column called n"),
        (with_value("year", 1984), "more than one row for 1984"),
        (with_value("year", 1985.5), "whole number"),
        (with_value("year", np.nan), "whole number"),
        (with_value("year", 19850), "mistyped"),
        (with_value("n", -1), "n of zero or more in 1985"),
        (with_value("n", np.nan), "n of zero or more in 1985"),
        (with_value("mean_length", -99), "not above zero in 1985"),
        (with_value("mean_length", "n/a"), "mean_length of series must hold numbers"),
        (with_value("index", np.inf), "infinite index in 1985"),
        (with_value("index_cv", 0), "index_cv that is not above zero in 1985"),
    ],
)
def test_an_invalid_series_is_explained(series, words):
    with pytest.raises(ValueError, match=words):
        mlcr(series)


@pytest.mark.parametrize("series", [with_value("index", np.nan), SERIES[:1]])
def test_a_fit_survives_json(series):
    fit = mlcr(series)
    restored = StanzaFit.from_dict(json.loads(json.dumps(fit.to_dict(), allow_nan=False)))
    assert repr(restored) == repr(fit)


def test_reading_a_fit_does_not_load_numba():
    script = "import sys, meanlength.models.stanzas; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
