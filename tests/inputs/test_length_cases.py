"""The reference cases of lengths and settings that once went wrong."""

import json
import lzma
import subprocess
import sys

import pytest

from meanlength.errors import InputError
from meanlength.inputs.stock import read_stock
from meanlength.series.lc import choose_lc
from support.findings import codes
from support.stock_folders import by_year, line_in, rows


@pytest.fixture
def cases(real_data):
    return real_data / "cases"


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("medits-tc", ""),
        ("samples-by-row", "lengths: {add_rows: true}"),
        ("samples-over-2000-rows", "lengths: {add_rows: true}"),
    ],
)
def test_tables_with_known_fish(folder, cases, name, more):
    stock = folder.read_case(cases / "more-tables" / name, more)
    right = json.loads((folder.path / "expected.json").read_text())["lengths"]
    assert {str(year) for year in by_year(stock)} == right.keys()
    for year, found in by_year(stock).items():
        assert found == pytest.approx(
            (right[str(year)]["fish"], right[str(year)]["mean"]), abs=5e-5
        )
    assert not stock.questions


def test_a_bad_bin_label(folder, cases):
    case = cases / "mistakes" / "bad-bin-row"
    with pytest.raises(InputError) as caught:
        folder.read_case(case)
    (found,) = caught.value.problems
    assert (found.code, found.where) == ("bin_label_overlaps", 'row 7, column "length"')
    assert folder.read_case(case, line_in(found)).lengths["count"].sum() == 37


def test_a_count_of_ones(folder, cases):
    case = cases / "mistakes" / "count-of-ones"
    stock, plain = (
        folder.read_case(case, more) for more in ("", "lengths: {columns: {count: none}}")
    )
    assert rows(stock.lengths) == rows(plain.lengths)
    assert choose_lc(stock).lc == choose_lc(plain).lc == 45


def test_a_future_size_limit(folder, cases):
    choice = choose_lc(folder.read_case(cases / "mistakes" / "future-size-limit"))
    assert (choice.lc, choice.raised_to_limit) == (31, None)


def test_a_negative_sample_size(folder, cases):
    stock = folder.read_case(cases / "mistakes" / "ssdl-negative-nsamps")
    assert by_year(stock) == {2018: (50, 23.6), 2022: (50, 23.6)}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize(
    ("name", "code"),
    [("tiny-bin-width", "bin_width_too_small"), ("yaml-alias-text", "yaml_too_large")],
)
def test_a_refusal_within_three_gigabytes(folder, cases, name, code):
    folder.copy(cases / "mistakes" / name)
    if (packed := folder.path / "stock.yaml.xz").exists():
        (folder.path / "stock.yaml").write_bytes(lzma.decompress(packed.read_bytes()))
    check = [sys.executable, "-m", "meanlength", "check", folder.workspace]
    limited = ["sh", "-c", 'ulimit -v 3000000 && exec "$@"', "sh", *check]
    done = subprocess.run(limited, capture_output=True, text=True, check=False)
    shown = " ".join((done.stdout + done.stderr).split())
    assert done.returncode and "Traceback" not in shown and "limit of" in shown
    with pytest.raises(InputError) as caught:
        read_stock(folder.workspace, "s")
    assert codes(caught.value.problems) == [code]
    assert caught.value.problems[0].cause in shown
