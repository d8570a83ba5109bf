"""A table saved in any ordinary way gives the values that were put in."""

import datetime

import pytest

from support.findings import codes, values_of
from support.stock_folders import SETTINGS, mentions, rows, workbook

BINNED = [
    (1990, 32.5, 3),
    (1990, 37.5, 1200),
    (1990, 42.5, 0),
    (1991, 32.5, 7),
    (1991, 37.5, 45),
    (1991, 42.5, 2),
]
MEANS = [(1990, 41.5, 20), (1991, 42.125, 1200)]
# name: table, cells, expected rows
SAMPLES = {
    "records": (
        "lengths",
        [["year", "length"], [1990, 41.5], [1990, 41.5], [1990, 30], [1991, 52.125]],
        [(1990, 30, 1), (1990, 41.5, 2), (1991, 52.125, 1)],
    ),
    "long": ("lengths", [["year", "length", "count"], *BINNED], BINNED),
    "wide": ("lengths", [["year", 32.5, 37.5, 42.5], [1990, 3, 1200, 0], [1991, 7, 45, 2]], BINNED),
    "scaled": (
        "lengths",
        [["year", "n", 32.5, 37.5], [1990, 1200, 0.25, 0.75], [1991, 8, 0.5, 0.5]],
        [(1990, 32.5, 300), (1990, 37.5, 900), (1991, 32.5, 4), (1991, 37.5, 4)],
    ),
    "turned": (
        "lengths",
        [["length", 1990, 1991], [32.5, 3, 7], [37.5, 1200, 45], [42.5, 0, 2]],
        BINNED,
    ),
    "means": ("lengths", [["year", "mean_length", "n"], *MEANS], MEANS),
    **{
        name: (
            name,
            [["year", name], [1990, 1.234], [1991, 2500.5]],
            [(1990, 1.234), (1991, 2500.5)],
        )
        for name in ("index", "landings", "effort")
    },
    "assessment": (
        "assessment",
        [["year", "f", "f_ratio", "spr"], [1990, 0.25, 1.25, 0.125], [1991, 0.1, 0.5, 0.6]],
        [(1990, 0.25, 1.25, 0.125), (1991, 0.1, 0.5, 0.6)],
    ),
    "catch": (
        "catch",
        [["year", "catch", "advice"], [1990, 12500.5, 11000], [1991, 900, 9500]],
        [(1990, 12500.5, 11000), (1991, 900, 9500)],
    ),
    "at_age": ("at_age", [["age", "weight"], [1, 0.5], [2, 1.125]], [(1, 0.5), (2, 1.125)]),
}


def text(cells, separator=",", spell=str, end="\n"):
    return "".join(separator.join(map(spell, row)) + end for row in cells)


def continental(cell):
    return str(cell).replace(".", ",")


def from_r(cell):
    return f'"{cell}"' if isinstance(cell, str) else str(cell)


def grouped(cells, spell):
    """Thousands marks in every column but the first."""
    body = [[row[0], *(f"{cell:,}" for cell in row[1:])] for row in cells[1:]]
    return [[spell(str(cell)) for cell in row] for row in [cells[0], *body]]


def r_header(cells):
    return [cell if isinstance(cell, str) else f"X{cell}" for cell in cells[0]]


def r_rows(cells):
    return [[str(number), *row] for number, row in enumerate(cells[1:], 1)]


