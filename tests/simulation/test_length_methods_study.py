import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from meanlength import fit_beverton_holt, fit_catch_curve, fit_lbspr
from meanlength.analyses.equilibrium import METHODS
from meanlength.figures.study_length_methods import plots
from meanlength.simulation import length_frequencies as model
from meanlength.simulation.studies import length_methods as study

CELL = study.Cell(2.0, 1.0, "medium", "high", "dome")
IN_CELL = " and ".join(f"{name} == {value!r}" for name, value in CELL._asdict().items())


@pytest.fixture(scope="module")
def replicates():
    return study.run_replicates(0, 2)


def test_catch_matches_stepping_the_papers_equations_forward():
    generator = np.random.default_rng(4)
    recruitment, growth = model.draw_recruitment(generator, 1.0), model.draw_growth(generator)
    fishing = 1.0 * model.selectivity("dome", model.MIDPOINTS)
    survival = np.exp(-(fishing + 0.2) / 4)
    numbers = means = factors = np.empty(0)
    for step in range(100):
        year = step // 4
        numbers = np.r_[recruitment[year], numbers][:93]
        factors = np.r_[growth[year], factors][:93]
        means = np.r_[75 * growth[year], means][:93]
        edges = [-np.inf, *model.EDGES[1:-1], np.inf]
        at_length = numbers[:, None] * np.diff(
            norm.cdf(edges, means[:, None], 0.06 * means[:, None])
        )
        numbers = at_length @ survival
        means = means + (means - 500) * (np.exp(-0.4 / 4) - 1) * factors
    catch = at_length.sum(axis=0) * fishing / (fishing + 0.2) * (1 - survival)
    found = model.Population(0.4, 1.0, 0.06, "dome").catch_at_length(recruitment, growth)
    assert found == pytest.approx(catch / catch.sum(), abs=2e-6)


def test_selectivity_passes_through_the_papers_points():
    assert model.selectivity("steep", np.array([175, 200])) == pytest.approx([0.5, 0.95])
    assert model.selectivity("gradual", np.array([175, 275])) == pytest.approx([0.5, 0.95])
    dome = model.selectivity("dome", np.array([275, 325, 390]))
    assert dome == pytest.approx([0.95, 1, np.exp(-0.5)])


def test_recruitment_and_growth_have_the_stated_moments():
    generator = np.random.default_rng(5)
    recruitment = np.array([model.draw_recruitment(generator, 0.6)[-2:] for _ in range(8000)])
    growth = np.array([model.draw_growth(generator) for _ in range(2000)])
    assert (recruitment.mean(), np.log(recruitment).std()) == pytest.approx((1, 0.6), abs=0.02)
    assert np.corrcoef(np.log(recruitment).T)[0, 1] == pytest.approx(0.45, abs=0.03)
    assert (growth.mean(), np.log(growth).std()) == pytest.approx((1, 0.15), abs=0.003)


def test_samples_have_the_stated_sizes_and_growth_error():
    samples = study.draw_samples(CELL, range(600))
    assert [set(counts.sum(axis=1)) for counts in samples[2:]] == [{2000}, {500}, {200}]
    assert (samples.counts_200 <= samples.counts).all()
    assert (samples.linf.std(), samples.k.std()) == pytest.approx((50, 0.01), rel=0.1)
    assert np.corrcoef(samples.linf, samples.k)[0, 1] == pytest.approx(-0.9, abs=0.03)


def test_a_replicate_does_not_depend_on_its_chunk(replicates):
    alone = study.run_replicates(1, 2)
    assert len(alone) == 108
    assert alone.equals(replicates.query("replicate == 1").reset_index(drop=True))


@pytest.mark.parametrize(
    ("run", "sample", "width"), [("main", 2, 10), ("200 fish", 4, 10), ("width 50", 2, 50)]
)
def test_the_study_measures_the_public_estimators(replicates, run, sample, width):
    samples = study.draw_samples(CELL, range(1))
    counts = samples[sample][0].reshape(-1, width // 5).sum(axis=1)
    lengths = pd.DataFrame({"length": np.arange(width / 2, 800, width), "count": counts})
    growth, row = {"linf": samples.linf[0], "k": samples.k[0]}, replicates.query(IN_CELL).iloc[0]
    public = {
        "L5": fit_catch_curve(lengths, method="L5", **growth),
        "B1": fit_beverton_holt(lengths, method="B1", **growth),
        "LB": fit_lbspr(lengths, m=0.2, **growth),
    }
    for method, result in public.items():
        assert row[f"{run}/{method}"] == pytest.approx(result.z, abs=1e-4)


def test_bias_and_rmse_are_over_the_feasible_estimates(replicates):
    truth, second = 0.2 * (1 + replicates["f_over_m"]), replicates["replicate"] == 1
    known = replicates.copy()
    known["main/L1"] = truth * np.where(second, 1.7, 0.9)
    known["main/L2"] = truth.where(second) * np.where(known["selectivity"] == "dome", 1.5, 0.8)
    summary = study.summarise(known)["summary"]
    assert list(summary) == ["table", "statistic", "factor", "level", *study.RATIOS, *METHODS]
    assert summary["L1"].to_numpy() == pytest.approx(
        np.where(summary["statistic"] == "bias", 30, 50)
    )
    by_level = summary.query("table == 'S5'").groupby("level")["L2"].mean().to_dict()
    assert by_level == pytest.approx({"dome": 50, "gradual": -20, "steep": -20})


@pytest.mark.slow
def test_one_replicate_is_enough_for_every_figure(replicates):
    drawn = list(plots(study.summarise(replicates.query("replicate == 0"))))
    assert len({plot.name for plot in drawn}) == 9
    assert all(axes.has_data() for plot in drawn for axes in plot.figure.axes)


@pytest.mark.slow
def test_summary_is_within_five_points_of_the_published_tables(real_data):
    published = pd.read_csv(real_data / "published/length_methods_simulation.csv")
    summary = study.summarise(study.run_replicates(0, 100))["summary"]
    labels = list(published.columns[:6])
    assert list(summary) == list(published)
    assert summary[labels].to_numpy().tolist() == published[labels].to_numpy().tolist()
    assert np.median((summary[list(METHODS)] - published[list(METHODS)]).abs()) <= 5
