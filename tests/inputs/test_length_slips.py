"""A few slips in a long table, and a column of ones. All fish are made up."""

import numpy as np
import pytest

from meanlength.series.lc import choose_lc
from support.findings import codes, values_of
from support.stock_folders import by_year, line_in, rows, text_of

HEADER = ["year", "length", "count"]
ADD = "lengths: {add_rows: true}"
LABELS = {
    "ranges": [f"{low}-{low + 4}" for low in range(21, 61, 5)],
    "open ends": ["<25", *(f"{low}-{low + 5}" for low in range(25, 55, 5)), "55+"],
    "singles": list(range(30, 46, 2)),
}
NO_LABELS = ["4o", "15-Nov", "2l-25", "-32", "a, b: c", '3"', "#REF!", "31--35"]
SLIPS = {
    "ranges": [*NO_LABELS, "21-26", "22-26", "35-31", "31-31", "2-125", "37", "30+", "<40"],
    "open ends": [*NO_LABELS, "25-31", "70-75", "60+", "<30", "10-15", "64"],
    "singles": [*NO_LABELS, "33-35", "34+"],
}


def table_of(body):
    return text_of(
        [
            [f'"{str(cell).replace(chr(34), chr(34) * 2)}"' for cell in row]
            for row in [HEADER, *body]
        ]
    )


def sound_rows(kind, random):
    labels = LABELS[kind] * 20
    return [[year, label, random.integers(1, 60)] for year in (2018, 2019) for label in labels]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", LABELS)
def test_every_slip_is_named_and_the_line_leaves_out_just_those(folder, kind, seed):
    random = np.random.default_rng(seed)
    sound = sound_rows(kind, random)
    slips = [[2018, label, 3] for label in SLIPS[kind]]
    slips += [[2019, LABELS[kind][2], count] for count in ("x", "l2", -4, 2.5)]
    slips += [[year, LABELS[kind][2], 3] for year in ("20l9", 219, 1918)]
    order = random.permutation(len(sound) + len(slips))
    table = table_of([(sound + slips)[at] for at in order])
    found = folder.problems(table)
    bad = [f"row {row + 2}" for row in np.flatnonzero(order >= len(sound))]
    assert {problem.where.split(",")[0] for problem in found} <= set(bad)
    assert f"in {', '.join(bad)}." in found[-1].remedy
    mended = folder.read(table, more=line_in(found[-1]))
    assert rows(mended.lengths) == rows(folder.read(table_of(sound)).lengths)


def test_slips_among_single_fish_and_a_second_round(folder):
    table = "year,length\n" + "2018,31\n2018,41\n" * 200
    table += "".join(f"2018,{slip}\n" for slip in ("0", "30-35", ">60", "400 mm", "-3", "4o"))
    found = folder.problems(table, more="lengths: {leave_out: [4o]}")
    stock = folder.read(table, more=line_in(found[-1]))
    assert (by_year(stock), stock.warnings) == ({2018: (400, 36)}, ())


@pytest.mark.parametrize(
    "table",
    [
        "year,30-35,35-40,35-44,4O-45,40-45\n2018,2,1,9,9,1\n",
        "length,2018\n30-35,2\n35-40,1\n35-44,9\n4O-45,9\n40-45,1\n",
    ],
)
def test_slips_in_the_headings_of_bins(folder, table):
    found = folder.problems(table)
    assert codes(found) == ["heading_among_bins", "bin_label_overlaps"]
    stock = folder.read(table, more=line_in(found[-1]))
    assert (by_year(stock), stock.warnings) == ({2018: (4, 36.25)}, ())


def test_no_line_is_offered_that_would_empty_good_cells(folder):
    table = "year,length,count\n" + "2018,30.5,2\n2018,31.5,3\n" * 100 + "2018,31.5,30.5\n"
    (found,) = folder.problems(table)
    assert found.code == "count_is_a_fraction"
    assert "missing" not in found.remedy


def test_leaving_out_many_rows_gets_a_warning(folder):
    table = "year,length\n" + "2018,31\n2018,15-Nov\n" * 20
    stock = folder.read(table, more="lengths: {leave_out: [15-Nov]}")
    assert values_of("many_rows_left_out", stock.warnings) == {"rows": 20}


@pytest.mark.parametrize(("bins", "bin_"), [("lower", 32), ("midpoint", 34)])
@pytest.mark.parametrize("stray", [33, 33.37])
def test_a_stray_length_does_not_split_every_bin(folder, bins, bin_, stray):
    sound, more = sound_rows("singles", np.random.default_rng(1)), f"lengths: {{bins: {bins}}}"
    stock = folder.read(table_of([*sound, [2018, stray, 3]]), more=more)
    right = folder.read(table_of([*sound, [2018, bin_, 3]]), more=more)
    assert (rows(stock.lengths), rows(stock.bins)) == (rows(right.lengths), rows(right.bins))
    assert values_of("lengths_between_labels", stock.warnings) == {"rows": 1}


@pytest.mark.parametrize(("label", "last"), [("60-65", (60, 63, 66)), ("61-650", (56, 58.5, 61))])
def test_a_slip_in_the_last_range_does_not_move_the_others(folder, label, last):
    sound = sound_rows("ranges", np.random.default_rng(1))
    bins = rows(folder.read(table_of([*sound, [2018, label, 1]]), more=ADD).bins)
    assert bins[0] == (21, 23.5, 26)
    assert bins[-1] == last


@pytest.mark.parametrize("name", ["count", "n", "Freq"])
@pytest.mark.parametrize("twice", [0, 5])
def test_a_column_of_ones_changes_nothing(folder, name, twice):
    lengths = (np.random.default_rng(twice).normal(80, 12, 300).round() / 2).tolist()
    settings = "length_unit: cm\nlife_history: {linf: 80, k: 0.2}\n"
    fish = [[2018, length] for length in lengths + lengths[:twice]]
    plain = folder.read(text_of([HEADER[:2], *fish]), settings=settings)
    ones = [[2018, length, 1 + (at < twice)] for at, length in enumerate(lengths)]
    stock = folder.read(text_of([["year", "length", name], *ones]), settings=settings)
    assert (stock.layout, rows(stock.lengths)) == ("records", rows(plain.lengths))
    assert (choose_lc(stock), stock.warnings) == (choose_lc(plain), ())


def test_ones_beside_lower_edges_are_still_bins(folder):
    stock = folder.read("year,length,count\n2018,30,1\n2018,32,1\n", more="lengths: {bins: lower}")
    assert by_year(stock) == {2018: (2, 32)}
