"""All fleets, surveys and indices of a file, and the years that stock.yaml chooses."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength.inputs.assessments.fleets import catches_by_fleet
from meanlength.inputs.assessments.remarks import Remarks
from meanlength.inputs.assessments.supplied import adapted
from meanlength.inputs.stock import read_stock
from support import assessment_samples as samples
from support.assessment_samples import RDAT, by_year, edited, refused, report, ss324, ss330
from support.findings import codes, values_of
from support.stock_folders import Folder

both_versions = pytest.mark.parametrize("write", [ss324, ss330])
YEARS = range(2000, 2004)
INDEX = [*samples.INDEX[:-1], *(f"{year} 1 3 {year - 1990} 0.3" for year in YEARS)]
NO_SURVEY_LENGTHS = samples.COMPOSITIONS[:-1]


def of(table, fleet, column):
    return by_year(table[table["fleet"] == fleet], column)


def names(table):
    return list(table["fleet"].unique())


def fish(files):
    """Fleet -> whether it is a survey, and its counts."""
    groups = files.fleet_lengths.groupby("fleet")
    return {fleet: (rows["survey"].all(), list(rows["count"])) for fleet, rows in groups}


@both_versions
def test_every_fleet_of_stock_synthesis(ss3, write):
    files = ss3(write(index=INDEX))
    assert list(files.fleet_lengths) == ["fleet", "survey", "year", "length", "count"]
    assert fish(files) == {
        "Line": (False, [0, 0, 3, 0]),
        "Survey": (True, [5, 0, 0, 0]),
        "Trawl": (False, [n for year in samples.TRAWL_COUNTS.values() for n in year]),
    }
    catches, indices = files.fleet_catches["weight"], files.all_indices
    assert list(catches) == ["fleet", "year", "catch"]
    assert of(catches, "Trawl", "catch") == {2000: 10, 2001: 11, 2002: 12, 2003: 13}
    assert of(catches, "Line", "catch") == dict.fromkeys(YEARS, 1)
    assert list(indices) == ["fleet", "measure", "year", "index", "cv"]
    assert of(indices, "Trawl", "index") == {2000: 1.5, 2001: 1.25}
    assert dict(indices[["fleet", "measure"]].values) == {"Survey": "weight", "Trawl": "number"}
    assert of(indices, "Survey", "cv")[2000] == pytest.approx(0.30688, abs=1e-5)


def test_a_normal_error_is_a_share_of_its_value(ss3):
    files = ss3(edited(ss330(index=INDEX), "\n3 1 0 0 #", "\n3 1 -1 0 #"))
    assert of(files.all_indices, "Survey", "cv")[2000] == pytest.approx(0.03)


@pytest.mark.parametrize(("areas", "seasons"), [(1, 1), (2, 4)])
def test_a_report_gives_each_fleet_s_dead_catch_in_both_measures(ss3, areas, seasons):
    series = samples.time_series(areas=areas, seasons=seasons)
    weight, number = ss3(ss330(), report(series=series)).fleet_catches.values()
    assert of(weight, "Trawl", "catch") == pytest.approx({2000: 13, 2001: 14, 2002: 15, 2003: 16})
    assert of(weight, "Line", "catch") == pytest.approx(dict.fromkeys(YEARS, 2))
    assert of(number, "Trawl", "catch") == pytest.approx(dict.fromkeys(YEARS, 6))


def test_a_fleet_that_never_lands_anything_is_a_survey(ss3):
    files = ss3(edited(ss330(), " 2 1.0 0.01", " 2 0 0.01"))
    assert fish(files)["Line"][0] and names(files.fleet_catches["weight"]) == ["Trawl"]


def test_a_bycatch_fleet_is_no_survey_and_a_predator_is_no_fleet(ss3):
    assert not fish(ss3(ss330(bycatch=True)))["Line"][0]
    files = ss3(edited(ss330(index=INDEX), "3 1 1 1 0 Survey", "4 1 1 1 0 Survey"))
    assert (names(files.fleet_lengths), names(files.all_indices)) == (["Line", "Trawl"], ["Trawl"])


@both_versions
def test_fleets_without_sexes_are_left_out_of_the_females(ss3, write):
    files = ss3(write(), sex="female")
    assert fish(files) == {"Trawl": (False, [0, 2, 2, 0, 2, 2, 0, 0])}


@pytest.mark.parametrize("fault", ["-1 0 0 0", "1e308 1e308 0 0"])
def test_a_fault_of_another_fleet_costs_only_that_fleet(ss3, fault):
    files = ss3(edited(ss330(), "0 0 5    1 0 0 0", f"0 0 5 {fault}"))
    assert (names(files.fleet_lengths), files.warnings) == (["Line", "Trawl"], ())
    assert any("lengths of Survey: not used" in note for note in files.notes)


@pytest.mark.parametrize(
    "text",
    [
        *(ss330(index=INDEX, survey_unit=unit) for unit in (2, 30, 33, 35, 36)),
        ss330(),
        ss330(index=[row.replace(" 1 3 ", " 1 -3 ") for row in INDEX]),
        ss330(index=[*INDEX[:-1], "2003 1 3 -0.4 0.3"]),
        ss324(index=INDEX, compositions=NO_SURVEY_LENGTHS),
    ],
    ids=[*"abcde", "one year", "switched off", "deviations", "unknown"],
)
def test_what_is_no_index_of_abundance_is_left_out(ss3, text):
    assert names(ss3(text).all_indices) == ["Trawl"]


SPAWNERS, RECRUITS = np.array([90, 70, 60, 30]), np.array([5, 9, 2, 4])
DEVIATIONS = np.array([0.1, 0.8, -0.6, 0.3])


def fit_of_survey(expected, row="3 Survey", header="Fleet Name"):
    more = [
        line
        for year, ssb, born, deviation in zip(YEARS, SPAWNERS, RECRUITS, DEVIATIONS, strict=True)
        for line in (
            f"SPB_{year} {ssb}",
            f"Recr_{year} {born}",
            f"7 Main_RecrDev_{year} {deviation}",
        )
    ]
    rows = [f"{row} {year} {value:.6g}" for year, value in zip(YEARS, expected, strict=True)]
    return report(more=more, fit=["INDEX_2", f"{header} Yr Vuln_bio", *rows])


@pytest.mark.parametrize("layout", [(), ("3_Survey", "Fleet")], ids=["3.24", "3.21"])
@pytest.mark.parametrize(
    ("expected", "follows"),
    [
        (SPAWNERS, "spawning output"),
        (0.8 * RECRUITS, "recruits"),
        (np.exp(DEVIATIONS), "recruitment deviations"),
        (SPAWNERS * np.exp(DEVIATIONS), "young fish before they recruit"),
        (2 * SPAWNERS + RECRUITS, None),
    ],
)
def test_the_report_shows_a_special_survey(ss3, layout, expected, follows):
    data, text = (
        ss324(index=INDEX, compositions=NO_SURVEY_LENGTHS),
        fit_of_survey(expected, *layout),
    )
    assert ("Survey" in names(ss3(data, text).all_indices)) == (follows is None)
    chosen = ss3(data, text, index="Survey")
    assert names(chosen.all_indices) == ["Survey", "Trawl"]
    assert [warning.values["follows"] for warning in chosen.warnings] == [follows] * bool(follows)


def test_data_without_weight_are_placeholders_unless_their_fleet_is_real(ss3):
    def read(index_weights):
        weights = [f"Surv_lambda: _ {index_weights}", "Length_lambda: _ 0 0 0"]
        files = ss3(ss330(index=INDEX), report(more=weights))
        return names(files.fleet_lengths), names(files.all_indices)

    assert read("0 0 0") == (["Line", "Trawl"], ["Trawl"])
    assert read("1 0 1") == (["Line", "Survey", "Trawl"], ["Survey", "Trawl"])


def matrix(rows, columns, years=(2000, 2001, 2002)):
    values = ", ".join(map(str, np.ravel(rows, order="F")))
    labels = f"list(c{tuple(map(str, years))}, c{tuple(map(str, columns))})"
    return f"structure(c({values}), dim = c({len(years)}, {len(columns)}), dimnames = {labels})"


def bam_with(series="", parts="", lengths="", text=RDAT):
    for added, before in ((series, "U.rHB.ob ="), (lengths, "lcomp.cHL.ob =")):
        text = edited(text, before, f"{added}, {before}") if added else text
    return edited(text, "### The end\n), .Names", f", {parts}\n), unused") if parts else text


def test_every_fleet_of_bam_keeps_its_bins_and_discards_are_a_fleet(bam):
    text = bam_with(
        "total.L.klb = c(3, 14, 19, NA), total.D.klb = c(0, 1, 2, NA), D.rHB.ob = c(0, 1, 1, NA), "
        "lcomp.rHB.D.nfish = c(NA, 8, NA, NA), lcomp.sTV.nfish = c(6, NA, NA, NA), "
        "U.sTV.ob = c(4, 0, 2, 1), cv.U.sTV = c(1, 1, 1, 1), cv.unwgted.U.sTV = c(.2, .2, .3, .3)",
        lengths=f"lcomp.rHB.D.ob = {matrix([[0, 0], [0.75, 0.25]], (100, 110), (2000, 2001))}, "
        f"lcomp.sTV.ob = {matrix([[0.5, 0.5], [0, 0]], (150, 250), (2000, 2001))}",
        text=edited(RDAT, "L.cHL.knum =", "D.rHB.gutklb = c(0, 1, 2, NA), L.cHL.knum ="),
    )
    files = bam(text)
    assert fish(files) == {
        "cHL": (False, [0, 0, 5, 0]),
        "rHB": (False, [5, 5, 0, 0, 0, 15, 15, 0]),
        "rHB.D": (False, [6, 2]),
        "sTV": (True, [3, 3]),
    }
    assert list(files.fleet_lengths["length"][-4:]) == [100, 110, 150, 250]
    catches = files.fleet_catches["weight"].groupby("fleet")["catch"].agg(list).to_dict()
    assert catches == {"cHL": [3, 5, 7], "rHB": [0, 9, 12], "rHB.D": [0, 1, 2]}
    assert of(files.all_indices, "sTV", "cv") == {2000: 0.2, 2002: 0.3}
    assert files.warnings == ()


@pytest.mark.parametrize("total", ["c(30, 70, 110, NA)", "c(0, 0, 0, 0)"], ids=["filled", "empty"])
def test_an_older_bam_file(bam, total):
    by_age = [[10, 10], [20, 30], [40, 40]], [[4, 6], [5, 15], [10, 20]]
    catch = ", ".join(
        f"Lw.{name} = {matrix(rows, (1, 2))}"
        for name, rows in zip(("c.hal", "rHB", "total"), (*by_age, np.zeros((3, 2))), strict=True)
    )
    text = bam_with(f"total.L.wgt.klb = {total}, U.hal.ob = 1:4", f"CLD.est.mats = list({catch})")
    for old, new in (("LD.pr.tseries", "x"), ("cHL", "c.hal"), ("units.length", "units.len")):
        text = edited(text, old, new)
    files = bam(edited(text, "M.constant = 2.000000e-01", "M = 0.15"), index="hal")
    assert (files.length_unit, files.life_history["m"], files.main_index) == ("mm", 0.15, "c.hal")
    assert by_year(files.catches["weight"], "catch") == {2000: 30, 2001: 70, 2002: 110}
    assert of(files.fleet_catches["weight"], "c.hal", "catch") == {2000: 20, 2001: 50, 2002: 80}
    assert names(files.all_indices) == names(files.fleet_lengths) == ["c.hal", "rHB"]


def test_an_m_by_age_among_the_parameters_is_no_constant(bam):
    files = bam(edited(RDAT, "M.constant = 2.000000e-01", "M = c(0.4, 0.3, 0.2, 0.1)"))
    assert files.life_history["m"] == 0.25


def test_the_depletion_of_bam(bam):
    files = bam(bam_with("SSB = c(80, 40, 10, 5)", text=edited(RDAT, "styr", "SSB0 = 80, styr")))
    assert by_year(files.assessment, "depletion") == {2000: 1, 2001: 0.5, 2002: 0.125}


@pytest.mark.parametrize(
    ("weights", "measure"), [([1, 1, 1, 1], "number"), ([1, 2, 5, 9], "weight")]
)
def test_the_fit_shows_the_measure_of_a_bam_index(bam, weights, measure):
    numbers, selected = np.array([[90, 9, 5, 9], [20, 50, 5, 6], [70, 9, 30, 2]]), [0.2, 1, 1, 1]
    predicted = ", ".join(map(str, 0.01 * (numbers * selected) @ weights))
    text = bam_with(
        f"U.rHB.pr = c({predicted}, NA)",
        f"N.age.mdyr = {matrix(numbers, (1, 2, 3, 4))}, sel.age = list(sel.v.rHB = c(.2, 1, 1, 1))",
        text=edited(RDAT, "age = 1:4,", "age = 1:4, wgt.kg = c(1, 2, 5, 9),"),
    )
    files = bam(text)
    assert set(files.all_indices["measure"]) == {measure}
    assert ("bam_index_may_be_by_weight" in codes(files.warnings)) == (measure == "weight")


def test_otherwise_a_bam_index_has_the_measure_of_its_landings(bam):
    text = edited(RDAT, "L.cHL.pr = c(1.1, 2.1, 3.1", "L.cHL.pr = c(3, 5, 7")
    indices = bam(bam_with("U.cHL.ob = 1:4", text=text)).all_indices
    assert dict(indices[["fleet", "measure"]].values) == {"cHL": "weight", "rHB": "number"}


def test_a_bam_index_of_recruits_is_left_out(bam):
    text = bam_with("U.JAI.ob = 1:4, U.JAI.pr = c(1, 4, 2, NA), recruits = c(50, 200, 100, 70)")
    assert names(bam(text).all_indices) == ["rHB"]
    assert names(bam(edited(text, "c(50, 200", "c(90, 200")).all_indices) == ["JAI", "rHB"]


@given(
    parts=st.lists(st.tuples(*[st.integers(0, 1000)] * 3), min_size=3, max_size=8).filter(
        lambda rows: all(map(any, rows))
    ),
    unit=st.sampled_from([0.001, 1, 2.20462]),
    slip=st.sampled_from([1, 1.02, 1.5]),
)
def test_fleets_add_up_to_the_total_or_are_not_given(parts, unit, slip):
    wide = pd.DataFrame(parts, columns=list("abc"))
    total = wide.sum(axis=1) * unit * np.r_[slip, np.ones(len(parts) - 1)]
    totals = {"weight": total.rename_axis("year").reset_index(name="catch")}
    found = catches_by_fleet({"weight": wide}, totals, Remarks("file"))
    assert bool(found) == (slip < 1.5)
    for table in found.values():
        assert list(table.groupby("year")["catch"].sum()) == pytest.approx(list(total))


FILES = {
    "ss3": (
        "data: d, report: r, fleets: [Trawl], index: Trawl",
        {"d": ss330(index=INDEX), "r": report(series=samples.time_series())},
    ),
    "bam": ("file: f, fleets: [rHB], index: rHB", {"f": bam_with("total.L.klb = c(3, 14, 19, 1)")}),
}
TABLES = ["lengths", "index", "landings", "catch", "assessment"]
APART = ["fleet_lengths", "fleet_catches", "indices"]
both_models = pytest.mark.parametrize("model", FILES)


@pytest.fixture
def stock(tmp_path):
    def read(model, block="", more=""):
        keys, files = FILES[model]
        Folder(tmp_path).write(None, settings=f"{model}: {{{keys}, {block}}}\n{more}", files=files)
        return read_stock(tmp_path, "s")

    return read


@both_models
@pytest.mark.parametrize(
    ("years", "first", "last"), [("from: 2001", 2001, 9999), ("to: 2001", 0, 2001)]
)
def test_years_cut_every_table_and_nothing_else(stock, model, years, first, last):
    whole, cut = stock(model), stock(model, f"years: {{{years}}}")
    assert cut.settings.life_history == whole.settings.life_history
    for name in (*TABLES, *APART):
        table = getattr(whole, name)
        wanted = table[table["year"].between(first, last)].reset_index(drop=True)
        pd.testing.assert_frame_equal(getattr(cut, name), wanted, obj=name)


@both_models
def test_years_that_leave_nothing_are_refused(stock, model):
    for years in ("from: 2050", "from: 2002, to: 2001"):
        with refused("assessment_has_no_such_years", first=2000):
            stock(model, f"years: {{{years}}}")
    bare = 2003 if model == "ss3" else 2001
    with refused("assessment_years_have_no_lengths"):
        stock(model, f"years: {{from: {bare}, to: {bare}}}")


@both_models
def test_others_none_leaves_only_the_main_tables(stock, model):
    whole, alone = stock(model), stock(model, "others: none")
    assert [getattr(whole, name) is None for name in APART] == [False] * 3
    assert [getattr(alone, name) for name in APART] == [None] * 3
    assert all(getattr(whole, name).equals(getattr(alone, name)) for name in TABLES)


def test_every_fleet_is_in_the_stock_s_unit(stock):
    lengths = stock("ss3", more="length_unit: mm").fleet_lengths
    assert list(lengths["length"][:4]) == [150, 250, 375, 525]


@both_models
def test_a_plus_group_is_not_taken_for_longevity(stock, model):
    found = stock(model, more="life_history: {m: from-max-age}")
    own = stock(model).settings
    assert (found.settings.life_history, found.settings.uncertainty) == (
        own.life_history,
        own.uncertainty,
    )
    assert values_of("m_of_assessment_for_max_age", found.questions) == {
        "m": own.life_history.m,
        "plus_group": own.life_history.max_age,
    }
    found = stock(model, more="life_history: {m: from-max-age, max_age: 54}")
    assert (found.settings.life_history.m, codes(found.questions)) == (0.1, [])


def test_without_the_assessment_s_m_a_plus_group_is_refused(tmp_path):
    settings = "ss3: {data: d, fleets: [Trawl]}\nlife_history: {linf: 60, k: 0.2, m: from-max-age}"
    with refused("m_needs_more_than_plus_group", plus_group=12):
        Folder(tmp_path).read(None, settings=settings, files={"d": ss330()})


def test_a_stated_measure_is_that_of_the_main_index_alone(ss3):
    files = adapted(ss3(ss330(index=INDEX), index="Survey"), {"index": {"measure": "number"}})
    assert set(files.all_indices["measure"]) == {"number"}
    files = adapted(ss3(ss330(index=INDEX)), {"index": {"measure": "number"}})
    assert dict(files.all_indices[["fleet", "measure"]].values)["Survey"] == "weight"