SAVES = {
    "clean": text,
    "bom-crlf": lambda c: text(c, end="\r\n").encode("utf-8-sig"),
    "old-mac": lambda c: text(c, end="\r"),
    "unicode-text": lambda c: text(c, "\t", continental).encode("utf-16"),
    "utf16-unmarked": lambda c: text(c).encode("utf-16-be"),
    "german-excel": lambda c: ("Längen;\n" + text(c, ";", continental)).encode("cp1252"),
    "quoted-decimal-comma": lambda c: text(c, ",", lambda x: f'"{continental(x)}"'),
    "thousands-commas": lambda c: text(grouped(c, lambda x: f'"{x}"')),
    "thousands-points": lambda c: text(grouped(c, lambda x: x.translate({44: 46, 46: 44})), ";"),
    "sep-line": lambda c: "sep=|\n" + text(c, "|"),
    "aligned": lambda c: text(c, " ", lambda x: f"{x:>12}"),
    "write.csv": lambda c: text([["", *r_header(c)], *r_rows(c)], ",", from_r),
    "write.table": lambda c: text([r_header(c), *r_rows(c)], " ", from_r),
    "shouted": lambda c: text(c, ", ", lambda x: f"{x} ".upper().replace("_", " ")),
    "title-and-notes": lambda c: (
        f"Length and index by year\n# Exported 2020-01-02\n\n{text(c)}\nSource: the survey, 2019\n"
    ),
    "totals": lambda c: text([*c, ["Total", *[9999] * (len(c[0]) - 1)]]),
    "reversed": lambda c: text([row[::-1] for row in [c[0], *c[:0:-1]]]),
    "padded": lambda c: text([["", *row, "", ""] for row in [c[0], [], *c[1:], []]]),
    "remarks": lambda c: text([[*c[0], "Remarks"], *([*row, '"a,\nb"'] for row in c[1:])]),
    "two-files-joined": lambda c: text([*c[:2], c[0], *c[2:]]),
    "xlsx": lambda c: workbook(data=c),
    "xlsx-offset": lambda c: workbook(
        notes=[["Read me"]], data=[["Survey"], [], *([None, *row] for row in c)]
    ),
    "xlsx-as-text": lambda c: workbook(data=[[str(cell) for cell in row] for row in c]),
}


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("sample", SAMPLES)
def test_every_table_saved_every_way(folder, sample, save):
    name, cells, expected = SAMPLES[sample]
    stock = folder.read(**{name: SAVES[save](cells)})
    assert rows(getattr(stock, name).dropna(axis=1, how="all")) == expected


@pytest.mark.parametrize(
    "header",
    [
        "Yr,Length (cm)",
        "YEAR,length_cm",
        "Fishing year,Fork Length [cm]",
        "Year,Length..cm.",
        "Año,Talla",
        "SampleYear,TL",
        "year,Length in cm",
        "# year,len",
        "Année,Longueur à la fourche (cm)",
        "Annee,Classe de taille",
        "Ano,Comprimento total (cm)",
        "Coleta > Data da pesca,Peixe > Comprimento padrão - CP (cm)",
    ],
)
def test_usual_names(folder, header):
    assert rows(folder.read(f"{header}\n1990,40\n1990,40\n").lengths) == [(1990, 40, 2)]


@pytest.mark.parametrize("heading", ["Effectif", "Nombre de poissons", "Nº de indivíduos", "n.tot"])
def test_french_and_portuguese_counts(folder, heading):
    stock = folder.read(f"Ano;Taille;{heading}\n1990;40;7\n1990;42;2\n")
    assert rows(stock.lengths) == [(1990, 40, 7), (1990, 42, 2)]


@pytest.mark.parametrize("heading", ["LONG T (cm)", "Largura (cm)", "Carapace width"])
def test_the_classes_beside_years_may_have_any_heading(folder, heading):
    assert (
        rows(folder.read(f"{heading},1990,1991\n32.5,3,7\n37.5,1200,45\n42.5,0,2\n").lengths)
        == BINNED
    )


def test_the_index_is_told_from_its_error_columns(folder):
    stock = folder.read(index="Year,CPUE SE,Standardized CPUE,CPUE lower\n1990,0.1,2,1.8\n")
    assert rows(stock.index) == [(1990, 2)]


def test_stock_yaml_maps_any_name_and_picks_the_sheet(folder):
    cells = [["Campaign", "year", "Größe"], [1990, 3, 40]]
    book = workbook(north=[cells[0], [1991, 3, 50]], south=cells)
    more = "lengths: {sheet: South, columns: {year: campaign, length: Größe}}"
    assert rows(folder.read(book, more=more).lengths) == [(1990, 40, 1)]


def test_length_type_chooses_between_two_columns(folder):
    table = "year,FL,TL\n1990,40,44\n"
    assert values_of("columns_rival", folder.problems(table))["headings"] == ["FL", "TL"]
    assert rows(folder.read(table, more="lengths: {length_type: TL}").lengths) == [(1990, 44, 1)]


