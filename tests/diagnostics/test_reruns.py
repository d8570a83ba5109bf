"""Intervals of the ratio, peels, the robustness table and Z against Lc."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from meanlength.diagnostics.intervals import change_year_table, interval_table
from meanlength.diagnostics.lengths import shifted_lc
from meanlength.diagnostics.retrospective import mohns_rho
from meanlength.status.case import Case
from support.diagnostic_cases import (
    as_means,
    as_records,
    evidence_of,
    textbook,
    until,
    with_settings,
)

ALTERNATIVES = {
    "Lc one bin down": {"lc": 38},
    "Lc one bin up": {"lc": 42},
    "Lc at the bin's midpoint": {"lc": 41},
    "ages rounded up": {"reference.age_rounding": "up"},
    "ages rounded down": {"reference.age_rounding": "down"},
    "seasons: 1": {"models.mleffort.seasons": 1},
}


@pytest.fixture(scope="module")
def rising():
    return evidence_of(textbook())


def test_the_simulated_stock_has_the_beverton_holt_mean_length():
    series = Case.from_stock(textbook([0.3] * 3, fish=10**8)).series
    assert series["mean_length"].tolist() == pytest.approx([40 + 60 * 0.2 / 0.7] * 3, abs=0.02)


def test_the_interval_of_the_ratio_is_that_of_z_less_m_over_the_reference(rising):
    table = interval_table(rising.case).set_index(["model", "parameter"])
    reference, ends = rising.case.reference.f_reference, ["estimate", "lower", "upper"]
    for model in ("ml", "mlcr", "mleffort"):
        z, ratio = table.loc[model, "z_terminal"], table.loc[model, "f_ratio"]
        assert ratio[ends].tolist() == pytest.approx(((z[ends] - 0.2) / reference).tolist())
        assert ratio["se"] == pytest.approx(z["se"] / reference)
        assert ratio["estimate"] == pytest.approx(rising.case.statuses[model].f_ratio)
        assert ratio["estimate"] == pytest.approx(0.5 / reference, rel=0.08)


def test_a_z_on_its_bound_gives_an_f_from_zero_with_a_note_and_no_ratio():
    evidence = evidence_of(with_settings(textbook([0.1] * 12), {"life_history.m": 0.35}))
    rows = interval_table(evidence.case).set_index(["model", "parameter"]).loc["ml"]
    row = rows.loc["f_terminal"]
    assert row["estimate"] == row["lower"] == 0 < row["upper"]
    assert "last Z" in row["note"] and "estimate_on_bound" in row["codes"]
    assert "f_ratio" not in rows.index
    on_bound = evidence.draws.query("model == 'ml' and z <= m + 1e-9")
    assert set(on_bound["outcome"]) == {"failed"}


def test_a_change_years_profile_is_lowest_at_the_true_change(rising):
    profile = change_year_table(rising.case).query("model == 'ml' and parameter == 'd1'")
    lowest = profile.loc[profile["delta_nll"].idxmin()]
    assert lowest["delta_nll"] == pytest.approx(0, abs=1e-5)
    assert lowest["change_year"] == pytest.approx(2000, abs=0.3)


def test_a_peel_is_what_a_run_on_the_shorter_data_gives(rising):
    peels = rising.retrospective[0]
    assert peels["year"].tolist() == [2012, 2011, 2010, 2009, 2008] * 3
    shorter = Case.from_stock(until(rising.case.stock, 2010))
    for row in peels[peels["peel"] == 3].itertuples():
        assert row.z == pytest.approx(shorter.fitted[row.model].annual_z[-1])
        assert row.z_full == rising.case.fitted[row.model].annual_z[-4]


def test_peels_skip_years_without_lengths():
    stock = textbook()
    gappy = replace(stock, lengths=stock.lengths[~stock.lengths["year"].isin([2011, 2012])])
    assert evidence_of(gappy).retrospective[0]["year"].tolist() == [*range(2010, 2005, -1)] * 3


def test_a_peel_that_cannot_be_fitted_keeps_its_row_and_reason():
    evidence = evidence_of(textbook([0.3] * 5))
    peels = evidence.retrospective[0].query("model == 'ml'")
    assert peels["z"].notna().tolist() == [True, True, False, False]
    assert peels["reason"].notna().tolist() == [False, False, True, True]
    assert evidence.rho.set_index("model")["peels"]["ml"] == 2


def test_mohns_rho_by_hand():
    peels = pd.DataFrame(
        {
            "model": ["ml", "ml", "mlcr"],
            "z": [0.6, 0.36, 0.3],
            "z_full": [0.4, 0.4, 0.2],
            "f": [0.4, 0.16, 0.1],
            "f_full": [0.2, 0.2, 0.0],
        }
    )
    rho = mohns_rho(peels)
    assert rho["rho_z"].tolist() == pytest.approx([0.2, 0.5])
    assert rho["rho_f"].tolist() == pytest.approx([0.4, np.nan], nan_ok=True)


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_a_robustness_row_is_what_a_run_with_that_setting_gives(rising, alternative):
    rerun = Case.from_stock(with_settings(rising.case.stock, ALTERNATIVES[alternative]))
    rows = rising.robustness[rising.robustness["alternative"] == alternative]
    assert len(rows) == (1 if "seasons" in alternative else 3)
    for row in rows.itertuples():
        assert row.f_ratio == pytest.approx(rerun.statuses[row.model].f_ratio)


def test_exactly_the_rows_across_the_threshold_flip():
    table = evidence_of(textbook([0.2] * 20)).robustness
    base = table.groupby("model")["f_ratio"].transform("first")
    assert table["flips"].any()
    assert table["flips"].equals((table["f_ratio"] > 1) != (base > 1))


def test_losing_the_reference_point_is_shown_but_is_no_flip():
    stock = with_settings(textbook(), {"life_history.lmat": 30, "lc": 70})
    lost = evidence_of(stock).robustness.query("alternative == 'ages rounded up'")
    assert len(lost) == 3 and (lost["status"] == "undetermined").all()
    assert lost["reason"].notna().all() and not lost["flips"].any()


def test_rival_fits_are_those_within_two_of_the_selected():
    seen = set()
    for seed in range(4):
        evidence = evidence_of(replace(textbook([0.3] * 15, seed=seed), index=None, effort=None))
        selected, listed = evidence.case.fitted["ml"], evidence.robustness
        rivals = listed["changes"][listed["choice"] == "changes"].tolist()
        for fit in evidence.case.fits["ml"]:
            if fit is not selected:
                seen.add(close := fit.aic - selected.aic <= 2)
                assert (fit.changes in rivals) == close
    assert seen == {True, False}


def test_from_a_midpoint_the_alternative_is_the_edge():
    table = evidence_of(with_settings(textbook(), {"lc": 41})).robustness.query("model == 'ml'")
    assert table["lc"][table["choice"].isin(["lc", "bin_position"])].tolist() == [39, 43, 40]


def test_means_cannot_be_recut():
    evidence = evidence_of(as_means(textbook()))
    assert not evidence.robustness["choice"].isin(["lc", "bin_position"]).any()
    assert evidence.z_against_lc.empty and evidence.modal_lengths.empty


def test_lc_moves_by_whole_bins_of_any_width(rising):
    bins = pd.DataFrame({"lower": [30, 40, 45], "midpoint": [35, 42.5, 55], "upper": [40, 45, 65]})
    lengths = pd.DataFrame({"year": 2000, "length": bins["midpoint"], "count": 9.0})
    stock = replace(rising.case.stock, bins=bins, lengths=lengths)
    for lc, expected in ((40, [None, 30, 45, None]), (42.5, [None, 35, 55, None])):
        case = Case.from_stock(with_settings(stock, {"lc": lc}))
        assert [shifted_lc(case.data, step) for step in (-2, -1, 1, 2)] == expected


@pytest.mark.parametrize("layout", [lambda stock: stock, as_records])
def test_the_expected_curve_follows_the_bend_that_a_fall_in_z_makes(layout):
    stock = layout(textbook((0.6,) * 12 + (0.1,) * 12, fish=10**6))
    ladder = evidence_of(stock).z_against_lc
    assert ladder["z_pooled"].iloc[-1] < 0.95 * ladder["z_pooled"].iloc[0]
    assert ladder["z_expected"].tolist() == pytest.approx(ladder["z_pooled"].tolist(), rel=0.01)


def test_a_midpoint_lc_is_not_taken_for_a_dome():
    ladder = evidence_of(with_settings(textbook([0.6] * 10, fish=10**6), {"lc": 41})).z_against_lc
    assert ladder["z_pooled"].tolist() == pytest.approx([0.8] * len(ladder), rel=0.01)


def test_modal_length_and_rising_limb_by_hand(rising):
    lengths = pd.DataFrame(
        {"year": 2000, "length": [35.0, 37, 39, 41, 43], "count": [4.0, 5, 3, 10, 9]}
    )
    modes = evidence_of(replace(rising.case.stock, lengths=lengths)).modal_lengths
    assert modes.to_numpy().tolist() == [[2000, 41, 37, 31]]
