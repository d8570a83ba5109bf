"""The simulation study of ML and MLCR."""

import numpy as np
import pandas as pd
import pytest

from meanlength.figures.study_mlcr import plots
from meanlength.simulation.studies import mlcr as study


@pytest.fixture(scope="module")
def replicates():
    return study.run_replicates(0, 25)


def test_the_population_is_a_monthly_projection():
    recruitment = np.random.default_rng(1).lognormal(0, 0.5, 20)
    ages = 3 + np.arange(181) / 12
    lengths, alive = 80 * (1 - np.exp(-0.15 * (ages + 1))), np.exp(-0.8 * (ages - 3)) / 12
    expected = []
    for year, recruits in enumerate(recruitment, 1):
        for month in range(12):
            alive[0] = recruits / 12
            if month == 0:
                expected.append((alive @ lengths / alive.sum(), alive.sum()))
            alive[1:] = alive[:-1] * np.exp(-(0.8 if year < 11 else 0.4) / 12)
    assert np.transpose(study.population("D", recruitment)) == pytest.approx(np.array(expected))


def test_errors_have_the_papers_sizes_and_recruitment_has_mean_one():
    rng = np.random.default_rng(2)
    steady = study.population("A", np.ones(20))
    errors = np.array([study.simulate("A", 0, rng) for _ in range(200)]) - steady
    assert errors.std(axis=(0, 2)) == pytest.approx([1, 0.25], rel=0.03)
    index = np.mean([study.simulate("A", 1, rng)[1] for _ in range(1000)], axis=0)
    assert np.mean(index / steady[1]) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(
    ("residuals", "run"), [((1, -1, 1), 1), ((1, 2, -1, -2, -3, 1), 3), ((-1, 1, 2, 3, 4), 4)]
)
def test_longest_run(residuals, run):
    assert study.longest_run(residuals) == run


def test_a_replicate_does_not_depend_on_its_chunk(replicates):
    same = replicates[replicates["replicate"].between(3, 4)].reset_index(drop=True)
    pd.testing.assert_frame_equal(study.run_replicates(3, 5), same, check_exact=True)


def test_bias_and_rmse_are_percentages_of_the_truth(replicates):
    cell = replicates[(replicates["scenario"] == "B") & (replicates["sigma_r"] == 0.5)][:3]
    made = cell.assign(ml_z2=[0.66, 0.42, np.nan], ml_from_truth_d=12.1)
    summary = study.summarise(made)["summary"].set_index(["model", "parameter"])
    found = summary.loc["ml", "z2"]
    assert [found["bias"], found["rmse"], found["fits"]] == pytest.approx([-10, 500**0.5, 2])
    assert summary.loc["ml", "d"]["bias_from_truth"] == pytest.approx(10)


def test_the_papers_main_findings_show_in_a_small_run(replicates):
    tables = study.summarise(replicates)
    rmse = tables["summary"].groupby(["model", "parameter"])["rmse"].mean()
    assert (rmse["mlcr"][["z2", "d"]] < rmse["ml"][["z2", "d"]]).all()
    correlation = tables["correlations"].groupby("sigma_r")["mean"].mean()
    assert correlation[1] < -0.4 < -0.1 < correlation[0]
    assert tables["searches"]["global_worse"].max() == 0 < tables["searches"]["global_better"].max()


def test_one_replicate_can_be_summarised_and_drawn(replicates):
    tables = study.summarise(replicates[replicates["replicate"] == 0])
    assert len(tables["summary"]) == 16 * 2 * 3
    assert [plot.name for plot in plots(tables)] == [
        "example",
        "bias",
        "rmse",
        "correlations",
        "runs",
    ]
