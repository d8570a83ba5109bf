"""Several fleets and indices, from a stock's folder to `check` and `audit --trace`."""

import re

import pytest

from meanlength.commands.check import check_workspace
from meanlength.commands.new import new_stock
from meanlength.files import hash_file
from meanlength.inputs.stock import read_stock
from meanlength.provenance.audit import audit
from meanlength.provenance.trace import trace
from support.assessment_samples import report, ss330
from support.core_steps import run_step
from support.stock_folders import Folder, mentions, text_of

FISH = {"Line": 30, "Trawl": 10, "Autumn": 50}
TABLES = {
    "lengths": "year,gear,length,count\n"
    + text_of(
        (year, gear, length, count)
        for gear, count in FISH.items()
        for year in (2001, 2003)
        for length in (35, 40, 45)
    ),
    "catch": "year,gear,port,catch\n"
    + text_of(
        (year, gear, port, catch)
        for gear, catch in (("Line", 75), ("Trawl", 24.6), ("Pots", 0.4))
        for year in (2001, 2002, 2003)
        for port in ("North", "South")
    ),
    "index": "year,survey,measure,index\n"
    "2001,Autumn,number,3\n2002,Autumn,number,2\n2003,Autumn,number,4\n"
    "2001,Logbooks,weight,7\n2003,Logbooks,weight,8\n",
}
APART = (
    "lengths: {by: gear, surveys: [Autumn]}\n"
    "catch: {by: gear, add_rows: true}\nindex: {by: survey}\n"
)
SS3 = {
    "settings": "ss3: {data: data.ss, report: Report.sso, fleets: Trawl, index: Survey}\n",
    "files": {"data.ss": ss330(), "Report.sso": report()},
}


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def shown(folder, capsys, *labels):
    assert check_workspace(folder.workspace)
    lines = (line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines())
    return [tuple(line) for line in lines if line and line[0] in labels]


def test_check_gives_each_name_one_line(folder, capsys):
    folder.write(**TABLES, more=APART)
    two, three = "in 2 years from 2001 to 2003", "in 3 years from 2001 to 2003"
    catch = f"% of the catch by weight, {three}"
    assert shown(folder, capsys, "fleet", "survey", "index") == [
        ("fleet", f"Line: 180 fish {two} (the main lengths); 75{catch}"),
        ("fleet", f"Pots: 0.40{catch}"),
        ("fleet", f"Trawl: 60 fish {two}; 25{catch}"),
        ("survey", f"Autumn: 300 fish {two}; an index by number {three} (the main index)"),
        ("index", f"Logbooks: an index by weight {two}"),
    ]


@pytest.mark.parametrize("main", [["Trawl"], ["Line", "Trawl"]])
def test_check_marks_the_main_ones_of_an_assessment(folder, capsys, main):
    folder.write(None, settings=SS3["settings"].replace("Trawl", str(main)), files=SS3["files"])
    lines = [text for _, text in shown(folder, capsys, "fleet", "survey", "index")]
    for mark, names in (("main lengths", main), ("main index", ["Survey"])):
        assert [line.split(":")[0] for line in lines if mark in line] == names


def test_check_shows_a_question_once(folder, capsys):
    stock = folder.read(catch="year,Trawl,Licences\n1990,50,3\n1991,60,4\n1992,55,4\n")
    (question,) = stock.questions
    lines = shown(folder, capsys, "question", "warning")
    assert [label for label, text in lines if text == question] == ["question"]


def traced(folder, table):
    run_step(folder.workspace, "extract", "s")
    return trace(folder.workspace, audit(folder.workspace), f"results/stocks/s/data/{table}.csv")


@pytest.mark.parametrize(
    ("table", "raw", "last_row"),
    [("fleet_lengths", "lengths", 7), ("fleet_catches", "catch", 19), ("indices", "index", 6)],
)
def test_the_trace_leads_to_the_raw_file_and_its_rows(folder, table, raw, last_row):
    folder.write(**TABLES, more=APART)
    file = folder.path / f"{raw}.csv"
    lines, holds = traced(folder, table)
    assert holds and f"  stocks/s/{raw}.csv  sha256 {hash_file(file)}" in lines
    assert mentions(lines, "note", f"stocks/s/{raw}.csv", f"rows 2-{last_row}")
    assert raw != "lengths" or mentions(lines, '"Trawl" 8-13, "Autumn" 14-19')
    assert mentions(lines, "setting", f"{raw}.by = ")

    file.write_text(TABLES[raw].replace("2003", "2004"))
    path = f"results/stocks/s/data/{table}.csv"
    lines, holds = trace(folder.workspace, audit(folder.workspace), path)
    assert not holds and mentions(lines, f"CHANGED: stocks/s/{raw}.csv")


@pytest.mark.parametrize("table", ["fleet_lengths", "fleet_catches", "indices"])
def test_the_trace_leads_to_an_assessments_file(folder, table):
    folder.write(None, **SS3)
    lines, holds = traced(folder, table)
    assert holds and f"  stocks/s/data.ss  sha256 {hash_file(folder.path / 'data.ss')}" in lines


def test_the_examples_in_a_new_stock_work_when_their_marks_are_removed(folder):
    folder.write(**TABLES, settings=None)
    file = new_stock(folder.workspace, "s") / "stock.yaml"
    text = re.sub(r"# (?=(by|add_rows|catch|index): )", "", file.read_text())
    for key, value in (("length_unit:", "cm"), ("  linf:", 80), ("  k:", 0.2)):
        text = text.replace(f"\n{key}", f"\n{key} {value}")
    file.write_text(text)
    stock = read_stock(folder.workspace, "s")
    kept_apart = (stock.fleet_lengths, stock.fleet_catches, stock.indices)
    assert [table["fleet"].nunique() for table in kept_apart] == [3, 3, 2]
