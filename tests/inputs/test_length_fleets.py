"""`lengths.by` and `lengths.add_rows`. All fish are made up."""

import numpy as np
import pandas as pd
import pytest

from meanlength.series.lc import choose_lc
from support.findings import codes, values_of
from support.stock_folders import by_year, line_in, mentions, rows, text_of

SETTINGS = "length_unit: cm\nlife_history: {linf: 80, k: 0.2}\n"
SIZES = {"Handline": 60, "Trap": 90, "Survey": 150}


def sample(seed):
    """Each fleet has its own sizes of fish, so also its own first and last bin."""
    random = np.random.default_rng(seed)
    fish = [
        (year, gear, 2 * round(length / 2))
        for at, (gear, size) in enumerate(SIZES.items())
        for year in (2018, 2019, 2020)
        for length in random.normal(50 - 10 * at, 4, size)
    ]
    return pd.DataFrame(fish, columns=["year", "gear", "length"]).sample(frac=1, random_state=seed)


def counted(fish):
    return fish.value_counts().sort_index().reset_index()


def across(fish):
    return pd.crosstab([fish["year"], fish["gear"]], fish["length"]).reset_index()


def with_n(table):
    return table.assign(n=table["gear"].map(SIZES))


def shares(fish):
    table = across(fish).set_index(["year", "gear"])
    return with_n(table.div(table.sum(axis=1), axis=0).reset_index())


