"""Several indices in one table, and the names that join them to fleets. All are made up."""

import pytest

from support import assessment_samples as samples
from support.findings import codes, values_of
from support.stock_folders import line_in, rows

LONG = (
    "Year,Survey,Index,Measure\n1990,Trap,1,numbers\n1991,Trap,2,numbers\n"
    "1990,Video,30,Biomass\n1991,Video,40,Biomass\n1992,Video,50,Biomass\n"
)
WIDE = "Yr,Trap,Video (kg/h)\n1990,1,30\n1991,2,40\n1992,NA,50\n"
SS3 = "ss3: {data: data.ss, report: Report.sso, fleets: [Trawl], index: Survey}\n"
FILES = {"data.ss": samples.ss330(), "Report.sso": samples.report(series=samples.time_series())}


@pytest.mark.parametrize(
    ("table", "by", "video"), [(LONG, "survey", "Video"), (WIDE, "columns", "Video (kg/h)")]
)
def test_by_keeps_each_index_and_the_longest_is_the_main_one(folder, table, by, video):
    stock = folder.read(index=table, more=f"index: {{by: {by}}}")
    assert list(stock.indices) == ["fleet", "measure", "year", "index"]
    assert rows(stock.indices)[1:3] == [("Trap", "number", 1991, 2), (video, "weight", 1990, 30)]
    assert (rows(stock.index), stock.warnings) == ([(1990, 30), (1991, 40), (1992, 50)], ())
    assert (stock.settings.index.main, stock.settings.index.measure) == (video, "weight")
    assert stock.setting_sources["index.main"] == "index table"
    stock = folder.read(index=table, more=f"index: {{by: {by}, main: trap}}")
    assert rows(stock.index) == [(1990, 1), (1991, 2)]
    assert (stock.settings.index.main, stock.settings.index.measure) == ("Trap", "number")
    found = folder.problems(index=table, more=f"index: {{by: {by}, main: Traps}}")
    assert values_of("main_index_absent", found) == {"nearest": "Trap"}


def test_the_measure_in_the_settings_is_that_of_the_main_index(folder):
    stock = folder.read(index=LONG, more="index: {by: Survey, main: Trap, measure: weight}")
    assert stock.settings.index.measure == "number"
    stock = folder.read(index="year,index,measure\n1990,1,kg\n", more="index: {measure: number}")
    assert (stock.settings.index.measure, codes(stock.warnings)) == (
        "weight",
        ["index_measure_overruled"],
    )
    stock = folder.read(index="year,index,measure\n1990,1,median\n")
    assert (stock.settings.index.measure, codes(stock.warnings)) == (
        "number",
        ["index_measure_unknown"],
    )


@pytest.mark.parametrize(
    "table",
    [LONG, WIDE, "Year,CPUE east,CPUE west\n1990,1,2\n", "Survey,1990,1991\nA,1,2\nB,3,4\n"],
)
def test_the_refusal_of_several_indices_offers_a_line_that_reads_them(folder, table):
    (problem,) = folder.problems(index=table)
    line = next(text for text in problem.remedy.split("`") if "by:" in text)
    assert folder.read(index=table, more=line).indices["fleet"].nunique() == 2


def test_the_choice_that_is_offered_keeps_the_longest_index(folder):
    table = "Year,Month,Fleet,Index\n1990,1,1,0.5\n1990,7,2,3\n1991,7,2,4\n"
    (problem,) = folder.problems(index=table)
    assert rows(folder.read(index=table, more=line_in(problem)).index) == [(1990, 3), (1991, 4)]


def test_each_column_keeps_its_own_cvs_and_errors_are_no_indices(folder):
    table = "Year,A,A cv,Survey,Survey se,Effort\n1990,1,0.1,5,2,9\n1991,2,0.2,6,2,9\n"
    stock = folder.read(index=table, more="index: {by: columns}")
    assert rows(stock.index) == [(1990, 1, 0.1), (1991, 2, 0.2)]
    assert stock.indices.groupby("fleet")["cv"].count().to_dict() == {"A": 2, "Survey": 0}


def test_indices_may_differ_in_unit_but_each_must_keep_its_own(folder):
    table = "Year,Survey,Index,Unit\n1990,A,1,n/h\n1990,B,2,n/tow\n1991,A,1,{}\n"
    assert not folder.read(index=table.format("n/h"), more="index: {by: Survey}").warnings
    stock = folder.read(index=table.format("n/day"), more="index: {by: Survey}")
    assert codes(stock.questions) == ["rows_differ_in_unit"]


