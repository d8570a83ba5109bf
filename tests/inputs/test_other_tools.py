"""The tables of LBB, DATRAS, SS-DL, TropFishR, LBSPR and DLMtool. All fish are made up."""

import io
import json
import re
import shutil
import zipfile
from datetime import date
from pathlib import Path

import pytest

from meanlength.errors import InputError
from meanlength.inputs.stock import read_stock
from meanlength.series.annual import mean_lengths
from meanlength.series.composition import composition
from support.stock_folders import by_year, mentions, rows, text_of, workbook

# Every layout below holds these fish: 4 of mean 32.5 in 2018, and 5 of mean 33.4 in 2019.
FISH = {2018: (4, 32.5), 2019: (5, 33.4)}
HL = ["RecordType", "Year", "SpecCode", "TotalNo", "NoMeas", "SubFactor", "LngtCode", "LngtClass"]
HL += ["HLNoAtLngt"]
COUNTED = [(2018, 31, 2), (2018, 33, 1), (2018, 35, 1), (2019, 31, 1), (2019, 33, 2), (2019, 35, 2)]
LAYOUTS = {
    "an LBB table": [["Stock", "Year", "Length", "CatchNo"], *(["A", *row] for row in COUNTED)],
    "DATRAS": [
        ["RecordType", "Year", "HaulNo", "HaulDur"],
        *(["HH", 2018, haul, 30] for haul in range(250)),
        HL,
        *(["HL", year, 7, 9, 9, 1, 2, length - 1, n] for year, length, n in COUNTED),
        ["HL", 2019, 7, 40, -9, 1, -9, -9, -9],
        ["RecordType", "Year", "SpecCode", "LngtCode", "LngtClass", "Age", "CANoAtLngt"],
        ["CA", 2018, 7, 1, 70, 9, 1],
    ],
    "SS-DL": [
        ["Year", "Month", "Fleet", "Sex", "Nsamps", 30, 32, 34],
        [2018, 7, 1, 1, 2, 50.5, 0, 0],
        [2018, 7, 1, 2, 2, 0, 0.5, 0.5],
        [2019, 7, 1, 0, 5, 1, 2, 2],
        [2019, 7, -1, 0, 9, 9, 0, 0],
    ],
    "sampling date": [
        ["ML", "15/02/2018", "15/08/2018", "15/02/2019"],
        *([31, 1, 1, 1], [33, 0, 1, 2], [35, 1, 0, 2]),
    ],
    "LBSPR": [[2018, 2019], [31, 31], [31, 33], [33, 33], [35, 35], ["NA", 35]],
    "DLMtool": [
        *(["Name", "Made up"], ["Year", 2018, 2019], ["Catch", 10, 12.5], ["CV Catch", 0.2]),
        *(["Mean length", 1, 2], ["CAA 2018", 5, 6, 7], ["Vuln CAL", 0.1, 1, 1]),
        *(["CAL_bins", 30, 32, 34, 36], ["CAL 2018", 2, 1, 1], ["CAL_2019", 1, 2, 2, "NA"]),
        ["LHYear", 2019],
    ],
}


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
    assert mentions(stock.warnings, "no full year", "2018") == dates.endswith("!")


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
    ("table", "warning"),
    [
        ("ML,Jan 2018,Feb\n31,2,1\n33,1,2\n", "Column 3 has numbers but no year"),
        ("ML,2018,,2019\n31,2,1,1\n33,1,2,1\n", "Column 3 has numbers but no year"),
        (",2018,2019\n42,51,33\n58,47,44\n36,63,41\n", "not in order"),
        (text_of([["Fish", 2018], *([n, 40] for n in range(1, 50))]), "runs 1, 2, 3"),
        ("LengthClass,MeanLength,2018\n30,31,2\n32,33,1\n", "bins: lower"),
        ("Year,Nsamps,30,32\n2018,4,3,1\n", "bins: lower"),
    ],
)
def test_a_doubtful_column_is_named(folder, table, warning):
    assert mentions(folder.read(table).warnings, warning)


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
    assert mentions(folder.mistakes("Age,2018,2019\n31,2,1\n33,1,2\n35,1,2\n"), "not clear which")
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
    assert mentions(upper.warnings, "upper edges")


@pytest.mark.parametrize("header", ["Feb 2018,Aug 2018,2018", "2018,2019,2018-2019"])
def test_a_total_that_is_headed_by_its_years_gets_a_warning(folder, header):
    stock = folder.read(f"ML,{header}\n31,1,1,2\n33,0,1,1\n35,1,0,1\n")
    assert mentions(stock.warnings, "in 2018", "counted twice")


