"""Several fleets, surveys and indices. All stocks here are simulated."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.models.catch_length import CatchLengthFit, build_problem
from meanlength.models.catch_length.fleets import in_turn, together
from meanlength.outputs.text import json_text
from meanlength.series.composition import composition, fleet_compositions
from meanlength.series.fit_data import FitData
from meanlength.simulation.fished_stock import Gear
from support.findings import values_of
from support.fished_stocks import HISTORY, SMALL_AND_DOMED, fished, fit_to


@pytest.fixture(scope="module")
def two():
    return fished(gears=[SMALL_AND_DOMED])


@pytest.fixture(scope="module")
def fit(two):
    return fit_to(two)


@pytest.fixture(scope="module")
def eight():
    gears = [Gear(sl50_factor=0.5 + n / 20, dome=6, f_factor=0.6**n) for n in range(7)]
    return fished(spr=HISTORY[:8], gears=gears)


def problem_of(stock, **changes):
    tables = {"lengths": stock.fleet_lengths, "catch": stock.fleet_catches, "index": stock.indices}
    return build_problem(**tables | stock.species.life_history() | changes, by="fleet")


def by_name(parts):
    return {part.name: part for part in parts}


def test_it_finds_the_flat_and_the_domed_fleet_and_their_shares(two, fit):
    flat, domed = (by_name(fit.fleets)[name] for name in ("fleet 1", "fleet 2"))
    assert (flat.flat, domed.flat, fit.in_turn) == (True, False, False)
    assert np.abs(fit.spr - HISTORY).mean() < 0.07
    at_linf = [np.interp(two.species.linf, fit.lengths, own.selectivity) for own in (flat, domed)]
    assert at_linf == pytest.approx([1, 0], abs=0.1)
    assert domed.sl50[-1] == pytest.approx(0.7 * two.species.sl50, rel=0.1)
    assert np.mean(domed.f_share) == pytest.approx(0.5, abs=0.1)


def test_a_domed_fleet_alone_looks_like_heavier_fishing(fit):
    alone = by_name(fit.lone_fits)
    assert alone["fleet 2"].spr[-1] < fit.spr[-1] - 0.1


def test_the_conclusion_takes_a_third_of_the_joint_fit(two, fit):
    support = ESTIMATOR.support(ESTIMATOR.summarise(fit, two.stock_data().settings))
    logits = logit([fit.spr[-1], *(own.spr[-1] for own in fit.lone_fits)])
    assert support.trajectories["spr"].values[-1] == pytest.approx(expit(logits.mean()))


def test_it_comes_back_whole_from_json(fit):
    assert repr(CatchLengthFit.from_dict(json.loads(json_text(fit.to_dict())))) == repr(fit)


def test_each_index_has_its_own_scale_and_the_order_of_rows_does_not_matter(two, fit):
    factor = np.where(two.indices["fleet"] == "fleet 2", 1e6, 1)
    index = two.indices.assign(index=two.indices["index"] * factor)[::-1]
    other = fit_to(two, index=index, lengths=two.fleet_lengths[::-1])
    assert other.spr == pytest.approx(fit.spr, abs=1e-5)
    for own in other.indices:
        assert np.median(np.divide(own.observed, own.predicted)) == pytest.approx(1, abs=0.15)


def test_with_an_undivided_catch_the_fleets_are_fitted_in_turn(two):
    fit = fit_to(two, catch=two.catch)
    alone = [own.spr for own in fit.lone_fits]
    assert fit.in_turn and fit.spr == pytest.approx(expit(logit(alone).mean(axis=0)))
    # The flat fleet alone has the same bins as both together, but for the smallest fish.
    flat = fit_to(two, catch=two.catch, lengths=two.fleet_lengths.query("fleet == 'fleet 1'"))
    assert by_name(fit.lone_fits)["fleet 1"].spr == pytest.approx(flat.spr, abs=0.01)
    assert [ratio > 1 for ratio in fit.f_ratio] == [spr < 0.3 for spr in fit.spr]
    lower, upper = (ends[-1] for ends in fit.interval("spr"))
    assert lower < min(spr[-1] for spr in alone) < max(spr[-1] for spr in alone) < upper


def test_flat_is_obeyed(two):
    problem = problem_of(two, flat=["fleet 2"])
    assert {own.samples.name: own.flat for own in together(problem).fleets} == {
        "fleet 1": False,
        "fleet 2": True,
    }
    assert [own.fleets[0].samples.name for own in in_turn(problem, 6)] == ["fleet 2"]


def test_a_few_large_fish_do_not_make_a_fleet_the_flat_one(two):
    stray = two.fleet_lengths.query("fleet == 'fleet 1' and year == 2000 and 100 < length < 110")
    lengths = pd.concat([two.fleet_lengths, stray.assign(fleet="museum", count=1.0)])
    fleets = together(problem_of(two, lengths=lengths)).fleets
    assert [own.samples.name for own in fleets if own.flat] == ["fleet 1"]


def test_a_survey_takes_no_catch_even_where_the_catch_is_undivided(two):
    fleets = together(problem_of(two, catch=two.catch, surveys=["fleet 1"])).fleets
    assert [(own.samples.name, own.fishes) for own in fleets] == [
        ("fleet 2", True),
        ("fleet 1", False),
    ]


def test_no_catch_is_lost_when_there_are_too_many_fleets(eight):
    unsampled = eight.fleet_lengths.query("fleet != 'fleet 3'")
    fit = fit_to(eight, lengths=unsampled)
    joined = {name: own.name for own in fit.fleets for name in own.joined}
    # The smallest fleet joins the one with the nearest lengths, and the unsampled the largest.
    assert joined == {"fleet 8": "fleet 7", "fleet 3": fit.fleets[0].name}
    assert np.sum([own.catch_share for own in fit.fleets], axis=0) == pytest.approx(1)
    assert fit.observed_catch == pytest.approx(eight.catch["catch"])
    assert values_of("lengths_not_fitted", fit.warnings) == {"fleets": ["fleet 8"]}
    assert len(values_of("indices_not_fitted", fit.warnings)["fleets"]) == 2


def test_the_diagnostics_leave_out_each_index(two):
    data = FitData.of(two.stock_data(), 50).until(1995)
    others = [own for own in ESTIMATOR.alternatives((), data) if own.choice == "index"]
    kept = {own.label: [index.name for index in own.fit.result.indices] for own in others}
    assert kept == {
        "without the index fleet 1": ["fleet 2"],
        "without the index fleet 2": ["fleet 1"],
    }


def test_the_settings_reach_the_model(two):
    data = FitData.of(two.stock_data(), 50).until(1995)
    changed = data.with_setting("models.catch_length.flat", ("fleet 2",))
    result = ESTIMATOR.peel(changed.with_setting("models.catch_length.sd_m", 0)).result
    assert [own.name for own in result.fleets if own.flat] == ["fleet 2"]
    assert result.m == pytest.approx(two.species.m)


def test_fleets_with_other_bins_keep_their_fish_and_their_mean(two):
    stock = two.stock_data()
    main = stock.lengths.query("30 < length < 120")
    bins = stock.bins.query("30 < midpoint < 120")
    wide = pd.DataFrame(
        {
            "fleet": "wide",
            "survey": False,
            "year": 2000,
            "length": [15.0, 45, 75, 105, 135],
            "count": [1.0, 5, 9, 4, 1],
        }
    )
    stock = replace(
        stock, lengths=main, bins=bins, fleet_lengths=pd.concat([main.assign(fleet="main"), wide])
    )
    tables = dict(list(fleet_compositions(stock).groupby("fleet")))
    same = tables["main"].query("30 < midpoint < 120")["count"]
    assert same.tolist() == pytest.approx(composition(stock)["count"].tolist())
    own = tables["wide"]
    assert own["count"].sum() == pytest.approx(20) and (own["count"] > 0).all()
    assert np.average(own["midpoint"], weights=own["count"]) == pytest.approx(73.5, abs=0.5)
