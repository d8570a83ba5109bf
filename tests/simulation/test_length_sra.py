import numpy as np
import pandas as pd
import pytest

from meanlength.figures.study_length_sra import plots
from meanlength.models.length_sra.search import Surface
from meanlength.simulation.length_sra import (
    PROGRAM,
    SCENARIOS,
    Population,
    exploitation_path,
    selectivity,
    thompson,
)
from meanlength.simulation.length_sra_example import example_tables
from meanlength.simulation.studies.length_sra import PARAMETERS, run_replicates, summarise
from support.length_sra import EXAMPLE, simulated
from support.workspaces import meanlength


def test_the_operating_model_makes_the_example():
    shipped = {
        path.relative_to(EXAMPLE).as_posix(): path.read_text()
        for pattern in ("*.csv", "stocks/*/*.csv")
        for path in EXAMPLE.glob(pattern)
    }
    assert shipped == example_tables()
    assert "origin: simulated" in (EXAMPLE / "stocks/simulated-sra/stock.yaml").read_text()


@pytest.mark.parametrize("dome", [1e-4, 0.03, 0.1])
def test_selectivity_peaks_at_one(dome):
    assert thompson(np.linspace(0, 80, 8001), 32, 0.9, dome).max() == pytest.approx(1, abs=1e-5)


def test_the_scenarios_have_their_shapes():
    assert exploitation_path("CC")[[0, 10, -1]].tolist() == [0.1, 0.5, 0.1]
    assert (np.diff(exploitation_path("CO")) > 0).all()
    assert (exploitation_path("VR")[20:] == 0.29).all()
    for population, domed in ((Population(), [True, False, True]), (PROGRAM, [False, True, False])):
        assert (selectivity("VC", population)[[0, 14, -1], -1] < 0.5).tolist() == domed
        assert np.ptp(selectivity("CC", population), axis=0).max() == 0


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_without_noise_the_estimator_retraces_the_operating_model(scenario):
    data = simulated(scenario, sigma_r=1e-12, sigma_index=1e-12, sigma_catch=0)
    surface = Surface(data.problem())
    state = surface.state(np.append(np.log([100, 100, 10]), np.zeros(49)))
    assert state.surveyed == pytest.approx(data.index)
    assert state.exploitation_at_length == pytest.approx(data.exploitation)


def test_noise_in_the_catch_keeps_each_years_total():
    noisy, exact = simulated(sigma_catch=0.3), simulated(sigma_catch=0)
    assert noisy.catch.sum(axis=1) == pytest.approx(exact.catch.sum(axis=1))
    assert np.log(noisy.catch / exact.catch).std() == pytest.approx(0.3, rel=0.1)


@pytest.mark.parametrize(("corrected", "mean"), [(True, 1), (False, np.exp(0.18))])
def test_bias_correction_keeps_mean_recruitment_on_the_curve(corrected, mean):
    runs = [simulated(seed=seed, kappa=1e9, bias_corrected=corrected) for seed in range(100)]
    assert np.mean([run.recruits for run in runs]) == pytest.approx(100 * mean, rel=0.04)


@pytest.fixture(scope="module")
def replicates():
    return run_replicates(0, 2)


@pytest.fixture
def second(replicates):
    return replicates[replicates["replicate"] == 1].reset_index(drop=True)


def test_a_replicate_does_not_depend_on_its_chunk(second):
    pd.testing.assert_frame_equal(run_replicates(1, 2), second, check_exact=True)


def test_the_summary_gives_median_relative_errors(replicates):
    factor = (
        replicates["replicate"].map({0: 1.1, 1: 1.5}).where(replicates["design"] == "program", 9)
    )
    summary = summarise(replicates.assign(estimate=replicates["truth"] * factor))["summary"]
    cells = [(scenario, name) for scenario in SCENARIOS for name in PARAMETERS]
    assert list(zip(summary["scenario"], summary["parameter"], strict=True)) == cells
    assert summary["median_error"].to_numpy() == pytest.approx(0.3)


def test_one_replicate_is_enough_for_every_figure(second):
    assert len({plot.name for plot in plots(summarise(second))}) == 4


@pytest.mark.slow
def test_the_study_runs_to_its_report(tmp_path):
    meanlength("study", "length-sra", tmp_path, "--replicates", 1)
    page = (tmp_path / "reports/studies/length-sra.html").read_text()
    assert page.count("<figure>") == 4
    assert "The paper as printed" in page
