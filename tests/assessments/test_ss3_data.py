from itertools import product

import pytest

from meanlength.errors import InputError
from meanlength.inputs.assessments.ss3 import read_ss3, words
from support import assessment_samples as samples
from support.assessment_samples import (
    asked,
    by_year,
    contents,
    counts,
    edited,
    refused,
    ss324,
    ss330,
    warned,
)

CATCHES = ("catches", "fleet_catches")
both_versions = pytest.mark.parametrize("write", [ss324, ss330])


@both_versions
def test_rows_are_scaled_and_added_by_their_sex_and_partition_codes(ss3, write):
    files = ss3(write())
    assert counts(files) == samples.TRAWL_COUNTS
    assert files.bins.to_dict("list") == {
        "lower": [10, 20, 30, 45],
        "midpoint": [15, 25, 37.5, 52.5],
        "upper": [20, 30, 45, 60],
    }
    assert list(files.lengths["length"][:4]) == [15, 25, 37.5, 52.5]
    assert by_year(files.index, "index") == {2000: 1.5, 2001: 1.25}
    assert by_year(files.landings, "landings") == {2000: 10, 2001: 11, 2002: 12, 2003: 13}
    assert (files.fleets, files.indices) == (("Trawl", "Line", "Survey"), ("Trawl", "Survey"))
    assert (files.index_measure, files.life_history) == ("number", {"max_age": 12})
    assert (files.assessment, files.warnings) == (None, ())


@both_versions
def test_optional_tables_change_nothing(ss3, write):
    plain = contents(ss3(ss324()))
    for seasons, discards, sizes, method in product((1, 4), (0, 1), (0, 1), (1, 2, 3)):
        text = write(seasons=seasons, discards=discards, mean_sizes=sizes, bin_method=method)
        assert contents(ss3(text)) == plain


@pytest.mark.parametrize("release", ["early", "usual", "late"])
@pytest.mark.parametrize("bycatch", [False, True])
def test_releases_of_330_read_alike(ss3, release, bycatch):
    text = ss330(release=release, bycatch=bycatch, discards=True, mean_sizes=True)
    assert contents(ss3(text), *CATCHES) == contents(ss3(ss330()), *CATCHES)


@both_versions
@pytest.mark.parametrize(
    "save",
    [
        samples.without_comments,
        lambda text: " ".join(samples.without_comments(text).split()),
        lambda text: "\n".join(samples.without_comments(text).split()),
        lambda text: text.replace(" # note 1 2", "#V3.24 -9999 #_N_Length_obs"),
        lambda text: text.replace(" ", "\t").replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("note", "año").encode("cp1252"),
        lambda text: text + text.replace("1.25", "77"),
    ],
)
def test_comments_layout_encoding_and_later_copies_do_not_matter(ss3, write, save):
    text = write(discards=True, mean_sizes=True)
    assert contents(ss3(save(text))) == contents(ss3(text))


@both_versions
def test_rows_may_wrap_onto_a_second_line(ss3, write):
    wrapped = ["\n".join(row.rsplit("   ", 1)) for row in samples.COMPOSITIONS]
    assert counts(ss3(write(compositions=wrapped))) == samples.TRAWL_COUNTS


@both_versions
@pytest.mark.parametrize("rows", [[1], [3, 4], [9]])
def test_a_row_may_wrap_among_rows_that_do_not(ss3, write, rows):
    mixed = [
        "\n".join(row.rsplit("   ", 2)) if at in rows else row
        for at, row in enumerate(samples.COMPOSITIONS)
    ]
    assert contents(ss3(write(compositions=mixed))) == contents(ss3(write()))


def test_a_fleet_of_an_unknown_type_is_a_survey(ss3):
    text = edited(ss330(), "3 1 1 1 0 Survey", "33 1 1 1 0 Survey")
    assert contents(ss3(text)) == contents(ss3(ss330()))


def test_a_row_that_is_switched_off_may_name_any_fleet(ss3):
    assert contents(ss3(edited(ss330(), "-2003 1 1 0", "-2003 1 9 0"))) == contents(ss3(ss330()))


