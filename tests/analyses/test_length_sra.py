"""From a stock's folder to its result files, figures and section."""

import numpy as np
import pandas as pd
import pytest

from meanlength.analyses.length_sra import assess
from meanlength.analyses.length_sra_inputs import assumptions, sra_problem
from meanlength.figures.length_sra import plots
from meanlength.finding import from_codes
from meanlength.inputs.stock import read_stock
from meanlength.models.length_sra.result import COLUMNS
from meanlength.outputs.length_sra import (
    SraAtAge,
    SraAtLength,
    SraParameter,
    SraRefit,
    SraStart,
    SraYear,
)
from meanlength.outputs.results import StockResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps import length_sra as step
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.pipeline.steps.stock_files import save_stock
from meanlength.reports.length_sra import headline, section
from support.findings import values_of
from support.length_sra import EXAMPLE, copy_example, edit_settings, edit_table


@pytest.fixture
def folder(tmp_path):
    folder = copy_example(tmp_path)
    set_options(folder, starts=2)
    return folder


def set_options(folder, **options):
    edit_settings(folder, lambda settings: settings["length_sra"].update(options))


def drop_life_history(folder, *names):
    edit_settings(folder, lambda settings: [settings["life_history"].pop(name) for name in names])


def stock_of(folder):
    return read_stock(folder.parents[1], folder.name)


def results_of(folder, draw=False):
    workspace, stock = folder.parents[1], stock_of(folder)
    results = StockResults(workspace, stock.id)
    for work in (
        lambda job: save_stock(job, stock),
        lambda job: stock.settings.length_sra and step.run(job),
        lambda job: save_plots(job, results.figure_folder, plots(results) if draw else (), True),
    ):
        job = Job(workspace, "length_sra", stock.id)
        work(job)
        job.commit()
    return results


def failed(result):
    return {check.check: check.codes for check in result.checks if not check.passed}


def test_the_example_runs_to_a_section_near_its_truth(folder):
    results = results_of(folder, draw=True)
    annual, truth = results.csv("length_sra"), pd.read_csv(EXAMPLE / "simulated_truth.csv")
    assert truth["depletion"].between(annual["depletion_lower"], annual["depletion_upper"]).all()
    assert np.corrcoef(truth["depletion"], annual["depletion"])[0, 1] > 0.95
    checks = results.csv("length_sra/checks")
    assert list(checks) == ["model", "check", "passed", "message", "codes"]
    assert {"cap", "gradient", "bounds", "kappa_prior", "q_prior"} <= set(checks["check"])
    page = section(results)
    assert page.count("<figure>") == 3
    assert page.count("<table>") == page.count('class="badge simulated"')
    for text in ("No prior on q", "No prior on kappa", "Linf 10% lower", "Yield at SPR 40%"):
        assert text in page
    assert "fits badly" not in page


def test_the_files_have_the_columns_of_the_public_fit():
    kinds = {"annual": SraYear, "parameters": SraParameter, "starts": SraStart}
    for name, kind in (kinds | {"at_length": SraAtLength, "at_age": SraAtAge}).items():
        assert tuple(kind.columns()) == COLUMNS[name]


def test_a_bad_fit_says_so_and_puts_no_number_in_its_headline(folder):
    set_options(folder, log_r0_bounds=[14, 16])
    results = results_of(folder)
    warnings = from_codes(results.json("length_sra/fit"))["warnings"]
    assert values_of("sra_bounds", warnings)["parameters"][0] == "log_r0"
    assert "sra_refit_on_bound" in results.rows(SraRefit)[0].codes.split()
    assert "fits badly" in headline(results)
    assert "unfished level" not in headline(results)
    assert headline(results) in section(results)