@pytest.mark.parametrize(
    "date",
    [
        *("1990-06-15", "15/06/1990", "6/15/1990 3:04 PM", "15.06.1990", "15-Jun-1990"),
        *('"June 15, 1990"', "19900615", "33039", "1990-06-15T10:00:00Z", "1990/91", "1990.0"),
    ],
)
def test_dates_in_place_of_years(folder, date):
    assert rows(folder.read(f"Date,length\n{date},40\n").lengths) == [(1990, 40, 1)]


def test_dates_of_a_workbook(folder):
    book = workbook(data=[["Date", "length"], [datetime.date(1990, 12, 31), 40]])
    assert rows(folder.read(book).lengths) == [(1990, 40, 1)]


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "NaN", "-", ".", "#N/A", "#DIV/0!", "-999"])
def test_missing_values_leave_a_gap(folder, mark):
    stock = folder.read(index=f"year,index\n1990,1\n1991,{mark}\n1992,3\n")
    assert rows(stock.index) == [(1990, 1), (1992, 3)]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("1990;1,234\n1991;0,5", [1.234, 0.5]),
        ("1990;1.234\n1991;0,5", [1234, 0.5]),
        ("1990;1.234\n1991;0.5", [1.234, 0.5]),
        ("1990;1,234\n1991;0.5", [1234, 0.5]),
        ("1990;1.234\n1991;987", [1234, 987]),
        ("1990;1,234\n1991;2", [1.234, 2]),
        ("1990;1\u00a0234,5\n1991;1,5E+3", [1234.5, 1500]),
    ],
)
def test_the_rest_of_the_file_settles_a_doubtful_mark(folder, table, expected):
    assert folder.read(effort=f"year;effort\n{table}").effort["effort"].tolist() == expected


def test_a_mark_that_nothing_settles_is_refused_until_stated(folder):
    table = "year\teffort\n1990\t1,234\n1991\t20\n"
    assert mentions(folder.mistakes(effort=table), "row 2", '"1,234" is ambiguous', "decimal")
    assert folder.read(effort=table, more="effort: {decimal: point}").effort["effort"][0] == 1234
    assert folder.read(effort=table, more="effort: {decimal: comma}").effort["effort"][0] == 1.234


def test_text_among_stored_numbers_is_not_guessed(folder):
    book = workbook(data=[["year", "effort"], [1990, 3.75], [1991, "1,200"]])
    assert codes(folder.problems(effort=book)) == ["decimal_mark_ambiguous"]


def test_years_across_the_top_of_a_series(folder):
    stock = folder.read(index="Year,1990,1991,Mean\nCPUE,1.5,2,1.75\n")
    assert rows(stock.index) == [(1990, 1.5), (1991, 2)]


def test_a_pivot_table(folder):
    table = (
        "Year,Length,Count\n1990,32.5,3\n,37.5,1200\n1990 Total,,1203\n"
        "1991,32.5,7\n,37.5,45\n,42.5,2\n1991,Total,54\nGrand Total,,1257\n"
    )
    assert rows(folder.read(table).lengths) == BINNED


def test_a_header_of_two_rows_and_an_unlabelled_total(folder):
    table = "Year,Length (cm),,,\n,32.5,37.5,42.5,Total\n1990,3,1200,,1203\n1991,7,45,2,54\n"
    assert rows(folder.read(table + ",10,1245,2,1257\n").lengths) == BINNED


def test_notes_lead_to_the_raw_rows(folder):
    cells = [["Survey"], ["Yr", "Length", "Sex"], [1990, 40, "F"], [1991, 41, "M"], ["Total", 81]]
    (note,) = folder.read(workbook(Fish=cells)).notes
    for part in ("stocks/s/lengths.xlsx", 'sheet "Fish"', "header in row 2", "data in rows 3-4"):
        assert part in note
    assert 'year is "Yr"' in note and 'Not read: "Sex"' in note and "total: row 5" in note


def test_file_names_in_any_case_and_files_that_are_not_read(folder):
    files = {"Lengths.TXT": "year\tlength\n1990\t40\n", "cpue.csv": "year,cpue\n1990,1\n"}
    stock = folder.read(None, settings=SETTINGS, files=files)
    assert rows(stock.lengths) == [(1990, 40, 1)]
    assert values_of("table_file_unread", stock.warnings) == {"file": "cpue.csv", "meant": "index"}
