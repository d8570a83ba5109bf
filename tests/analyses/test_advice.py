"""From a stock's folder to indicators.csv and advice.json."""

import inspect
import json
from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx

from meanlength import ices_advice
from meanlength.analyses.advice import advise, indicator_rows
from meanlength.commands.check import check_workspace
from meanlength.inputs.settings.advice import Advice
from meanlength.outputs.advice import read_advice
from meanlength.outputs.text import read_csv, read_json
from support.advice_stocks import CATCH, LENGTHS, write_stock
from support.core_steps import run_step
from support.findings import codes, values_of
from support.stock_folders import MEANS, Folder
from support.workspaces import meanlength

RECORDS = LENGTHS.loc[LENGTHS.index.repeat(LENGTHS["count"]), ["year", "length"]]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def last_year(stock):
    return {row.indicator: row for row in indicator_rows(stock) if row.year == 2020}


def results(folder):
    for rule in ("extract", "advice"):
        run_step(folder.workspace, rule, "s")
    return folder.workspace / "results/stocks/s"


def test_the_settings_and_the_function_have_the_same_defaults():
    arguments, keys = inspect.signature(ices_advice).parameters, Advice().model_dump()
    del keys["class_width"]
    assert keys == {key: arguments[key].default for key in keys}


@pytest.mark.parametrize(
    ("lengths", "more", "midpoint"),
    [
        (LENGTHS, "", 30),
        (LENGTHS, "lengths: {bins: lower}", 35),
        (LENGTHS.rename(columns={"length": "bin_lower"}), "", 35),
        (LENGTHS.assign(length=[f"{at}-{at + 10}" for at in LENGTHS["length"]]), "", 35),
        (RECORDS.assign(length=RECORDS["length"] + 7), "lengths: {bin_width: 10}", 35),
    ],
    ids=["midpoints", "lower", "heading", "ranges", "records"],
)
def test_the_rule_takes_labels_and_the_indicators_take_midpoints(folder, lengths, more, midpoint):
    stock = write_stock(folder, lengths=lengths, more=more)
    assert (advise(stock).lc, advise(stock).advice) == (30, approx(812.25))
    assert last_year(stock)["Lc"].value == midpoint


def test_the_stocks_own_mk_is_for_the_indicators_alone(folder):
    assert last_year(write_stock(folder))["Lopt"].value == approx(140 / 3)
    stock = write_stock(folder, life="k: 0.1, m: 0.2")
    assert (last_year(stock)["Lopt"].value, advise(stock).lfem) == approx((42, 40))


def test_mk_without_k_gives_indicators_but_cannot_choose_a_rule(folder):
    stock = write_stock(folder, life="mk: 2")
    assert last_year(stock)["Lopt"].value == approx(42)
    assert advise(stock).reason.code == "advice_needs_k"
    assert advise(write_stock(folder, "{rule: rfb}", life="mk: 2")).m == 0.9


def test_lc_pools_raised_numbers_and_the_warning_counts_fish_measured(folder):
    stock = write_stock(folder, lengths=LENGTHS.assign(count=[0, 0, 5000, 10, 10, 40, 40, 20]))
    found = advise(replace(stock, samples=pd.DataFrame({"year": [2019, 2020], "n": [1, 30]})))
    assert found.lc == 40 and values_of("advice_few_fish", found.warnings) == {"fish": 30}


def test_wider_classes(folder):
    stock = write_stock(folder, "{class_width: 20}")
    assert (advise(stock).lc, advise(stock).mean_length) == approx((20, 3400 / 110))
    assert last_year(stock)["Lmean"].value == approx(4500 / 110)
    assert codes(advise(stock).warnings) == ["advice_classes_too_wide"]
    assert advise(write_stock(folder, "{class_width: 10}")).warnings == ()
    for width in (15, 5):
        stock = write_stock(folder, f"{{class_width: {width}}}")
        assert advise(stock).reason.code == "advice_class_width_uneven"
        assert last_year(stock)["Lc"].value == 35


def test_what_the_stock_knows_becomes_a_warning(folder):
    more = "catch: {measure: number}\nmodels: {equilibrium: {min_fish: 200, plus_group: true}}"
    assert advise(write_stock(folder)).warnings == ()
    wanted = ["advice_catch_in_numbers", "advice_few_fish", "advice_mean_has_plus_group"]
    assert codes(advise(write_stock(folder, more=more)).warnings) == wanted


def test_the_file_keeps_the_codes(folder):
    write_stock(folder, "{lc: 12}")
    document = read_json(results(folder) / "advice.json")
    assert [found["code"] for found in document["findings"]] == ["advice_length_far_from_fish"]
    assert values_of("advice_length_far_from_fish", read_advice(document).warnings) == {"key": "lc"}
    write_stock(folder, index=None)
    assert (
        read_advice(read_json(results(folder) / "advice.json")).reason.code == "advice_needs_index"
    )


