import re
from dataclasses import replace

import pytest

from meanlength.outputs.conclusion import Conclusion, TrackRecord
from meanlength.outputs.diagnostics import Check
from meanlength.outputs.results import ComparisonResults, Results, StockResults
from meanlength.outputs.status import Spr
from meanlength.reports import conclusion, diagnostics, not_run, overview, verdict
from meanlength.reports.next_steps import next_steps
from meanlength.reports.sparkline import sparkline

RECORD = TrackRecord(
    stocks=42,
    error=0.15,
    constant_error=0.22,
    coverage=0.8,
    same_years=40,
    same_stocks=5,
    agreeing_years=30,
)
LIKELY = Conclusion(
    year=2005,
    spr=0.1,
    lower=0.03,
    upper=0.28,
    p_overfishing=0.999,
    conclusion="likely",
    basis=("catch_length",),
    reason="M is odd.",
    target=0.3,
    level="catch",
    level_description="much data",
    track_record=RECORD,
)


@pytest.fixture
def stock(assessed, monkeypatch):
    monkeypatch.setattr(Results, "figures", {})
    return StockResults(assessed, "007")


def first_screen(stock, **changes):
    stock.conclusion = replace(LIKELY, **changes)
    return conclusion.section(stock).striptags()


def with_checks(stock, *checks):
    stock._tables["checks"] = Check.table(checks)
    return stock


def test_the_first_screen_gives_the_answer_and_how_often_it_was_right(stock):
    text = first_screen(stock)
    assert "Overfishing was likely in 2005." in text
    assert "about 0.10, with an 80% interval of 0.03 to 0.28" in text
    assert "target of 0.3 is above 99%" in text
    assert "40 years of only 5 stocks, and the assessment agreed in 75% of those years" in text
    assert "was 0.15. Always guessing 0.5 gave 0.22." in text
    assert "M is odd." not in text


def test_it_says_when_such_data_were_no_better_than_a_guess(stock):
    record = replace(RECORD, error=0.21, agreeing_years=None)
    text = first_screen(stock, conclusion="unclear", track_record=record)
    assert "0.21. Always guessing 0.5 gave 0.22, which is about as good." in text
    assert "contained the assessment's SPR in 80% of years" in text


def test_a_refusal_shows_its_reason(stock):
    assert "M is odd." in first_screen(stock, conclusion="unclear", outside_calibration=True)
    text = first_screen(stock, conclusion="unclear", spr=None, track_record=None)
    assert "no conclusion on overfishing. M is odd." in text and "interval of" not in text


def test_mistakes_come_first_among_at_most_three_steps(stock):
    assert next_steps(with_checks(stock))[0].startswith("Add the total catch")
    failed = ("residual_runs", "input_warnings", "fish_above_linf")
    steps = next_steps(with_checks(stock, *(Check("", name, False, "Look.") for name in failed)))
    assert [step.split()[0] for step in steps] == ["Check", "Read", "Add"]


def test_every_question_is_on_the_first_screen(stock):
    questions = tuple(f"Check <column {number}>." for number in range(5))
    assert all(question in first_screen(stock, questions=questions) for question in questions)


def test_a_missing_life_history_comes_before_more_data(assessed):
    assert next_steps(StockResults(assessed, "means-without-m"))[0].startswith("Add life_history.")


def test_a_stock_without_catch_is_told_what_it_would_gain(stock):
    assert "Add catch.csv" in not_run.section(stock)


def test_all_that_the_catch_model_lacks_is_named_at_once(assessed):
    text = not_run.section(StockResults(assessed, "means-without-m"))
    assert all(need in text for need in ("catch.csv", "lengths by fish", "life_history.m"))


def test_passed_checks_are_folded_and_no_failure_is_denied(stock):
    with_checks(
        stock, Check("ml", "runs", True, "Fine."), Check("length_sra", "x", False, "Steep.")
    )
    shown, _, folded = diagnostics.section(stock).partition("<details>")
    assert "Steep." in shown and "Fine." in folded
    assert diagnostics.tally(stock) == "1 of 2 checks failed."
    assert "check" not in verdict.section(stock).striptags().lower()


def test_the_index_has_a_row_for_each_stock_and_counts_simulated_ones_apart(assessed):
    html = overview.section(ComparisonResults(assessed, 1995))
    assert "Of 1 observed stock, overfishing is unclear for 1." in html
    assert "Of 2 simulated stocks," in html
    rows = html.split("<tr>")[2:]
    assert [(">simulated<" in row, "<svg" in row) for row in rows] == [
        (True, True),
        (False, False),
        (True, True),
    ]


def test_a_small_plot_runs_from_zero_to_one_and_keeps_gaps_in_time():
    rows = [Spr(year, "combined", spr, 0, 1) for year, spr in ((2000, 1), (2001, 0.5), (2003, 0))]
    line = re.search(r'polyline points="([^"]*)"', sparkline(rows, 0.3))[1]
    assert line == "3.0,0.0 41.0,17.0 117.0,34.0"
