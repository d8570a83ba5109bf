"""`where`, `missing`, and tables that several stocks share."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from meanlength.commands.check import check_workspace
from meanlength.inputs.stock import read_stock
from meanlength.outputs.stock_record import StockRecord
from support.findings import codes, values_of
from support.stock_folders import SETTINGS, by_year, mentions, rows, text_of, workbook

SHEET = [
    ["Date", "Species", "Gear type", "Usable", "Depth", "Length"],
    ["2018-03-01", "Alpha prima", "Handline", "y", 10, 31],
    ["2018-03-01", "alpha  prima", "Trap", "Y", 20.5, 33],
    ["2018-04-01", "Alpha prima", "Handline", "no", 30, 37],
    ["2019-04-01", "Alpha prima", "Net", "y", 10, 41],
    ["2019-04-01", "Beta", "Handline", "y", 40, 49],
]


def lengths(folder, where, table=SHEET):
    stock = folder.read(text_of(table), more=f"lengths: {{where: {where}}}")
    return stock.lengths["length"].tolist()


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("{SPECIES: ALPHA PRIMA}", [31, 33, 37, 41]),
        ("{Gear type: Handline, usable: y}", [31, 49]),
        ("{usable: no}", [37]),
        ("{gear_type: [Trap, Net]}", [33, 41]),
        ("{depth: 10.0}", [31, 41]),
        ("{depth: {from: 20.5, to: 30}}", [33, 37]),
        ("{length: {to: 33}}", [31, 33]),
        ("{year: {from: 2019}}", [41, 49]),
        ("{date: 2018}", [31, 33, 37]),
        ("{date: 2018-04-01}", [37]),
    ],
)
def test_values_lists_and_ranges(folder, where, kept):
    assert lengths(folder, where) == kept


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.tuples(st.sampled_from("AB"), st.integers(30, 60)), max_size=30), st.integers(1, 60)
)
def test_choosing_is_the_same_as_deleting_the_other_rows(folder, fish, copies):
    body = [[2018, *one] for one in [("A", 40), *fish]] * copies
    head = ["year", "port", "length"]
    chosen = folder.read(text_of([head, *body]), more="lengths: {where: {port: A}}")
    deleted = folder.read(text_of([head, *(row for row in body if row[1] == "A")]))
    assert chosen.lengths.equals(deleted.lengths)


@pytest.mark.parametrize(
    ("where", "words"),
    [
        ("{gear type: Handlines}", ('Did you mean "Handline"', '"Handline", "Net", "Trap"')),
        ("{gear type: [Net, Seine]}", ('No row has "Seine"', '"Trap"')),
        ("{year: {to: 2001}}", ("to 2001", '"2018", "2019"')),
        ("{species: Beta, usable: no}", ("no row where", "never in the same row")),
        ("{port: A}", ('no column "port"', '"Gear type"')),
        ("{depth: {since: 3}}", ("key lengths.where", "from")),
        ("{depth: []}", ("nothing to choose",)),
        ("Handline", ("key lengths.where",)),
    ],
)
def test_a_choice_that_matches_nothing_is_refused(folder, where, words):
    assert mentions(folder.mistakes(text_of(SHEET), more=f"lengths: {{where: {where}}}"), *words)


@pytest.mark.parametrize(("value", "kept"), [('""', [41]), ('["", NULL]', [41, 45])])
def test_empty_cells_can_be_chosen(folder, value, kept):
    table = "year,length,flag\n2018,41,\n2018,43,bad\n2018,45,NULL\n"
    stock = folder.read(table, more=f"lengths: {{where: {{flag: {value}}}}}")
    assert (stock.lengths["length"].tolist(), stock.warnings) == (kept, ())


@pytest.mark.parametrize(
    "heading",
    [
        "Fish species",
        "SciName",
        "StockKeyLabel",
        "GEAR_DESC",
        "Length_type",
        "Espèce",
        "Sampled species",
    ],
)
def test_a_mixture_is_named_under_other_headings(folder, heading):
    stock = folder.read(f"year,{heading},Gear category,length\n2018,A,X,41\n2018,B,X,43\n")
    assert values_of("groups_pooled", stock.warnings)["column"] == heading


def test_the_name_of_a_code_system_does_not_hide_two_species(folder):
    stock = folder.read("year,SpeciesCodeType,SpeciesCode,length\n2018,W,1,41\n2018,W,2,43\n")
    assert values_of("groups_pooled", stock.questions)["column"] == "SpeciesCode"


def test_damage_counts_only_in_the_rows_that_are_kept(folder):
    table = [*SHEET, ["2019-04-01", "Beta", "Net", "y", 1, "4o"]]
    assert lengths(folder, "{species: Alpha prima}", table) == [31, 33, 37, 41]
    assert mentions(
        folder.mistakes(text_of(table), more="lengths: {where: {species: Beta}}"), "row 7"
    )


def test_the_choice_is_noted_and_saved(folder):
    more = "lengths: {where: {usable: y, port.name: [A, 7], year: {from: 2018}}}"
    table = [[*row, "A" if at % 2 else 7] for at, row in enumerate(SHEET)]
    table[0][-1] = "Port.name"
    stock = folder.read(text_of(table), more=more)
    assert mentions(stock.notes, "Kept 4 of 5 rows", '"Usable" is "y"', "from 2018")
    assert StockRecord.of(stock).valid_settings == stock.settings
    assert stock.setting_sources["lengths.where.year.from"] == "stock"


def test_the_line_that_a_warning_shows_works(folder):
    pooled = folder.read(text_of(SHEET)).warnings
    by_kind = {one.values["kind"]: one for one in pooled if one.code == "groups_pooled"}
    assert "{where: {Species: " in by_kind["species"]
    warning = by_kind["gears"]
    stock = folder.read(text_of(SHEET), more=warning.split("`")[1])
    assert stock.lengths["length"].tolist() == [31, 37, 49]
    assert "gears" not in [one.values.get("kind") for one in stock.warnings]
    stocks = "Stock,Year,Length,CatchNo\nA,2018,31,4\nB,2018,33,5\n"
    found = values_of("groups_pooled", folder.read(stocks).questions)
    assert found == {"kind": "stocks", "column": "Stock", "groups": ["A", "B"]}


def test_other_spellings_of_a_value_are_named(folder):
    gears = ("Handline", "Hand line", "Handlines", "Longline")
    table = text_of([["gear", "year", "length"], *([gear, 2018, 35] for gear in gears)])
    (warning,) = folder.read(table, more="lengths: {where: {gear: Handline}}").warnings
    assert warning.values == {"texts": ["Hand line", "Handlines"]}


def test_rows_under_a_merged_cell_are_not_lost_in_silence(folder):
    table = "species,year,length\nA,2018,31\n,2018,33\n,2018,35\nB,2018,60\n"
    stock = folder.read(table, more="lengths: {where: {species: A}}")
    assert values_of("where_empty_cells", stock.warnings) == {"rows": 2}


def test_an_empty_year_is_not_filled_from_across_a_row_left_out(folder):
    table = "year,sex,length\n2018,F,31\n,F,32\n2019,M,33\n,F,34\n"
    assert "row_without_year" in codes(folder.problems(table, more="lengths: {where: {sex: F}}"))


def test_choosing_in_a_table_with_years_across_the_top(folder):
    table = "Gear,Length,2018,2019\nNet,31,2,1\nNet,33,2,0\nTrap,31,0,5\nTrap,33,4,5\n"
    stock = folder.read(table, more="lengths: {where: {gear: Net, year: 2018}}")
    assert by_year(stock) == {2018: (4, 32)}
    pooled = folder.read(table)
    assert by_year(pooled)[2018] == (8, 32.5)
    assert values_of("groups_pooled", pooled.warnings)["kind"] == "gears"


def test_choosing_and_missing_in_other_tables(folder):
    index = "Year,Fleet,Index\n1990,1,2\n1990,2,7\n1991,2,-9.0\n1992,2,n.s.\n"
    more = "index: {where: {fleet: 2}, missing: [-9, n.s.]}"
    assert rows(folder.read(index=index, more=more).index) == [(1990, 7)]
    assert mentions(folder.mistakes(index=index), "repeated", "`index: {by: Fleet}`")


def test_a_length_of_zero_can_mark_a_missing_one(folder):
    stock = folder.read("year,length\n2018,0\n2018,31\n", more="lengths: {missing: 0}")
    assert by_year(stock) == {2018: (1, 31)}


@pytest.mark.parametrize("name", ["data/sheet.xlsx", "stocks/sheet.xlsx", "stocks/s/sheet.xlsx"])
def test_a_table_may_stand_elsewhere(folder, name, capsys):
    folder.write(None, more=f"lengths: {{file: ../../{name}, where: {{species: Beta}}}}")
    (folder.workspace / "data").mkdir()
    (folder.workspace / name).write_bytes(workbook(S=SHEET))
    recorded = []
    stock = read_stock(folder.workspace, "s", record=recorded.append)
    assert (by_year(stock), recorded) == ({2019: (1, 49)}, [name])
    assert check_workspace(folder.workspace)
    assert "is not read" not in capsys.readouterr().out


def test_a_named_table_must_exist_and_wins_over_the_folders_own(folder):
    assert mentions(folder.mistakes(more="lengths: {file: ../../a.csv}"), "a.csv", "no such file")
    stock = folder.read(settings=SETTINGS + "lengths: {file: a.csv}", files={"a.csv": "2018\n31\n"})
    assert by_year(stock) == {2018: (1, 31)}
    assert values_of("file_replaced", stock.warnings) == {"file": "lengths.csv"}


def test_codes_that_are_the_same_number_get_a_warning(folder):
    table = "year,length,area,fleet\n2018,40,27.1,1\n2018,50,27.10,1.0\n"
    pooled = folder.read(table, more="lengths: {where: {area: 27.10}}")
    assert values_of("where_same_number", pooled.warnings) == {"texts": ["27.1", "27.10"]}
    assert not folder.read(table, more="lengths: {where: {fleet: 1}}").warnings
