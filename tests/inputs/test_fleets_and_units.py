"""Which columns hold a catch, and their units. All tables are made up."""

import pytest

from support.findings import codes, values_of
from support.stock_folders import line_in, rows

ASKED = "catch: {measure: weight}"  # so that a mistake stops the stock
RIGHT = [(1990, 3.5), (1991, 4)]


def catch_of(stock):
    return rows(stock.catch[["year", "catch"]])


@pytest.mark.parametrize(
    "table",
    [
        "Year,Commercial,Recreational\n1990,1.5,2\n1991,4,0\n",
        "Year,North,South,CV,Notes\n1990,1.5,2,0.1,early\n1991,4,0,0.1,\n",
        ",Unit,1990,1991\nTrawl,t,1.5,4\nLine,t,2,0\n",
        "Fleet,1990,1991\nTrawl,1.5,4\nLine,2,0\n",
        "Year,Trawl,Line,Advice,Discard\n1990,0.5,2,9,1\n1991,3,0,9,1\n",
        "Year,Trawl,Recreational discards\n1990,1.5,2\n1991,4,0\n",
        "Year,OTB_DEF_all,GNS_DEF_all\n1990,1.5,2\n1991,4,0\n",
    ],
)
def test_columns_add_up_with_a_question_until_they_are_confirmed(folder, table):
    stock = folder.read(catch=table)
    assert (catch_of(stock), codes(stock.questions)) == (RIGHT, ["columns_added"])
    for line in (line_in(stock.questions[0]), "catch: {by: columns}"):
        confirmed = folder.read(catch=table, more=line)
        assert (catch_of(confirmed), confirmed.warnings) == (RIGHT, ())


@pytest.mark.parametrize(
    "table",
    [
        "Year,Trawl (t),Line (t),Total\n1990,1.5,2,3.5\n1991,4,0,4\n",
        "Year,Fleet1\n1990,3.5\n1991,4\n",
        "Year,Berat ikan,CV\n1990,3.5,0.1\n1991,4,0.1\n",
        "Country,1990,1991\nSpain,1.5,4\nFrance,2,0\nTotal,3.5,4\n",
        "Year,Belgium,France,Total EU\n1990,1.5,2,3.5\n1991,4,0,4\n",
        "Year,A,B,East total,West total,Total\n1990,1,1,2,1.5,3.5\n1991,2,1,3,1,4\n",
        "Year,Trawl,Line,Catch\n1990,1.5,2,3.5\n1991,3,1,4\n",
        "Year,Trawl effort,Boats,Catch\n1990,1,2,3.5\n1991,3,4,4\n",
        "Year,A,B,Discards,Total\n1990,1,1.5,1,3.5\n1991,1,1,2,4\n",
        "Year,Landings,Discards\n1990,3,0.5\n1991,3,1\n",
        "Year,A,B,Total landings,Discards\n1990,1,2,3,0.5\n1991,2,1,3,1\n",
        "Année;Captures (t)\n1990;3,5\n1991;4\n",
        "Ano;Desembarques;Descartes\n1990;3;0,5\n1991;3;1\n",
        "year,catch_kg,value\n1990,3.5,70\n1991,4,90\n",
        "timeC,obsC,timeI,obsI\n1990,3.5,1990.6,7\n1991,4,1991.6,8\n",
    ],
)
def test_a_catch_that_needs_no_guess_gets_no_warning(folder, table):
    stock = folder.read(catch=table)
    assert (catch_of(stock), stock.warnings) == (RIGHT, ())


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Year,Score,Tonnes\n1990,2,3.5\n1991,3,4\n", "columns_not_added"),
        ("Year,TAC\n1990,3.5\n1991,4\n", "value_column_guessed"),
        ("Year,Berat,Value\n1990,3.5,70\n1991,4,90\n", "columns_not_added"),
        ("Year,Value,Lower,Upper\n1990,3.5,3,5\n1991,4,3,6\n", "value_column_guessed"),
        ("Year,Value,SE\n1990,3.5,0.1\n1991,4,0.1\n", "value_column_guessed"),
        ("Year,DK,NO,SE\n1990,1.5,2,7\n1991,4,0,9\n", "columns_not_added"),
        ("Year,A,B,Total,Discards\n1990,1.5,2,3.5,1\n1991,4,0,4,1\n", "columns_not_added"),
        ("Year,Catch,Unit\n1990,3.5,numbers\n1991,4,numbers\n", "catch_measure_guessed"),
    ],
)
def test_other_guesses_are_questions_that_their_line_answers(folder, table, code):
    stock = folder.read(catch=table)
    (question,) = (one for one in stock.questions if one.code == code)
    confirmed = folder.read(catch=table, more=line_in(question))
    assert (catch_of(stock), catch_of(confirmed), confirmed.questions) == (RIGHT, RIGHT, ())


