"""A report's reference point, SPR and total catch."""

import pytest

from support import assessment_samples as samples
from support.assessment_samples import (
    DEAD_CATCH,
    SPR,
    by_year,
    edited,
    report,
    warned,
)
from support.findings import values_of

DATA = samples.ss330()
F = {2000: 0.1, 2001: 0.2, 2002: 0.3, 2003: 0.4}


def catch(files, measure="weight"):
    return by_year(files.catches[measure], "catch")


@pytest.mark.parametrize("basis", ["F_report_basis", "F_std_basis", "F_std_report_basis"])
@pytest.mark.parametrize("row", ["Fstd_SPRtgt", "Fstd_SPR", "annF_SPR"])
def test_every_release_s_labels(ss3, basis, row):
    files = ss3(DATA, report().replace("F_report_basis", basis).replace("Fstd_SPRtgt", row))
    assert (files.f_reference, files.assessment["f_ratio"].iloc[-1]) == (0.2, 2)


@pytest.mark.parametrize(
    ("basis", "rows", "name", "spr"),
    [
        ("(F)/(F45%SPR)", [], "F at the SPR target", 0.45),
        ("_abs_F", ["SPR_report_basis: (1-SPR)/(1-SPR_50%)"], "F at the SPR target", 0.5),
        ("_abs_F", [], "F at the SPR target", None),
        ("(F)/(Fmsy)", ["SPR_MSY 0.2712 0"], "FMSY", 0.271),
        ("(F)/(F_at_B40%)", ["SPR_Btgt 0.46 0"], "F at the biomass target", 0.46),
        ("(F)/(F_at_B40%)", ["annF_F01 0.3 0", "SPR_F01 0.38 0"], "F0.1", 0.38),
    ],
)
def test_the_reference_point_is_named_with_its_spr(ss3, basis, rows, name, spr):
    point = ss3(DATA, report(basis=basis, more=rows)).reference
    assert (point.name, point.spr) == (name, spr)


@pytest.mark.parametrize(("at_msy", "target"), [(250, 0.35), (300, None)])
def test_an_unstated_spr_target_follows_from_beverton_holt_recruitment(ss3, at_msy, target):
    # With a steepness of 0.75, spawning output is 1100 (12 SPR - 1) / 11.
    rows = ["SSB_unfished 1100", "SSB_Btgt 440", "SPR_Btgt 0.45", "SSB_SPR 320"]
    rows += [f"SSB_MSY {at_msy}", "SPR_MSY 0.291667"]
    assert ss3(DATA, report(more=rows)).reference.spr == target


def test_an_absurd_reference_point_is_passed_over(ss3):
    every = [f"Fstd_{point} 40 0" for point in ("Btgt", "SPRtgt", "MSY")]
    files = ss3(DATA, report(references=every))
    assert files.reference is None and files.assessment["f_ratio"].isna().all()
    assert by_year(files.assessment, "f") == F
    assert warned(files, "assessment_reference_unsound", f=40, ends_search=False)


@pytest.mark.parametrize(("f_msy", "spr_msy"), [(40, 0.2), (2, 0.0004)])
def test_a_ratio_to_an_unsound_fmsy_becomes_one_to_the_spr_target(ss3, f_msy, spr_msy):
    rows = ["annF_SPR 0.5 0", f"annF_MSY {f_msy} 0", f"SPR_MSY {spr_msy} 0"]
    files = ss3(DATA, report(basis="(F)/(Fmsy)", references=rows))
    assert files.assessment["f_ratio"].iloc[0] == pytest.approx(0.1 * f_msy / 0.5)
    assert files.f_reference == 0.5 and warned(files, "assessment_reference_unsound", name="FMSY")


@pytest.mark.parametrize("word", ["inf", "1.#INF", "-nan(ind)"])
def test_an_f_that_is_not_finite_costs_only_its_year(ss3, word):
    files = ss3(DATA, edited(report(), "F_2001 0.2", f"F_2001 {word}"))
    assert list(files.assessment["year"]) == [2000, 2002, 2003]
    assert warned(files, "ss3_f_not_finite", years=[2001])


ANNUAL_TIME_SERIES = [
    "ANNUAL_TIME_SERIES report:61",
    *["#_NOTE: tot_exploit is a rate"] * 8,
    "year Era SSB tot_exploit M",
    *[f"{year} TIME 9 {(year - 1999) / 20} 0.2" for year in range(2000, 2005)],
]


@pytest.mark.parametrize("table", [samples.SPR_SERIES, ANNUAL_TIME_SERIES])
def test_the_exploitation_rate_stands_in_for_an_f_that_was_divided_by_zero(ss3, table):
    rows = ["DERIVED_QUANTITIES", "F_report_basis: (F)/(Fmsy)", *(f"F_{y} inf 0" for y in F)]
    files = ss3(DATA, report(derived=rows, spr=table))
    assert by_year(files.assessment, "f") == {2000: 0.05, 2001: 0.1, 2002: 0.15, 2003: 0.2}
    assert files.reference is None and warned(files, "ss3_f_is_exploitation_rate")


