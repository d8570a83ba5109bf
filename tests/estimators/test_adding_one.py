"""The recipe of docs/estimators.md, followed in a copy of the project."""

import os
import re
import shutil

import pytest

from meanlength import home
from meanlength.outputs.text import read_csv, read_json
from support.workspaces import make_workspace, meanlength


def project_with_toy(project):
    for name in ("workflow", "profiles", "envs"):
        shutil.copytree(home.ROOT / name, project / name)
    shutil.copy(home.SNAKEFILE, project)
    recipe = (home.ROOT / "docs/estimators.md").read_text()
    estimators = project / "workflow/meanlength/estimators"
    (estimators / "toy.py").write_text(re.search(r"```python\n(.*?)```", recipe, re.S)[1])
    line = re.search(r"Add the line `(.*?)`", recipe)[1]
    listing = estimators / "__init__.py"
    members = re.compile(r"(_MEMBERS = \(.*?\n)\)", re.S)
    listing.write_text(members.sub(rf"\1    {line}\n)", listing.read_text()))
    return os.environ | {"PYTHONPATH": str(project / "workflow")}


@pytest.mark.slow
def test_one_file_and_one_line_reach_every_result(tmp_path):
    environment = project_with_toy(tmp_path / "project")
    workspace = make_workspace(tmp_path / "workspace", ["a"])
    assert re.search(r"can run .*Toy", meanlength("check", workspace, env=environment))
    assert "Toy" in meanlength("run", workspace, env=environment)

    results = workspace / "results/stocks/a"
    last = read_csv(results / "series.csv")["mean_length"].iloc[-1]
    f = 0.2 * (100 - last) / (last - 40) - 0.2
    for table in (results / "status.csv", workspace / "results/comparison/status.csv"):
        status = read_csv(table).set_index("model").loc["toy"]
        assert (status["f_ratio"], status["codes"]) == (pytest.approx(f / 0.1), "f_over_m")
    assert read_json(results / "reference.json")["f_reference"] != pytest.approx(0.1, rel=0.05)
    assert (
        read_csv(results / "mortality.csv").query("model == 'toy'")["f_ratio"].iloc[-1]
        == status["f_ratio"]
    )
    draws = read_csv(results / "diagnostics/draws.csv").query("model == 'toy'")
    assert draws["f_reference"].equals(draws["m"] / 2)
    for name in ("verdict", "checks", "robustness", "diagnostics/draws", "diagnostics/peels"):
        assert "toy" in set(read_csv(results / f"{name}.csv")["model"]), name

    figures = read_json(workspace / "reports/figures/stocks/a/figures.json")
    assert "by Toy" in figures["status"]["alt"] and "for Toy" in figures["retrospective"]["alt"]
    assert "Z is 0." in (workspace / "reports/stocks/a.html").read_text().split(">Toy</strong>")[1]
    assert (
        "This ratio is F divided by half of M." in (workspace / "reports/stocks/a.html").read_text()
    )
    assert ">Toy</th>" in (workspace / "reports/index.html").read_text()
