"""Catches in several columns or rows, and their units. All are made up."""

import pytest

from support.stock_folders import mentions, rows

ASKED = "catch: {measure: weight}"  # so that a mistake stops the stock


@pytest.mark.parametrize(
    "table",
    [
        "Year,Commercial,Recreational\n1990,1.5,2\n1991,4,0\n",
        "Year,North,South,CV,Notes\n1990,1.5,2,0.1,early\n1991,4,,0.1,\n",
        "Year,Trawl (t),Line (t),Total\n1990,1.5,2,3.5\n1991,4,0,4\n",
        "Year,Fleet1\n1990,3.5\n1991,4\n",
        "Fleet,1990,1991\nTrawl,1.5,4\nLine,2,0\n",
        "Country,1990,1991\nSpain,1.5,4\nFrance,2,0\nTotal,3.5,4\n",
        "Year,Belgium,France,Total EU\n1990,1.5,2,3.5\n1991,4,0,4\n",
        "Year,Fleet,Catch\n1990,Trawl,1.5\n1991,Trawl,4\n1990,Line,2\n",
        "Year,Country,Quarter,Catch,Unit\n1990,A,1,1.5,t\n1990,A,2,2,tonnes\n1991,B,1,4,T\n",
        "Date,Catch\n1990-01-31,1.5\n1990-02-28,2\n1991-01-31,4\n",
        "Year,Trawl,Line,Advice,Discards\n1990,1.5,2,9,1\n1991,4,0,9,1\n",
    ],
)
def test_fleets_add_up(folder, table):
    assert rows(folder.read(catch=table).catch[["year", "catch"]]) == [(1990, 3.5), (1991, 4)]


def test_discards_are_not_landings(folder):
    stock = folder.read(landings="Year,Trawl,Line,Discards\n1990,1,2,4\n")
    assert rows(stock.landings) == [(1990, 3)]


def test_fleets_can_be_listed_and_must_share_a_unit(folder):
    table = "Year,Trawl,Line,Discard\n1990,1,2,4\n"
    assert mentions(folder.read(catch=table).warnings, '"Discard" is not added')
    stock = folder.read(catch=table, more="catch: {fleets: [trawl, line, discard]}")
    assert (stock.catch["catch"].tolist(), stock.warnings) == ([7], ())
    assert rows(folder.read(landings=table, more="landings: {fleets: Line}").landings) == [
        (1990, 2)
    ]
    assert mentions(folder.mistakes(catch=table, more="catch: {fleets: [Line, Net]}"), '"Net"')
    assert mentions(folder.mistakes(landings="Year,A (kg),B (t)\n1990,1,2\n"), "differ in unit")
    assert mentions(folder.mistakes(landings="Year,A,B\n1990,1,2\n1991,1,2o\n"), '"2o"')


@pytest.mark.parametrize(
    "header",
    [
        "Year,Trawl,Private boats",
        "Year,Trawl,Lines <12 m",
        "Year,Trawl,Recreational discards",
        "Year,Trawl,2",
        "Year,Catch,Catch.1",
        "Year,Catch,Recreational",
        "Year,Catch,Bycatch",
        "Year,Catch,Norway",
    ],
)
def test_a_column_that_may_be_a_fleet_is_never_dropped_in_silence(folder, header):
    table, (_, first, last) = f"{header}\n1990,1,2\n1991,3,4\n", header.split(",")
    assert mentions(folder.read(catch=table).warnings, f'"{last}" are not added')
    stock = folder.read(catch=table, more=f"catch: {{fleets: ['{first}', '{last}']}}")
    assert (stock.catch["catch"].tolist(), stock.warnings) == ([3, 7], ())


@pytest.mark.parametrize("header", ["Trawl,Line,Catch", "Trawl effort,Boats,Catch"])
def test_a_whole_catch_beside_other_columns_needs_no_warning(folder, header):
    assert not folder.read(catch=f"Year,{header}\n1990,1,2,3\n1991,3,4,7\n").warnings


