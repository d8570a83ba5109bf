"""From a stock's folder to its table, figures and report section."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml

from meanlength import fit_beverton_holt, fit_catch_curve, fit_lbspr
from meanlength.analyses.equilibrium import METHODS, estimate_each_year
from meanlength.figures.equilibrium import plots
from meanlength.finding import from_codes
from meanlength.inputs.settings.schema import Settings
from meanlength.outputs.equilibrium import EquilibriumEstimate
from meanlength.outputs.results import StockResults
from meanlength.reports import not_run
from meanlength.reports.equilibrium import section
from support.core_steps import run_step
from support.findings import codes, values_of
from support.length_samples import fished_groups, table

GROWTH = {"linf": 100, "k": 0.2}
LIFE = GROWTH | {"m": 0.3, "lmat": 55}
BINS = fished_groups(np.arange(8, 125, 4), fish=1000)[0]
SAMPLE = BINS[["length", "count"]].round()


def assess(workspace, lengths, life=LIFE, **settings):
    folder = workspace / "stocks/cod"
    folder.mkdir(parents=True)
    lengths.to_csv(folder / "lengths.csv", index=False)
    settings |= {"length_unit": "cm", "life_history": life}
    (folder / "stock.yaml").write_text(yaml.safe_dump(settings))
    for rule in ("extract", "series", "fit", "status", "equilibrium"):
        run_step(workspace, rule, "cod")
    results = StockResults(workspace, "cod")
    results.figures = {}
    return results


def years(**samples):
    return pd.concat(sample.assign(year=int(name[1:])) for name, sample in samples.items())


def test_each_year_with_enough_fish_gets_all_methods(tmp_path):
    few = SAMPLE.assign(count=SAMPLE["count"] // 30)
    results = assess(tmp_path, years(y2001=SAMPLE, y2002=SAMPLE, y2003=few), origin="simulated")
    estimates = results.csv("equilibrium")
    assert estimates[["year", "method"]].to_numpy().tolist() == [
        [year, method] for year in (2001, 2002) for method in METHODS
    ]
    z = estimates.set_index(["year", "method"])["z"][2002]
    assert z["L7"] == pytest.approx(fit_catch_curve(SAMPLE, method="L7", **GROWTH).z)
    assert z["B2"] == pytest.approx(fit_beverton_holt(SAMPLE, method="B2", **GROWTH).z)
    assert z["LB"] == pytest.approx(fit_lbspr(SAMPLE, **LIFE).z)
    page = section(results)
    assert "assume equilibrium" in page and "fewer than 50 fish: 2003" in page
    assert page.count("Simulated data") == page.count("<table>") == 4
    by_year, latest = plots(results)
    assert "ML" in by_year.figure.axes[0].get_legend_handles_labels()[1]
    used = latest.figure.axes[1].lines[1].get_xdata()
    assert 100 * (1 - np.exp(-used)) == pytest.approx(
        fit_catch_curve(SAMPLE, **GROWTH).lengths_used
    )


def test_settings_reach_the_estimators(tmp_path):
    options = {"lbspr_variant": "gtg", "cv_length": 0.07, "plus_group": True}
    life, cut = LIFE | {"lmat95": 70, "lw_b": 3.3}, SAMPLE.iloc[:17]
    results = assess(tmp_path, years(y2001=cut), life, models={"equilibrium": options})
    rows = results.csv("equilibrium").set_index("method")
    expected = fit_lbspr(
        cut,
        lmat95=70,
        fecundity_exponent=3.3,
        variant="gtg",
        cv_length=0.07,
        plus_group=True,
        **LIFE,
    )
    assert tuple(rows.loc["LB", ["z", "spr"]]) == pytest.approx((expected.z, expected.spr))
    assert rows.loc["L6", "last_length"] == cut["length"].iloc[-2]


def test_one_year_without_m_is_useful_and_needs_no_numba(tmp_path):
    results = assess(tmp_path, years(y2001=SAMPLE), GROWTH)
    assert results.csv("equilibrium").dropna(subset="z")["method"].tolist() == list(METHODS[:-1])
    assert "(Catch curve L5) and " in section(results)
    assert "life_history.m" in not_run.reasons(results)["LB-SPR"]
    assert [plot.name for plot in plots(results)] == ["equilibrium_latest"]
    script = (
        "import sys, pathlib; from meanlength.pipeline import job;"
        "from meanlength.pipeline.steps import equilibrium;"
        "equilibrium.run(job.Job(pathlib.Path(), 'equilibrium', 'cod'));"
        "assert not {'numba', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    ("lengths", "status", "reason"),
    [
        (pd.DataFrame({"mean_length": [60], "n": [99]}), "skipped", "only mean lengths"),
        (SAMPLE.assign(count=SAMPLE["count"] // 30), "skipped", "No year has 50 fish"),
        (table([60, 90, 70], first=102, width=4), "failed", "No method gave"),
    ],
)
def test_without_an_estimate_there_is_a_reason(tmp_path, lengths, status, reason):
    results = assess(tmp_path, years(y2001=lengths), lc=40)
    estimates = results.csv("equilibrium")
    assert results.json("equilibrium")["status"] == status
    assert list(estimates) == EquilibriumEstimate.columns() and estimates["z"].isna().all()
    assert reason in (section(results) if status == "failed" else not_run.section(results))
    assert not list(plots(results))


def test_a_year_in_which_only_beverton_holt_works_is_shown(tmp_path):
    results = assess(tmp_path, years(y2001=table([0, 0, 80], first=42, width=4)))
    assert "Fewer than two bins" in section(results)
    rows = {row.method: row for row in results.rows(EquilibriumEstimate)}
    assert (rows["B1"].codes, rows["L5"].codes) == ("beverton_holt_on_one_bin", "")
    saved = from_codes(results.json("equilibrium"))
    assert codes(saved["warnings"]) == ["equilibrium_possible_plus_group"]
    assert [len(plot.figure.axes) for plot in plots(results)] == [1]


def estimate(bins, life=LIFE, **settings):
    settings = Settings(name="Cod", length_unit="cm", life_history=life, **settings)
    return estimate_each_year(bins.rename(columns={"length": "midpoint"}).assign(year=1), settings)


def test_a_catch_in_any_unit_gives_only_what_does_not_depend_on_the_unit():
    small, large = (
        estimate(BINS.assign(count=BINS["count"] * unit), length_sra={}) for unit in (1e-5, 1e3)
    )
    assert list(small.summary["skipped_methods"]) == ["L1", "L4", "L7"]
    assert codes(small.summary["warnings"]) == ["equilibrium_sample_size_unknown"]
    assert small.estimates["z"].notna().sum() == 10
    numbers = small.estimates.select_dtypes("number").columns.drop("intercept")
    pd.testing.assert_frame_equal(small.estimates[numbers], large.estimates[numbers], rtol=1e-6)


def test_warnings_come_only_where_they_apply():
    pooled = BINS.iloc[:17].copy()
    pooled.loc[16, "count"] = BINS["count"][16:].sum()
    assert estimate(BINS).summary["warnings"] == []
    assert estimate(pooled, models={"equilibrium": {"plus_group": True}}).summary["warnings"] == []
    assert codes(estimate(pooled).summary["warnings"]) == ["equilibrium_possible_plus_group"]
    slow = estimate(BINS, LIFE | {"m": 0.1}).summary["warnings"]
    assert values_of("equilibrium_low_m_over_k", slow) == {"m_over_k": 0.5}
    assert codes(estimate(BINS, GROWTH | {"m": 0.3}).summary["warnings"]) == ["lbspr_needs_lmat"]
