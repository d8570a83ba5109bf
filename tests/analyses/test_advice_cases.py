"""Stocks whose advice was once wrong in silence. Each has a NOTE.txt with the right answer."""

import pytest
from pytest import approx

from meanlength.analyses.advice import advise
from meanlength.commands.check import check_workspace
from meanlength.inputs.stock import read_stock
from support.findings import codes, values_of
from support.stock_folders import Folder
from support.workspaces import edit_keeping_timestamp


@pytest.fixture
def case(real_data, tmp_path):
    def advice_of(name, *edits):
        """An edit is a file's name, some of its text, and the text to put in its place."""
        folder = Folder(tmp_path)
        folder.copy(real_data / "cases/advice" / name)
        for file, old, new in edits:
            edit_keeping_timestamp(folder.path / file, old, new)
        return advise(read_stock(tmp_path, "s"))

    return advice_of


def test_a_survey_in_the_year_of_the_work(case):
    found = case("chr-index-in-advice-year")
    assert (found.advice, found.advice_years, found.warnings) == (approx(735), (2025,), ())


def test_the_last_advice_is_missing(case):
    found = case("chr-last-advice-missing")
    assert (found.advice_years, codes(found.warnings)) == ((2024,), ["advice_last_may_be_missing"])
    found = case("chr-last-advice-missing", ("catch.csv", "1500", "1500\n2024,,1050"))
    assert (found.advice, found.advice_years, found.warnings) == (approx(735), (2025,), ())


def test_lc_in_another_unit(case):
    assert case("advice-lc-wrong-unit").reason.code == "advice_lc_below_every_fish"
    found = case("advice-lc-wrong-unit", ("stock.yaml", "26.4", "264"))
    assert (round(found.advice), found.warnings) == (1219, ())


def test_lfem_in_another_unit(case):
    reason = case("advice-lfem-above-linf").reason
    assert (reason.code, reason.values) == ("advice_length_not_below_linf", {"key": "lfem"})


def test_the_previous_advice_in_another_unit(case):
    warnings = case("advice-previous-wrong-unit").warnings
    assert values_of("advice_previous_far_from_catch", warnings)["ratio"] > 1000
    found = case("advice-previous-wrong-unit", ("stock.yaml", "1742", "1742000"))
    assert (found.advice, found.warnings) == (approx(1219400), ())


def test_a_dead_catch(case):
    found = case("chr-dead-discard-headings")
    assert (round(found.advice), found.advice_years) == (804, (2025,))


def test_an_index_of_two_species(case):
    assert case("advice-two-species-index").reason.code == "advice_needs_index"
    one = ("stock.yaml", "measure: weight", "measure: weight\n  where: {species: plaice}")
    found = case("advice-two-species-index", one)
    assert (found.index_years, codes(found.warnings)[0]) == ((2019,), "advice_index_is_old")


def test_thousands_of_tonnes(case, tmp_path, capsys):
    assert case("advice-in-thousand-tonnes").advice == approx(0.447, abs=0.0005)
    assert check_workspace(tmp_path)
    assert "0.447 for 2025–2026" in capsys.readouterr().out
