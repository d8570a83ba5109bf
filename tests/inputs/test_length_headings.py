"""Headings of a length table: years or dates across the top, and the names of its classes."""

from datetime import date

import pytest

from support.findings import codes, values_of
from support.other_tools import COUNTED, FISH, LAYOUTS
from support.stock_folders import by_year, mentions, text_of, workbook


@pytest.mark.parametrize(
    "dates",
    [
        "2018-02-15 2018-08-15 2019-02-15",
        "X2018.02.15 X2018.08.15 X2019.02.15",
        "X15.02.2018 X15.08.2018 X15.02.2019",
        "2018-15-02 2018-15-08 2019-15-02",
        "2/15/2018 8/15/2018 2/15/2019",
        "Feb.2018 Aug.2018 Feb.2019",
        "Feb2018 Aug2018 Feb2019",
        "febrero_2018 agosto_2018 febrero_2019",
        "2018_02 2018_08 2019_02",
        "201802 201808 201902",
        "2018Q1 2018Q3 2019Q1",
        "2018M02 2018M08 2019M02",
        "2018-W07 2018-W33 2019-W07",
        "15022018 15082018 15022019",
        "2018.125 2018.625 2019.125",
        "15-Feb-2018 15-Aug-2018 15-Feb-2019",
        "Feb-18 Aug-18 Feb-19 !",
        "15/02/18 15/08/18 15/02/19 !",
        "18-02-25 18-08-11 19-02-03 !",
        "X15.Feb.18 X15.Aug.18 X15.Feb.19 !",
        "43146 43327 43511 !",
    ],
)
def test_dates_across_the_top_in_any_spelling(folder, dates):
    table = [["lengthClass", *dates.split()[:3]], *LAYOUTS["sampling date"][1:]]
    stock = folder.read(text_of(table))
    assert by_year(stock) == FISH
    assert codes(stock.warnings) == ["dates_without_century"] * dates.endswith("!")


@pytest.mark.parametrize(
    "header",
    [
        ",2018,,2019\nML,Feb,Aug,Feb",
        "ML,2018,2018,2019\n,Q1,Q3,Q1",
        "Year,2018,2018,2019\nMonth,2,8,2",
        "Length,2018,,2019\n,Female,Male,Female",
    ],
)
def test_a_year_above_its_months_or_sexes(folder, header):
    stock = folder.read(f"{header}\n{text_of(LAYOUTS['sampling date'][1:])}")
    assert (by_year(stock), stock.warnings) == (FISH, ())


def test_a_total_under_its_year_is_not_added(folder):
    stock = folder.read("Length,2018,,\n,M,F,Total\n31,1,1,2\n33,0,1,1\n35,1,0,1\n")
    assert (by_year(stock), stock.warnings) == ({2018: FISH[2018]}, ())


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("ML,Jan 2018,Feb\n31,2,1\n33,1,2\n", "column_without_year"),
        ("ML,2018,,2019\n31,2,1,1\n33,1,2,1\n", "column_without_year"),
        (",2018,2019\n42,51,33\n58,47,44\n36,63,41\n", "length_classes_guessed"),
        (text_of([["Fish", 2018], *([n, 40] for n in range(1, 50))]), "length_classes_guessed"),
        ("LengthClass,MeanLength,2018\n30,31,2\n32,33,1\n", "labels_may_be_lower_edges"),
        ("Year,Nsamps,30,32\n2018,4,3,1\n", "labels_may_be_lower_edges"),
    ],
)
def test_a_doubtful_column_is_named(folder, table, code):
    assert code in codes(folder.read(table).warnings)


@pytest.mark.parametrize("word", ["Year ", "N_", "catch."])
def test_a_word_before_each_year(folder, word):
    assert by_year(folder.read(f"Length,{word}2018,{word}2019\n31,2,1\n33,1,2\n35,1,2\n")) == FISH


def test_one_year_of_classes_with_no_heading(folder):
    assert by_year(folder.read(",2018\n31,2\n33,1\n35,1\n")) == {2018: FISH[2018]}


