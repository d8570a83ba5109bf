"""Catches, landings and effort with several rows for a year. All tables are made up."""

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from support.findings import codes, values_of
from support.stock_folders import line_in, rows, text_of

ADD = "catch: {add_rows: true}"
RIGHT = [(1990, 3.5), (1991, 4)]


@pytest.mark.parametrize("name", ["catch", "landings", "effort"])
def test_the_refusal_names_what_differs_and_first_offers_to_add(folder, name):
    table = {name: f"Year,Kapal,Month,{name}\n1990,A,1,1.5\n1990,B,1,2\n1991,A,2,4\n"}
    (problem,) = folder.problems(**table, more=f"{name}: {{decimal: point}}")
    assert (problem.code, problem.values) == ("row_repeated", {"key": 1990, "differ_in": ["Kapal"]})
    assert problem.remedy == f"To add them up, add `{name}: {{add_rows: true}}` to stock.yaml."
    assert rows(getattr(folder.read(**table, more=line_in(problem)), name)) == RIGHT


def test_no_remedy_keeps_only_one_month_or_the_discards(folder):
    body = "1990,1,Discards,A,1\n1990,1,Discards,B,2\n1990,2,Landings,A,3\n"
    table = f"Year,Month,Catch type,Skipper,Catch\n{body}"
    (problem,) = folder.problems(catch=table, more="catch: {measure: weight}")
    assert "where" not in problem.remedy
    fish = "year,Catch category,length\n2018,Discards,31\n2018,Landings,41\n"
    assert "{Catch category: Landings}" in folder.read(fish).warnings[0]


@pytest.mark.parametrize(
    "table",
    [
        "Year,Fleet,Catch\n1990,Trawl,1.5\n1991,Trawl,4\n1990,Line,2\n1991,Line,0\n",
        "Year,Country,Catch,Unit\n1990,A,1.5,t\n1990,B,2,tonnes\n1991,A,4,T\n1991,B,0,t\n",
        "Year,Fleet,Catch\n1990,OTB_all,1.5\n1990,GNS,2\n1991,OTB_all,4\n1991,GNS,0\n",
        "CLyear,CLarea,Catch\n1990,4a,1.5\n1990,4b,2\n1991,4a,4\n1991,4b,0\n",
        "Land,Sea,[1990],S,[1991],S\nA,North,1.5,E,4 F,\nA,South,2,,0 0,\nTotals,,3.5,,4,\nNote\n",
        "Land,Sea,X.1990.,S,X.1991.,S.1\nA,North,1.5,E,4,\nA,South,2,,0,N\n",
    ],
)
def test_parts_of_a_catch_add_up_with_a_question_until_that_is_confirmed(folder, table):
    stock, confirmed = folder.read(catch=table), folder.read(catch=table, more=ADD)
    assert (rows(stock.catch), codes(stock.warnings)) == (RIGHT, ["rows_added"])
    assert (rows(confirmed.catch), confirmed.warnings, len(stock.questions)) == (RIGHT, (), 1)


@pytest.mark.parametrize("name", ["catch", "landings", "effort"])
@pytest.mark.parametrize(
    "times",
    [
        "1990.0 1990.25 1991.0 1991.25",
        "1990Q1 1990Q2 1991Q1 1991Q2",
        "1990-01 1990-02 1991-01 1991-02",
    ],
)
def test_parts_of_a_year_add_up_with_no_question(folder, name, times):
    table = text_of([["Time", name], *zip(times.split(), (1.5, 2, 3, 1), strict=True)])
    stock = folder.read(**{name: table})
    assert (rows(getattr(stock, name)), stock.warnings) == (RIGHT, ())


@pytest.mark.parametrize("year", ["[2000]", "2e3", "2.0E+03", "2000.625", '"2000,5"', "2000-Q3"])
def test_spellings_of_a_year(folder, year):
    assert rows(folder.read(index=f"year,index\n1999,1\n{year},2\n").index) == [
        (1999, 1),
        (2000, 2),
    ]


