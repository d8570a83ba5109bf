"""Raised numbers, unread counts, slips and conversions. All fish are made up."""

import numpy as np
import pytest

from meanlength.series.annual import mean_lengths
from meanlength.series.composition import composition
from support.findings import codes, values_of
from support.stock_folders import by_year, line_in, mentions, rows, text_of

UNREAD = "unread_numbers_could_be_counts"
RAISED = "year,25,35,45\n2018,1000.5,2001,1000.5\n2019,0,30,10\n"


def sizes(stock):
    return composition(stock).groupby("year")["count"].sum().round(6).tolist()


def test_raised_years_weigh_equally_and_keep_their_numbers(folder):
    found = folder.problems(RAISED)
    assert codes(found) == ["counts_not_whole"]
    stock = folder.read(RAISED, more=line_in(found[0]))
    assert by_year(stock) == {2018: (4002, 35), 2019: (40, 37.5)}
    assert mean_lengths(stock, 30)["n"].nunique() == 1
    assert mean_lengths(stock, 30)["mean_length"].tolist() == pytest.approx([115 / 3, 37.5])
    assert sizes(stock) == [100, 100]
    assert codes(stock.harmless_warnings) == ["raised_without_sample_size"]


@pytest.mark.parametrize("counts", ["raised", "measured"])
@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (RAISED, [60, 60]),
        ("year,n,35,45\n2018,8,100.5,7\n2019,,30,10\n", [8, 60]),
        ("year,length,count,n\n2018,35,9.5,8\n2018,45,1,8\n2019,35,3,\n2019,45,1,\n", [8, 60]),
    ],
)
def test_n_serves_a_year_that_has_none(folder, table, expected, counts):
    assert sizes(folder.read(table, more=f"lengths: {{counts: {counts}, n: 60}}")) == expected


def test_n_serves_mean_lengths_but_not_fish_that_were_counted(folder):
    more = "lengths: {n: 60}"
    assert rows(folder.read("year,mean_length\n2018,40\n", more=more).lengths) == [(2018, 40, 60)]
    stock = folder.read("year,35,45\n2018,3,4\n", more=more)
    assert sizes(stock) == [7]
    assert codes(stock.warnings) == ["lengths_n_unused_for_counts"]


@pytest.mark.parametrize(("factor", "offset"), [(1, 0), (7, 0), (37, 1), (5000, 1)])
def test_whole_counts_that_look_raised(folder, factor, offset):
    counts = np.random.default_rng(1).multinomial(400, np.arange(15, 0, -1) / 120) + 1
    table = text_of([["year", *range(30, 45)], [2018, *(counts * factor + offset)]])
    assert codes(folder.read(table).questions) == ["counts_look_raised"] * (factor > 1)
    assert not folder.read(table, more="lengths: {counts: measured}").warnings


@pytest.mark.parametrize(
    "heading", ["Catch", "Ind", "RaisingFactor", "weighting", "Amostra", "Total", "TotalNo"]
)
def test_unread_numbers_that_could_be_counts_are_named(folder, heading):
    table = f"year,length,{heading}\n2018,31,4\n2018,31,2\n2018,47,12\n"
    assert values_of(UNREAD, folder.read(table).questions) == {"columns": [heading]}
    assert not folder.read(table, more="lengths: {columns: {raising: none}}").warnings
    stock = folder.read(table, more=f"lengths: {{columns: {{raising: {heading}}}}}")
    assert (by_year(stock)[2018][0], sizes(stock)) == (18, [3])


@pytest.mark.parametrize("heading", ["Weight (g)", "Age", "Month", "Haul no", "FishID", "Lat"])
def test_other_numbers_give_no_warning(folder, heading):
    assert not folder.read(f"year,length,{heading}\n2018,31,4\n2018,31,2\n2018,47,12\n").warnings


@pytest.mark.parametrize("heading", ["NoAtLen", "Num_length", "nb_ind", "CPUE_number_per_hour"])
def test_further_names_for_counts(folder, heading):
    stock = folder.read(f"year,length,{heading}\n2018,31,3\n2018,35,1\n")
    assert (by_year(stock), stock.warnings) == ({2018: (4, 32)}, ())


def test_counts_that_begin_far_down_the_file_are_named(folder):
    table = "year,length,Indiv\n" + "2018,41,1\n" * 1200 + "2019,43,40\n"
    assert values_of(UNREAD, folder.read(table).questions) == {"columns": ["Indiv"]}


def test_a_raising_factor_beside_counts_is_named(folder):
    table = "year,length,count,exp_factor\n2018,31,4,2.5\n2018,33,2,1\n"
    assert values_of(UNREAD, folder.read(table).warnings) == {"columns": ["exp_factor"]}


@pytest.mark.parametrize(
    ("table", "place"),
    [
        ("year,length\n2018,31\n2018,241\n2018,33\n", "241 in row 3"),
        ("year,length,count\n2018,31,1\n2018,33,1\n2018,330,1\n", "330 in row 4"),
        ("year,31,33,330\n2018,1,1,1\n", 'column "330"'),
        ("2018\n31\n330\n33\n", '330 in row 3, column "2018"'),
    ],
)
def test_a_slip_is_left_out_and_named(folder, table, place):
    stock = folder.read(table)
    assert by_year(stock) == {2018: (2, 32)}
    assert values_of("lengths_far_above_linf", stock.questions)["share"] == 1 / 3
    assert mentions(stock.warnings, place)
    assert not folder.read(table, more="lengths: {leave_out: [241, 330]}").warnings


