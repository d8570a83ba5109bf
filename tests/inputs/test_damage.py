"""Cut and damaged files give a result or a clear error."""

import io
import zipfile

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from meanlength.errors import InputError
from meanlength.inputs.settings.outline import outline
from support.stock_folders import MEANS, SETTINGS, Folder, rows, workbook

FILES = [
    ("lengths", MEANS),
    ("lengths", 'Date;Length (cm);Sex\n1990-01-02;41,5;F\n3/4/1991;"1.234";M\n1991;40;M\n'),
    ("lengths", "year,length,count,n\n1990,30,0.5,8\n1990,35,0.5,8\n1991,30,1,3\nTotal,,2,11\n"),
    ("lengths", "Title\nyear,n,<30,30-35,35-40,40+\n1990,9,1,2,3,3\n1991,4,0,0,NA,4\n"),
    ("lengths", "length\t1990\t1991\n30\t1\t2\n35\t3\t4\n45\t5\t6\n"),
    ("lengths", '"X30" "X35"\n"1990" 1 2\n"1991" 3 4\n'),
    ("index", "year,index,cv\n1990,1.5,0.2\n1991,2,0.3\n,3.5,0.5\n"),
    ("assessment", "Year,1990,1991\nF,0.2,0.3\n"),
    ("catch", "Land,Sea,[1990],S,[1991],S\nA,N,1,E,2,\nB,N,3,,4,\nTotal,,4,,6,\n"),
    ("catch", "Year,Fleet,Catches,Landings,Discards\n1990,A,,1,2\n1990,B,3,2,1\n1991,A,4,4,\n"),
    ("landings", "Year,A,B,Total\n1990,1,2,3\n1991,4,,4\n"),
    ("index", "Year,Month,Fleet,Value,Measure\n1990,1,2,3,kg\n1990,7,2,4,kg\n1991,1,-2,1,kg\n"),
    ("at_age", "age,weight,fecundity\n1,0.5,0\n2,1,3\n"),
    (
        "settings",
        SETTINGS + "size_limits:\n  - {from: 1990, to: 1995, length: 20}\nmodels: &m\n"
        "  mleffort: {seasons: 2}\nlength_sra: {log_q_prior: [0, 1]}\nlengths: {columns: {n: n}}\n",
    ),
]
PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;\"'.-+019e#%:[]{}&*!?<\0\xff"),
    *(b"year", b"NA", b"1e999", b"1990", b"Total", b"\xff\xfe", "٣²".encode(), b"9" * 30, b""),
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 0, 1, 1, 4, 10**6]), st.sampled_from(PIECES)),
    min_size=1,
    max_size=4,
)


def damaged(content, edits):
    for where, removed, piece in edits:
        at = int(where * len(content))
        content = content[:at] + piece + content[at + removed :]
    return content


def assert_sound_or_refused(folder, **files):
    try:
        stock = folder.read(**files)
    except InputError as error:
        assert error.problems
        assert all(
            problem.file.startswith("stocks/s") and problem.remedy for problem in error.problems
        )
    else:
        values = stock.lengths.to_numpy(float)
        assert len(values) and np.isfinite(values).all() and (values >= 0).all()
        if stock.bins is not None:
            assert (stock.bins["lower"] < stock.bins["upper"]).all()
            assert set(stock.lengths["length"]) <= set(stock.bins["midpoint"])
    outline(folder.path)


@pytest.fixture(scope="module")
def shared_folder(tmp_path_factory):
    return Folder(tmp_path_factory.mktemp("damage"))


@pytest.mark.parametrize(("name", "text"), FILES, ids=range(len(FILES)))
@given(edits=EDITS)
def test_damaged_text(shared_folder, name, text, edits):
    assert_sound_or_refused(shared_folder, **{name: damaged(text.encode(), edits)})


@pytest.mark.parametrize("by", ["Fleet", "columns"])
@pytest.mark.parametrize("name", ["catch", "index"])
@given(edits=EDITS)
def test_damaged_fleets(shared_folder, name, by, edits):
    text = f"Year,Fleet,{name},B\n1990,1,3,1\n1991,2,4,2\n1992,1,5,\n"
    tables = {name: damaged(text.encode(), edits)}
    assert_sound_or_refused(shared_folder, more=f"{name}: {{by: {by}}}", **tables)


BOOK = workbook(data=[["year", 30, 35], [1990, 1, 2], [1991, 3, 4]])


@given(edits=EDITS, part=st.sampled_from([None, "sheet1.xml", "workbook.xml", "styles.xml"]))
def test_damaged_workbooks(shared_folder, edits, part):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as whole, zipfile.ZipFile(content, "w") as archive:
        for name in whole.namelist():
            data = whole.read(name)
            archive.writestr(name, damaged(data, edits) if name.endswith(f"/{part}") else data)
    assert_sound_or_refused(
        shared_folder, lengths=content.getvalue() if part else damaged(BOOK, edits)
    )


@settings(max_examples=60)
@given(
    values=st.lists(st.integers(1, 10**9), min_size=1, max_size=6),
    decimals=st.sampled_from([0, 1, 2, 4]),
    locale=st.sampled_from([",.", ".,", " ,", "'."]),
    separator=st.sampled_from(",;\t"),
)
def test_numbers_of_any_locale_are_right_or_flagged(
    shared_folder, values, decimals, locale, separator
):
    assume(decimals or (locale, separator) != (".,", ","))  # there, 1.000 can only be taken as 1
    numbers = [value / 10**decimals for value in values]
    spelt = [f"{number:,.{decimals}f}".translate(str.maketrans(",.", locale)) for number in numbers]
    body = "".join(f'{1990 + row}{separator}"{cell}"\n' for row, cell in enumerate(spelt))
    try:
        stock = shared_folder.read(landings=f"year{separator}landings\n{body}")
    except InputError as error:
        assert "ambiguous" in str(error) and not decimals
    else:
        right = rows(stock.landings) == list(enumerate(numbers, 1990))
        told = " ".join(stock.notes + stock.warnings)
        assert right or (not decimals and "decimal" in told)