@both_versions
def test_every_used_row_of_a_super_period_is_named(ss3, write):
    starts = ["2000 1 1", "2001 -1 -1", "2001 1 2", "2002 1 1", "2002 -1 -1", "2003 1 1"]
    text = write(
        compositions=[f"{start} 0 0 8 1 3 0 0 0 0 0 0" for start in starts],
        index=[f"{start} 1.5 0.2" for start in starts],
    )
    assert warned(ss3(text), "ss3_super_period", table="lengths", years=[2002])
    assert warned(ss3(text), "ss3_super_period", table="index", years=[2002])
    assert not warned(ss3(text, fleets=["Line"], index="Line"), "ss3_super_period")


@both_versions
def test_females_alone_keep_their_part_of_the_sample(ss3, write):
    files = ss3(write(), sex="female")
    assert counts(files) == {2001: [0, 2, 2, 0], 2002: [2, 2, 0, 0]}
    assert files.females_only and warned(files, "ss3_years_without_females", years=[2000])
    with refused("ss3_lengths_not_by_sex"):
        ss3(write(), fleets=["Line"], sex="female")


@both_versions
def test_without_a_report_the_total_catch_is_all_fleets_landings(ss3, write):
    (measure, table), *others = ss3(write(seasons=4, catch_units=(2, 2))).catches.items()
    assert (measure, others) == ("number", [])
    assert by_year(table, "catch") == {2000: 11, 2001: 12, 2002: 13, 2003: 14}
    assert warned(ss3(write(discards=True)), "ss3_catch_lacks_discards")


def test_only_a_survey_of_324_without_lengths_may_not_be_of_abundance(ss3):
    rows = samples.COMPOSITIONS[:-1]
    assert asked(ss3(ss324(compositions=rows), index="Survey")) == [
        "ss3_index_may_not_be_abundance"
    ]
    assert not ss3(ss324(), index="Survey").warnings
    assert not ss3(ss330(compositions=rows), index="Survey").warnings


def test_a_closing_row_of_the_wrong_width_is_harmless(ss3):
    text = edited(edited(ss330(), "-9999 0 0 0 0 #", "-9999 0 0 #"), "1 1 1 1 #", "1 1 1 1 1 1 #")
    assert contents(ss3(text)) == contents(ss3(ss330()))


@pytest.mark.parametrize(("write", "sexes"), [(ss324, 1), (ss330, 1), (ss330, -1)])
def test_one_sex(ss3, write, sexes):
    text = write(sexes=sexes, compositions=["2000 1 1 0 0 8 1 3 0 0"])
    assert counts(ss3(text, fleets=())) == {2000: [2, 6, 0, 0]}


@both_versions
def test_fleets_are_added_once_each(ss3, write):
    files = ss3(write(), fleets=["Trawl", "Line", "Trawl"], index="Survey")
    assert counts(files)[2002] == [2, 4, 5, 0]
    assert by_year(files.landings, "landings")[2000] == 11
    assert (by_year(files.index, "index"), files.index_measure) == ({2003: 40}, "weight")


@both_versions
def test_tonnes_are_not_added_to_fish(ss3, write):
    files = ss3(write(catch_units=(1, 2)), fleets=["Trawl", "Line"])
    assert files.landings is None
    assert warned(files, "assessment_landings_units_differ")
    assert warned(files, "ss3_catches_cannot_be_added") and not files.catches


def test_surveys_and_bycatch_land_nothing(ss3):
    assert ss3(ss330(), fleets=["Survey"]).landings is None
    assert ss3(ss330(bycatch=True), fleets=["Line"]).landings is None
    assert ss3(edited(ss324(), "0.1 0.1", "0.1 -1"), fleets=["Line"]).landings is None


@pytest.mark.parametrize(
    "text", [ss324(index=[]), ss324(index=[], index_units=False), ss330(index=[])]
)
def test_no_index(ss3, text):
    files = ss3(text, index=None)
    assert (files.index, files.indices, counts(files)) == (None, (), samples.TRAWL_COUNTS)


@both_versions
def test_no_lengths_or_no_choice_of_fleet(ss3, write):
    assert ss3(write(compositions=[]), fleets=()).lengths is None
    assert ss3(write(), fleets=()).lengths is None