def test_three_times_linf_is_kept_and_a_wrong_unit_is_no_slip(folder):
    assert by_year(folder.read("2018\n30\n30\n240\n")) == {2018: (3, 100)}
    assert codes(folder.problems("2018\n90\n310\n330\n")) == ["lengths_and_linf_in_two_units"]


def test_exact_lengths_may_follow_the_last_class_only(folder):
    table = "year,length,count\n2018,30-35,2\n2018,35-40,1\n2018,40-45,0\n2018,{},1\n"
    stock = folder.read(table.format(50))
    assert by_year(stock) == {2018: (4, 38.125)}
    assert rows(composition(stock))[-1] == (2018, 50, 52.5, 55, 1)
    among_singles = "year,length,count\n2018,31,2\n2018,33-35,1\n2018,37,1\n"
    for odd, row in ((table.format(37), 5), (among_singles, 3)):
        (found,) = folder.problems(odd)
        assert (found.code, found.where) == (
            "bin_label_of_another_kind",
            f'row {row}, column "length"',
        )


TOTAL = "length_unit: cm\nlife_history: {linf: 80, k: 0.2, length_type: total}\nlc: 30\n"
CONVERT = "lengths: {convert: {slope: 1.1, intercept: 2}}"


@pytest.mark.parametrize(
    "table",
    ["year,FL\n" + "2018,30\n2018,40\n" * 2, "year,FL,count\n2018,30,2\n2018,40,2\n"],
)
def test_conversion_to_the_length_of_the_growth_curve(folder, table):
    assert codes(folder.problems(table, settings=TOTAL)) == ["table_length_type_conflicts"]
    stock = folder.read(table, settings=TOTAL, more=CONVERT)
    assert by_year(stock) == {2018: (4, 40.5)}
    assert stock.bins is None or rows(stock.bins) == [(29.5, 35, 40.5), (40.5, 46, 51.5)]


def test_conversion_of_means_and_its_mistakes(folder):
    assert rows(folder.read("year,ml,n\n2018,40,9\n", more=CONVERT).lengths) == [(2018, 46, 9)]
    same = "lengths: {length_type: total, convert: {slope: 1.1}}"
    assert codes(folder.problems(settings=TOTAL, more=same)) == ["convert_between_same_types"]
    found = folder.problems(more="lengths: {convert: {intercept: 1}}")
    assert values_of("setting_missing", found) == {"key": "lengths.convert.slope"}


@pytest.mark.parametrize("slope", [0.87, 0.93, 1.08])
def test_conversion_makes_no_false_peaks(folder, slope):
    table = text_of([["year", "length"], *[[2018, length] for length in range(30, 70)] * 2])
    stock = folder.read(table, more=f"lengths: {{convert: {{slope: {slope}}}}}")
    assert composition(stock)["count"].iloc[1:-1].nunique() == 1


@pytest.mark.parametrize("name", ["no_per_hour", "Mean no", "stat_weight", "Sampling weight"])
def test_counts_and_factors_named_like_another_quantity(folder, name):
    stock = folder.read(f"Year,Length,{name}\n2018,31,4\n2018,31,9\n2018,40,2\n")
    assert values_of(UNREAD, stock.questions) == {"columns": [name]}


def test_even_steps_in_one_year_are_bins_whatever_the_other_column_is_called(folder):
    table = "Year,Length,Sample\n" + "".join(f"2018,{30 + 2 * i},{i % 5}\n" for i in range(12))
    assert values_of("rows_look_like_bins", folder.read(table).questions) == {"unread": ["Sample"]}
    assert not folder.read(table, more="lengths: {columns: {count: none}}").warnings


@pytest.mark.parametrize("heading", ["Catch category", "FAO code", "SVSPP", "COMNAME", "Sector"])
def test_a_mixture_is_not_pooled_in_silence(folder, heading):
    stock = folder.read(f"Year,{heading},Length\n2018,a,31\n2018,b,40\n")
    assert values_of("groups_pooled", stock.warnings)["column"] == heading


@pytest.mark.parametrize("word", ["Combined", "Both sexes", "Annual"])
def test_a_row_that_may_be_a_total_gets_a_warning(folder, word):
    table = f"Year,Sex,Length,Count\n2018,{word},31,5\n2018,{word},33,5\n"
    assert not folder.read(table).warnings
    stock = folder.read(table + "2018,F,31,2\n2018,M,31,3\n")
    assert values_of("fish_possible_total", stock.warnings) == {"label": word}


@pytest.mark.parametrize(
    ("cell", "warned"), [("FL", True), ("Fork length", True), ("Total", False)]
)
def test_a_length_type_in_a_column_is_held_against_the_growth_curve(folder, cell, warned):
    table = f"Year,Length type,Length\n2018,{cell},31\n2018,{cell},40\n"
    stock = folder.read(table, settings=TOTAL)
    assert codes(stock.questions) == ["table_length_type_conflicts"] * warned


def test_proportions_are_scaled_to_n_to_the_last_digit(folder):
    shares = np.random.default_rng(1).random((10, 40)).round(4)
    lines = [["year", *range(20, 60), "n"], *([2000 + i, *row, 50] for i, row in enumerate(shares))]
    stock = folder.read("\n".join(",".join(map(str, line)) for line in lines))
    expected = [share * (50 / row.sum()) for row in shares for share in row]
    assert stock.lengths["count"].tolist() == expected
