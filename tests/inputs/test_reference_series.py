"""The reference cases of catch and index tables and of headers, with their right values."""

import json

import pytest

from meanlength import ices_advice
from meanlength.errors import InputError
from support.findings import codes, values_of
from support.stock_folders import by_year, line_in

AS_THEY_ARE = (
    "catch-lone-column catch-rows-french catch-subtotals-and-total cmsy-bt fishstatj-bracket-years "
    "french-length-headers index-negative-fleet intercatch-metier-all landings-as-catch "
    "portuguese-long-headers sag-catches-empty sag-catches-partial spict-decimal-years "
    "ss-equilibrium-catch-row ssdl-discard-fleet year-2e3 years-across-one-other-column"
)
AS_OFFERED = (
    "catch-rows-area catch-rows-indonesian catch-rows-rdbes catch-rows-sea-around-us "
    "index-remedy-wrong-rows"
)


def assert_right(stock, case):
    right = json.loads((case / "expected.json").read_text())
    assert right.keys() > {"note"}
    for name in right.keys() & {"catch", "index"}:
        found = getattr(stock, name).set_index("year")[name].rename(index=str).to_dict()
        assert found == pytest.approx(right[name], rel=1e-12)
    for year, fish in right.get("lengths", {}).items():
        assert by_year(stock)[int(year)] == pytest.approx((fish["fish"], fish["mean"]), abs=1e-4)


@pytest.mark.parametrize("name", AS_THEY_ARE.split())
def test_cases_that_are_read_as_they_are(folder, real_data, name):
    case = real_data / "cases" / "more-tables" / name
    assert_right(folder.read_case(case), case)


@pytest.mark.parametrize("name", AS_OFFERED.split())
def test_cases_that_need_the_line_that_their_refusal_offers(folder, real_data, name):
    case = real_data / "cases" / "more-tables" / name
    with pytest.raises(InputError) as caught:
        folder.read_case(case)
    (problem,) = caught.value.problems
    table, _, keys = line_in(problem.remedy.split(". ")[0]).partition(": {")
    text = (case / "stock.yaml").read_text()
    text = (
        text.replace(f"{table}: {{", f"{table}: {{{keys[:-1]}, ")
        if table in text
        else f"{text}{table}: {{{keys}"
    )
    tables = {file.stem: file.read_bytes() for file in case.glob("*.csv")}
    assert_right(folder.read(settings=text, **tables), case)


@pytest.mark.parametrize("name", ["catch-overlapping-columns", "catch-two-calendars"])
def test_versions_of_one_catch_are_not_added(folder, real_data, name):
    stock = folder.read_case(real_data / "cases" / "more-tables" / name)
    assert stock.catch is None
    assert values_of("catch_table_unused", stock.warnings) == {"cause": "columns_overlap"}


@pytest.mark.parametrize(
    ("name", "code", "unused"),
    [
        ("more-tables/catch-two-species", "series_mixed", "catch"),
        ("advice/advice-two-species-index", "series_mixed", "index"),
        ("more-tables/two-surveys-spliced", "series_mixed", None),
        ("mistakes/datras-new-names-two-species", "groups_pooled", None),
        ("conclusion/fleet-rows-absent", "fleet_years_absent", None),
    ],
)
def test_cases_that_get_a_question(folder, real_data, name, code, unused):
    stock = folder.read_case(real_data / "cases" / name)
    assert code in codes(stock.questions)
    assert not unused or getattr(stock, unused) is None


def test_an_empty_choice_keeps_every_row(folder, real_data):
    stock = folder.read_case(real_data / "cases" / "more-tables" / "where-empty-value")
    assert by_year(stock)[2019] == (9, 35)


def test_survival_is_applied_once_to_a_dead_catch(folder, real_data):
    stock = folder.read_case(real_data / "cases" / "advice" / "chr-dead-discard-headings")
    advice = ices_advice(
        catch=stock.catch,
        index=stock.index,
        lengths=stock.lengths,
        linf=50,
        k=0.35,
        **stock.settings.advice.model_dump(exclude_unset=False, exclude={"class_width"}),
    )
    assert advice.advice == pytest.approx(804, abs=0.5)
