"""A BAM file's reference point, SPR, total catch and life history."""

import numpy as np
import pytest

from support.assessment_samples import RDAT, asked, by_year, edited, warned


def with_parts(parts):
    return edited(RDAT, "### The end\n), .Names", f", {parts}\n), unused")


def with_series(columns):
    return edited(RDAT, "U.rHB.ob =", f"{columns}, U.rHB.ob =")


def test_spr_and_the_dead_catch_of_all_fleets(bam):
    files = bam(
        with_series(
            "SPR.static = c(0.7, 0.5, 0.2, 0.9), total.L.klb = c(10, 20, 30, 99), "
            "total.D.klb = c(NA, 2, 3, 99), total.L.knum = c(1, 2, 3, NA)"
        )
    )
    assert by_year(files.assessment, "spr") == {2000: 0.7, 2001: 0.5, 2002: 0.2}
    assert by_year(files.catches["weight"], "catch") == {2000: 10, 2001: 22, 2002: 33}
    assert by_year(files.catches["number"], "catch") == {2000: 1, 2001: 2, 2002: 3}
    assert warned(files, "bam_catch_lacks_discards", measure="number")


def test_a_damaged_optional_column_costs_only_itself(bam):
    files = bam(with_series("SPR.static = c(0.7, 0.5), total.L.klb = 1"))
    assert files.assessment["spr"].isna().all() and warned(
        files, "bam_column_not_used", column="total.L.klb"
    )
    assert files.f_reference == 0.25 and warned(files, "bam_column_not_used", column="SPR.static")


@pytest.mark.parametrize(("top", "name", "f"), [(0.25, "F30%", 0.5), (1, "FMSY", 0.25)])
def test_an_fmsy_at_the_end_of_its_grid_is_passed_over(bam, top, name, f):
    files = bam(with_parts(f"eq.series = list(F.eq = c(0, 0.1, {top}))"))
    assert (files.reference.name, files.reference.f) == (name, f)
    assert files.assessment["f_ratio"].iloc[-1] == 0.5 / f
    assert warned(files, "assessment_reference_unsound", ends_search=True) == (name != "FMSY")


def test_no_ratio_is_left_when_every_reference_point_is_unsound(bam):
    files = bam(edited(RDAT, "Fmsy = 0.25, F30 = 0.5", "Fmsy = 2, F30 = 40.5"))
    assert files.reference is None and files.assessment["f_ratio"].isna().all()


def test_the_spr_at_fmsy_is_read_from_the_curve(bam):
    files = bam(with_parts("pr.series = list(F.spr = c(0, 0.25, 1), SPR = c(1, 0.42, 0.1))"))
    assert files.reference.spr == 0.42


@pytest.mark.parametrize(
    ("constant", "m", "warns"),
    [
        ("M.constant = 0.05", 0.25, True),
        ("M.constant = 0.7", 0.25, True),
        ("x = 1", 0.25, True),
        ("M.constant = 0.098", 0.098, False),
    ],
)
def test_a_constant_m_that_the_model_did_not_use_gives_way_to_the_fished_ages(
    bam, constant, m, warns
):
    text = edited(RDAT, "M.constant = 2.000000e-01", constant)
    text = edited(text, "age = 1:4, length = c(150,", "age = 0:5, length = c(50, 150, 240,")
    text = edited(text, "M = c(0.4,", "M = c(0.6, 0.5, 0.4,")
    files = bam(edited(text, "mat.female = c(", "mat.female = c(0, 0, "))
    assert files.life_history["m"] == m
    assert warned(files, "bam_m_of_fished_ages", m=0.25) == warns


def test_one_m_at_every_age_needs_no_constant(bam):
    files = bam(edited(edited(RDAT, "M.constant", "x"), "0.4, 0.3, 0.2, 0.1", ".3, .3, .3, .3"))
    assert (files.life_history["m"], files.warnings) == (0.3, ())


@pytest.mark.parametrize("name", ["mat.fem.endyr", "mat.female.endyr", "maturity.f", "mat.endyr"])
def test_maturity_under_other_names(bam, name):
    text = edited(RDAT, "mat.female", f"mat.male = c(1, 1, 1, 1), {name}")
    assert bam(text).life_history == bam(RDAT).life_history


def test_the_males_maturity_is_never_taken(bam):
    files = bam(edited(RDAT, "mat.female", "mat.male"))
    assert "lmat" not in files.life_history and warned(files, "bam_no_maturity")


@pytest.mark.parametrize(("suffix", "warns"), [("L", 1), ("rHB", 1), ("cHL", 0), ("f", 0)])
def test_a_second_growth_curve_is_warned_of_where_it_is_the_fishery_s(bam, suffix, warns):
    files = bam(edited(RDAT, "Linf = 600", f"Linf = 600, Linf.{suffix} = 700, K.{suffix} = 0.1"))
    assert files.life_history["linf"] == 600
    assert asked(files) == ["bam_second_growth_curve"] * warns


def test_a_curve_for_each_sex(bam):
    files = bam(
        edited(RDAT, "Linf = 600, K = .2", "Linf.f = 610, K.f = .2, Linf.m = 500, K.m = .3")
    )
    assert (files.life_history["linf"], files.male) == (610, {"linf": 500, "k": 0.3})


def test_without_parameters_a_curve_is_fitted_to_length_at_mid_year(bam):
    lengths = ", ".join(map(str, 500 * (1 - np.exp(-0.3 * (np.arange(1, 5) + 0.5 + 1)))))
    text = edited(edited(RDAT, "Linf = 600, K = .2,", ""), "150, 250, 350, 400", lengths)
    found = bam(text).life_history
    assert [found[key] for key in ("linf", "k", "t0")] == pytest.approx([500, 0.3, -1])


def test_a_lone_row_of_lengths_may_be_pooled(bam):
    assert warned(
        bam(RDAT, fleets=["cHL"]), "assessment_lengths_of_one_year", fleet="cHL", year=2002
    )