def test_the_rows_that_stock_synthesis_does_not_fit_are_left_out(folder):
    table = "year,seas,fleet,catch\n-999,1,1,9\n1990,1,1,3.5\n1991,1,1,4\n-9999,0,0,0\n"
    stock = folder.read(catch=table)
    assert (rows(stock.catch), codes(stock.warnings)) == (RIGHT, ["negative_year_left_out"])


def test_rows_add_up_their_discards_but_not_their_advice(folder):
    table = "Year,Fleet,Catch,Advice,Discards\n1990,A,5,20,1\n1990,B,7,20,2\n1990,C,,20,\n"
    stock = folder.read(catch=table)
    assert rows(stock.catch) == [(1990, 12, 20, 3)]
    assert "row_without_amount" in codes(stock.warnings)


@pytest.mark.parametrize(
    ("body", "catch"),
    [
        ("1990,A,X,1\n1990,A,Y,2\n1990,Total,,3\n", 3),
        ("1990,A,X,1\n1990,A,Y,2\n1990,A,Subtotal,3\n1990,B,X,4\n1990,All,All,7\n", 7),
        ("1990,A,X,1\n1990,A,Y,2\n1990,B,All,7\n", 10),
        ("1990,A,All,1\n1990,B,All,2\n", 3),
    ],
)
def test_a_total_is_left_out_and_a_part_called_all_is_added(folder, body, catch):
    stock = folder.read(catch=f"Year,Country,Rig,Catch\n{body}", more=ADD)
    assert rows(stock.catch) == [(1990, catch)]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Year,Rig,Catch\n1990,A,1\n1990,All rigs,3\n", "amount_total_row"),
        ("Year,Species,Catch\n1990,cod,1\n1990,ling,2\n", "series_mixed"),
        ("year,scientific_name,tonnes\n1990,A a,1\n1990,B b,2\n", "series_mixed"),
        ("Year,CLspeciesCode,Catch\n1990,126436,1\n1990,126461,2\n", "series_mixed"),
        ("Land,Reported species,1990,1991\nA,cod,1,2\nA,ling,2,3\n", "series_mixed"),
        ("Land,Unit (Name),1990,1991\nA,Tonnes,1,2\nB,Number,2,3\n", "rows_differ_in_unit"),
        ("Year,Fleet,Catch,Advice\n1990,A,1,5\n1990,B,2,6\n", "advice_differs_in_year"),
        ("Year,Metric,Value\n1990,catch,1\n1990,effort,2\n", "rows_of_other_quantity"),
        ("AssessmentYear,Year,Catches\n2020,1990,1\n2021,1990,2\n", "rows_of_other_quantity"),
    ],
)
def test_rows_that_cannot_be_added_are_refused_even_with_add_rows(folder, table, code):
    assert codes(folder.problems(catch=table, more=ADD)) == [code]


def test_a_bad_cell_under_years_across_the_top_is_placed(folder):
    (problem,) = folder.problems(catch="Land,Sea,1990,1991\nA,N,1,2\nA,S,3,x4\n", more=ADD)
    assert (problem.code, problem.where) == ("cell_not_a_number", 'row 3, column "1991"')


def test_a_total_with_no_such_name_is_refused_or_asked_about(folder):
    table = "Year,Area,Catch\n1990,A,1\n1990,B,2\n1990,EU,3\n1991,A,4\n1991,B,1\n1991,EU,5\n"
    assert {*codes(folder.problems(catch=table, more="catch: {measure: weight}"))} == {
        "amount_total_row"
    }
    assert codes(folder.read(catch=table, more=ADD).questions) == ["amount_possible_total"]


@pytest.mark.parametrize("name", ["catch", "landings", "effort", "index"])
@pytest.mark.parametrize("heading", ["Species", "FishStock", "Espécie da amostra"])
def test_two_species_are_not_spliced_though_their_years_differ(folder, name, heading):
    table = {name: f"year,{heading},{name}\n1990,A,3.5\n1991,B,4\n"}
    stock = folder.read(**table)
    assert getattr(stock, name) is None
    assert values_of("series_mixed", stock.questions)["groups"] == ["A", "B"]
    renamed = folder.read(**table, more=f"{name}: {{where: {{{heading}: [A, B]}}}}")
    assert (rows(getattr(renamed, name)), renamed.warnings) == (RIGHT, ())