def test_the_files(folder):
    stock = write_stock(folder)
    made = results(folder)
    document, table = read_json(made / "advice.json"), read_csv(made / "indicators.csv")
    wanted = {"rule": "rfb", "advice": 812.25, "before_clause": 812.25, "r": 0.9, "f": 0.95}
    assert {key: document[key] for key in [*wanted, "b", "m"]} == approx(
        wanted | {"b": 1, "m": 0.95}
    )
    assert read_advice(document) == advise(stock)
    assert list(table) == ["year", "indicator", "value", "good"]
    lines = (made / "indicators.csv").read_text().splitlines()
    assert {"2020,Lc_Lmat,1.0,false", "2020,Lc,35.0,"} < set(lines)
    assert table.query("indicator == 'Lmean_Lopt'")["good"].tolist() == [True, True]


def test_a_stock_without_the_block_gets_indicators_alone(folder):
    write_stock(folder, None)
    assert len(read_csv(results(folder) / "indicators.csv")) == 2 * 13
    assert not (results(folder) / "advice.json").exists()


def test_mean_lengths_give_rb_and_no_indicators(folder):
    write_stock(folder, lengths=MEANS)
    assert read_csv(results(folder) / "indicators.csv").empty
    assert read_json(results(folder) / "advice.json")["rule"] == "rb"


def test_check_shows_the_advice_or_the_reason(folder, capsys):
    write_stock(folder)
    assert check_workspace(folder.workspace)
    assert "812 for 2022–2023, by ICES's rfb rule. K is 0.1" in capsys.readouterr().out
    write_stock(folder, index=None)
    assert check_workspace(folder.workspace)
    assert "Catch advice: The rfb rule needs an index" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("block", "key", "code"),
    [
        ("{rule: rfc}", "advice.rule", "setting_not_allowed"),
        ("{discard_rate: 27}", "advice.discard_rate", "setting_not_allowed"),
        ("{lc_years: [17]}", "advice.lc_years[1]", "setting_not_allowed"),
        ("{lc: 30, lc_years: 2019}", "advice", "advice_keys_conflict"),
    ],
)
def test_a_mistake_in_the_block(folder, block, key, code):
    (problem,) = folder.problems(more=f"advice: {block}")
    assert (problem.where, problem.code) == (f"key {key}", code)


def test_a_catch_table_that_the_advice_needs_must_be_readable(folder):
    (problem,) = folder.problems(
        more="advice: {}", catch="year,catch,advice\n1990,5,4\n1991,6,4o\n"
    )
    assert (problem.where, problem.code) == ('row 3, column "advice"', "cell_not_a_number")


def test_a_table_of_the_dead_catch_gives_the_advice_of_the_whole_catch(folder):
    block = "{discard_rate: 0.2, discard_survival: 0.5, previous_advice: 500}"
    survivors = CATCH["discards"] / 2
    dead = pd.DataFrame(
        {
            "year": CATCH["year"],
            "dead catch": CATCH["catch"] - survivors,
            "dead discards": survivors,
        }
    ).dropna()
    for catch in (CATCH, dead):
        found = advise(write_stock(folder, block, life="k: 0.4", catch=catch))
        assert (found.harvest_rate, found.advice) == approx((90, 400))


@pytest.mark.slow
def test_plaice_runs_to_a_report_and_the_audit_traces_its_advice(folder, real_data):
    source, workspace = real_data / "ices", folder.workspace
    expected = json.loads((source / "expected.json").read_text())
    settings = (
        "length_unit: mm\nlife_history: {linf: 585, k: 0.1, m: 0.15, lmat: 250}\n"
        "lengths: {bins: lower, counts: raised}\nuncertainty: {draws: 0}\n"
        "advice: {lc_years: [2017, 2018, 2019, 2020, 2021], lc_method: mean, loss_year: 2007}\n"
    )
    tables = {name: (source / f"{name}.csv").read_text() for name in ("lengths", "index", "catch")}
    folder.write(settings=settings, **tables)
    meanlength("run", workspace, "--cores", "1")
    found = read_json(workspace / "results/stocks/s/advice.json")
    wanted = expected["cases"]["rfb_averaged_Lc_throughout"]["expected"]
    wanted["before_clause"] = wanted["advice_before_clause"]
    for key in ("advice", "before_clause", "r", "f", "b", "m"):
        assert found[key] == approx(wanted[key], rel=0, abs=1e-9)
    table = read_csv(workspace / "results/stocks/s/indicators.csv")
    theirs = pd.DataFrame(expected["lbi"]["highest_peak_10mm"]["expected"]).set_index("Year")
    assert table.set_index(["year", "indicator"])["value"].to_dict() == approx(
        theirs.stack().to_dict(), rel=0, abs=1e-9
    )
    assert "a catch of 1219 a year" in (workspace / "reports/stocks/s.html").read_text()
    assert ">1219<" in (workspace / "reports/index.html").read_text()
    trace = meanlength("audit", workspace, "--trace", "results/stocks/s/advice.json")
    assert "the rows of 2007 and 2017–2021 in the index table" in trace
    assert "the rows of 2022 in the catch table" in trace
    assert "data in rows 2-20" in trace and "stocks/s/catch.csv  sha256" in trace