def test_seasonal_index_values_are_averaged_with_a_warning(ss3):
    files = ss3(ss330(index=["2000 1 1 1 0.2", "2000 7 1 2 0.2"]))
    assert by_year(files.index, "index") == {2000: 1.5}
    assert warned(files, "ss3_index_averaged", years=[2000])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (ss330(compositions=["2000 -7 1 0 0 8 1 3 0 0 0 0 0 0"]), "ss3_super_period"),
        (ss330(compositions=["2000 7 1 0 0 8 1 3 0 0 0 0 0 0"]), "assessment_lengths_of_one_year"),
        (ss330(compositions=["2000 7 1 0 0 8 1 0 0 3 0 0 0 0"]), "assessment_last_bin_is_full"),
        ("#_bootstrap file: 1\n" + ss330(), "ss3_data_simulated"),
    ],
    ids=["super-period", "single row", "plus group", "bootstrap"],
)
def test_warnings(ss3, text, warning):
    assert warned(ss3(text), warning)


@both_versions
def test_unknown_fleets_are_refused_together_with_the_known(ss3, write):
    with pytest.raises(InputError) as caught:
        ss3(write(), fleets=["trawl"], index="Line")
    fleet, index = map(str, caught.value.problems)
    assert "Did you mean Trawl?" in fleet
    assert fleet.endswith("Trawl, Line, Survey.")
    assert index.endswith("an index: Trawl, Survey.")


@both_versions
@pytest.mark.parametrize("row", [0, 3, 9])
@pytest.mark.parametrize("change", [lambda row: row[:-2], lambda row: row + " 0"])
def test_a_row_of_the_wrong_width_is_refused_at_its_line(ss3, write, row, change):
    rows = list(samples.COMPOSITIONS)
    rows[row] = change(rows[row])
    text = write(compositions=rows)
    line = text[: text.index(rows[row])].count("\n") + 1
    with refused("ss3_row_of_wrong_width", f"line {line}", needed=14):
        ss3(text)


@pytest.mark.parametrize(
    ("write", "old", "new", "code", "values"),
    [
        (ss330, "1 2 2 0", "1 -2 2 0", "ss3_lengths_negative", {}),
        (ss330, "1 2 2 0", "1 2,5 2 0", "ss3_expected_number", {"found": "2,5"}),
        (ss330, "1 2 2 0", "1 nan 2 0", "ss3_expected_number", {"found": "nan"}),
        (ss330, "1 2 2 0", "1e308 1e308 2 0", "assessment_numbers_too_large", {}),
        (ss330, "2000 1 1 0 2", "2000 1 4 0 2", "ss3_number_not_allowed", {"found": 4}),
        (ss330, "2000 1 1 0 2", "2000 1 1 4 2", "ss3_number_not_allowed", {"found": 4}),
        (ss330, "2000 1 1 0 2", "2000.5 1 1 0 2", "ss3_number_not_allowed", {"found": 2000.5}),
        (ss330, "2000 1 1 10.0", "2000 1 1 -10.0", "ss3_catch_negative", {"year": 2000}),
        (ss330, "10 20 30 45", "10 30 20 45", "ss3_bins_not_rising", {"kind": "length"}),
        (ss330, "0 Line", "0 Trawl", "ss3_fleet_name_repeated", {"fleet": "Trawl"}),
        (ss324, "%Survey", "", "ss3_fleet_names_miscounted", {"expected": 3, "found": 2}),
        (ss324, "\n10 # note", "\n9 # note", "ss3_number_not_allowed", {"found": 2003}),
        (ss324, "\n10 # note", "\n11 # note", "ss3_row_of_wrong_width", {"needed": 14}),
    ],
)
def test_faults_are_named(ss3, write, old, new, code, values):
    with refused(code, **values):
        ss3(edited(write(), old, new))


def test_an_index_of_effort_is_refused(ss3):
    with refused("ss3_index_unit_not_abundance", fleet="Survey", unit=2):
        ss3(ss330(survey_unit=2), index="Survey")


def test_other_files_are_refused(ss3, tmp_path):
    for content in ("", samples.report(), samples.RDAT, b"PK\3\4\0\0"):
        with pytest.raises(InputError, match=r"data\.ss.*(Use the whole data file|unpacked)"):
            ss3(content)
    with refused("assessment_file_absent") as caught:
        read_ss3(tmp_path / "absent", names=("shown.ss", None))
    assert caught.value.problems[0].file == "shown.ss"


def test_the_limit_on_values_counts_only_the_first_copy(ss3, monkeypatch):
    monkeypatch.setattr(words, "MAX_WORDS", 500)
    assert counts(ss3(ss330() * 20)) == samples.TRAWL_COUNTS
    with refused("ss3_too_many_values", limit=500):
        ss3(ss330(compositions=samples.COMPOSITIONS * 5))
