"""The total catch and the assessment's SPR, as tables and from an assessment's files."""

import numpy as np
import pytest

from support import assessment_samples as samples
from support.findings import codes, values_of
from support.stock_folders import mentions, rows, workbook

SS3 = "ss3: {data: data.ss, report: Report.sso, fleets: [Trawl]}\n"
REPORT = samples.report(series=samples.time_series(), spr=samples.SPR_SERIES)
FILES = {"data.ss": samples.ss330(), "Report.sso": REPORT}
F_TABLE = "year,f_ratio,{}\n1990,0.5,{}\n1991,1.5,{}\n"


def test_a_catch_table_keeps_its_early_years_and_an_advice_with_no_catch_yet(folder):
    text = "Year,Catch advice,Landings,Discards,Total catch\n1985,,5,,5\n1991,9,7,1,8\n1993,6,,,\n"
    stock = folder.read(catch=text)
    assert list(stock.catch) == ["year", "catch", "advice", "discards"]
    expected = [(1985, 5, np.nan, np.nan), (1991, 8, 9, 1), (1993, np.nan, 6, np.nan)]
    np.testing.assert_array_equal(rows(stock.catch), expected)
    assert (stock.landings, stock.warnings, stock.settings.catch.measure) == (None, (), "weight")


@pytest.mark.parametrize(
    "files",
    [
        {"catch.csv": "trip,skipper\n1,A\n"},
        {"catch.csv": "year,skipper,catch\n1990,a,1\n1990,b,2\n"},
        {"catch.csv": "year,catch\n1990,4\n1991,lots\n"},
        {"catch.csv": "year,discards\n1990,4\n"},
        {"catch.csv": b"\0\1\2\3\xff"},
        {"catch.txt": ""},
        {"catch.xls": "x"},
        {"catch.csv": "year,catch\n1990,4\n", "catch.tsv": "year\tcatch\n1990\t5\n"},
    ],
)
def test_an_unusable_catch_file_is_a_warning_until_stock_yaml_asks_for_it(folder, files):
    stock = folder.read(files=files)
    assert stock.catch is None
    assert codes(stock.warnings) == ["catch_table_unused"]
    assert mentions(folder.mistakes(files=files, more="catch: {measure: weight}\n"), "catch")


def test_a_doubtful_catch_is_warned_of(folder):
    text = "year,Catch (numbers),discards\n1990,4,5\n"
    assert codes(folder.read(catch=text).questions) == ["catch_measure_guessed"]
    (warning,) = folder.read(catch=text, more="catch: {measure: numbers}\n").warnings
    assert warning.code == "discards_above_catch"


@pytest.mark.parametrize(
    "text", ["year,spr\n1990,0.35\n", "Yr;Static SPR (%)\n1990;35\n", "year,SPR\n1990,35%\n"]
)
def test_spr_alone_is_an_assessment(folder, text):
    stock = folder.read(assessment=text)
    assert list(stock.assessment) == ["year", "f", "f_ratio", "spr", "depletion"]
    np.testing.assert_allclose(rows(stock.assessment), [(1990, np.nan, np.nan, 0.35, np.nan)])
    assert stock.warnings == ()


@pytest.mark.parametrize(
    "table",
    [
        F_TABLE.format("spr", "high", "low"),
        F_TABLE.format("spr", "35", "20"),
        F_TABLE.format("spr", "-0.1", "0.2"),
        F_TABLE.format("spr,SPR", "0.1,0.2", "0.1,0.2"),
        workbook(a=[["year", "f_ratio"], [1990, 0.5], [1991, 1.5]], b=[["year", "spr"], [1990, 1]]),
    ],
    ids=["text", "per cent", "negative", "twice", "another sheet"],
)
def test_an_odd_spr_column_does_not_cost_the_f_beside_it(folder, table):
    stock = folder.read(assessment=table)
    assert list(stock.assessment["f_ratio"]) == [0.5, 1.5]
    assert stock.assessment["spr"].isna().all()
    assert values_of("assessment_column_unused", stock.warnings) == {"columns": ["spr"]}


