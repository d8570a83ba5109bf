from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from meanlength.diagnostics.intervals import interval_table
from meanlength.diagnostics.monte_carlo import (
    OUTCOMES,
    draw_life_histories,
    sensitivity,
    summarise,
)
from meanlength.diagnostics.verdict import verdict_table
from meanlength.models.mleffort import fit_mleffort
from meanlength.models.per_recruit import f_at_spr
from meanlength.models.stanzas import fit_ml
from support.diagnostic_cases import evidence_of, textbook, with_settings

FIXED = {f"uncertainty.cv_{name}": 0 for name in ("linf", "k", "m", "lw_b")}


def test_draws_have_the_medians_cvs_and_correlation_that_were_set():
    values = {"uncertainty.cv_linf": 0.15, "uncertainty.linf_k_correlation": -0.6}
    draws = draw_life_histories(with_settings(textbook(draws=20_000), values).settings)
    assert draws.median().tolist() == pytest.approx([100, 0.2, 0.2, 3], rel=0.003)
    assert (draws.std() / draws.mean()).tolist() == pytest.approx([0.15, 0.1, 0.2, 0.01], rel=0.02)
    assert np.log(draws).corr()["linf"].tolist() == pytest.approx([1, -0.6, 0, 0], abs=0.02)


@given(st.integers(0, 1000))
def test_a_hundred_draws_hold_no_chance_correlation(seed):
    stock = with_settings(textbook([0.3], draws=100), {"uncertainty.seed": seed})
    correlations = np.log(draw_life_histories(stock.settings)).corr()["linf"]
    assert correlations.tolist() == pytest.approx([1, -0.9, 0, 0], abs=0.07)


def test_the_seed_alone_decides_the_draws():
    stock = textbook()
    first, again, other = (
        draw_life_histories(with_settings(stock, {"uncertainty.seed": seed}).settings)
        for seed in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)


def test_each_draw_refits_and_has_its_own_reference_point():
    evidence = evidence_of(textbook(draws=4))
    series, changes = evidence.case.series, evidence.case.fitted["ml"].changes
    draws = evidence.draws[evidence.draws["model"] != "mlcr"]
    assert len(draws) == 8
    for row in draws.itertuples():
        life = {"linf": row.linf, "k": row.k, "m": row.m, "lc": 40}
        if row.model == "ml":
            z = fit_ml(series, changes=changes, **life).z[-1]
        else:
            z = fit_mleffort(series, t0=0, max_age=30, seasons=12, **life).annual_z[-1]
        reference = f_at_spr(t0=0, lmat=55, lw_b=row.lw_b, max_age=30, **life)
        assert (row.z, row.f_ratio) == pytest.approx((z, (z - row.m) / reference))


def test_without_variation_every_draw_is_the_estimate():
    evidence = evidence_of(with_settings(textbook(draws=3), FIXED))
    for row in evidence.draw_summary.itertuples():
        ratio = evidence.case.statuses[row.model].f_ratio
        assert (row.mc_lower, row.mc_upper, row.p_overfishing) == pytest.approx((ratio, ratio, 1))
    assert sensitivity(evidence.draws)["r_linf"].isna().all()


def test_the_probability_agrees_with_the_distribution_of_m():
    """With growth fixed, Z is too, and there is overfishing below one value of M."""
    values = FIXED | {"uncertainty.cv_m": 0.2, "models.max_changes": 0}
    stock = replace(textbook([0.25] * 12, draws=100), index=None, effort=None)
    evidence = evidence_of(with_settings(stock, values))
    z, grid = evidence.case.fitted["ml"].stanza_z[0], np.linspace(0.18, 0.26, 161)
    life = {"linf": 100, "k": 0.2, "t0": 0, "lc": 40, "lmat": 55, "lw_b": 3, "max_age": 30}
    threshold = max(m for m in grid if z - m > f_at_spr(m=m, **life))
    expected = stats.lognorm.cdf(threshold, np.sqrt(np.log(1.04)), scale=0.2)
    assert 0.55 < expected < 0.9
    assert evidence.draw_summary["p_overfishing"].item() == pytest.approx(expected, abs=0.015)


def test_draws_that_fail_or_lack_a_reference_point_are_kept_and_shown():
    evidence = evidence_of(with_settings(textbook(draws=30), {"uncertainty.cv_linf": 0.7}))
    assert evidence.draws.groupby("model").size().tolist() == [30, 30, 30]
    assert set(evidence.draws["outcome"]) == set(OUTCOMES)
    lost = evidence.draws[evidence.draws["f_ratio"].isna()]
    assert lost["reason"].str.len().min() > 10
    for row in verdict_table(evidence, interval_table(evidence.case))[:3].itertuples():
        assert row.draws_failed + row.draws_no_reference == (lost["model"] == row.model).sum()
        assert "draws_lost" in row.codes


@given(st.lists(st.sampled_from(OUTCOMES), min_size=1, max_size=30))
def test_the_summary_accounts_for_every_draw(outcomes):
    draws = pd.DataFrame({"model": "ml", "outcome": outcomes})
    draws["f_ratio"] = draws["outcome"].map({"overfishing": 2.0, "not_overfishing": 0.5})
    row, decided = summarise(draws).iloc[0], draws["f_ratio"].count()
    assert sum(row[f"draws_{name}"] for name in OUTCOMES) == row["draws"] == len(outcomes)
    if 2 * decided < len(outcomes):
        assert row[["p_overfishing", "mc_lower", "mc_upper"]].isna().all()
    else:
        assert row["p_least"] <= row["p_overfishing"] <= row["p_most"] + 1e-12
        assert row["p_most"] - row["p_least"] == pytest.approx(1 - decided / len(outcomes))


def test_z_is_proportional_to_k_at_equilibrium():
    values = FIXED | {"uncertainty.cv_k": 0.1, "models.max_changes": 0}
    draws = evidence_of(with_settings(textbook([0.4] * 12), values)).draws
    row, k = sensitivity(draws).iloc[0], draws["k"][draws["model"] == "ml"]
    assert (row["model"], row["quantity"]) == ("ml", "z_terminal")
    assert (row["cv"], row["r_k"]) == pytest.approx((k.std() / k.mean(), 1), rel=1e-4)
