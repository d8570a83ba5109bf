from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength.estimators import BY_NAME
from meanlength.outputs.conclusion import Conclusion
from meanlength.outputs.diagnostics import Verdict
from meanlength.outputs.results import StockResults
from meanlength.outputs.stock_record import StockRecord
from meanlength.outputs.text import csv_text, json_text
from meanlength.reports import verdict

SETTINGS = {"name": "a", "length_unit": "cm", "life_history": {"linf": 100, "k": 0.2}}
INTERVALS = "model,parameter,estimate,lower,upper\nml,z1,2,1,3\nml,z_terminal,0.5,0.4,0.7\n"
CAUTION = "This verdict is not firm"


def row(model, ratio, **changes):
    status = "undetermined" if ratio is None else "overfishing" if ratio > 1 else "not_overfishing"
    lower, upper = (ratio * 0.9, ratio * 1.1) if ratio else (None, None)
    bars = {"lower": lower, "upper": upper, "mc_lower": lower, "mc_upper": upper}
    return replace(Verdict(model=model, year=2012, f_ratio=ratio, status=status, **bars), **changes)


@pytest.fixture
def page(tmp_path):
    def write(*rows, skipped=(), risk="high"):
        stock = StockResults(tmp_path, "a")
        stock.conclusion = Conclusion(
            year=2012, conclusion="unclear", reason="", target=0.3, risk=risk
        )
        stock.skipped = dict.fromkeys(skipped, "No data.")
        files = {
            f"{stock.folder}/verdict.csv": csv_text(Verdict.table(rows)),
            f"{stock.folder}/intervals.csv": INTERVALS,
            f"{stock.folder}/data/stock.json": json_text(
                StockRecord("a", SETTINGS, {}, "bins", [], [], [], []).to_dict()
            ),
            f"{stock.figure_folder}/figures.json": "{}",
        }
        for path, text in files.items():
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_text(text)
        return verdict.section(stock).striptags()

    return write


@pytest.mark.parametrize(
    ("ratio", "risk", "differs"),
    [(2, "high", False), (0.5, "low", False), (0.5, "moderate", True), (2, "moderate", True)],
)
def test_a_verdict_that_differs_from_the_risk_points_to_it(page, ratio, risk, differs):
    assert (f"risk of overfishing, which is {risk}" in page(row("ml", ratio), risk=risk)) == differs


@pytest.mark.parametrize(
    ("ratios", "headline"),
    [
        ((2, 2, 2), "Overfishing in 2012, according to ML, MLCR and MLeffort."),
        ((0.5, None, None), "No overfishing in 2012, according to ML alone."),
        (
            (2, 2, 0.5),
            "The models disagree about 2012: ML and MLCR find overfishing, and MLeffort does not.",
        ),
        ((None, None, None), "The status is undetermined: no mean-length model gives F/FMSY."),
    ],
)
def test_headline_ignores_the_accepted_assessment(ratios, headline):
    rows = [*map(row, ("ml", "mlcr", "mleffort"), ratios), row("assessment", 3)]
    assert verdict.headline(rows) == headline


@pytest.mark.parametrize(
    ("ratio", "headline"),
    [
        (0.5, "No overfishing, according to ML in 2012 and MLeffort in 2005."),
        (2, "The models disagree: MLeffort in 2005 finds overfishing, and ML in 2012 does not."),
    ],
)
def test_headline_credits_no_model_with_anothers_year(ratio, headline):
    assert verdict.headline([row("ml", 0.5), row("mleffort", ratio, year=2005)]) == headline


def test_a_firm_verdict_has_its_interval_and_no_caution(page):
    text = page(row("ml", 2), row("assessment", 0.7))
    assert "ML20122.001.80 to 2.20" in text
    assert "The accepted assessment has an F/FMSY of 0.70 in 2012: not overfishing." in text
    assert CAUTION not in text


@pytest.mark.parametrize("model", ["ml", "mleffort"])
def test_an_interval_is_called_a_lower_limit_on_the_uncertainty(page, model):
    text = page(row(model, 2))
    assert "The true uncertainty is larger" in text
    assert (BY_NAME["mleffort"].interval_warning in text) == (model == "mleffort")


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"lower": 0.9}, "verdict_interval_includes_one"),
        ({"lower": None}, "verdict_interval_includes_one"),
        ({"lower": None, "upper": None}, "verdict_has_no_interval"),
        ({"mc_lower": 0.9}, "verdict_reversed_by_life_history"),
        ({"flips": "seasons = 12"}, "verdict_reversed_by_setting"),
    ],
)
def test_each_doubt_is_shown_with_the_models_that_it_holds_for(page, changes, code):
    rows = row("ml", 2, **changes), row("mlcr", 2)
    (doubt,) = verdict.doubts(rows)
    assert (doubt.code, doubt.values) == (code, {"models": ["ml"]})
    assert doubt in page(*rows) and changes.get("flips", CAUTION) in page(*rows)


def test_a_model_that_did_not_run_has_no_row(page):
    rows = row("ml", 2), row("mlcr", None, reason="There is no index.")
    assert "There is no index." in page(*rows)
    assert "There is no index." not in page(*rows, skipped=["mlcr"])


def test_an_undetermined_stock_gives_its_reason_and_its_z(page):
    text = page(*(row(model, None, reason="There is no M.") for model in ("ml", "mlcr")))
    assert "ML and MLCR: There is no M." in text
    assert "0.500 (0.400 to 0.700) in 2012 by ML" in text


@given(st.floats(0.9, 1.1))
def test_a_printed_ratio_stays_on_its_side_of_one(value):
    assert (float(verdict.ratio(value)) > 1) == (value > 1)


def test_draws_never_claim_certainty():
    assert [verdict.chance(p, 500) for p in (0, 0.5, 0.996)] == ["<1%", "50%", ">99%"]
    assert [verdict.chance(p, 20) for p in (0, 0.05, 0.95, 1)] == ["<5%", "5%", "95%", ">95%"]
