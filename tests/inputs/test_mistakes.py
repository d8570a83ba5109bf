"""Each mistake is refused with its file, its place and its cause."""

import io
import zipfile

import pytest

from support.stock_folders import MEANS, SETTINGS, mentions, workbook

RECORDS = "year,length\n1990,40\n1990,41\n1991,42\n1992,43\n"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (RECORDS + "1992,4o\n", ["row 6", '"4o" is not a number']),
        (RECORDS + "1992,inf\n", ["row 6", "not a number"]),
        (RECORDS + "1992,40²\n", ["row 6", "not a number"]),
        (RECORDS + "1992,-40\n", ["row 6", "negative length"]),
        (RECORDS + "1992,0\n", ["row 6", "length of zero"]),
        (RECORDS + "19922,40\n", ["row 6", '"19922" is not a year']),
        (RECORDS + "199O,40\n", ["row 6", '"199O" is not a year']),
        (RECORDS + "19925,40\n", ["row 6", "not a year"]),
        (RECORDS + "1902,40\n", ["row 6", "1902", "mistyped"]),
        (RECORDS + "3/4/92,40\n", ["row 6", "two digits"]),
        (RECORDS + "1992,40,5\n", ["row 6", "3 cells"]),
        (RECORDS + "1992,400 mm\n", ["row 6", "in mm", "length_unit is cm"]),
        ("year,length,sex\n1990,40,F\n1990,40,5,M\n", ["row 3", "4 cells"]),
        ('year,length,note\n1990,40,"\n1990,41,"\n1990,42,\n', ["row 2", "quotation mark"]),
        ("year length sex\n1990 40 1\n1990 2\n", ["row 3", "fewer cells"]),
        (RECORDS + "\nyear,effort\n1990,5\n", ["row 7", "second table"]),
        ("year,Length (mm)\n1990,40\n", ["in mm", "length_unit is cm"]),
        ("year,length\n-,(mm)\n1990,40\n", ["in mm", "length_unit is cm"]),
        ("year,length,unit\n1990,40,cm\n1990,16,in\n", ["row 3", "in in"]),
        ("Length (mm),1990,1991\n30,1,2\n35,1,2\n", ["in mm"]),
        (
            "year,length\n1990,400\n1990,450\n",
            ["median length is 400", "Linf is 80", "mm and Linf"],
        ),
        ("year,length\n1990,4\n1990,7.5\n", ["Linf is 80", "cm and Linf"]),
        ("year,30,35\n1990,1,-2\n", ["row 2", 'column "35"', "negative count"]),
        ("length,1990,1991\n30,1,2\n35,x,2\n", ["row 3, column 2", "not a number"]),
        ("year,30,35\n1990,1,2\n1990,1,2\n", ["row 3", "1990 is repeated", "row 2"]),
        ("length,1990,1990\n30,1,2\n35,1,2\n", ["column 3", "1990 is repeated"]),
        (MEANS + "1990,40,3\n", ["row 5", "1990 is repeated"]),
        ("year,30,35,35\n1990,1,2,3\n", ["bin is repeated"]),
        ("year,30,3S,40\n1990,1,2,3\n", ['"3S"', "not a length"]),
        ("year,Oct-15,15-20,20-25\n1990,1,2,3\n", ['"Oct-15"', "date"]),
        ("year,about 25,30,35\n1990,1,2,3\n", ['"about 25"']),
        ("year,30-36,35-40\n1990,1,2\n", ["35-40", "overlaps"]),
        ("year,30,35\n1990,0.25,0.75\n", ["row 2", "proportions or weights", "`n`"]),
        ("year,length,count\n1990,30,12.7\n1990,35,3\n", ["row 2", "proportions or weights"]),
        ("year,length,percent\n1990,30,25\n1990,35,75\n", ["proportions or weights"]),
        ("year,n,30,35\n1990,,0.25,0.75\n", ["row 2", "no sample size"]),
        ("year,mean_length\n1990,40\n", ["no sample sizes"]),
        ("year,length,n\n1990,40,5\n1991,42,7\n1992,41,9\n", ["look like mean lengths"]),
        ("year,30,35\n1990,0,0\n", ["no fish"]),
        ("year,girth\n1990,40\n", ["row 1", "column for length", '"girth"', "columns:"]),
        ("1990,40\n1991,41\n", ["No header"]),
        ("length,1990,1991\n30,1,2\n35,3,4,5\n", ["row 3", "4 cells"]),
        (RECORDS + "199O,4O\n", ["row 6", "not a year"]),
        ("", ["empty"]),
    ],
)
def test_mistakes_in_lengths(folder, table, words):
    assert mentions(folder.mistakes(table), "stocks/s/lengths.csv", *words)


def test_counts_under_an_unknown_name_do_not_pass_for_single_fish(folder):
    body = "".join(f"{y},{length},7\n" for y in (1990, 1991) for length in range(30, 60, 5))
    table = "year,length,stk\n" + body
    assert mentions(folder.mistakes(table), "look like bins", '"stk"')
    for column, fish in (("stk", 84), ("none", 12)):
        stock = folder.read(table, more=f"lengths: {{columns: {{count: {column}}}}}")
        assert stock.lengths["count"].sum() == fish


