"""Each check passes on a stock that meets the assumptions, and fails on one made to break it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from meanlength.diagnostics.checks import CHECKS, checklist
from meanlength.diagnostics.verdict import verdict_table
from meanlength.estimators.ml import ESTIMATOR as ML
from meanlength.inputs.stock import read_stock
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_stock, save_stock
from support.diagnostic_cases import RISING_F, as_means, evidence_of, textbook, with_settings

BY_NAME = {check.__name__: check for check in CHECKS}
LATE_JUMP = (0.1,) * 22 + (1.5,) * 3


def changed(values, **options):
    return with_settings(textbook(**options), values)


def limit(length, first=1995, last=None):
    return {"size_limits": [{"from": first, "to": last, "length": length}]}


def assessed(f_ratio, year=2013):
    table = pd.DataFrame({"year": [year], "f": [np.nan], "f_ratio": [f_ratio]})
    return replace(textbook(), assessment=table)


def small_fish_released():
    stock = textbook()
    released = (stock.lengths["year"] > 2001) & (stock.lengths["length"] < 52)
    count = stock.lengths["count"].mask(released, 0)
    return replace(stock, lengths=stock.lengths.assign(count=count))


def index_upside_down():
    stock = textbook(fish=100)
    return replace(stock, index=stock.index.assign(index=stock.index["index"] ** -3.0))


def index_level_and_precise():
    """MLCR follows this index and gives up on the lengths; it does the reverse with the other."""
    stock = textbook(fish=100)
    level = np.random.default_rng(1).lognormal(0, 0.01, len(stock.index))
    return replace(stock, index=stock.index.assign(index=level))


def effort_upside_down():
    stock = textbook()
    return replace(stock, effort=stock.effort.assign(effort=RISING_F[::-1]))


# The check, the model whose row fails, how to make it fail, and words of the remedy.
BROKEN = [
    ("input_warnings", "", lambda: replace(textbook(), warnings=("Two species.",)), "Run `mean"),
    ("few_years", "", lambda: textbook([0.3] * 9), "Add years"),
    ("few_fish", "", lambda: textbook(fish=25), "Add samples"),
    ("lc_choice", "", lambda: changed({"lc": 41}), "set lc"),
    ("lc_below_size_limit", "", lambda: changed(limit(42)), "Raise lc"),
    ("lc_near_linf", "", lambda: changed({"lc": 82}), "Check Linf"),
    ("fish_above_linf", "", lambda: changed({"life_history.linf": 78}), "try a larger"),
    ("modal_length_trend", "", small_fish_released, "size limits or gear"),
    ("z_climbs_with_lc", "", lambda: textbook([0.3] * 20, dome=6), "dome-shaped"),
    ("z_climbs_with_lc", "", lambda: changed({"lc": 34}, f=[0.5] * 20), "raise lc"),
    ("fitted", "mleffort", lambda: changed({"life_history.m": 0.9}), "find the cause"),
    ("on_bound", "ml", lambda: changed({"life_history.m": 0.4}), "check M"),
    ("residual_runs", "ml", lambda: changed({"models.max_changes": 0}), "max_changes"),
    ("residual_runs", "mleffort", effort_upside_down, "effort measures"),
    ("index_conflict", "mlcr", index_upside_down, "models.weights"),
    ("index_conflict", "mlcr", index_level_and_precise, "models.weights"),
    ("residual_correlation", "mlcr", lambda: textbook([0.5] * 30, sigma_r=1), "recruitment survey"),
    ("late_change", "ml", lambda: textbook(LATE_JUMP), "Quote the earlier"),
    ("retrospective", "ml", lambda: textbook((1.0,) * 19 + (0.05,) * 5, fish=30), "several years"),
    (
        "lost_draws",
        "ml",
        lambda: changed({"uncertainty.cv_linf": 0.7}, f=[0.15] * 12, draws=30),
        "Read the reasons",
    ),
    ("verdict_flips", "mleffort", lambda: textbook([0.28] * 20), "seasons: 12"),
    ("models_disagree", "", effort_upside_down, "as uncertain"),
    ("assessment_disagrees", "", lambda: assessed(0.5), "reference points"),
]


def rows_of(name, stock):
    return {row.model: row for row in BY_NAME[name](evidence_of(stock))}


@pytest.fixture(scope="module")
def sound():
    return checklist(evidence_of(with_settings(assessed(2.4), limit(40))))


@pytest.mark.parametrize("name", BY_NAME)
def test_a_sound_stock_passes(sound, name):
    rows = sound[sound["check"] == name]
    assert len(rows) and rows["passed"].all(), rows["message"].tolist()


@pytest.mark.parametrize(("name", "model", "build", "remedy"), BROKEN, ids=[c[0] for c in BROKEN])
def test_a_broken_assumption_fails_with_a_remedy(name, model, build, remedy):
    row = rows_of(name, build())[model]
    assert not row.passed, row.message
    assert remedy in row.message


def test_every_check_has_a_case_that_trips_it():
    assert {case[0] for case in BROKEN} == set(BY_NAME)


def test_a_pass_gives_no_remedy(sound):
    for name, _, _, remedy in BROKEN:
        assert not any(remedy in text for text in sound["message"][sound["check"] == name])


def test_what_cannot_be_checked_has_no_row():
    stock = replace(as_means(textbook([0.3] * 4)), index=None, effort=None)
    table = checklist(evidence_of(with_settings(stock, {"life_history.m": None})))
    made = {"input_warnings", "few_years", "few_fish", "lc_near_linf", "fitted", "on_bound"}
    assert set(table["check"]) == made


def test_a_size_limit_outside_the_years_is_not_judged():
    assert not rows_of("lc_below_size_limit", changed(limit(60, first=2020)))
    assert not rows_of("lc_below_size_limit", changed(limit(60, first=1970, last=1989)))


def test_an_assessment_is_compared_only_in_the_same_year():
    assert not rows_of("assessment_disagrees", assessed(0.5, year=1995))


def test_few_fish_in_the_last_years_fail_however_many_came_before():
    stock = as_means(textbook())
    n = stock.lengths["n"].mask(stock.lengths["year"] > 2010, 10)
    assert not rows_of("few_fish", replace(stock, lengths=stock.lengths.assign(n=n)))[""].passed


def test_lost_draws_that_cannot_tip_the_balance_pass_but_are_named():
    row = rows_of("lost_draws", changed({"life_history.lmat": 30, "lc": 66}))["ml"]
    assert row.passed and "had no reference point" in row.message


def test_a_mode_that_z_alone_moves_passes():
    stock = textbook((0.6,) * 8 + (0.0,) * 22, fish=5000)
    modes = evidence_of(stock).modal_lengths["modal_length"]
    assert modes.iloc[-5:].mean() > modes.iloc[:5].mean() + 10
    assert rows_of("modal_length_trend", stock)[""].passed


@pytest.mark.parametrize(("year", "passed"), [(1990.0, True), (2012.0, False)])
def test_a_change_year_on_a_bound_fails_only_if_it_is_recent(year, passed):
    evidence = evidence_of(textbook())
    fitted = evidence.case.fitted
    result = replace(fitted["ml"].result, change_years=(year,), on_bound=("d1",))
    fitted["ml"] = ML.summarise(result, evidence.case.settings)
    row = next(BY_NAME["on_bound"](evidence))
    assert row.passed == passed
    assert f"Change 1 is on a bound, at {year}." in row.message


@pytest.mark.parametrize(("largest", "passed"), [(95, True), (650, False)])
def test_a_few_fish_above_linf_are_no_failure_but_a_mistyped_length_is(tmp_path, largest, passed):
    folder = tmp_path / "stocks" / "a"
    folder.mkdir(parents=True)
    (folder / "stock.yaml").write_text(
        "origin: simulated\nlength_unit: cm\nlife_history: {linf: 92, k: 0.2}\n"
    )
    lengths = np.random.default_rng(1).uniform(40, 80, 200)
    records = pd.DataFrame({"year": 2000, "length": [*lengths, largest]})
    records.to_csv(folder / "lengths.csv", index=False)
    job = Job(tmp_path, "extract", "a")
    save_stock(job, read_stock(tmp_path, "a"))
    job.commit()
    stock = load_stock(Job(tmp_path, "diagnose", "a"), "a")
    assert "Linf" in "".join(stock.warnings)
    assert rows_of("input_warnings", stock)[""].passed == passed


def effort_verdict(values):
    evidence = evidence_of(changed(values, draws=0))
    verdicts = verdict_table(evidence, pd.DataFrame(columns=["model", "parameter"]))
    return verdicts.set_index("model").loc["mleffort"]


def test_the_verdict_shows_the_bias_of_one_season_even_where_it_does_not_flip():
    one, twelve = (effort_verdict({"models.mleffort.seasons": seasons}) for seasons in (1, 12))
    assert one["status"] == twelve["status"]
    assert f"With twelve seasons, the ratio is {twelve['f_ratio']:.2f}." in one["reason"]
    assert "one_season" in one["codes"] and "one_season" not in twelve["codes"]


def test_the_verdict_says_when_too_few_ages_understate_f():
    assert "ages_truncated" in effort_verdict({"models.mleffort.ages": 5})["codes"]


@pytest.mark.parametrize(("lc", "decided"), [(40, True), (76, False)])
def test_a_status_that_rests_on_an_assumed_t0_says_so(lc, decided):
    row = evidence_of(changed({"life_history.t0": None, "lc": lc})).case.statuses["ml"]
    assert (row.status != "undetermined") == decided
    assert "reference_without_t0" in row.codes