def test_a_row_needs_the_name_of_its_index(folder):
    found = folder.problems(
        index="Year,Survey,Index\n1990,A,1\n1991,,2\n", more="index: {by: Survey}"
    )
    assert codes(found) == ["index_without_name"]


def test_two_surveys_in_turn_are_a_question_until_they_are_kept_apart(folder):
    table = "year,index,survey\n1990,1,A\n1991,2,A\n1992,30,B\n"
    (question,) = folder.read(index=table).questions
    assert question.values == {"kind": "surveys", "column": "survey", "groups": ["A", "B"]}
    stock = folder.read(index=table, more=line_in(question))
    assert (rows(stock.index), stock.warnings) == ([(1990, 1), (1991, 2)], ())


@pytest.mark.parametrize(
    "table",
    [
        "Year,Month,Fleet,Index\n1990,7,2,8\n1991,7,-2,1\n1992,7,2,6\n",
        "year,seas,index,obs,se_log\n1990,7,2,8,0.1\n1991,7,-2,1,1\n1992,7,2,6,0.1\n",
        "Stock,yr,ct,bt\nA,1990,50,8\nA,1991,50,NA\nA,1992,50,6\n",
        "timeI,obsI\n1990.5,8\n1992.5,6\n",
    ],
)
def test_the_tables_of_other_tools(folder, table):
    stock = folder.read(index=table)
    assert (rows(stock.index), stock.warnings) == ([(1990, 8), (1992, 6)], ())


def test_the_seasons_of_an_index_are_averaged(folder):
    table = "Year,Quarter,Index\n1990,1,2\n1990,3,4\n1991,1,5\n1991,3,9\n"
    stock = folder.read(index=table)
    assert (rows(stock.index), stock.questions) == ([(1990, 3), (1991, 7)], ())
    assert codes(folder.read(index=table + "1992,1,4\n").questions) == ["index_seasons_uneven"]
    assert codes(folder.problems(index=table + "1991,3,4\n")) == ["row_repeated"]


def test_names_match_across_tables_whatever_their_spelling(folder):
    def read(gear):
        return folder.read(
            "year,gear,length\n1990,Handline,41\n1990,Handline,43\n1990,Dive,35\n",
            catch=f"year,gear,catch\n1990,{gear},5\n1990,Net,6\n",
            index="year,HANDLINE,Video\n1990,1,2\n",
            more="lengths: {by: gear, surveys: [Dive]}\ncatch: {by: gear}\nindex: {by: columns}",
        )

    stock = read("hand line")
    assert (set(stock.fleet_catches["fleet"]), stock.warnings) == ({"Handline", "Net"}, ())
    assert (stock.settings.lengths.main, stock.settings.index.main) == ("Handline", "Handline")
    found = values_of("fleet_name_unmatched", read("Handlines").warnings)
    assert found == {"name": "Handline", "table": "lengths", "nearest": "Handlines"}


def test_an_assessment_supplies_its_parts_unless_a_table_replaces_them(folder):
    stock = folder.read(None, settings=SS3, files=FILES)
    assert rows(stock.fleet_catches.groupby("year")["catch"].sum().reset_index()) == rows(
        stock.catch
    )
    main = stock.indices[stock.indices["fleet"] == stock.settings.index.main]
    assert rows(main[["year", "index"]]) == rows(stock.index[["year", "index"]])
    fish = stock.fleet_lengths[stock.fleet_lengths["fleet"] == stock.settings.lengths.main]
    assert fish["count"].sum() == stock.lengths["count"].sum() > 0
    own = {"catch": "year,catch\n2000,3\n", "index": "year,index\n2000,3\n"}
    stock = folder.read(None, settings=SS3, files=FILES, **own)
    assert (stock.fleet_catches, stock.indices, stock.settings.index.main) == (None, None, None)


@pytest.mark.parametrize("key", ["catch.add_rows", "catch.by", "index.main", "lengths.surveys"])
def test_a_key_that_nothing_obeys_gets_a_warning(folder, key):
    more = "{}: {{{}: 'true'}}".format(*key.split("."))
    stock = folder.read(None, settings=SS3, files=FILES, more=more)
    assert values_of("table_option_unused", stock.warnings) == {"keys": [key]}


def test_a_main_index_needs_by(folder):
    stock = folder.read(index="year,index\n1990,1\n", more="index: {main: A}")
    assert values_of("table_option_unused", stock.warnings) == {"keys": ["index.main"]}