@pytest.mark.parametrize("name", ["Number of fish", "No.", "Freq", "N measured", "Qty"])
def test_the_usual_names_of_counts(folder, name):
    stock = folder.read(f"year,length,{name}\n1990,30,5\n1990,35,9\n1990,40,2\n")
    assert stock.lengths["count"].tolist() == [5, 9, 2]


@pytest.mark.parametrize(
    ("name", "values"), [("Number", range(101, 113)), ("No.", range(1, 13)), ("n", [6] * 12)]
)
def test_a_row_number_or_a_sample_size_does_not_multiply_the_fish(folder, name, values):
    body = "".join(f"{1990 + i // 6},{30 + i % 5},{value}\n" for i, value in enumerate(values))
    stock = folder.read(f"year,length,{name}\n{body}")
    assert (stock.layout, stock.lengths["count"].sum()) == ("records", 12)


def test_a_doubtful_column_of_counts_must_be_named(folder):
    table = "year,length,Hook count\n1990,40,30\n1990,41,30\n1990,41,25\n"
    assert mentions(folder.mistakes(table), '"Hook count"', "count: none")


def test_a_row_number_called_index_is_not_the_index(folder):
    found = folder.mistakes(index="Index,year,cpue\n1,1990,1.5\n2,1991,0.5\n")
    assert mentions(found, "index.csv", "numbers the rows")


def test_a_few_fish_above_linf_are_kept_with_a_warning(folder):
    stock = folder.read(RECORDS + "1992,85\n")
    assert stock.lengths["length"].max() == 85
    assert mentions(stock.warnings, "20% of the fish are above Linf", "85")


def test_a_zero_index_is_a_mistake_only_under_lognormal_error(folder):
    index = "year,index\n1990,0\n1991,2\n"
    assert mentions(folder.mistakes(index=index), "index.csv, row 2", "zero", "normal")
    stock = folder.read(index=index, more="models: {index_error: normal}")
    assert stock.index["index"].tolist() == [0, 2]


def test_lengths_of_another_type_than_growth(folder):
    settings = SETTINGS.replace("k: 0.2", "k: 0.2, length_type: total")
    stated = folder.mistakes(settings=settings, more="lengths: {length_type: fork}")
    assert mentions(stated, "key lengths.length_type", "fork", "total")
    headed = folder.mistakes("year,Fork length\n1990,40\n", settings=settings)
    assert mentions(headed, "lengths.csv", "fork", "total")


def test_means_need_a_numeric_lc(folder):
    assert mentions(folder.mistakes(settings=SETTINGS.replace("lc: 30", "")), "key lc", "mean")


def test_files_that_are_doubled_unreadable_or_absent(folder):
    assert mentions(folder.mistakes(files={"lengths.tsv": MEANS}), "lengths.csv, lengths.tsv")
    assert mentions(folder.mistakes(files={"index.xls": "x"}), "index.xls", ".xlsx")
    assert mentions(folder.mistakes(None, files={"length.csv": MEANS}), "name it lengths.csv")
    assert mentions(folder.mistakes(settings=None), "stocks/s", "no stock.yaml")
    assert mentions(folder.mistakes(settings=None, files={"stock.yml": SETTINGS}), "Rename")


def test_all_mistakes_come_at_once(folder):
    found = folder.mistakes(
        RECORDS + "1992,abc\n",
        settings="length_unit: cm\nlife_history: {linf: 80}\nlc: 90\nspeceis: x\nspeceis: y\n",
        index="year,index\n1990,0\n1990,1\n",
        landings="year,landings\n1990,-1\n",
    )
    expected = ["is repeated; it is also on line 4", "`species`", "life_history.k", "above Linf"]
    expected += ['"abc"', "1990 is repeated", "index of zero", "negative"]
    assert [mentions(found, text) for text in expected] == [True] * len(found)


def test_a_long_list_of_one_mistake_is_cut_short(folder):
    found = folder.mistakes(RECORDS + "1992,x\n" * 1000)
    assert len(found) == 8
    assert "992 more rows" in found[-1]


def test_workbooks_that_cannot_be_trusted(folder):
    cells = [["year", "length"], [1990, 40]]
    assert mentions(folder.mistakes(workbook(a=cells, b=cells)), "Several sheets", '"a", "b"')
    uncalculated = workbook(a=[*cells, [1990, "=B2+1"]])
    assert mentions(folder.mistakes(uncalculated), 'sheet "a", row 3', "formula")
    assert mentions(folder.mistakes(workbook(a=cells)[:900]), "damaged")


def test_a_workbook_that_unpacks_too_far(folder):
    content = io.BytesIO(workbook(a=[["year", "length"], [1990, 40]]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 20_000_000)
    assert mentions(folder.mistakes(content.getvalue()), "limit", "200 times")
