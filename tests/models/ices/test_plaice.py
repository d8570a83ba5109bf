"""Against the R packages cat3advice and icesAdvice, and ICES's code for the indicators."""

import json

import pandas as pd
import pytest
from pytest import approx

from meanlength import ices_advice
from meanlength.models.ices.indicators import indicators
from meanlength.models.ices.lengths import Frequencies, centred, floored, length_at_f_equal_m
from meanlength.models.ices.rounding import significant

ARGUMENTS = {
    "rule": "rule", "Lc_for_mean": "lc", "include_Lc": "include_lc", "Linf": "linf", "K": "k",
    "gamma": "gamma", "M_over_K": "mk", "LFeM": "lfem", "Iloss_year": "loss_year", "w": "w",
    "A": "previous_advice", "A_mean_catch_years": "catch_years", "HR_years": "harvest_years",
    "HR_multiplier": "harvest_multiplier", "m": "multiplier",
}  # fmt: skip
FIELDS = {
    "index_recent_mean": "index_recent", "index_earlier_mean": "index_earlier",
    "Lmean": "mean_length", "LFeM": "lfem", "Iloss": "index_loss", "Itrigger": "index_trigger",
    "A": "previous_dead", "I": "index", "HR_years": "harvest_years", "HR_target": "harvest_rate",
    "advice_before_clause": "before_clause", "advice_dead": "dead_catch",
}  # fmt: skip


@pytest.fixture(scope="module")
def expected(real_data):
    return json.loads((real_data / "ices/expected.json").read_text())


@pytest.fixture(scope="module")
def read(real_data):
    names = {"length_mm": "length", "numbers": "count"}
    return lambda name: pd.read_csv(real_data / "ices" / name).rename(columns=names)


def run_case(settings, read):
    left = dict(settings)
    options = {ours: left.pop(theirs) for theirs, ours in ARGUMENTS.items() if theirs in left}
    options["discard_rate"] = left.pop("discard_percent") / 100
    options["discard_survival"] = left.pop("survival_percent", 0) / 100
    index, catch = read("index.csv"), read("catch.csv")
    # The package's example takes one Lc for the mean length and another for LF=M.
    if (lc := left.pop("Lc_for_LFeM", None)) not in (None, options.get("lc")):
        options["lfem"] = length_at_f_equal_m(lc, *map(options.get, ("linf", "mk", "gamma")))
    for year, value in left.pop("index_replace", {}).items():
        index.loc[index["year"] == int(year), "index"] = value
    if "data" in left:
        index = read(left.pop("data"))
        catch = index.assign(catch=index["landings"] + index["discards"])
        options["index_span"] = len(left.pop("index_years"))
        options["previous_discards"] = catch["advice_discards"].iloc[-1]
    assert not left
    return ices_advice(index, catch, read("lengths.csv"), **options)


@pytest.mark.parametrize("number", range(18))
def test_each_case(expected, read, number):
    assert len(expected["cases"]) == 18
    case = list(expected["cases"].values())[number]
    found, wanted = run_case(case["settings"], read), dict(case["expected"])
    assert (found.clause in ("lower", "upper")) == wanted.pop("clause_applied")
    if wanted["change_percent"] is None:  # a defect of the package
        wanted["change_percent"] = 100 * (wanted["advice"] / wanted["A"] - 1)
    for name, value in wanted.items():
        assert getattr(found, FIELDS.get(name, name)) == approx(value, rel=0, abs=1e-9), name


def test_the_components(expected, read):
    wanted, table = expected["components"], read("lengths.csv")
    lengths, years = Frequencies.of(table), tuple(range(2017, 2022))
    wide = Frequencies.of(table.assign(length=floored(table["length"], 20)))
    assert lengths.lc_of_years(years, "pooled") == wanted["Lc_pooled_2017_2021"]
    assert lengths.lc_of_years(years, "mean") == wanted["Lc_averaged_2017_2021"]
    assert wide.lc_of_years(years, "pooled") == wanted["Lc_pooled_2017_2021_20mm"]
    for year, lc in wanted["Lc_by_year"].items():
        means = [lengths.mean_length(int(year), 260, include) for include in (True, False)]
        theirs = [wanted[name][year] for name in ("Lmean_from_260", "Lmean_above_260")]
        assert means == approx(theirs, rel=0, abs=1e-9)
        assert lengths.lc(lengths.counts[int(year)]) == lc


@pytest.mark.parametrize("name", ["10mm", "20mm", "20mm_MK_1.2"])
def test_the_indicators(expected, read, name):
    case, table = expected["lbi"][f"highest_peak_{name}"], read("lengths.csv")
    given = case["settings"]
    lengths = Frequencies.of(
        table.assign(length=centred(table["length"] + 5, given["class_width"]))
    )
    life = {"linf": given["Linf"], "mk": given["M_over_K"], "lmat": given["Lmat"]}
    for year, wanted in zip(lengths.counts, case["expected"], strict=True):
        found = {"Year": year} | indicators(lengths, year, **life)
        assert found == approx(wanted, rel=0, abs=1e-9)


def test_the_rounding(expected):
    examples = expected["rounding"]
    assert [significant(each["value"]) for each in examples] == [each["text"] for each in examples]
