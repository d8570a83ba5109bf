from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from meanlength.analyses.length_sra import assess
from meanlength.analyses.length_sra_inputs import sra_problem
from meanlength.inputs.stock import read_stock
from meanlength.models.length_sra import tables
from meanlength.models.length_sra.fit import fit_problem
from meanlength.models.length_sra.problem import VARIANTS
from meanlength.models.length_sra.search import Surface
from meanlength.models.length_sra.uncertainty import covariance, jacobian
from meanlength.simulation.length_sra import PROGRAM, exploitation_path, selectivity, thompson
from support.length_sra import add_real_stock
from support.workspaces import meanlength


@pytest.fixture(scope="module")
def reference(real_data):
    return lambda name: pd.read_csv(real_data / "length-sra" / f"{name}.csv", index_col=0)


@pytest.fixture(scope="module")
def hake(real_data, tmp_path_factory):
    workspace = tmp_path_factory.mktemp("hake")
    add_real_stock(workspace, real_data, "hake")
    return read_stock(workspace, "hake")


@pytest.fixture(scope="module")
def authors(reference):
    return reference("hake_dec2017_authors_parameters")


@pytest.fixture
def x(authors):
    return authors["estimate"].to_numpy(copy=True)


def test_the_objective_at_the_authors_estimates(hake, x):
    surface = Surface(sra_problem(hake))
    assert surface.value(x) == pytest.approx(13.406173, abs=5e-7)
    assert surface.largest_gradient(x) < 2e-5


def test_the_series_at_the_authors_estimates(hake, x, reference):
    surface = Surface(sra_problem(hake))
    annual, state = tables.annual_table(surface, x, None), surface.state(x)
    expected = reference("hake_dec2017_recomputed_series").drop(columns="survey_biomass")
    for name, values in expected.items():
        np.testing.assert_allclose(annual[name.lower()], values, rtol=1e-6, err_msg=name)
    rates = reference("hake_dec2017_recomputed_U_at_length")
    np.testing.assert_allclose(state.exploitation_at_length, rates, rtol=1e-6)
    assert tables.length_table(surface, state)["capped"].sum() == 21


def test_every_standard_error_at_the_authors_estimates(hake, x, authors):
    surface = Surface(sra_problem(hake))
    table = tables.parameter_table(surface, x, covariance(surface, x)).set_index("parameter")
    np.testing.assert_allclose(
        table.loc[authors.index.str.lower(), "se"], authors["se"], rtol=0.001
    )


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_gradient_on_hake(hake, x, variant):
    surface = Surface(replace(sra_problem(hake), variant=variant))
    x += np.random.default_rng(0).normal(0, 0.02, len(x))
    numeric = jacobian(lambda point: np.array([surface.value(point)]), x)[0]
    assert surface.gradient(x) == pytest.approx(numeric, abs=1e-6 * np.abs(numeric).max())


@pytest.mark.parametrize("unit", [1, 1e-3, 1e9])
def test_a_refit_gives_the_authors_estimates_in_any_unit(real_data, tmp_path, authors, unit):
    add_real_stock(tmp_path, real_data, "hake", unit)
    fit = fit_problem(sra_problem(read_stock(tmp_path, "hake")), starts=10, seed=1)
    found = [fit.r0 / unit, fit.rinit / unit, fit.kappa]
    np.testing.assert_allclose(found, np.exp(authors["estimate"][:3]), rtol=0.005)
    np.testing.assert_allclose(fit.parameters["se"][:3], authors["se"][:3], rtol=0.02)
    assert fit.nll <= 13.406174


def test_the_paper_variant_on_hake(hake, reference):
    fit = fit_problem(replace(sra_problem(hake), variant="paper", log_q_prior=None), 10, 1)
    variants = reference("hake_dec2017_recomputed_variants")
    expected = variants.loc["no_q_prior_sd_sigmaR_no_bias_not_centred"]
    assert fit.nll == pytest.approx(expected["objective"], abs=1e-4)
    assert fit.depletion == pytest.approx(expected["depletion_2013"], rel=1e-4)


def test_hake_leans_on_its_prior_for_q(hake):
    result = assess(hake)
    depletion = {refit.case: refit.depletion for refit in result.refits}
    assert [depletion["base"], depletion["no_q_prior"]] == pytest.approx([0.401, 0.156], abs=0.001)
    failed = {check.check for check in result.checks if not check.passed}
    assert (failed, result.quality) == ({"cap", "q_prior", "sensitivity"}, "caution")


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1e-3, 1e3])
def test_a_catch_in_another_unit_than_the_prior_on_q_is_a_bad_fit(hake, unit):
    lengths = hake.lengths.assign(count=hake.lengths["count"] * unit)
    result = assess(replace(hake, lengths=lengths))
    assert result.quality == "bad"
    assert {"parameter": "q"} in [warning.values for warning in result.fit.warnings]


def test_the_scenarios_follow_the_outline_of_the_authors(reference):
    theirs = reference("simulation_scenarios").loc[21:]
    for scenario, column in (("CC", "U_contrast"), ("CO", "U_one_way"), ("CR", "U_ramp")):
        assert np.abs(exploitation_path(scenario) - theirs[column]).mean() < 0.04
    constant = thompson(PROGRAM.midpoints, *theirs.iloc[0].filter(like="constant"))
    assert selectivity("CC", PROGRAM)[0] == pytest.approx(constant)


@pytest.mark.slow
def test_both_stocks_run_to_reports_and_the_bad_fit_is_named(real_data, tmp_path):
    for name in ("hake", "jack_mackerel"):
        add_real_stock(tmp_path, real_data, name)
    meanlength("run", tmp_path)
    pages = tmp_path / "reports" / "stocks"
    hake, mackerel = ((pages / f"{name}.html").read_text() for name in ("hake", "jack-mackerel"))
    assert "0.401 of its unfished level" in hake
    assert "fits badly" not in hake
    assert mackerel.index("Length-SRA fits badly") < mackerel.index("Depletion in ")
    assert "Length-SRA estimates spawning biomass" not in mackerel
