"""What the layouts and the labels of bins mean."""

import numpy as np
import pandas as pd
import pytest

from meanlength.inputs.stock import read_stock
from support.findings import codes, values_of
from support.stock_folders import mentions, rows

LOWER = "lengths: {bins: lower}"


@pytest.mark.parametrize(
    ("labels", "more", "edges"),
    [
        ("30,35,40", "", [27.5, 32.5, 37.5, 42.5]),
        ("30,35,40", LOWER, [30, 35, 40, 45]),
        ("X30,X35,X40.", LOWER, [30, 35, 40, 45]),
        ("30 cm,35 cm,40+ cm", LOWER, [30, 35, 40, 45]),
        ("30,35,40+", "", [27.5, 32.5, 37.5, 42.5]),
        ("32.5,37.5,40+", "", [30, 35, 40, 45]),
        ("30-35,35–40,40+", "", [30, 35, 40, 45]),
        ("30-34,35-39,40-44", "", [30, 35, 40, 45]),
        ("30-34.9,35-39.9,40-44.9", LOWER, [30, 35, 40, 45]),
        ("X30.35,X35.40,X40.45", "", [30, 35, 40, 45]),
        ("X30.5,X31.5,X32.5", "", [30, 31, 32, 33]),
        ('"[30,35)","[35,40)","[40,50)"', "", [30, 35, 40, 50]),
        ("<35,35-40,>40", "", [30, 35, 40, 45]),
        ("30.1,30.2,30.3", LOWER, [30.1, 30.2, 30.3, 30.4]),
        ("30,32.5,35", LOWER, [30, 32.5, 35, 37.5]),
        ("31,33,36.5", "", [30, 32, 34, 39]),
    ],
)
def test_labels_give_edges(folder, labels, more, edges):
    stock = folder.read(f"year,{labels}\n1990,1,2,3\n", more=more)
    assert [*stock.bins["lower"], stock.bins["upper"].iloc[-1]] == edges
    assert stock.lengths["length"].tolist() == pytest.approx(
        np.convolve(edges, [0.5, 0.5], "valid")
    )
    assert stock.lengths["count"].tolist() == [1, 2, 3]


def test_bins_that_are_left_out_are_empty(folder):
    stock = folder.read("year,length,count\n1990,30,1\n1990,45,2\n1991,35,3\n", more=LOWER)
    assert stock.bins["lower"].tolist() == [30, 35, 40, 45]
    assert stock.lengths["count"].tolist() == [1, 0, 0, 2, 0, 3, 0, 0]


def test_runs_of_wider_steps_are_wider_bins(folder):
    stock = folder.read("year,30,32,34,38,42\n1990,1,1,1,1,1\n", more=LOWER)
    assert stock.lengths["length"].tolist() == [31, 33, 36, 40, 44]
    assert codes(stock.questions) == ["labels_unevenly_spaced"]


def test_ranges_down_a_column(folder):
    stock = folder.read("year,length,n\n1990,35-40,2\n1990,30-35,1\n1990,40+,3\n")
    assert rows(stock.lengths) == [(1990, 32.5, 1), (1990, 37.5, 2), (1990, 42.5, 3)]
    assert stock.settings.models.equilibrium.plus_group


def test_a_heading_can_say_that_labels_are_lower_edges(folder):
    stock = folder.read("year,bin_lower,count\n1990,30,1\n1990,35,2\n")
    assert stock.lengths["length"].tolist() == [32.5, 37.5]


def test_counted_measurements_are_records(folder):
    table = "year,length,count\n1990,30.1,2\n1990,30.2,1\n1990,47,1\n"
    stock = folder.read(table, more="lengths: {bin_width: 2}")
    assert stock.layout == "records"
    assert rows(stock.lengths) == [(1990, 30.1, 2), (1990, 30.2, 1), (1990, 47, 1)]


def test_proportions_down_a_column_are_scaled_to_n(folder):
    stock = folder.read("year,length,percent,n\n1990,30,25%,40\n1990,35,75%,40\n")
    assert stock.lengths["count"].tolist() == [10, 30]


@pytest.mark.parametrize(
    "table",
    [
        "year,30,35\n1990,1,2\n1991,0,0\n1992,3,4\n",
        "year,30,35\n1990,1,2\n1991,,\n1992,3,4\n",
        "year,n,30,35\n1990,3,1,2\n1991,NA,0,0\n1992,7,3,4\n",
        "year,n,30,35\n1990,3,1,2\n1991,0,0.5,0.5\n1992,7,3,4\n",
        "year,length,count\n1990,30,1\n1990,35,1\n1991,30,0\n1992,35,4\n",
        "year,mean_length,n\n1990,40,2\n1991,NA,0\n1992,41,4\n",
        "year,mean_length,n\n1990,40,2\n1991,0,0\n1992,41,4\n",
        "year,length\n1990,40\n1991,NA\n1992,41\n",
    ],
)
def test_a_year_with_no_fish_is_a_gap(folder, table):
    stock = folder.read(table)
    assert stock.lengths["year"].unique().tolist() == [1990, 1992]
    assert mentions(stock.notes, "gap: 1991")


def test_the_whole_catch_may_be_fractions_and_have_a_closed_year(folder):
    stock = folder.read("year,30,35\n1990,0.25,0.5\n1991,0,0\n", more="length_sra:\n")
    assert stock.lengths["count"].tolist() == [0.25, 0.5, 0, 0]


def test_f_becomes_a_ratio_only_with_a_reference_point(folder):
    table = "year,F\n1990,0.3\n"
    stock = folder.read(assessment=table, more="assessment: {f_reference: 0.2}")
    assert stock.assessment["f_ratio"].tolist() == pytest.approx([1.5])
    stock = folder.read(assessment=table)
    assert stock.assessment["f_ratio"].isna().all()
    assert "f_without_reference" in codes(stock.warnings)


def test_cvs_of_the_index(folder):
    assert rows(folder.read(index="year,index,CV (%)\n1990,2,25\n").index) == [(1990, 2, 0.25)]
    stock = folder.read(index="year,index,cv\n1990,2,0.2\n1991,3,\n")
    assert list(stock.index) == ["year", "index"]
    assert values_of("index_cvs_incomplete", stock.warnings) == {"years": [1991]}


def test_a_long_file_of_unrounded_lengths_keeps_every_fish(folder):
    lengths = np.random.default_rng(1).uniform(30, 70, 110_000).tolist()
    stock = folder.read("year,length\n" + "".join(f"1990,{x}\n" for x in [*lengths, lengths[0]]))
    assert stock.lengths["length"].tolist() == sorted(lengths)
    assert stock.lengths["count"].sum() == 110_001


def test_real_stocks_hold_what_a_plain_reader_finds(real_data):
    folders = sorted(path.parent for path in real_data.glob("stocks/*/stock.yaml"))
    assert folders
    for path in folders:
        stock = read_stock(real_data, path.name)
        assert not stock.questions
        for file in path.glob("*.csv"):
            plain = pd.read_csv(file)
            table = getattr(stock, file.stem)
            if file.stem != "lengths" or stock.layout == "means":
                assert rows(table[list(plain)]) == rows(plain)
            elif stock.layout == "records":
                assert sorted(rows(plain)) == rows(
                    table.loc[table.index.repeat(table["count"])][list(plain)]
                )
            else:
                assert table.groupby("year")["count"].sum().tolist() == pytest.approx(plain["n"])
