"""The recipe of docs/architecture.md, followed in a copy of the project."""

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
    recipe = (home.ROOT / "docs/architecture.md").read_text().split("## Adding an estimator")[1]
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
        ratio = read_csv(table).set_index("model")["f_ratio"]["toy"]
        assert ratio == pytest.approx(f / read_json(results / "reference.json")["f_reference"])
    for name in ("verdict", "checks", "robustness", "diagnostics/draws", "diagnostics/peels"):
        assert "toy" in set(read_csv(results / f"{name}.csv")["model"]), name

    figures = read_json(workspace / "reports/figures/stocks/a/figures.json")
    assert "by Toy" in figures["status"]["alt"] and "for Toy" in figures["retrospective"]["alt"]
    assert "Z is 0." in (workspace / "reports/stocks/a.html").read_text().split(">Toy</strong>")[1]
    assert ">Toy</th>" in (workspace / "reports/index.html").read_text()