def test_discards_of_stock_synthesis_are_read_only_if_chosen(folder):
    table = "Yr,FltSvy,Gender,Part,Nsamp,30,32\n2018,1,0,2,4,0,4\n2018,1,0,1,4,4,0\n"
    assert by_year(folder.read(table)) == {2018: (4, 33)}
    assert by_year(folder.read(table, more="lengths: {where: {Part: [1, 2]}}")) == {2018: (8, 32)}


def test_ss_dl_with_a_renamed_column_gets_a_warning(folder):
    stock = folder.read("Year,Fleet,Sex,N,30,32\n2018,1,0,4,1,3\n")
    assert mentions(stock.warnings, "may be lower edges")


def test_dlmtool_midpoints_settle_what_its_bins_leave_open(folder):
    stock = folder.read("CAL bins,30,32,34\nCAL_mids,31,33,35\nCAL 2018,2,1,1\nCAL 2019,1,2,2\n")
    assert (by_year(stock), stock.warnings) == (FISH, ())


def test_datras_records_that_are_invalid_or_per_hour_get_a_warning(folder):
    hauls = "RecordType,Year,HaulVal,DataType\nHH,2018,I,R\nHH,2018,V,C\nHH,2018,V,C\n"
    fish = "RecordType,Year,SpecVal,LngtCode,LngtClass,HLNoAtLngt\n"
    fish += "HL,2018,1,1,40,2\nHL,2018,0,1,41,2\n"
    warnings = folder.read(hauls + fish).warnings
    assert mentions(warnings, "invalid (1 in all)") and mentions(warnings, "(2 in all)", "per hour")
    assert mentions(warnings, "row 7", "{where: {SpecVal: 1}}")
    assert not folder.read(fish, more="lengths: {where: {SpecVal: 1}}").warnings


def test_one_column_of_fish(folder):
    assert by_year(folder.read("2018\n31\n31\n33\n35\n")) == {2018: FISH[2018]}


@pytest.mark.parametrize("heading", ["TLength", "tlength_cm", "TotalLength", "totlen", "T_Length"])
def test_total_length_under_other_names(folder, heading):
    table = f"{heading},Year\n31,2018\n33,2018\n"
    assert by_year(folder.read(table)) == {2018: (2, 32)}
    if heading != "T_Length":
        assert mentions(folder.mistakes(table, more="lengths: {length_type: fork}"), "total")


def survey(*records):
    return text_of([HL, *(["HL", 2018, 7, 9, 9, *record] for record in records)])


@pytest.mark.parametrize(("unit", "size"), [("cm", 1), ("mm", 10)])
@pytest.mark.parametrize(
    ("code", "lower", "midpoint"),
    [(".", 312, 31.25), (0, 315, 31.75), (1, 31, 31.5), (2, 30, 31), (5, 30, 32.5)],
)
def test_each_length_code(folder, code, lower, midpoint, unit, size):
    settings = f"length_unit: {unit}\nlife_history: {{linf: {80 * size}, k: 0.2}}\n"
    stock = folder.read(survey([1, code, lower, 3]), settings=settings)
    assert by_year(stock) == {2018: (3, midpoint * size)}


def test_subfactor_raises_the_mean_but_not_the_sample_size(folder):
    stock = folder.read(survey([9, 1, 30, 2], [1, 1, 40, 2], [-9, 1, 42, 0]))
    assert by_year(stock) == {2018: (20, 31.5)}
    assert mean_lengths(stock, 30).loc[2018].tolist() == pytest.approx([31.5, 4])
    assert composition(stock)["count"].sum() == pytest.approx(4)
    assert set(stock.bins["upper"] - stock.bins["lower"]) == {1}


def test_a_missing_subfactor_is_one_and_is_named(folder):
    stock = folder.read(survey([2, 1, 30, 1], [-9, 1, 33, 1]))
    assert by_year(stock) == {2018: (3, 31.5)}
    assert mentions(stock.warnings, "no raising factor", "row 3")


def test_mixed_codes_keep_their_midpoints_and_share_the_widest_bins(folder):
    stock = folder.read(survey([1, ".", 304, 1], [1, 0, 305, 1], [1, 5, 30, 2]))
    assert by_year(stock) == {2018: (4, 31.55)}
    assert rows(composition(stock)) == [(2018, 30, 32.5, 35, 4)]


def test_datras_with_new_names_no_headers_or_only_ages(folder):
    new = "Year,SubsamplingFactor,LengthCode,LengthClass,NumberAtLength\n2018,2,0,315,3\n"
    assert by_year(folder.read(new)) == {2018: (6, 31.75)}
    haul = "1,XX,S,GOV,60,S,P,1,1,2018"
    bare = f"HH,{haul}{',-9' * 40}\nHL,{haul},W,7,1,-9,6,1,3,2,-9,-9,0,315,3\nCA,{haul},W,7\n"
    assert by_year(folder.read(bare)) == {2018: (6, 31.75)}
    ages = "RecordType,Year,LngtCode,LngtClass,CANoAtLngt\nCA,2018,1,31,2\n"
    assert mentions(folder.read(ages).warnings, "CA records")