LAYOUTS = {
    "records": (lambda fish: fish, ""),
    "bins": (counted, "bins: lower,"),
    "ranges": (
        lambda fish: counted(fish.assign(length=[f"{x}-{x + 2}" for x in fish["length"]])),
        "",
    ),
    "wide": (across, "bins: lower,"),
    "shares": (shares, ""),
    "turned": (
        lambda fish: pd.crosstab([fish["gear"], fish["length"]], fish["year"]).reset_index(),
        "",
    ),
    "raised": (
        lambda fish: with_n(counted(fish).assign(count=lambda table: table["count"] * 7.5)),
        "counts: raised,",
    ),
    "factors": (
        lambda fish: counted(fish).assign(raising=lambda table: 1 + table["length"] % 3),
        "",
    ),
    "converted": (counted, "convert: {slope: 1.1, intercept: 2},"),
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_fleet_is_what_where_gives(folder, layout, seed):
    arrange, keys = LAYOUTS[layout]
    table = arrange(sample(seed)).to_csv(index=False)

    def read(more):
        return folder.read(table, settings=SETTINGS, more=f"lengths: {{{keys} {more}}}")

    stock = read("by: Gear, main: handline, surveys: [survey]")
    alone = {gear: read(f"where: {{gear: {gear}}}") for gear in SIZES}
    main = alone["Handline"]
    for name in ("lengths", "bins", "samples"):
        own, expected = getattr(stock, name), getattr(main, name)
        assert own is expected or own.equals(expected)
    assert (stock.layout, choose_lc(stock)) == (main.layout, choose_lc(main))
    assert stock.settings.models == main.settings.models
    assert (stock.questions, stock.warnings) == ((), main.warnings)
    assert list(stock.fleet_lengths) == ["fleet", "survey", "year", "length", "count"]
    assert stock.fleet_lengths["fleet"].unique().tolist() == sorted(SIZES)
    for gear, own in stock.fleet_lengths.groupby("fleet"):
        assert rows(own[["year", "length", "count"]]) == rows(alone[gear].measured)
        assert own["count"].sum() == pytest.approx(3 * SIZES[gear])
        assert set(own["survey"]) == {gear == "Survey"}


@pytest.mark.parametrize("layout", ["records", "wide", "raised"])
@pytest.mark.parametrize(
    ("surveys", "main"), [("", "Survey"), ("Survey", "Trap"), (", ".join(SIZES), "Survey")]
)
def test_the_main_fleet_has_the_most_fish_and_is_no_survey(folder, layout, surveys, main):
    arrange, keys = LAYOUTS[layout]
    more = f"lengths: {{{keys} by: gear, surveys: [{surveys}]}}"
    stock = folder.read(arrange(sample(0)).to_csv(index=False), more=more)
    assert stock.measured["count"].sum() == pytest.approx(3 * SIZES[main])
    assert stock.settings.lengths.main == main
    assert mentions(stock.notes, f'The main fleet is "{main}", as it has the most fish')


BINS = "year,gear,length,count\n" + "".join(f"2018,Trap,{x},{x}\n" for x in (30, 32, 34, 40))
BY = "lengths: {by: gear}"


def fleet(stock, name):
    fish = stock.fleet_lengths.query("fleet == @name and count > 0")
    return rows(fish[["length", "count"]])


@pytest.mark.parametrize("key", ["main", "surveys"])
def test_a_wrong_name_gets_the_nearest_one(folder, key):
    found = folder.problems(BINS + "2018,Net,30,2\n", more=f"lengths: {{by: gear, {key}: TRAPS}}")
    assert values_of("lengths_fleet_unknown", found) == {"fleet": "TRAPS", "nearest": "Trap"}


def test_a_fleet_of_few_fish_takes_the_width_of_the_main_one(folder):
    table = BINS + "2018,Net,30,2\n2018,Net,40,3\n2018,Spear,50,1\n"
    stock = folder.read(table, more="lengths: {by: gear, bins: lower}")
    assert (fleet(stock, "Net"), fleet(stock, "Spear")) == ([(31, 2), (41, 3)], [(51, 1)])
    assert not stock.warnings


def test_spellings_totals_and_rows_without_a_fleet(folder):
    stock = folder.read(BINS + "2018,TRAP ,36,4\n2018,Total,30,900\n2018,,30,7\n", more=BY)
    assert set(stock.fleet_lengths["fleet"]) == {"Trap"}
    assert stock.lengths["count"].sum() == 140
    assert values_of("lengths_without_fleet", stock.warnings) == {"rows": 1}


def test_a_misspelt_fleet_is_named(folder):
    stock = folder.read(BINS.replace("Trap", "Handline") + "2018,Handlne,30,2\n", more=BY)
    assert values_of("lengths_fleet_misspelt", stock.warnings)["like"] == "Handline"


def test_slips_and_units_of_every_fleet(folder):
    stock = folder.read(BINS + "2018,Net,30,9\n2018,Net,320,1\n", more=BY)
    assert fleet(stock, "Net") == [(30, 9)]
    assert values_of("lengths_far_above_linf", stock.warnings)["fleet"] == "Net"
    found = folder.problems(BINS + "2018,Net,300,9\n2018,Net,320,1\n", more=BY)
    assert values_of("lengths_and_linf_in_two_units", found)["fleet"] == "Net"
    young = folder.read(BINS + "2018,Net,6,9\n", more="lengths: {by: gear, surveys: Net}")
    assert codes(young.questions) == ["lengths_and_linf_in_two_units"]
    damaged = BINS + "2018,Net,3o,2\n2018,Net,32,2\n2018,Trap,4o,2\n"
    mended = folder.read(
        damaged, more=line_in(folder.problems(damaged, more=BY)[-1])[:-1] + ", by: gear}"
    )
    assert fleet(mended, "Net") == [(32, 2)]


@pytest.mark.parametrize(
    ("table", "more", "code"),
    [
        (BINS + "2018,Net,30,0\n", "by: gear, main: Net", "main_fleet_has_no_fish"),
        ("year,gear,length\n2018,,30\n", "by: gear", "lengths_by_names_nothing"),
        (BINS, "by: columns", "lengths_by_needs_rows"),
        (
            text_of([["year", "boat", "length"], *([2018, boat, 30] for boat in range(101))]),
            "by: boat",
            "lengths_of_too_many_fleets",
        ),
    ],
    ids=range(4),
)
def test_fleets_that_cannot_be_used(folder, table, more, code):
    assert codes(folder.problems(table, more=f"lengths: {{{more}}}")) == [code]


def test_mean_lengths_give_only_the_main_fleet(folder):
    stock = folder.read("year,gear,mean_length,n\n2018,A,40,5\n2018,B,45,9\n", more=BY)
    assert (rows(stock.lengths), stock.fleet_lengths) == ([(2018, 45, 9)], None)


def test_a_row_for_each_sampled_landing(folder):
    table = "year,kapal,30,40\n" + "".join(f"2018,K{boat},3,1\n" for boat in range(40_000))
    stock = folder.read(table, more=line_in(folder.problems(table)[0]))
    assert (by_year(stock), stock.warnings) == ({2018: (160_000, 32.5)}, ())
    (total,) = folder.problems(table + "2018,Total,3,1\n", more="lengths: {add_rows: true}")
    assert total.where == 'row 40002, column "kapal"'


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (
            "year,kapal,length,count\n2018,a,30,3\n2018,b,30,3\n2018,b,40,2\n",
            "length_rows_repeated",
        ),
        ("date,30,40\n2018-01-05,3,1\n2018-01-05,3,1\n", "sampling_date_repeated"),
    ],
)
def test_adding_rows_is_a_question_until_it_is_confirmed(folder, table, code):
    (question,) = folder.read(table).questions
    assert question.code == code
    stock = folder.read(table, more=line_in(question))
    assert (by_year(stock), stock.warnings) == ({2018: (8, 32.5)}, ())
