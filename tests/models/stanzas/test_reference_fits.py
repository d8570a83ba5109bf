"""Real series and reference optima."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from meanlength import fit_ml
from meanlength.models.stanzas import StanzaProblem, fit_problem
from meanlength.models.stanzas.intervals import profile_intervals
from meanlength.models.stanzas.local import polish
from support.findings import codes


@pytest.fixture(scope="module")
def mutton(real_data):
    folder = real_data / "stocks/mutton-snapper"
    series = pd.read_csv(folder / "lengths.csv").merge(
        pd.read_csv(folder / "index.csv"), how="left"
    )
    return StanzaProblem.from_series(
        series, model="mlcr", linf=86.9, k=0.16, lc=30, lw_b=3.05, index_error="normal"
    )


def test_no_fit_is_worse_than_its_reference_optimum(real_data):
    series = pd.read_csv(real_data / "optima/series.csv")
    optima = pd.read_csv(real_data / "optima/optima.csv")
    assert len(optima) == 180
    for row in optima.itertuples():
        case = series[series["case"] == row.case]
        growth = case[["linf", "k", "lc"]].iloc[0].to_dict()
        fit = fit_problem(StanzaProblem.from_series(case, model=row.model, **growth), row.changes)
        assert row.nll - 0.05 < fit.nll < row.nll + 0.001, row


def test_published_series(real_data, mutton):
    expected = json.loads((real_data / "stocks/expected.json").read_text())
    goosefish = pd.read_csv(real_data / "stocks/goosefish/lengths.csv")
    for changes in range(3):
        for stock, fit in (
            ("goosefish", fit_ml(goosefish, linf=126, k=0.108, lc=30, changes=changes)),
            ("mutton-snapper", fit_problem(mutton, changes)),
            ("mutton-snapper", fit_problem(replace(mutton, model="ml"), changes)),
        ):
            reference = expected[stock]["fits"][f"{fit.model}_k{changes}"]
            for name in ("nll", "aic", "z", "change_years"):
                assert getattr(fit, name) == pytest.approx(reference[name], abs=1e-3)


def test_the_papers_one_change_fit_of_mutton_snapper_is_a_local_optimum(mutton):
    local = polish(mutton, [0.5, 0.8], [1987.2])
    assert local.z == pytest.approx([0.51, 0.81], abs=0.005)
    assert local.nll > fit_problem(mutton, 1).nll + 1


def test_the_interval_of_a_change_year_on_a_kink(mutton):
    change = profile_intervals(mutton, fit_problem(mutton, 1))[2]
    assert change.estimate == 1997
    assert [change.lower, change.upper] == pytest.approx([1996.0, 1998.6], abs=0.05)
    assert "estimate_on_kink" in codes(change.notes)


def test_the_last_z_of_mutton_snapper_has_the_papers_standard_error(mutton):
    last = profile_intervals(mutton, fit_problem(mutton, 2))[2]
    assert last.se / last.estimate == pytest.approx(0.16, abs=0.02)  # Table 3


@pytest.mark.slow
def test_the_last_z_of_mutton_snapper_has_the_papers_sensitivity_to_growth(mutton):
    correlations = [[1, -0.9, 0], [-0.9, 1, 0], [0, 0, 1]]
    draws = np.random.default_rng(1).multivariate_normal(
        [0] * 3, correlations, 400, method="cholesky"
    )
    growths = [86.9, 0.16, 3.05] * (1 + draws * [0.15, 0.04, 0.0098])
    z = [fit_problem(replace(mutton, linf=linf, k=k, lw_b=b), 2).z[2] for linf, k, b in growths]
    assert np.std(z) / np.mean(z) == pytest.approx(0.27, abs=0.02)  # Figure 9