@pytest.mark.parametrize("label", ["step", "stratum"])
def test_a_time_step_or_a_code_beside_the_value_is_no_fleet(folder, label):
    own = {"step": lambda at: at + 1, "stratum": lambda at: 7 + at % 4}[label]
    body = "".join(f"{1990 + at // 4},{own(at)},2.5\n" for at in range(16))
    stock = folder.read(catch=f"year,{label},value\n{body}", more="catch: {add_rows: true}")
    assert stock.catch["catch"].tolist() == [10] * 4


def test_a_total_under_any_name_is_known_by_its_sum(folder):
    stock = folder.read(catch="Year,A,B,EU\n1990,1,4,5\n1991,2,7,9\n1992,8,3,11\n")
    assert stock.catch["catch"].tolist() == [5, 9, 11]
    assert values_of("total_by_its_sum", stock.questions) == {"heading": "EU"}


def test_discards_are_not_landings(folder):
    stock = folder.read(landings="Year,Trawl,Line,Discards\n1990,1,2,4\n")
    assert rows(stock.landings) == [(1990, 3)]


def test_a_total_of_ireland_is_no_total_of_landings(folder):
    stock = folder.read(catch="Year,A,B,Discards,Total Ireland\n1990,4,3,3,10\n")
    assert (stock.catch["catch"].tolist(), stock.warnings) == ([10], ())


def test_fleets_can_be_listed(folder):
    table = "Year,Trawl,Line,Discard\n1990,1,2,4\n"
    stock = folder.read(catch=table, more="catch: {fleets: [trawl, line]}")
    assert (stock.catch["catch"].tolist(), stock.fleet_catches) == ([3], None)
    assert rows(folder.read(landings=table, more="landings: {fleets: Line}").landings) == [
        (1990, 2)
    ]
    found = folder.problems(catch=table, more="catch: {fleets: [Line, Net]}")
    assert values_of("named_column_absent", found) == {"column": "Net"}
    assert codes(folder.problems(landings="Year,A,B\n1990,1,2\n1991,1,2o\n")) == [
        "cell_not_a_number"
    ]


@pytest.mark.parametrize(
    "header",
    [
        "Year,Trawl,Private boats",
        "Year,Trawl,Lines <12 m",
        "Year,Trawl,2",
        "Year,Catch,Catch.1",
        "Year,Catch,Recreational",
        "Year,Catch,Recreational landings",
        "Year,Catch,Bycatch",
        "Year,Catch,Norway",
    ],
)
def test_a_column_that_may_be_a_fleet_is_never_dropped_in_silence(folder, header):
    table, (_, first, last) = f"{header}\n1990,1,2\n1991,3,4\n", header.split(",")
    assert values_of("columns_not_added", folder.read(catch=table).questions) == {
        "headings": [last]
    }
    stock = folder.read(catch=table, more=f"catch: {{fleets: ['{first}', '{last}']}}")
    assert (stock.catch["catch"].tolist(), stock.warnings) == ([3, 7], ())


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Year,Total commercial,Recreational\n1990,6,4\n", "subtotals_unclear"),
        ('Year,Total EU,Norway\n1990,"6,000",400\n', "subtotals_unclear"),
        ("Year,Season A,B,C\n1990,1,5,5\n1991,1,7,7\n1992,1,6,6\n1993,1,9,8\n", "columns_overlap"),
        ("Year,A,B,Both,C\n1990,1,4,5,9\n1991,2,7,9,1\n1992,8,3,11,2\n", "columns_overlap"),
        ("Year,Catch,Unit\n1990,5000,kg\n1991,5,t\n", "rows_differ_in_unit"),
        ("Year,Catch,Units\n1990,5000,1\n1991,5,2\n", "rows_differ_in_unit"),
        ("Year,Catches,CatchesLandingsUnits\n1990,5000,kg\n1991,5,t\n", "rows_differ_in_unit"),
        ("Year,Catch (kg),Advice (t)\n1990,5000,6\n", "columns_differ_in_unit"),
        ("Year,Trawl (000 t),Line (t)\n1990,1,50\n", "columns_differ_in_unit"),
        ("Year,Trawl (lb),Line (million lb)\n1990,50,1\n", "columns_differ_in_unit"),
        ("Year,Trawl,Line\n,t,kg\n1990,1,5000\n", "columns_differ_in_unit"),
    ],
)
def test_a_catch_that_would_be_wrong_is_refused(folder, table, code):
    assert codes(folder.problems(catch=table, more=ASKED)) == [code]
    assert values_of("catch_table_unused", folder.read(catch=table).warnings) == {"cause": code}