def test_rows_add_up_their_discards_but_not_their_advice(folder):
    table = "Year,Fleet,Catch,Advice,Discards\n1990,A,5,20,1\n1990,B,7,20,2\n1990,C,,20,\n"
    stock = folder.read(catch=table)
    assert rows(stock.catch) == [(1990, 12, 20, 3)]
    assert mentions(stock.warnings, '"Fleet"', "added up")
    assert mentions(stock.warnings, "taken as no catch: row 4")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Year,Total commercial,Recreational\n1990,6,4\n", "not clear which ones to add"),
        ('Year,Total EU,Norway\n1990,"6,000",400\n', "not clear which ones to add"),
        ("Year,Fleet,Catch\n1990,A,1\n1990,All fleets,3\n", "looks like a total"),
        (
            "Year,Area,Catch\n1990,A,1\n1990,B,2\n1990,EU,3\n1991,A,4\n1991,B,1\n1991,EU,5\n",
            "looks like a total",
        ),
        ("Year,Species,Catch\n1990,cod,1\n1990,ling,2\n", "where: {Species: cod}"),
        ("Year,Fleet,Catch\n1990,A,1\n1990,A,1\n1990,B,2\n", "is repeated"),
        ("Year,Fleet,Catch,Advice\n1990,A,1,5\n1990,B,2,6\n", "is repeated"),
        ("Year,Landings,Discards\n1990,1,2\n", "catch: {fleets:"),
        ("Year,Catch,Unit\n1990,5000,kg\n1991,5,t\n", 'several units: "kg", "t"'),
        ("Year,Catch (kg),Advice (t)\n1990,5000,6\n", "differ in unit"),
        ("Year,Trawl (000 t),Line (t)\n1990,1,50\n", "differ in unit"),
        ("Year,Trawl (lb),Line (million lb)\n1990,50,1\n", "differ in unit"),
        ("Year,Trawl,Line\n,t,kg\n1990,1,5000\n", "differ in unit"),
    ],
)
def test_a_catch_that_would_be_wrong_is_refused(folder, table, words):
    assert mentions(folder.mistakes(catch=table, more=ASKED), words)


def test_one_unit_may_be_spelt_in_two_ways(folder):
    stock = folder.read(catch="Year,Trawl ('000 t),Line (thousand tonnes)\n1990,1,2\n", more=ASKED)
    assert rows(stock.catch) == [(1990, 3)]


def test_fleets_names_columns_and_not_rows(folder):
    table, listed = "Year,Fleet,Catch\n1990,A,1\n1990,B,2\n", "catch: {fleets: [A, B]}"
    assert mentions(folder.mistakes(catch=table, more=listed), "each fleet has its own rows")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Year,A,B,Total landings,Discards\n1990,4,3,7,3\n", '"Discards" is not added'),
        ("Year,A,B,Total\n1990,4,3,7\n1991,4,3,\n", '"Total" is empty in row 3'),
        ("Year,Month,Catch\n1990,1,5\n1990,2,6\n1991,1,5\n", "1991, has fewer rows"),
        ("Year,Catch,Discards (%)\n1990,500,20\n", "are a percentage"),
        ("Year,Catch,Unit\n1990,5,numbers\n", "looks like a catch in numbers"),
    ],
)
def test_a_catch_that_may_be_wrong_gets_a_warning(folder, table, words):
    stock = folder.read(catch=table)
    assert mentions(set(stock.warnings) - set(stock.harmless_warnings), words)


def test_a_total_that_holds_the_discards_needs_no_warning(folder):
    stock = folder.read(catch="Year,A,B,Discards,Total\n1990,4,3,3,10\n")
    assert (stock.catch["catch"].tolist(), stock.warnings) == ([10], ())


@pytest.mark.parametrize("name", ["landings", "effort", "index"])
def test_other_tables_still_open_with_several_units_and_get_a_warning(folder, name):
    stock = folder.read(**{name: f"Year,{name},Units\n1990,5,kg/day\n1991,1,kg/hour\n"})
    assert rows(getattr(stock, name)) == [(1990, 5), (1991, 1)]
    assert mentions(stock.warnings, "several units", "not converted")
