"""Simulated stocks with M/K alone or one year, which share one landing sheet."""

import json
import zipfile

import pytest

from support.stock_folders import simulated_fish
from support.workspaces import edit_keeping_timestamp, job_stamps, meanlength, rerun_since, rows

STOCKS = {
    "ratio": ("mk: 1.5", "{from: 2016}"),
    "one-year": ("k: 0.2, m: from-max-age, max_age: 18", "2019"),
}


@pytest.mark.slow
def test_they_get_a_conclusion_and_follow_the_shared_sheet(tmp_path):
    workspace = tmp_path / "work"
    sheet = workspace / "data" / "sheet.csv"
    sheet.parent.mkdir(parents=True)
    sheet.write_text(simulated_fish(range(2015, 2020)))
    for stock, (life, years) in STOCKS.items():
        (workspace / "stocks" / stock).mkdir(parents=True)
        (workspace / "stocks" / stock / "stock.yaml").write_text(
            f"origin: simulated\nlength_unit: cm\nlife_history: {{linf: 80, lmat: 40, {life}}}\n"
            f"lengths: {{file: ../../data/sheet.csv, where: {{year: {years}}}}}\n"
        )
    assert meanlength("check", workspace).count("Judged by LB-SPR alone") == 2
    meanlength("run", workspace, "--cores", 1)
    for stock in STOCKS:
        results = workspace / "results" / "stocks" / stock
        conclusion = json.loads((results / "conclusion.json").read_text())
        assert (conclusion["year"], conclusion["basis"]) == (2019, ["lbspr"])
        assert conclusion["lower"] < conclusion["spr"] < conclusion["upper"]
        assert "lbspr" in {row["model"] for row in rows(results / "spr.csv")}
        assert ">nan<" not in (workspace / "reports" / "stocks" / f"{stock}.html").read_text()
    trace = meanlength("audit", workspace, "--trace", "results/stocks/ratio/spr.csv")
    assert "data/sheet.csv" in trace
    assert '"year" is from 2016' in trace
    meanlength("audit", workspace, "--export", tmp_path / "all.zip")
    assert "data/sheet.csv" in zipfile.ZipFile(tmp_path / "all.zip").namelist()

    stamps = job_stamps(workspace)
    edit_keeping_timestamp(sheet, "\n2019,", "\n2018,")
    assert "data/sheet.csv" in meanlength("audit", workspace, succeeds=False)
    meanlength("run", workspace, "--cores", 1, "--no-reports")
    assert {f"extract/{stock}" for stock in STOCKS} <= rerun_since(stamps, workspace)
