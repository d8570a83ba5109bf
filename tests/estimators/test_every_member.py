"""What every member of the list must do."""

import json
import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from matplotlib.colors import is_color_like

from meanlength.estimators import BY_NAME, ESTIMATORS
from meanlength.estimators.reference import reference_point
from meanlength.outputs.text import json_text
from meanlength.series.fit_data import FitData
from support.diagnostic_cases import RISING_F, textbook, until, with_settings
from support.fished_stocks import fished

LC = 40
every_member = pytest.mark.parametrize("estimator", ESTIMATORS, ids=BY_NAME)


def with_catch(stock, f=RISING_F):
    """In numbers, from a second survey of the same stock, so that it does not repeat the index."""
    fish = textbook(f, seed=2).index
    catch = fish.assign(catch=fish["index"] * np.array(f)).drop(columns="index")
    return with_settings(replace(stock, catch=catch), {"catch.measure": "number"})


@cache
def sound_stock():
    return with_catch(textbook())


@cache
def sound_data():
    return FitData.of(sound_stock(), LC)


@cache
def sound_fit(estimator):
    return estimator.selected(sound_data())


def saved(fit):
    return json_text(fit.result.to_dict())


def test_members_can_be_told_apart():
    for attribute in ("name", "label", "description", "colour", "marker"):
        assert len({getattr(member, attribute) for member in ESTIMATORS}) == len(ESTIMATORS)


def test_the_list_loads_no_heavy_library():
    """The rules and every command import it."""
    heavy = "{'numba', 'pandas', 'scipy', 'matplotlib'}"
    script = f"import sys, meanlength.estimators; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@every_member
def test_it_names_itself_and_its_files(estimator):
    assert type(estimator).__module__ == f"meanlength.estimators.{estimator.name}"
    assert is_color_like(estimator.colour)
    data = sound_data().with_setting("models.max_changes", 1)
    names = estimator.fit_names(data.settings)
    assert names[0] == estimator.first_fit
    assert len(set(names)) == len(estimator.candidates(data))


@every_member
def test_it_recovers_a_simulated_f(estimator):
    fit, true_f = sound_fit(estimator), RISING_F
    assert fit.years == tuple(range(1990, 2014))
    if estimator.calibrated_on == "catch":
        # The textbook stock has no variation in growth, which a model of compositions assumes.
        stock = fished(spr=[0.55] * 10 + [0.15] * 14)
        fit, true_f = (
            estimator.selected(FitData.of(stock.stock_data(), LC)),
            stock.truth["f"].values,
        )
    assert (fit.model, fit.status, fit.bounds) == (estimator.name, "ok", ())
    assert np.mean(fit.annual_f[-8:]) == pytest.approx(true_f[-1], rel=0.15)
    assert np.mean(fit.annual_f[:8]) == pytest.approx(true_f[0], abs=0.05)
    m = fit.estimated_m or 0.2
    assert np.subtract(fit.annual_z, fit.annual_f) == pytest.approx(m)


@every_member
def test_its_series_run_along_its_years(estimator):
    fit = sound_fit(estimator)
    assert fit.predicted.keys() == fit.residuals.keys()
    observed = sound_data().series
    for series, predicted in fit.predicted.items():
        residuals = fit.residuals[series]
        assert len(predicted) == len(residuals) == len(fit.years)
        assert np.corrcoef(residuals, observed[series] - np.array(predicted))[0, 1] > 0.7
    assert estimator.describe(fit).endswith(".")


@every_member
def test_it_has_a_reference_point_for_each_year(estimator):
    fit, settings = sound_fit(estimator), sound_data().settings
    reference = estimator.reference(fit, settings, reference_point(settings, LC))
    assert len(reference.f) in (1, len(fit.years))
    assert min(reference.f) > 0 and reference.reason is None


@every_member
def test_a_saved_fit_is_restored_whole(estimator):
    data = FitData.of(replace(sound_stock(), lengths=textbook().lengths.query("year != 2001")), LC)
    fit = estimator.selected(data)
    restored = estimator.restore(json.loads(saved(fit)), data.settings)
    assert saved(restored) == saved(fit)
    assert repr(replace(restored, result=None)) == repr(replace(fit, result=None))
    assert 2001 not in restored.sampled_years and 2002 in restored.sampled_years


@every_member
def test_a_refit_to_the_same_data_is_the_same_fit(estimator):
    fit = sound_fit(estimator)
    assert saved(estimator.refit(fit, sound_data())) == saved(fit)


@every_member
def test_a_peel_sees_nothing_of_later_years(estimator):
    shorter = FitData.of(until(sound_stock(), 2008), LC)
    assert saved(estimator.selected(sound_data().until(2008))) == saved(estimator.selected(shorter))


@every_member
def test_its_intervals_hold_its_estimates(estimator):
    fit = sound_fit(estimator)
    intervals = {found.parameter: found for found in estimator.intervals(fit, sound_data())}
    assert all(found.lower <= found.estimate <= found.upper for found in intervals.values())
    terminal = {"z_terminal": fit.annual_z[-1], "f_terminal": fit.annual_f[-1]}
    assert intervals.keys() & terminal.keys()
    for name in intervals.keys() & terminal.keys():
        assert intervals[name].estimate == pytest.approx(terminal[name])


@every_member
def test_its_alternatives_are_its_own_and_say_how_to_decide(estimator):
    data = FitData.of(with_catch(textbook([0.3] * 15, seed=1), [0.3] * 15), LC)
    alternatives = list(estimator.alternatives(estimator.candidates(data), data))
    assert len({other.label for other in alternatives}) == len(alternatives)
    assert all(other.fit.model == estimator.name and other.advice for other in alternatives)


@every_member
def test_it_is_skipped_with_a_reason_and_no_numbers(estimator):
    bare = replace(until(textbook(), 1990), index=None, effort=None)
    data = FitData.of(with_settings(bare, {"life_history.m": None}), LC)
    reason = estimator.skip_reason(data)
    assert reason.endswith(".")
    for fit in estimator.candidates(data):
        assert (fit.status, fit.reason, fit.years, fit.annual_f) == ("skipped", reason, (), ())
        assert estimator.restore(json.loads(saved(fit)), data.settings).reason == reason