def test_survey_tables_that_were_changed_after_the_download(folder):
    stock = folder.read("Year,LngtCode,LngtClass,Cant\n2018,1,31,4\n2018,1,33,9\n")
    assert mentions(stock.warnings, '"Cant"', "could be counts")
    no_code = "Year,LngtClass,HLNoAtLngt\n2018,31,3\n2018,32,1\n2018,-9,-9\n"
    assert by_year(folder.read(no_code)) == {2018: (4, 31.75)}
    ages = "Year,LngtCode,LngtClass,NoAtALK\n2018,1,31,2\n"
    assert mentions(folder.read(ages).warnings, "CA records")


def test_a_gear_called_hl_makes_no_exchange_file(folder):
    assert by_year(folder.read("gear,year,length\nHL,2018,31\nCA,2018,33\n")) == {2018: (2, 32)}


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
    assert mentions(folder.mistakes(ages), "ages and not lengths")


def test_dlmtool_with_midpoints_doubtful_bins_or_no_lengths(folder):
    counts = "CAL 2018,2,1,1\nCAL 2019,1,2,2\n"
    assert by_year(folder.read(f"CAL_bins,NA\nCAL_mids,31,33,35\n{counts}")) == FISH
    assert mentions(folder.read(f"CAL_bins,30,32,34\n{counts}").warnings, "bins: lower")
    assert (
        by_year(folder.read(f"CAL_bins,30,32,34\n{counts}", more="lengths: {bins: lower}")) == FISH
    )
    assert not folder.read(f"CAL_mids,31,33,35\n{counts}CAL 2020,NA,NA,NA\n").warnings
    assert mentions(folder.mistakes("Name,A\nCAL_bins,NA\n"), "no catch at length")


def test_a_dlmtool_sheet_gives_the_catch_too(folder):
    stock = folder.read(text_of(LAYOUTS["DLMtool"]), more="catch: {file: lengths.csv}")
    assert rows(stock.catch) == [(2018, 10), (2019, 12.5)]


def with_stored_results(results, *, marked=True):
    """As a library writes a workbook: it cannot calculate, so it stores what it is told."""
    book = workbook(S=[["year", "length", "count"], [2018, 35, "=1+1"], [2018, 33, "=1+2"]])
    source, target, results = zipfile.ZipFile(io.BytesIO(book)), io.BytesIO(), iter(results)
    with zipfile.ZipFile(target, "w") as archive:
        for name in source.namelist():
            part = re.sub(
                rb"<v ?/>|<v></v>", lambda _: b"<v>%d</v>" % next(results), source.read(name)
            )
            archive.writestr(name, part if marked else part.replace(b'fullCalcOnLoad="1"', b""))
    return target.getvalue()


def test_zeros_stored_for_formulas_are_no_results(folder):
    assert mentions(folder.mistakes(with_stored_results([0, 0])), "row 2", "formula with no result")
    assert not folder.read(with_stored_results([2, 3])).warnings
    assert mentions(folder.read(with_stored_results([2, 0])).warnings, "marked for recalculation")
    assert not folder.read(with_stored_results([2, 0], marked=False)).warnings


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


CASES = (
    "choose-gear-and-flag choose-species datras-subfactor dlmtool-data elefan-ml-dates "
    "ices-meanlength-header lbb-catchno-one-year lbb-catchno-repeats lbb-several-stocks "
    "lbspr-mk-only lbspr-raw-columns monthly-columns one-impossible-length one-year-no-verdict "
    "raised-fractions raised-whole ranges-and-exact ssdl-fleets-sexes tlength-header z-on-bound"
)
WARNED = {
    "one-impossible-length": ("2600 in row 2",),
    "raised-whole": ("look raised", "counts: raised"),
    "ranges-and-exact": ("44880 in row",),
}


def read_case(real_data, workspace, name):
    shutil.copytree(real_data / "cases" / "tables" / name, workspace / "stocks" / name)
    return read_stock(workspace, name)


@pytest.mark.parametrize("name", CASES.split())
def test_reference_cases(real_data, tmp_path, name):
    stock = read_case(real_data, tmp_path, name)
    right = json.loads((tmp_path / "stocks" / name / "EXPECT.json").read_text())
    for at, key in enumerate(("fish_by_year", "mean_length_by_year")):
        found = {str(year): values[at] for year, values in by_year(stock).items()}
        assert found == pytest.approx(right[key], abs=0.000501)
    assert name not in WARNED or mentions(stock.warnings, *WARNED[name])


@pytest.mark.parametrize(
    ("name", "message"),
    [("mort-key-hint", "`life_history.m`"), ("xlsx-formula-zero", "formula with no result")],
)
def test_reference_cases_that_are_refused(real_data, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        read_case(real_data, tmp_path, name)