def test_an_odd_spr_that_is_alone_or_asked_for_is_refused(folder):
    assert codes(folder.problems(assessment="year,spr\n1990,35\n")) == ["fraction_too_large"]
    asked = "assessment: {columns: {spr: S}}\n"
    found = folder.problems(assessment=F_TABLE.format("S", 3, 1), more=asked)
    assert codes(found) == ["fraction_too_large"]


def test_depletion_is_read_and_an_odd_one_costs_nothing_else(folder):
    stock = folder.read(assessment=F_TABLE.format("Depletion (%)", 110, 35))
    assert (stock.assessment["depletion"].tolist(), stock.warnings) == ([1.1, 0.35], ())
    stock = folder.read(assessment=F_TABLE.format("depletion,spr", "110,0.4", "35,0.2"))
    assert values_of("assessment_column_unused", stock.warnings) == {"columns": ["depletion"]}
    assert stock.assessment["spr"].tolist() == [0.4, 0.2]


def test_the_landings_fill_the_years_that_ices_gives_no_catch_for(folder):
    head = "Year,StockSize,Landings,OfficialLandings,Catches,Discards,IBC\n"
    stock = folder.read(catch=f"{head}1990,70,5,4,,,\n1991,80,6,4,0,1,2\n1992,90,7,4,9,2,\n")
    assert stock.catch["catch"].tolist() == [5, 9, 9]
    assert [(one.code, one.values) for one in stock.questions] == [
        ("catch_from_landings", {"years": [1990, 1991]})
    ]


def test_landings_alone_are_the_catch(folder):
    stock = folder.read(catch="Year,Index,Landings,TAC\n1990,2,5,9\n")
    assert (rows(stock.catch), codes(stock.warnings)) == ([(1990, 5)], ["landings_as_catch"])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("catch,discards", "100,40"),
        ("dead catch,dead discards", "90,30"),
        ("removals,discards", "90,40"),
        ("landings,dead discards", "60,30"),
    ],
)
def test_the_advice_gets_all_discards_however_the_table_counts_them(folder, header, row):
    more = "advice: {rule: chr, discard_rate: 0.4, discard_survival: 0.25}"
    stock = folder.read(catch=f"year,{header}\n1990,{row}\n", more=more)
    assert rows(stock.catch) == [(1990, 100, 40)]


def test_the_files_supply_the_catch_in_either_measure_unless_a_sound_table_does(folder):
    def catch(more="", **tables):
        stock = folder.read(None, settings=SS3, more=more, files=FILES, **tables)
        return stock.settings.catch.measure, list(stock.catch["catch"])

    assert catch() == catch(catch="notes\n") == ("weight", [15, 16, 17, 18])
    assert catch("catch: {measure: number}\n") == ("number", [7, 7, 7, 7])
    assert catch(catch="year,catch\n2000,3\n") == ("weight", [3])


def test_a_catch_in_numbers_is_never_called_weight(folder):
    files = FILES | {"data.ss": samples.ss330(catch_units=(2, 2)), "Report.sso": samples.report()}
    assert folder.read(None, settings=SS3, files=files).settings.catch.measure == "number"
    found = folder.problems(None, settings=SS3, files=files, more="catch: {measure: weight}\n")
    assert values_of("catch_measure_not_held", found) == {"measure": "number"}


def test_the_reference_point_is_named_only_while_it_is_the_files_own(folder):
    files = FILES | {"Report.sso": samples.report(basis="(F)/(F45%SPR)")}

    def read(more="", **tables):
        return folder.read(None, settings=SS3, more=more, files=files, **tables)

    stock = read()
    assert stock.setting_sources["assessment.spr_target"] == "assessment file"
    assert mentions(stock.notes, "judged by F at the SPR target (F = 0.2), at which its SPR is 45%")
    for stock in (read("assessment: {f_reference: 0.1}"), read(assessment="year,f_ratio\n2000,1")):
        judged = stock.settings.assessment
        assert (judged.reference_name, judged.spr_target) == (None, None)
    stock = read("assessment: {f_reference: 0.1, reference_name: F60%, spr_target: 0.6}")
    assert mentions(stock.notes, "judged by F60% (F = 0.1), at which its SPR is 60%")
