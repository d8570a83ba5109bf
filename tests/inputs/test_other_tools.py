"""The tables of LBB, DATRAS, SS-DL, TropFishR, LBSPR and DLMtool. All fish are made up."""

import re
from pathlib import Path

import pytest

from support.findings import codes
from support.other_tools import FISH, LAYOUTS
from support.stock_folders import by_year, mentions, rows, text_of, workbook


def padded(table):
    width = max(map(len, table))
    return [[*row, *[""] * (width - len(row))] for row in table]


SAVED = {
    "plain": text_of,
    "padded": lambda table: text_of(padded(table)),
    "semicolons": lambda table: text_of(table, ";").replace(".", ",").replace("\n", "\r\n"),
    "utf-16": lambda table: text_of(table, "\t").encode("utf-16"),
    "quoted": lambda table: "\ufeff" + text_of([[f'"{cell}"' for cell in row] for row in table]),
    "titled": lambda table: text_of(padded([["Lengths of our fish"], [], *table, []])),
    "workbook": lambda table: workbook(Notes=[["About"]], Data=table),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_format_is_named_and_read_however_it_is_saved(folder, layout, saved):
    stock = folder.read(SAVED[saved](LAYOUTS[layout]))
    assert by_year(stock) == FISH
    assert mentions(stock.notes, "Recognised as", layout)
    assert not stock.warnings


@pytest.mark.parametrize(
    ("layout", "row", "column", "text", "place"),
    [
        ("an LBB table", 2, 3, "1o", 'row 3, column "CatchNo"'),
        ("DATRAS", 253, 6, "7", 'row 254, column "LngtCode"'),
        ("DATRAS", 253, 5, "0", 'row 254, column "SubFactor"'),
        ("DATRAS", 253, 8, "-3", 'row 254, column "HLNoAtLngt"'),
        ("SS-DL", 2, 4, "", 'row 3, column "Nsamps"'),
        ("SS-DL", 2, 3, "1", "row 3"),
        ("SS-DL", 2, 3, "Total", 'row 3, column "Sex"'),
        ("sampling date", 2, 2, "x", "row 3, column 3"),
        ("sampling date", 0, 2, "15/08/218", "row 1, column 3"),
        ("LBSPR", 3, 1, "3e", 'row 4, column "2019"'),
        ("LBSPR", 3, 0, "0", 'row 4, column "2018"'),
        ("LBSPR", 3, 1, "33,5", "row 4"),
        ("DLMtool", 8, 2, "l", "row 9"),
        ("DLMtool", 8, 0, "CAL 218", "row 9"),
        ("DLMtool", 7, 2, "3z", "row 8"),
        ("DLMtool", 8, 3, "1,1,1", "row 9"),
    ],
)
def test_damage_is_refused_at_its_place(folder, layout, row, column, text, place):
    table = [list(cells) for cells in LAYOUTS[layout]]
    table[row][column] = text
    assert mentions(folder.mistakes(text_of(table)), f"lengths.csv, {place}")


def test_discards_of_stock_synthesis_are_read_only_if_chosen(folder):
    table = "Yr,FltSvy,Gender,Part,Nsamp,30,32\n2018,1,0,2,4,0,4\n2018,1,0,1,4,4,0\n"
    assert by_year(folder.read(table)) == {2018: (4, 33)}
    assert by_year(folder.read(table, more="lengths: {where: {Part: [1, 2]}}")) == {2018: (8, 32)}


def test_ss_dl_leaves_out_a_row_with_a_negative_sample_size(folder):
    stock = folder.read("Year,Fleet,Sex,Nsamps,30,32\n2018,1,0,4,1,3\n2018,1,0,-9,9,0\n")
    assert (by_year(stock), stock.warnings) == ({2018: (4, 32.5)}, ())
    assert mentions(stock.notes, "negative sample size: row 3")


def test_ss_dl_with_a_renamed_column_gets_a_warning(folder):
    stock = folder.read("Year,Fleet,Sex,N,30,32\n2018,1,0,4,1,3\n")
    assert codes(stock.questions) == ["labels_may_be_lower_edges"]


def test_dlmtool_midpoints_settle_what_its_bins_leave_open(folder):
    stock = folder.read("CAL bins,30,32,34\nCAL_mids,31,33,35\nCAL 2018,2,1,1\nCAL 2019,1,2,2\n")
    assert (by_year(stock), stock.warnings) == (FISH, ())


def test_ss_dl_with_females_and_males_side_by_side(folder):
    stock = folder.read("Year,Fleet,Sex,Nsamps,30,32,30,32\n2018,1,3,8,1,0,2,1\n")
    assert by_year(stock) == {2018: (8, 31.5)}
    assert stock.settings.models.equilibrium.plus_group


def test_the_headers_of_stock_synthesis_itself(folder):
    stock = folder.read(
        "Yr,Seas,FltSvy,Gender,Part,Nsamp,f30,f32,m30,m32\n2018,1,1,3,0,8,1,0,2,1\n"
    )
    assert by_year(stock) == {2018: (8, 31.5)}
    ages = "Year,Fleet,Sex,AgeErr,Nsamps,20,21\n2018,1,0,1,8,1,2\n"
    assert "table_holds_ages" in codes(folder.problems(ages))


def test_dlmtool_with_midpoints_doubtful_bins_or_no_lengths(folder):
    counts = "CAL 2018,2,1,1\nCAL 2019,1,2,2\n"
    assert by_year(folder.read(f"CAL_bins,NA\nCAL_mids,31,33,35\n{counts}")) == FISH
    (question,) = folder.read(f"CAL_bins,30,32,34\n{counts}").questions
    assert question.code == "labels_may_be_lower_edges"
    assert (
        by_year(folder.read(f"CAL_bins,30,32,34\n{counts}", more="lengths: {bins: lower}")) == FISH
    )
    assert not folder.read(f"CAL_mids,31,33,35\n{counts}CAL 2020,NA,NA,NA\n").warnings
    assert codes(folder.problems("Name,A\nCAL_bins,NA\n")) == ["dlmtool_without_lengths"]


def test_a_dlmtool_sheet_gives_the_catch_too(folder):
    stock = folder.read(text_of(LAYOUTS["DLMtool"]), more="catch: {file: lengths.csv}")
    assert rows(stock.catch) == [(2018, 10), (2019, 12.5)]


PAGE = (Path(__file__).parents[2] / "docs" / "other-tools.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```csv\n(.*?)```.*?```yaml\n(.*?)```", PAGE, re.DOTALL)


def test_every_example_of_the_page_has_a_table():
    assert len(EXAMPLES) == PAGE.count("```yaml") >= 7


@pytest.mark.parametrize(("table", "settings"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_examples_of_the_page_are_valid(folder, table, settings):
    if named := re.search(r"file: \.\./\.\./(\S+\.csv)", settings):
        (folder.workspace / named[1]).parent.mkdir()
        (folder.workspace / named[1]).write_text(table)
    stock = folder.read(None if named else table, settings=settings)
    assert stock.lengths["count"].sum() > 0
    assert stock.warnings == stock.harmless_warnings