def test_one_unit_may_be_spelt_in_two_ways(folder):
    stock = folder.read(catch="Year,Trawl ('000 t),Line (thousand tonnes)\n1990,1,2\n", more=ASKED)
    assert rows(stock.catch) == [(1990, 3)]


def test_fleets_names_columns_and_not_rows(folder):
    table, listed = "Year,Fleet,Catch\n1990,A,1\n1990,B,2\n", "catch: {fleets: [A, B]}"
    assert codes(folder.problems(catch=table, more=listed)) == ["header_lacks_fleets"]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("Year,A,B,Total\n1990,4,3,7\n1991,4,3,\n", "total_empty"),
        ("Year,A,B\n1990,,3\n1991,4,3\n", "fleet_years_absent"),
        ("Year,Catch,Discards (%)\n1990,500,20\n", "discards_are_percentage"),
        ("Year,Trawl,Discards (%)\n1990,500,20\n", "discards_are_percentage"),
    ],
)
def test_a_catch_that_may_be_wrong_gets_a_warning(folder, table, code):
    stock = folder.read(catch=table)
    assert code in codes(set(stock.warnings) - set(stock.harmless_warnings))
    assert stock.catch["catch"].max() in (7, 500)


@pytest.mark.parametrize("name", ["landings", "effort", "index"])
def test_other_tables_still_open_with_several_units_and_get_a_question(folder, name):
    stock = folder.read(**{name: f"Year,{name},Units\n1990,5,kg/day\n1991,1,kg/hour\n"})
    assert rows(getattr(stock, name)) == [(1990, 5), (1991, 1)]
    assert values_of("rows_differ_in_unit", stock.questions) == {"units": ["kg/day", "kg/hour"]}


@pytest.mark.parametrize("name", ["catch", "landings", "effort", "index"])
def test_the_only_column_that_is_not_a_year_may_have_any_heading(folder, name):
    stock = folder.read(**{name: "Year,Zahl 7\n1990,3.5\n1991,4\n"})
    assert (rows(getattr(stock, name)), stock.warnings) == (RIGHT, ())


@pytest.mark.parametrize(
    ("table", "fleets"),
    [
        ("Year,Trawl,Private boats\n1990,6,4\n", {"Private boats": 4, "Trawl": 6}),
        ("Year,A,B,Total\n1990,6,4,10\n", {"A": 6, "B": 4}),
        ("Year,A,B,Catch\n1990,6,3,10\n", {"A": 6, "B": 3, "other": 1}),
        ("Year,A,B,Discards,Total\n1990,6,3,1,10\n", {"A": 6, "B": 3, "Discards": 1}),
        ("Year,A,B,Total landings,Discards\n1990,6,3,9,1\n", {"A": 6, "B": 3, "Discards": 1}),
        ("Year,A,East total,West total,Total\n1990,2,6,4,10\n", {"East total": 6, "West total": 4}),
        ("Year,A,B,Total\n1990,5.05,5.05,10\n", {"A": 5, "B": 5}),
        ("Year,Catch\n1990,10\n", {"Catch": 10}),
    ],
)
def test_by_columns_gives_fleets_that_add_up_to_the_catch(folder, table, fleets):
    stock = folder.read(catch=table, more="catch: {by: columns}")
    assert list(stock.fleet_catches) == ["fleet", "year", "catch"]
    assert stock.fleet_catches.set_index("fleet")["catch"].to_dict() == pytest.approx(fleets)
    assert stock.catch["catch"].tolist() == [10]


def test_fleets_above_their_total_are_refused(folder):
    found = folder.problems(catch="Year,A,B,Catch\n1990,6,7,10\n", more="catch: {by: columns}")
    assert values_of("fleets_above_total", found) == {"years": [1990]}
