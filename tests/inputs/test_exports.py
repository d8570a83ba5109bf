"""Tables in the shapes that databases and yearbooks export. All numbers are made up."""

import pytest

from support.findings import codes, values_of
from support.stock_folders import by_year, line_in, rows

TRAWL = {1990: 1210, 1991: 1340, 1992: 985, 1993: 1422, 1994: 1510}
LINE = {1990: 310, 1991: 255, 1992: 402, 1993: 388, 1994: 290}
BOTH = [(year, TRAWL[year] + LINE[year]) for year in TRAWL]
ADD = "catch: {add_rows: true}"


def table_of(header, *lines):
    """Each line is written for each year `y`, with the catches `a`, `b` and their sum `s`."""
    each = (
        line.format(y=year, a=TRAWL[year], b=LINE[year], s=both, n=year - 1989, m=both * 7 + 3)
        for year, both in BOTH
        for line in lines
    )
    return "\n".join([header, *each, ""])


def catch_of(stock):
    return rows(stock.catch[["year", "catch"]])


def answered(question):
    return line_in(question).replace("catch: {", "catch: {add_rows: true, ", 1)


def test_a_total_is_no_fleet_whatever_else_tells_the_rows_apart(folder):
    table = "Land,Reported species,1990,1991\nA,cod,1,2\nB,cod,4,6\nTotals - Tonnes,,5,8\n"
    stock = folder.read(catch=table, more="catch: {by: Land}")
    assert (catch_of(stock), stock.warnings) == ([(1990, 5), (1991, 8)], ())
    assert set(stock.fleet_catches["fleet"]) == {"A", "B"}


def test_columns_that_only_follow_the_fleet_get_no_question(folder):
    table = table_of("Year,Rig,Country,Catch", "{y},Trawl,ES,{a}", "{y},Line,PT,{b}")
    stock = folder.read(catch=table, more="catch: {by: Rig}")
    assert (catch_of(stock), stock.warnings) == (BOTH, ())


def test_a_row_under_any_name_is_a_total_if_it_stays_the_sum_of_the_others(folder):
    table = table_of("Year,Rig,Catch", "{y},Chalut,{a}", "{y},Ligne,{b}", "{y},Ensemble,{s}")
    stock = folder.read(catch=table, more=ADD)
    assert values_of("row_total_by_its_sum", stock.questions) == {"label": "Ensemble"}
    confirmed = folder.read(catch=table, more=answered(stock.questions[0]))
    assert (catch_of(stock), catch_of(confirmed), confirmed.warnings) == (BOTH, BOTH, ())


def test_a_fleet_with_a_fixed_half_of_the_catch_is_kept(folder):
    fixed = "".join(f"{y},A,{3 * c}\n{y},B,{2 * c}\n{y},C,{5 * c}\n" for y, c in BOTH)
    stock = folder.read(catch=f"Year,Rig,Catch\n{fixed}", more=ADD)
    assert catch_of(stock) == [(year, 10 * catch) for year, catch in BOTH]
    assert codes(stock.questions) == ["amount_possible_total"]


@pytest.mark.parametrize("labels", [("8c", "9a", "TAC"), ("27.7.d", "27.7.e", "27")])
def test_a_quota_or_a_wider_area_is_not_added_in_silence(folder, labels):
    lines = (f"{{y}},{label},{{{part}}}" for label, part in zip(labels, "abm", strict=True))
    table = table_of("Year,Area,Catch", *lines)
    (question,) = folder.read(catch=table, more=ADD).questions
    assert (question.code, question.values) == ("rows_may_be_no_part", {"labels": [labels[2]]})
    stock = folder.read(catch=table, more=answered(question))
    assert (catch_of(stock), stock.warnings) == (BOTH, ())


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Year,Land,Rig,Factor,Qty_t", "{y},A,LL,1.13,{a}", "{y},B,GN,1.2,{b}"),
        ("Year,GSA,Berat", "{y},17,{a}", "{y},18,{b}"),
        ("Year,Land,Rig,Pounds,Metric Tons", "{y},A,LL,{a},0.5", "{y},B,GN,{b},0.1"),
        ("Year,Land,Rig,Stratum,Live weight", "{y},A,LL,{m},{a}", "{y},B,GN,{s},{b}"),
    ],
)
def test_the_codes_and_factors_of_an_export_are_no_fleets(folder, header, first, second):
    table = table_of(header, first, second)
    stock = folder.read(catch=table, more=ADD)
    assert (catch_of(stock), codes(stock.questions)) == (BOTH, ["columns_not_added"])
    assert catch_of(folder.read(catch=table, more=answered(stock.questions[0]))) == BOTH


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("No,Year,Berat", "{n},{y},{s}"),
        ("Year,Landings,Revenue,TACC", "{y},{s},{m},2000"),
        ("Ano,Desembarques,Valor", "{y},{s},{m}"),
        ("Tahun,Produksi (ton),Upaya (trip)", "{y},{s},{m}"),
        ("Year,Jan,Feb", "{y},{a},{b}"),
        ("Fangstår,Rundvekt", "{y},{s}"),
        ("Series,Start,End,Catch", "F-1/yr,{y}-01-01,{y}-12-31,{s}"),
    ],
)
def test_a_plain_catch_gets_no_question(folder, header, line):
    stock = folder.read(catch=table_of(header, line))
    assert (catch_of(stock), stock.questions) == (BOTH, ())


