"""Real stocks, dropped in unchanged and run to reports."""

import json
import os
import shutil

import pytest

from meanlength import home
from support.workspaces import meanlength, rows

pytestmark = pytest.mark.slow
FIVE = (
    "black-sea-bass",
    "california-scorpionfish",
    "china-rockfish",
    "red-grouper",
    "snowy-grouper",
)


def assert_matches(workspace, reference):
    for stock, expected in json.loads(reference.read_text()).items():
        results = workspace / "results/stocks" / stock
        assert (workspace / "reports/stocks" / f"{stock}.html").is_file()
        assert json.loads((results / "lc.json").read_text())["lc"] == expected["lc"]
        for name, wanted in expected["fits"].items():
            fit = json.loads((results / "fits" / f"{name}.json").read_text())
            assert fit["status"] == wanted.get("status", "ok")
            if "nll" in wanted:
                assert fit["nll"] <= wanted["nll"] + 0.001
        chosen = (row for row in rows(results / "selection.csv") if row["selected"] == "true")
        selected = {row["model"]: int(row["changes"]) for row in chosen if row["changes"]}
        assert expected["selected"].items() <= selected.items()
        found = json.loads((results / "reference.json").read_text())["f_reference"]
        assert found == pytest.approx(expected.get("f_reference"), abs=1e-4)
    meanlength("audit", workspace)


def test_the_published_stocks(real_data, tmp_path):
    for stock in filter(lambda path: path.is_dir(), (real_data / "stocks").iterdir()):
        (tmp_path / "stocks" / stock.name).mkdir(parents=True)
        for file in stock.iterdir():
            shutil.copyfile(file, tmp_path / "stocks" / stock.name / file.name)
    meanlength("run", tmp_path)
    assert_matches(tmp_path, real_data / "stocks/expected.json")
    assert (tmp_path / "reports/complexes/puerto-rico-snappers.html").is_file()


def test_the_five_assessments_through_a_mirror(real_data, tmp_path):
    for stock in FIVE:
        shutil.copytree(home.ROOT / "examples/real/stocks" / stock, tmp_path / "stocks" / stock)
    mirrored = {**os.environ, "MEANLENGTH_MIRROR": str(real_data / "assessments")}
    meanlength("run", tmp_path, env=mirrored)
    assert_matches(tmp_path, real_data / "assessments/expected.json")
    for stock in ("california-scorpionfish", "china-rockfish"):
        status = rows(tmp_path / "results/stocks" / stock / "status.csv")
        ml = next(row for row in status if row["model"] == "ml")
        assert ml["status"] == "undetermined" and ml["reason"]