def test_a_stock_size_or_a_yearly_cruise_is_no_mixture(folder):
    stock = folder.read(index="Year,Index,Stock,Survey\n1990,1,50,a\n1991,2,60,b\n1992,3,70,c\n")
    assert (len(stock.index), stock.warnings) == (3, ())


@pytest.mark.parametrize("more", ["", ADD, "catch: {by: Gear}"])
def test_a_large_fleet_that_stops_is_a_question(folder, more):
    body = [[year, gear, 5] for year in range(1990, 1995) for gear in ("Line", "Net")]
    table = [["Year", "Gear", "Catch"], *body[:5], body[6], body[8]]
    found = values_of("fleet_years_absent", folder.read(catch=text_of(table), more=more).questions)
    assert found == {"years": {"Net": [1992, 1993, 1994]}}
    zeros = [[year, "Net", 0] for year in found["years"]["Net"]]
    assert "fleet_years_absent" not in codes(
        folder.read(catch=text_of(table + zeros), more=more).warnings
    )


def test_a_fleet_that_stopped_long_ago_is_only_a_warning(folder):
    body = [[year, "Line", 5] for year in range(1970, 1995)] + [[1970, "Foreign", 9]]
    stock = folder.read(catch=text_of([["Year", "Gear", "Catch"], *body]), more=ADD)
    assert "fleet_years_absent" in codes(stock.warnings) and stock.questions == ()


def test_a_last_year_that_is_cut_short_gets_a_warning(folder):
    stock = folder.read(catch="Year,Month,Catch\n1990,1,5\n1990,2,6\n1991,1,5\n")
    assert values_of("last_year_fewer_rows", stock.warnings) == {"year": 1991}


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=25)
@given(
    st.lists(
        st.tuples(st.integers(1990, 1993), st.sampled_from("PQR"), st.integers(0, 99)),
        min_size=1,
        max_size=30,
    )
)
def test_by_and_add_rows_give_the_sums_of_each_fleet_and_year(folder, landings):
    table = text_of([["year", "Rig", "catch"], *landings])
    stock = folder.read(catch=table, more="catch: {by: rig, add_rows: true}")
    frame = pd.DataFrame(landings, columns=["year", "fleet", "catch"])
    assert rows(stock.fleet_catches) == rows(frame.groupby(["fleet", "year"]).sum().reset_index())
    assert rows(stock.catch) == rows(frame.groupby("year")["catch"].sum().reset_index())


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ","), ("\t", ".")])
def test_a_long_table_reads_its_decimals_like_a_short_one(folder, separator, mark):
    body = [[1990, f"{at / 1000:.3f}".replace(".", mark)] for at in range(25_000)]
    stock = folder.read(catch=text_of([["year", "catch"], *body], separator), more=ADD)
    assert stock.catch["catch"].tolist() == pytest.approx([25 * 24_999 / 2])


def test_names_that_differ_in_a_sign_stay_apart_and_a_lost_name_gets_a_warning(folder):
    table = "Year,Rig,Catch\n1990,<12 m,1\n1990,>12 m,2\n1990,,4\n"
    stock = folder.read(catch=table, more="catch: {by: Rig}")
    assert stock.fleet_catches["fleet"].tolist() == ["<12 m", ">12 m", "unnamed"]
    assert codes(stock.warnings) == ["catch_without_fleet"]


def test_by_needs_its_column_and_merges_spellings(folder):
    table = "Year,Rig,Catch\n1990,Hand line,1.5\n1990,Net,2\n1991,hand  line,4\n1991,NET,0\n"
    stock = folder.read(catch=table, more="catch: {by: Rig}")
    assert (set(stock.fleet_catches["fleet"]), stock.warnings) == ({"Hand line", "Net"}, ())
    assert codes(folder.problems(catch=table, more="catch: {by: Gear}")) == ["by_column_absent"]
    turned = folder.read(catch="Rig,1990,1991\nHand line,1.5,4\nNet,2,0\n", more="catch: {by: Rig}")
    assert turned.fleet_catches.equals(stock.fleet_catches)