@pytest.mark.parametrize(
    ("old", "new"),
    [("", ""), ("SPR_SERIES report:17 uses", "SPR_series_uses"), ("Yr Era SSB", "Year Era SSB")],
)
@pytest.mark.parametrize("omit", [[], ["derived"]])
def test_spr_of_the_fitted_years_with_or_without_f(ss3, old, new, omit):
    text = edited(report(spr=samples.SPR_SERIES, omit=omit), old, new)
    assert by_year(ss3(DATA, text).assessment, "spr") == SPR


@pytest.mark.parametrize("basis", ["_abs_F", "(F)/(Fmsy)"])
def test_a_running_mean_of_f_is_named(ss3, basis):
    files = ss3(DATA, report(basis=f"{basis};multi:3;_with_F=Exploit(bio)"))
    assert values_of("ss3_f_is_running_mean", files.warnings) == {"years": 3}
    assert not ss3(DATA, report(basis=f"{basis};multi:1;_with_F=Exploit(bio)")).warnings


@pytest.mark.parametrize("label", ["SSB", "SPB"])
def test_depletion_is_of_the_virgin_stock_and_has_no_forecast(ss3, label):
    rows = {"Virgin": 200, "Initial": 150, 2000: 150, 2001: 100, 2002: 50, 2003: 20, 2004: 9}
    more = ["SSB_unfished 400", *(f"{label}_{key} {value} 1" for key, value in rows.items())]
    files = ss3(DATA, report(more=more))
    assert by_year(files.assessment, "depletion") == {2000: 0.75, 2001: 0.5, 2002: 0.25, 2003: 0.1}
    assert ss3(DATA, report(more=more[2:])).assessment["depletion"].isna().all()


def test_an_impossible_spr_is_left_out(ss3):
    files = ss3(DATA, edited(report(spr=samples.SPR_SERIES), "3 0.6 _", "3 1.6 _"))
    assert files.assessment["spr"].isna().tolist() == [False, True, False, False]
    assert warned(files, "assessment_spr_impossible", years=[2001])


@pytest.mark.parametrize(("areas", "seasons"), [(1, 1), (2, 1), (1, 4), (2, 2)])
def test_the_dead_catch_is_summed_over_fleets_areas_and_seasons(ss3, areas, seasons):
    files = ss3(DATA, report(series=samples.time_series(areas=areas, seasons=seasons)))
    assert catch(files) == pytest.approx(DEAD_CATCH)
    assert catch(files, "number") == pytest.approx(dict.fromkeys(DEAD_CATCH, 7))


def catch_table(weight="kill_bio", number="kill_num", multiplier=1):
    rows = [f"1 Trawl {year} {multiplier} {total - 2} 6" for year, total in DEAD_CATCH.items()]
    rows += [f"2 Line {year} 1 2 1" for year in ("INIT", *DEAD_CATCH)]
    return ["CATCH", "# Mult is a column", f"Fleet Name Yr Mult {weight} {number}", *rows]


@pytest.mark.parametrize("names", [(), ("dead_bio", "dead_num")])
@pytest.mark.parametrize(
    "damage",
    [
        lambda lines: [],
        lambda lines: lines[:-3],
        lambda lines: [*lines[:5], "1 2001 TIME 1", *lines[6:]],
        lambda lines: [line.replace(" 500 ", " 500 0 0 ") for line in lines],
    ],
    ids=["absent", "cut", "short row", "shifted"],
)
def test_the_catch_table_stands_in_for_a_damaged_time_series(ss3, names, damage):
    text = report(series=damage(samples.time_series()), catch=catch_table(*names))
    assert catch(ss3(DATA, text)) == DEAD_CATCH


def test_a_catch_multiplier_is_warned_of_unless_it_is_one(ss3):
    data = edited(DATA, "0 Trawl", "1 Trawl")
    assert warned(ss3(data), "ss3_catch_multiplier", fleets=["Trawl"])
    assert warned(ss3(data, report(catch=catch_table(multiplier=0.7))), "ss3_catch_multiplier")
    assert not ss3(data, report(catch=catch_table())).warnings


def test_a_damaged_table_costs_only_what_it_supplies(ss3):
    text = report(series=samples.time_series(), spr=samples.SPR_SERIES)
    files = ss3(DATA, edited(text, samples.MALES, " 2 2000 2"))
    assert warned(files, "ss3_table_damaged", table="Growth_Parameters")
    assert "linf" not in files.life_history
    assert (catch(files), by_year(files.assessment, "spr")) == (DEAD_CATCH, SPR)
    files = ss3(DATA, edited(text, "2001 TIME 3 0.6 _ 0.1", "2001 TIME"))
    assert warned(files, "ss3_table_damaged", table="SPR_series")
    assert by_year(files.assessment, "f") == F
    assert files.life_history == samples.LIFE_HISTORY