def test_a_stock_without_the_block_has_no_figures(folder):
    edit_settings(folder, lambda settings: settings.pop("length_sra"))
    results = results_of(folder, draw=True)
    assert results.figures == {}


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda folder: (folder / "index.csv").unlink(), "an index table"),
        (lambda folder: drop_life_history(folder, "m", "t0"), "life_history.m; life_history.t0"),
        (lambda folder: edit_table(folder / "lengths.csv", lambda t: t.drop(5)), "gap after 1995"),
        (lambda folder: edit_table(folder / "lengths.csv", lambda t: t[:1]), "at least 3 years"),
    ],
)
def test_a_stock_that_lacks_inputs_is_skipped_with_the_reason(folder, spoil, reason):
    spoil(folder)
    results = results_of(folder, draw=True)
    assert results.json("length_sra/fit")["status"] == "skipped"
    assert (len(results.csv("length_sra")), results.figures) == (0, {})
    assert results.csv("length_sra/checks")["passed"].tolist() == [False]
    assert reason in headline(results)
    assert reason in section(results)


@pytest.mark.slow
def test_a_year_without_fishing_has_no_vulnerability_and_no_target(folder):
    def close_last_year(table):
        table.iloc[-1, 1:] = 0
        return table

    edit_table(folder / "lengths.csv", close_last_year)
    results = results_of(folder, draw=True)
    last = results.csv("length_sra").iloc[-1]
    assert last[["year", "exploitation", "spr"]].tolist() == [2020, 0, 1]
    assert "There are no values at SPR 40%" in section(results)


def test_schedules_come_from_life_history_where_there_is_no_table(folder):
    given = sra_problem(stock_of(folder))
    (folder / "at_age.csv").unlink()
    derived = sra_problem(stock_of(folder))
    assert derived.weight == pytest.approx(given.weight, abs=1e-4)
    assert derived.fecundity == pytest.approx(derived.weight * (np.arange(1, 21) >= 3))
    assert (derived.survey_vulnerability == 1).all()
    assert len(assumptions(stock_of(folder), derived)) == 3


def test_maturity_is_logistic_where_lmat95_is_given(folder):
    (folder / "at_age.csv").unlink()
    at_2, at_3 = (50 * (1 - np.exp(-0.3 * np.array([2.1, 3.1])))).tolist()
    edit_settings(folder, lambda settings: settings["life_history"].update(lmat=at_2, lmat95=at_3))
    problem = sra_problem(stock_of(folder))
    assert (problem.fecundity / problem.weight)[1:3] == pytest.approx([0.5, 0.95])


@pytest.mark.parametrize(
    ("index", "measure", "told"), [({}, "weight", True), ({"measure": "number"}, "number", False)]
)
def test_the_index_is_biomass_unless_it_is_said_to_be_numbers(folder, index, measure, told):
    edit_settings(folder, lambda settings: settings.update(index=index))
    stock = stock_of(folder)
    problem = sra_problem(stock)
    assert problem.index_measure == measure
    assert any("index.measure" in note for note in assumptions(stock, problem)) == told


@pytest.mark.parametrize(
    ("options", "check"),
    [({"log_q_prior": [-9, 0.02]}, "q_prior"), ({"log_kappa_prior": [0.3, 0.02]}, "kappa_prior")],
)
def test_a_wrong_prior_is_caught_even_where_it_holds_the_estimate(folder, options, check):
    assert check not in failed(assess(stock_of(folder)))
    set_options(folder, **options)
    assert failed(assess(stock_of(folder)))[check] == "sra_prior_conflict"


@pytest.mark.slow
def test_a_sensitivity_is_the_fit_that_the_changed_setting_gives(folder):
    (folder / "at_age.csv").unlink()
    cases = {refit.case: refit.depletion for refit in assess(stock_of(folder)).refits}
    edit_settings(folder, lambda settings: settings["life_history"].update(linf=55))
    assert assess(stock_of(folder)).fit.depletion == pytest.approx(cases["linf_high"])


@pytest.mark.slow
def test_a_sensitivity_without_a_fit_is_shown_as_such(folder):
    (folder / "at_age.csv").unlink()
    edit_settings(folder, lambda settings: settings["life_history"].update(lmat=46))
    results = results_of(folder, draw=True)
    case = results.csv("length_sra/sensitivity").set_index("case").loc["linf_low"]
    assert case["status"] == "skipped"
    assert np.isnan(case["depletion"])
    assert "does not reach lmat" in section(results)