def test_the_classes_can_be_named_where_two_columns_could_be_them(folder):
    table = "Lmin,Lmax,2018,2019\n30,32,2,1\n32,34,1,2\n34,36,1,2\n"
    assert mentions(folder.mistakes(table), '"Lmin", "Lmax"', "{length: NAME}")
    named = "lengths: {columns: {length: Lmin}, bins: lower}"
    assert by_year(folder.read(table, more=named)) == FISH


def test_dates_that_a_workbook_stores(folder):
    head = ["ML", date(2018, 2, 15), date(2018, 8, 15), date(2019, 2, 15)]
    assert by_year(folder.read(workbook(S=[head, *LAYOUTS["sampling date"][1:]]))) == FISH


@pytest.mark.parametrize("heading", ["MeanLength", "ML", "Clase", "Lmidp", "mid_cm", ""])
def test_any_heading_over_the_classes(folder, heading):
    assert by_year(folder.read(f"{heading},2018,2019\n31,2,1\n33,1,2\n35,1,2\n")) == FISH


@pytest.mark.parametrize("corner", ["", "X", "Unnamed: 0"])
def test_row_numbers_are_not_lengths(folder, corner):
    assert by_year(folder.read(f"{corner},ML,2018,2019\n1,31,2,1\n2,33,1,2\n3,35,1,2\n")) == FISH
    numbered = [[number or corner, *row] for number, row in enumerate(LAYOUTS["LBSPR"])]
    assert by_year(folder.read(text_of(numbered))) == FISH


def test_counts_from_one_centimetre_are_not_single_fish(folder):
    settings = "length_unit: cm\nlife_history: {linf: 4, k: 1}\n"
    stock = folder.read(",2018,2019\n1,0,1\n2,3,1\n3,1,2\n", settings=settings)
    assert by_year(stock) == {2018: (4, 2.25), 2019: (4, 2.25)}


def test_ages_and_tables_with_no_years_are_refused(folder):
    assert codes(folder.problems("Age,2018,2019\n31,2,1\n33,1,2\n")) == ["length_column_unclear"]
    assert mentions(folder.mistakes("31,2,1\n33,1,2\n35,1,2\n"), "gives no years")


@pytest.mark.parametrize("name", ["Length_from", "LengthStart", "len_low", "Lmin", "LngtClass"])
def test_a_heading_may_say_that_the_labels_are_lower_edges(folder, name):
    across = f"{name},2018,2019\n30,2,1\n32,1,2\n34,1,2\n"
    assert by_year(folder.read(across)) == FISH
    down = text_of([["Year", name, "Count"], *([y, mid - 1, n] for y, mid, n in COUNTED)])
    assert by_year(folder.read(down, more=f"lengths: {{columns: {{length: {name}}}}}")) == FISH


def test_other_headings_do_not_move_the_bins(folder):
    stock = folder.read(text_of([["Year", "Length from snout", "Count"], *COUNTED]))
    assert (by_year(stock), stock.warnings) == (FISH, ())
    upper = folder.read(text_of([["Year", "Length_to", "Count"], *COUNTED]))
    assert codes(upper.questions) == ["heading_says_upper_edges"]


@pytest.mark.parametrize("header", ["Feb 2018,Aug 2018,2018", "2018,2019,2018-2019"])
def test_a_total_that_is_headed_by_its_years_gets_a_warning(folder, header):
    stock = folder.read(f"ML,{header}\n31,1,1,2\n33,0,1,1\n35,1,0,1\n")
    assert values_of("years_added_to_their_dates", stock.questions) == {"years": [2018]}


def test_one_column_of_fish(folder):
    assert by_year(folder.read("2018\n31\n31\n33\n35\n")) == {2018: FISH[2018]}


@pytest.mark.parametrize("heading", ["TLength", "tlength_cm", "TotalLength", "totlen", "T_Length"])
def test_total_length_under_other_names(folder, heading):
    table = f"{heading},Year\n31,2018\n33,2018\n"
    assert by_year(folder.read(table)) == {2018: (2, 32)}
    if heading != "T_Length":
        found = folder.problems(table, more="lengths: {length_type: fork}")
        assert values_of("table_length_type_conflicts", found)["found"] == "total"
