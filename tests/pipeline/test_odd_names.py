"""No name of a folder or a file may cost the other stocks their results."""

import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength.commands.check import check_workspace
from meanlength.errors import InputError
from meanlength.workspace import job_key, printable, require_usable_names
from support.findings import codes
from support.workspaces import add_stock, contents, meanlength, run

REFUSED = {
    "cod<north>": "folder_name_is_misread",
    "cod<results>": "folder_name_is_misread",
    "cod {2020}": "folder_name_is_misread",
    "two\nlines": "folder_name_is_misread",
    "old" + "-" * 20: "folder_name_is_misread",
    "é" * 124 + "x": "folder_name_is_too_long",
}
TAKEN = ["cod <30cm>", "--help", "é" * 123 + "xy"]


@pytest.mark.parametrize(("name", "code"), REFUSED.items(), ids=range(len(REFUSED)))
def test_check_refuses_that_stock_alone(tmp_path, capsys, name, code):
    for stock in (name, "a"):
        add_stock(tmp_path, stock)
    with pytest.raises(InputError) as refusal:
        require_usable_names(tmp_path, name)
    assert codes(refusal.value.problems) == [code]
    assert not check_workspace(tmp_path)
    shown = capsys.readouterr().out
    assert str(refusal.value) in shown and "1 of 2 stocks" in shown


def test_a_file_name_that_no_record_can_hold_is_refused(tmp_path):
    try:
        (add_stock(tmp_path, "a") / os.fsdecode(b"ann\xe9e.txt")).write_text("mine")
    except (OSError, UnicodeError):
        pytest.skip("this file system takes no such name")
    with pytest.raises(InputError) as refusal:
        require_usable_names(tmp_path, "a")
    assert codes(refusal.value.problems) == ["file_name_is_not_text"]


NAMES = st.text("ab{}<>%\n é𠮷", min_size=1, max_size=80)


@given(NAMES, NAMES)
def test_each_stock_has_a_usable_key_of_its_own(one, other):
    assert job_key(job_key(one)) == job_key(one)
    assert (job_key(one) == job_key(other)) == (one == other)


@pytest.mark.slow
def test_a_run_refuses_those_stocks_alone(workspace):
    for name in (*REFUSED, *TAKEN):
        add_stock(workspace, name)
    (workspace / "stocks/a/notes <old> {1}.txt").write_text("mine")
    output = run(workspace, succeeds=False)
    assert all(f"stocks/{printable(name)}: " in output for name in REFUSED)
    finished = {path.parent.name for path in workspace.glob("results/stocks/*/conclusion.json")}
    assert finished == {"a", "b", *TAKEN}
    assert not [path for path in contents(workspace) if "comparison" in path]
    meanlength("audit", workspace, succeeds=False)
    run(workspace, "--stock", "a")
    assert "stocks/cod<north>: " in run(workspace, "--stock", "cod<north>", succeeds=False)

    for number, name in enumerate(REFUSED):
        (workspace / "stocks" / name).rename(workspace / "stocks" / f".hidden-{number}")
    run(workspace)
    meanlength("audit", workspace)
