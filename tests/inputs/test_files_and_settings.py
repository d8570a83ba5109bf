"""How stock.yaml combines with the life history and the warnings of an assessment's files."""

import numpy as np
import pytest

from meanlength.inputs.lengths.males import pooling_bias
from meanlength.inputs.settings.schema import LifeHistory
from support import assessment_samples as samples
from support.assessment_samples import edited, report
from support.findings import codes
from support.stock_folders import mentions

SS3 = "ss3: {data: data.ss, report: Report.sso, fleets: [Trawl]}\n"
RICHARDS = report(
    prefix="GrowthModel: 2", ages=samples.biology_at_age(lambda a: 70 - 60 * np.exp(-0.15 * a))
)


def given(text=None):
    return {"settings": SS3, "files": {"data.ss": samples.ss330(), "Report.sso": text or report()}}


@pytest.mark.parametrize(
    ("text", "code", "half", "whole"),
    [
        (
            edited(report(), "0.25 0.25", "0.9 0.15"),
            "ss3_m_varies_with_age",
            "{k: 0.2}",
            "{m: 0.2}",
        ),
        (report(prefix="Maturity: 4"), "ss3_no_maturity", "{m: 0.2}", "{lmat: 30}"),
        (RICHARDS, "ss3_growth_fitted", "{linf: 60}", "{linf: 60, k: 0.2}"),
    ],
    ids=["m", "lmat", "growth"],
)
def test_a_warning_goes_once_its_cause_is_mended(folder, text, code, half, whole):
    for values, stands in ((half, True), (whole, False)):
        stock = folder.read(None, more=f"life_history: {values}", **given(text))
        assert (code in codes(stock.warnings)) == stands


def test_a_table_or_a_reference_point_mends_a_warning_too(folder):
    files = given(report(omit=["references"]))
    assert "ss3_no_reference_point" in codes(folder.read(None, **files).warnings)
    for mend in ({"more": "assessment: {f_reference: 0.2}"}, {"assessment": "year,spr\n2000,0.3"}):
        assert not any(
            "reference" in code for code in codes(folder.read(None, **files, **mend).warnings)
        )


def test_missing_growth_is_explained(folder):
    found = folder.mistakes(None, **given(report(prefix="GrowthModel: 2", omit=["ages"])))
    assert mentions(found, "life_history.linf", "Richards curve")


def test_a_value_of_the_files_goes_with_the_one_that_it_belongs_to(folder):
    def life(values, text=None):
        return folder.read(
            None, more=f"life_history: {values}", **given(text)
        ).settings.life_history

    assert (life("{m: 0.2}").lmat95, life("{lmat: 45}").lmat95) == (39.7222, None)
    assert life("{m: 0.2}", RICHARDS).t0 == pytest.approx(np.log(6 / 7) / 0.15, abs=1e-3)
    assert life("{linf: 60, k: 0.2}", RICHARDS).t0 is None


def test_the_males_are_converted_and_can_be_corrected(folder):
    more = "length_unit: mm\nlife_history: {male: {m: 0.3}}"
    male = folder.read(None, more=more, **given()).settings.life_history.male
    assert male.model_dump() == {"linf": 500, "k": 0.3, "t0": -0.7, "m": 0.3}


def test_an_impossible_value_for_the_males_does_not_stop_the_stock(folder):
    stock = folder.read(None, **given(edited(report(), "0.35 0.35", "9 9")))
    assert stock.settings.life_history.male is None
    assert "assessment_males_implausible" in codes(stock.warnings)


@pytest.mark.parametrize(("male", "warns"), [("{linf: 55}", True), ("{linf: 79, m: 0.31}", False)])
def test_males_are_warned_of_where_they_would_bias_f(folder, male, warns):
    settings = f"length_unit: cm\nlc: 30\nlife_history: {{linf: 80, k: 0.2, m: 0.3, male: {male}}}"
    assert ("sexes_differ" in codes(folder.read(settings=settings).warnings)) == warns


def test_the_lengths_of_females_alone_need_no_warning(folder):
    files = given(edited(edited(report(), "0.3 -0.7 50", "0.6 -0.7 42"), "0.35 0.35", "0.2 0.2"))
    warnings = folder.read(None, **files).warnings
    assert "sex: female" in warnings[codes(warnings).index("sexes_differ")]
    files["settings"] = edited(SS3, "}", ", sex: female}")
    assert "sexes_differ" not in codes(folder.read(None, **files).warnings)


def test_the_bias_from_pooling_matches_numerical_integration():
    life = LifeHistory(linf=100, k=0.2, m=0.2, male={"linf": 72, "k": 0.3, "t0": -0.5, "m": 0.3})
    ages, fish, total = np.arange(0, 80, 0.001), 0, 0
    for linf, k, t0, m in ((100, 0.2, 0, 0.2), (72, 0.3, -0.5, 0.3)):
        length = linf * (1 - np.exp(-k * (ages - t0)))
        caught = np.exp(-np.cumsum(m + 0.2 * (length >= 40)) * 0.001) * (length >= 40)
        fish, total = fish + caught.sum(), total + caught @ length
    f = 0.2 * (100 - total / fish) / (total / fish - 40) - 0.2
    assert pooling_bias(life, 40) == pytest.approx(f / 0.2 - 1, abs=0.002)
