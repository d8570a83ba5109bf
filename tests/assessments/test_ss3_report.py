import pytest

from support import assessment_samples as samples
from support.assessment_samples import asked, by_year, edited, refused, report, warned
from support.findings import codes

DATA = samples.ss330()
REPORTED = {2000: 0.1, 2001: 0.2, 2002: 0.3, 2003: 0.4}


def times(factor):
    return pytest.approx({year: f * factor for year, f in REPORTED.items()})


@pytest.mark.parametrize(
    "text",
    [
        report(),
        report().replace("Fstd_SPRtgt", "annF_SPR").replace("F_report_basis", "F_std_basis"),
        report().replace(" Sex ", " Gender ").replace("\n", "\r\n"),
        report().replace(
            f"{samples.FEMALES}\n{samples.MALES}", f"{samples.MALES}\n{samples.FEMALES}"
        ),
        report(omit=["series", "ages", "contents"]),
    ],
    ids=["plain", "newer labels", "older labels", "males first", "fewer tables"],
)
def test_f_without_its_forecast_and_the_females_life_history(ss3, text):
    files = ss3(DATA, text)
    assert by_year(files.assessment, "f") == REPORTED
    assert by_year(files.assessment, "f_ratio") == times(5)
    assert (files.f_reference, files.life_history) == (0.2, samples.LIFE_HISTORY)
    assert files.warnings == ()


@pytest.mark.parametrize(
    ("basis", "reference"), [("(F)/(F50%SPR)", 0.2), ("(F)/(Fmsy)", 0.5), ("(F)/(F_at_B40%)", 0.4)]
)
def test_a_ratio_is_not_divided_again(ss3, basis, reference):
    files = ss3(DATA, report(basis=f"{basis};_with_F=Exploit(bio)"))
    assert by_year(files.assessment, "f_ratio") == REPORTED
    assert by_year(files.assessment, "f") == times(reference)
    assert files.f_reference == reference


@pytest.mark.parametrize("basis", ["log((F)/(Fmsy))", "something_new", ""])
def test_f_of_unknown_meaning_is_left_out(ss3, basis):
    files = ss3(DATA, report(basis=basis))
    assert (files.assessment, files.f_reference) == (None, None)
    assert warned(files, "ss3_f_basis_unknown")


def test_without_reference_points(ss3):
    absolute = ss3(DATA, report(omit=["references"]))
    assert absolute.assessment["f_ratio"].isna().all()
    assert codes(absolute.warnings) == ["ss3_no_reference_point"]
    ratio = ss3(DATA, report(basis="(F)/(Fmsy)", omit=["references"]))
    assert ratio.assessment["f"].isna().all()
    assert by_year(ratio.assessment, "f_ratio") == REPORTED


def test_absent_tables_are_reported(ss3):
    files = ss3(DATA, report(omit=["growth"]))
    assert files.life_history == {"max_age": 12}
    assert warned(files, "ss3_no_growth_parameters")
    files = ss3(DATA, report(omit=["derived"]))
    assert (files.assessment, files.life_history) == (None, samples.LIFE_HISTORY)
    assert warned(files, "ss3_no_annual_f")


@pytest.mark.parametrize(
    "text", [report(prefix="Retro_year: 2002"), report().replace("2004 FORE", "2003 FORE")]
)
def test_a_shorter_run_gives_none_of_its_forecast(ss3, text):
    files = ss3(DATA, text)
    assert files.assessment["year"].max() == 2002
    assert warned(files, "ss3_report_ends_in_other_year", report=2002, data=2003)


def test_a_report_of_other_fleets_is_noticed(ss3):
    assert warned(
        ss3(DATA, edited(report(), "Trawl", "Pots")), "ss3_report_lacks_fleets", fleets=["Trawl"]
    )


@pytest.mark.parametrize(
    ("options", "lmat"),
    [
        ({"maturity": (0, 0.25, 0.75, 1)}, 31.2),
        ({"maturity": (1, 1, 1, 1)}, 26),
        ({"prefix": "Maturity: 2", "omit": ["biology"]}, 26),
        ({"prefix": "Maturity: 1", "omit": ["biology"]}, 25),
        ({"prefix": "Maturity: 4", "maturity": (1, 1, 1, 1)}, None),
        ({"maturity": (1, 1, 1, 1), "omit": ["ages"]}, None),
    ],
)
def test_mat1_is_used_only_where_it_is_a_length(ss3, options, lmat):
    files = ss3(DATA, report(**options))
    assert files.life_history.get("lmat") == lmat
    assert bool(files.warnings) == (lmat is None)


def test_mat1_of_unknown_kind_is_taken_with_a_warning(ss3):
    files = ss3(DATA, report(omit=["biology", "ages"]))
    assert files.life_history["lmat"] == 25
    assert asked(files) == ["ss3_maturity_may_be_age"]


@pytest.mark.parametrize("prefix", ["GrowthModel: 2", "5 Richards_Fem_GP_1 0.7"])
def test_other_growth_without_length_at_age_supplies_no_linf(ss3, prefix):
    files = ss3(DATA, report(prefix=prefix, omit=["ages"]))
    assert set(files.life_history) == {"m", "lmat", "lmat95", "lw_a", "lw_b", "max_age"}
    assert warned(files, "ss3_growth_cannot_be_fitted")


def test_life_history_that_varies_is_flagged(ss3):
    files = ss3(DATA, edited(report(), "0.25 0.25", "0.9 0.15"))
    assert files.life_history["m"] == 0.15
    assert warned(files, "ss3_m_varies_with_age", m=0.15)
    later = edited(samples.FEMALES, " 60 ", " 70 ")
    files = ss3(DATA, edited(report(), samples.MALES, later))
    assert files.life_history["linf"] == 60
    assert warned(files, "ss3_life_history_changes", what="growth")


def test_a_ratio_that_overflows_is_refused(ss3):
    with refused("assessment_numbers_too_large"):
        ss3(DATA, edited(report(), "F_2002 0.3", "F_2002 1e308"))


def test_another_file_is_refused(ss3):
    with refused("ss3_not_a_report"):
        ss3(DATA, DATA)
