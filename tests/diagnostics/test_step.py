"""The step, its figures and its section of the page, for ordinary and for odd stocks."""

from dataclasses import replace

import pandas as pd
import pytest

from meanlength.figures.diagnostics import plots
from meanlength.outputs.results import StockResults
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps import diagnose, fit, series, status
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.pipeline.steps.stock_files import save_stock
from meanlength.reports.diagnostics import section, uncertainty
from support.diagnostic_cases import as_means, as_records, textbook, until, with_settings

FOLDER = "results/stocks/textbook"
ODD = {
    "one year": lambda: until(textbook(), 1990),
    "three years": lambda: until(textbook(), 1992),
    "no M": lambda: with_settings(textbook(), {"life_history.m": None}),
    "no t0": lambda: with_settings(textbook(), {"life_history.t0": None}),
    "no draws": lambda: textbook(draws=0),
    "one draw": lambda: textbook(draws=1),
    "lengths only": lambda: replace(textbook(), index=None, effort=None),
    "means": lambda: as_means(textbook()),
    "records": lambda: as_records(textbook()),
    "five fish a year": lambda: textbook(fish=5),
    "no fish at Lc": lambda: with_settings(textbook([1.5] * 8, fish=50), {"lc": 96}),
    "Lc below all bins": lambda: with_settings(textbook(), {"lc": 10}),
    "Lc above Linf": lambda: with_settings(
        textbook(), {"life_history.linf": 39, "life_history.lmat": 20}
    ),
    "all failed": lambda: with_settings(
        textbook(), {"life_history.linf": 45, "life_history.lmat": 20}
    ),
    "M estimated": lambda: with_settings(textbook(draws=2), {"models.mleffort.estimate_m": True}),
}
HEAVY = ("no t0", "one draw", "records", "five fish a year", "Lc below all bins", "M estimated")


def run_step(workspace, step):
    job = Job(workspace, step.__name__.rpartition(".")[2], "textbook")
    step.run(job)
    job.commit()
    return job


def diagnosed(workspace, stock):
    job = Job(workspace, "extract", "textbook")
    save_stock(job, stock)
    job.commit()
    return [run_step(workspace, step) for step in (series, fit, status, diagnose)][-1]


def page(workspace):
    results, job = StockResults(workspace, "textbook"), Job(workspace, "stock_figures", "textbook")
    save_plots(job, results.figure_folder, plots(results), simulated=True)
    job.commit()
    return uncertainty(results) + section(results)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow if name in HEAVY else ()) for name in ODD]
)
def test_an_odd_stock_gets_every_file_and_the_status_of_its_status_table(tmp_path, name):
    job = diagnosed(tmp_path, ODD[name]())
    results, shared = StockResults(tmp_path, "textbook"), ["model", "year", "f_ratio", "status"]
    assert len(job.outputs) == 15
    verdict = results.csv("verdict")
    pd.testing.assert_frame_equal(verdict[shared], results.csv("status")[shared])
    undetermined = verdict[verdict["status"] == "undetermined"]
    assert undetermined["reason"].notna().all()
    assert undetermined[["lower", "upper", "p_overfishing", "mc_lower"]].isna().all(axis=None)
    decided = verdict.dropna(subset="f_ratio")
    assert decided["f_ratio"].between(decided["lower"] - 1e-9, decided["upper"] + 1e-9).all()
    checks = results.csv("checks")
    assert not checks["message"].str.contains(r"\b(?:nan|None|inf)\b").any()
    assert not checks.duplicated(["model", "check"]).any()


@pytest.mark.slow
@pytest.mark.parametrize("name", ODD)
def test_an_odd_stock_gets_its_figures_and_section(tmp_path, name):
    diagnosed(tmp_path, ODD[name]())
    html = page(tmp_path)
    assert html.count("<figure>") == len(StockResults(tmp_path, "textbook").figures)
    assert ">nan<" not in html and "The checks that passed" in html


def test_the_section_marks_flips_escapes_text_and_says_that_data_are_simulated(tmp_path):
    stock = textbook((0.1,) * 10 + (0.28,) * 14)
    diagnosed(tmp_path, replace(stock, warnings=("<b> costs $5 & $6",)))
    html = page(tmp_path)
    assert html.count("<figure>") == 5
    assert html.count("Simulated data") == html.count("<table>") + 5
    assert "<b>" not in html and "&lt;b&gt; costs $5 &amp; $6" in html
    flipped = [row for row in html.splitlines() if 'class="highlight"' in row]
    assert any("Seasons: 1" in row and "reversed" in row for row in flipped)


def test_the_step_repeats_byte_for_byte_and_records_its_seed(tmp_path):
    stock = with_settings(textbook(), {"uncertainty.seed": 7})
    first, second = (diagnosed(tmp_path / name, stock) for name in "ab")
    assert first.outputs == second.outputs
    assert first.seeds == {"uncertainty": 7}


def test_the_checks_of_length_sra_join_the_checklist(tmp_path):
    (tmp_path / FOLDER / "length_sra").mkdir(parents=True)
    own = "model,check,passed,message\nlength_sra,gradient,false,Too steep.\n"
    (tmp_path / FOLDER / "length_sra/checks.csv").write_text(own)
    job = diagnosed(tmp_path, with_settings(textbook(), {"length_sra": {}}))
    lines = job.outputs[f"{FOLDER}/checks.csv"].decode().splitlines()
    assert [lines[0], lines[-1]] == own.splitlines()
    assert lines[1].startswith(",input_warnings,true,")