def test_two_columns_of_other_years_leave_the_year_unknown(folder):
    found = folder.problems(catch=table_of("Issued,Period,Catch", "2021,{y},{s}"), more=ADD)
    assert values_of("header_lacks_column", found) == {"column": "year"}


def test_a_code_is_not_taken_for_the_amount_beside_it(folder):
    stock = folder.read(catch=table_of("Year,gear_type,OBS_VALUE", "{y},9.1,{s}"))
    assert (catch_of(stock), codes(stock.questions)) == (BOTH, ["value_column_guessed"])


@pytest.mark.parametrize("more", [ADD, "catch: {by: Rig}"])
def test_a_year_that_is_written_once_holds_for_the_rows_below(folder, more):
    table = table_of("Year,Rig,Catch", "{y},Trawl,{a}", ",Line,{b}")
    assert catch_of(folder.read(catch=table, more=more)) == BOTH


@pytest.mark.parametrize("heading", ["NMFS Name", "Jenis Ikan"])
def test_species_are_not_added(folder, heading):
    table = table_of(f"Year,{heading},Catch", "{y},Cod,{a}", "{y},Ling,{b}")
    assert codes(folder.problems(catch=table, more=ADD)) == ["series_mixed"]


def test_the_lines_that_are_offered_give_the_right_catch(folder):
    rivals = table_of("Year,Catch (trawl),Catch (line)", "{y},{a},{b}")
    (problem,) = folder.problems(catch=rivals, more=ADD)
    assert catch_of(folder.read(catch=rivals, more=line_in(problem))) == BOTH
    for table, right in (
        ("Year;Catch\n1990;1.210\n1991;985\n", [(1990, 1210), (1991, 985)]),
        ("Year,Month,Catch\n1990,1,5\n1990,2,6\n1991,1,5\n", [(1990, 11)]),
    ):
        (doubt,) = folder.read(catch=table).warnings
        stock = folder.read(catch=table, more=line_in(doubt))
        assert (catch_of(stock), stock.warnings) == (right, ())


def test_discards_beside_the_landings_get_no_warning(folder):
    stock = folder.read(landings=table_of("Year,Landings,Discards", "{y},{s},{b}"))
    assert (rows(stock.landings), stock.warnings) == (BOTH, ())


def test_each_index_has_the_cv_after_it_and_a_bound_is_no_index(folder):
    table = table_of("Year,A,CV,B,CV,lwr,log_B", "{y},{a},0.2,{b},0.3,{n},{m}")
    found = folder.read(index=table, more="index: {by: columns}").indices
    assert found.groupby("fleet")["cv"].max().to_dict() == {"A": 0.2, "B": 0.3}


def test_counts_of_individuals_in_french_intervals_over_several_months(folder):
    body = "".join(f"2018;{month};[30-35[;4\n2018;{month};[35-40[;1\n" for month in (1, 2))
    assert by_year(folder.read(f"Año;Mes;Talla;Nº ejemplares\n{body}")) == {2018: (10, 33.5)}


def test_no_line_offers_to_leave_out_most_of_the_fish(folder):
    body = "".join(f"2018,{length} à {length + 1},4\n" for length in range(30, 45))
    assert "leave_out" not in " ".join(folder.mistakes(f"year,length,count\n{body}"))


def test_indonesian_headings_of_single_fish(folder):
    table = "Tanggal,Panjang total (cm)\n12/03/2018,31\n13/03/2018,36\n"
    assert by_year(folder.read(table)) == {2018: (2, 33.5)}


def test_the_classes_of_a_data_call_are_not_midpoints_in_silence(folder):
    table = "Year,AgeOrLength,CANUM\n2018,30,4\n2018,35,1\n"
    (question,) = folder.read(table).questions
    assert question.code == "labels_may_be_lower_edges"
    assert by_year(folder.read(table, more=line_in(question))) == {2018: (5, 33.5)}


def test_a_few_whole_weights_are_no_codes_beside_their_price(folder):
    table = table_of("Year,Landed kg,Landed value", "{y},2,{a}", "{y},3,{b}")
    stock = folder.read(catch=table, more=ADD)
    assert (stock.catch["catch"].tolist(), stock.questions) == ([5] * 5, ())
