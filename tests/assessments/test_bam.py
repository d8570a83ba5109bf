import pytest

from meanlength.inputs.assessments.bam import rdat, reader
from support.assessment_samples import (
    RDAT,
    by_year,
    contents,
    counts,
    edited,
    refused,
    ss330,
    warned,
)

MATRIX = "comp.mats$lcomp.rHB.ob"


def test_what_a_file_supplies(bam):
    files = bam(RDAT)
    assert counts(files) == {2000: [5, 5, 0, 0], 2002: [0, 15, 15, 0]}
    assert files.bins.to_dict("list") == {
        "lower": [185, 215, 245, 275],
        "midpoint": [200, 230, 260, 290],
        "upper": [215, 245, 275, 305],
    }
    assert by_year(files.index, "index") == {2000: 1.5, 2002: 0.5}
    assert by_year(files.landings, "landings") == {2001: 4, 2002: 6}
    assert by_year(files.assessment, "f") == {2000: 0.1, 2001: 0.2, 2002: 0.5}
    assert by_year(files.assessment, "f_ratio") == {2000: 0.4, 2001: 0.8, 2002: 2}
    assert files.life_history == {
        **{"linf": 600, "k": 0.2, "t0": -0.5, "m": 0.2},
        **{"lw_a": 1e-8, "lw_b": 3, "lmat": 275, "lmat95": 388, "max_age": 4},
    }
    assert (files.length_unit, files.f_reference, files.warnings) == ("mm", 0.25, ())
    assert (files.fleets, files.indices) == (("rHB", "cHL"), ("rHB",))
    assert 'A "made-up" stock # 1' in files.notes[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", "\r\n"),
        ("M.constant", "M.msst"),
        ("Linf =", "`Linf` ="),
        ("Linf =", '"Linf"='),
        ("year = 2000:2003", "year = c(2000L, 2001L, 2.002e+03, # last\n 2003)"),
        ("NA)", "NA_real_)"),
        ("NA)", "-1.#IND00e+000)"),
        ("-nan(ind)", "list(NULL, TRUE, character(0), -Inf, c(a = 1))"),
    ],
)
def test_other_spellings_read_alike(bam, old, new):
    assert contents(bam(edited(RDAT, old, new))) == contents(bam(RDAT))


def test_a_series_that_ends_with_the_last_year_keeps_it(bam):
    assert by_year(bam(edited(RDAT, "2002L", "2003")).index, "index")[2003] == 7


def test_fleets_are_added_and_landings_only_in_one_unit(bam):
    files = bam(RDAT, fleets=["rHB", "cHL"])
    assert counts(files)[2002] == [0, 15, 20, 0]
    assert by_year(files.landings, "landings") == {2000: 1, 2001: 6, 2002: 9}
    by_weight = edited(RDAT, "L.cHL.pr = c(1.1, 2.1, 3.1", "L.cHL.pr = c(3, 5, 7")
    files = bam(by_weight, fleets=["rHB", "cHL"])
    assert files.landings is None
    assert warned(files, "assessment_landings_units_differ", fleets=["rHB", "cHL"])


def test_the_reference_point_matches_the_ratio(bam):
    files = bam(RDAT.replace("Fmsy", "other"))
    assert (files.f_reference, files.assessment["f_ratio"].iloc[-1]) == (0.5, 1)
    files = bam(edited(RDAT, "Fmsy = 0.25", "Fmsy = 0.3"))
    assert (files.f_reference, files.assessment["f_ratio"].iloc[-1]) == (None, 2)


def test_optional_parts_may_be_absent(bam):
    files = bam("list(t.series = list(year = 1:2))", fleets=(), index=None)
    assert (files.lengths, files.assessment, files.length_unit) == (None, None, None)
    assert files.life_history == {}


def test_missing_sample_sizes_are_reported(bam):
    files = bam(edited(RDAT, "rHB.nfish", "other"))
    assert counts(files) == {2000: [1, 1, 0, 0], 2002: [0, 2, 2, 0]}
    assert warned(files, "bam_sample_size_is_trips", fleet="rHB")
    files = bam(edited(RDAT, "c(10, -99999", "c(-99999, -99999"))
    assert list(counts(files)) == [2002]
    assert warned(files, "bam_lengths_lack_sample_size", years=[2000])


def test_an_unknown_fleet_lists_the_known(bam):
    with refused("assessment_has_no_such_fleet", fleet="rGN", known=["rHB", "cHL"]):
        bam(RDAT, fleets=["rGN"])


@pytest.mark.parametrize(
    ("old", "new", "code", "where"),
    [
        ("c(0.5, 0, 0.5,", "c(0.5, 0,", "bam_lengths_not_a_table", MATRIX),
        ("c(0.5, 0, 0.5,", "c(-0.5, 0, 0.5,", "bam_proportion_negative", MATRIX),
        ("c(0.5, 0, 0.5,", "c(NA, 0, 0.5,", "bam_proportions_partly_missing", MATRIX),
        ("c(2L, 4L)", "c(4L, 2L)", "bam_lengths_not_a_matrix", MATRIX),
        ('"230", "260"', '"230", "220"', "assessment_bins_not_rising", MATRIX),
        ('"2000", "2002"', '"2000", "2000"', "bam_lengths_year_repeated", MATRIX),
        ("c(1.5, -99999,", "c(1.5,", "bam_column_lacks_years", "t.series$U.rHB.ob"),
        ("Linf = 600", "Linf = 600 5", "rdat_expected_comma", "line 5"),
        ("Linf = 600", "Linf = 300 * 2", "rdat_not_r_data", "line 5"),
        ("t.series", "other", "bam_no_time_series", ""),
    ],
)
def test_faults_are_named(bam, old, new, code, where):
    with refused(code, where):
        bam(edited(RDAT, old, new))


def test_code_is_refused_and_not_run(bam):
    with refused("rdat_is_code", "line 5", function="sqrt"):
        bam(edited(RDAT, "Linf = 600", "Linf = sqrt(360000)"))
    with refused("rdat_text_after_end"):
        bam(ss330())


def test_limits_of_nesting_values_and_size(bam, monkeypatch):
    assert rdat.parse_rdat("list(" * 50 + ")" * 50).items
    for depth in (51, 100_000):
        with refused("rdat_nested_too_deep", limit=50):
            bam("list(" * depth + ")" * depth)
    with refused("rdat_too_many_values", limit=2_000_000):
        bam("c(1:1e15)")
    monkeypatch.setattr(rdat, "MAX_VALUES", 100)
    with refused("rdat_too_many_values", limit=100):
        bam("c(" + "1, " * 200 + "1)")
    monkeypatch.setattr(reader, "MAX_RDAT_BYTES", 10**6)
    with refused("assessment_file_too_large", limit=10**6):
        bam(RDAT + " " * 10**6)
