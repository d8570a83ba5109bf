"""Which code each rule depends on."""

import ast
import sys
from importlib.util import resolve_name

from meanlength.estimators import ESTIMATORS
from meanlength.provenance.code import code_files, imported_files, rule_files
from support.workspaces import copy_of_the_code, meanlength


def parsed_imports(name, path):
    package = name.rpartition("/")[0].replace("/", ".")
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (module, *(f"{module}.{alias.name}" for alias in node.names))


def test_every_import_that_python_parses_is_found():
    for name, path in code_files().items():
        if name.endswith(".py"):
            stems = (module.replace(".", "/") for module in parsed_imports(name, path))
            files = {stem + ending for stem in stems for ending in (".py", "/__init__.py")}
            assert files & code_files().keys() <= imported_files(name), name


def test_a_rule_depends_on_its_own_code_and_no_other():
    fit, page = rule_files("fit"), rule_files("stock_report")
    assert {f"meanlength/estimators/{estimator.name}.py" for estimator in ESTIMATORS} <= fit
    assert "meanlength/models/stanzas/kernels/likelihood.py" in fit  # imported only when it fits
    others = (
        "commands",
        "figures",
        "reports",
        "simulation",
        "inputs/assessments/ss3",
        "models/length_sra",
    )
    assert not [name for name in fit if name.removeprefix("meanlength/").startswith(others)]
    assert {"workflow/notebooks/stock.py", "workflow/notebooks/page/page.css"} <= page
    assert "meanlength/reports/stock.py" in page  # imported only by the notebook
    assert "workflow/notebooks/complex.py" not in page
    assert "meanlength/simulation/studies/mlcr.py" in rule_files("study_chunk")


def test_a_data_file_counts_for_the_rules_whose_code_may_read_it(tmp_path):
    options = copy_of_the_code(tmp_path)
    package = tmp_path / "workflow/meanlength"
    for name in ("status/named.csv", "diagnostics/unnamed.csv"):
        (package / name).write_text("1")
    with (package / "status/comparison.py").open("a") as module:
        module.write('TABLE = "named.csv"\n')
    listing = (
        "from meanlength.provenance.code import rule_files\n"
        "for rule in ('compare', 'diagnose', 'series'):\n"
        "    print(rule, *(name for name in rule_files(rule) if name.endswith('named.csv')))"
    )
    assert meanlength("-P", "-c", listing, command=[sys.executable], **options).splitlines() == [
        "compare meanlength/status/named.csv",
        "diagnose meanlength/diagnostics/unnamed.csv",
        "series",
    ]
