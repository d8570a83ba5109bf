"""`check`, `new`, the extract step, and assessment files as part of a stock."""

import hashlib

import pandas as pd
import pytest

from meanlength.commands.check import check_workspace
from meanlength.commands.new import new_stock
from meanlength.errors import UserError
from meanlength.inputs.stock import read_stock
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps import extract
from meanlength.pipeline.steps.stock_files import load_stock
from support.assessment_samples import RDAT, report, ss330
from support.findings import codes
from support.stock_folders import mentions, rows, simulated_fish

SS3_FILES = {"data.ss": ss330(), "Report.sso": report()}
SS3 = "ss3: {data: data.ss, report: Report.sso, fleets: Trawl, index: Survey}\n"


def extracted(folder):
    job = Job(folder.workspace, "extract", "s")
    extract.run(job)
    job.commit()
    return job


def test_extract_saves_what_was_read(folder):
    stock = folder.read(
        "year,30-35,35-40\n1990,1,2\n",
        index="year,index\n1990,0.1\n",
        assessment="year,f\n1990,0.3\n",
        catch="year,catch,advice\n1990,5,\n1991,,4\n",
        more="name: =1+1\nsize_limits: [{from: 1990, length: 20}]",
    )
    assert {"stocks/s/index.csv", "config/config.yaml"} <= set(extracted(folder).inputs)
    job = Job(folder.workspace, "series", "s")
    loaded = load_stock(job, "s")
    assert (loaded.settings, loaded.notes) == (stock.settings, stock.notes)
    for name in ("lengths", "bins", "index", "landings", "catch", "assessment", "at_age"):
        if getattr(stock, name) is None:
            assert getattr(loaded, name) is None
        else:
            pd.testing.assert_frame_equal(getattr(loaded, name), getattr(stock, name))
    assert job.settings["life_history.linf"] == {"value": 80, "source": "stock"}


def test_a_file_outside_the_folder_is_recorded_by_a_relative_path(folder):
    outside = folder.workspace / "runs" / "bam.rdat"
    outside.parent.mkdir()
    outside.write_text(RDAT)
    folder.write(None, settings=f"bam: {{file: '{outside}', fleets: [rHB]}}")
    job = extracted(folder)
    assert job.inputs["runs/bam.rdat"] == hashlib.sha256(RDAT.encode()).hexdigest()
    assert not any(str(folder.workspace).encode() in text for text in job.outputs.values())


def test_a_pinned_file_comes_from_the_mirror(folder, monkeypatch):
    mirror = folder.workspace / "mirror"
    mirror.mkdir()
    (mirror / "copy").write_bytes(RDAT.encode())
    monkeypatch.setenv("MEANLENGTH_MIRROR", str(mirror))
    sha256 = hashlib.sha256(RDAT.encode()).hexdigest()
    pin = f"{{url: 'https://example.org/bam.rdat', sha256: {sha256}}}"
    stock = folder.read(None, settings=f"bam: {{file: {pin}, fleets: [rHB]}}")
    assert f".meanlength/downloads/{sha256}" in extracted(folder).inputs
    assert str(mirror) not in " ".join(stock.notes)


def test_tables_and_stock_yaml_win_over_assessment_files(folder):
    held = folder.read(None, settings=SS3, files=SS3_FILES)
    assert held.setting_sources["life_history.linf"] == "assessment file"
    stock = folder.read(
        None,
        settings=SS3 + "life_history: {m: 0.4}\nassessment: {f_reference: 0.5}",
        files=SS3_FILES,
        index="year,index\n2001,7\n",
    )
    assert (stock.settings.life_history.m, stock.settings.life_history.linf) == (0.4, 60)
    assert rows(stock.index) == [(2001, 7)]
    assert stock.setting_sources["index.measure"] == "default"
    assert rows(stock.lengths) == rows(held.lengths)
    assert stock.assessment["f_ratio"].tolist() == (held.assessment["f"] / 0.5).tolist()


def test_an_own_f_over_the_files_reference_point_gives_a_warning(folder):
    stock = folder.read(None, settings=SS3, files=SS3_FILES, assessment="year,f\n2001,0.3\n")
    assert "f_reference_borrowed" in codes(stock.warnings)


@pytest.mark.parametrize(("last", "expected"), [(0, False), (1, True)])
def test_an_assessments_last_bin_is_a_plus_group_if_it_has_fish(folder, last, expected):
    data = ss330(compositions=[f"2000 1 1 0 2 10  1 2 2 {last}  0 0 0 0"])
    stock = folder.read(None, settings=SS3, files=SS3_FILES | {"data.ss": data})
    assert stock.settings.models.equilibrium.plus_group is expected


def test_assessment_files_are_converted_to_the_stocks_unit(folder):
    cm = folder.read(None, settings=SS3, files=SS3_FILES)
    mm = folder.read(None, settings=SS3 + "length_unit: mm", files=SS3_FILES)
    assert rows(mm.bins) == rows(cm.bins * 10)
    assert mm.lengths["length"].tolist() == (cm.lengths["length"] * 10).tolist()
    lives = (cm.settings.life_history, mm.settings.life_history)
    assert lives[1].linf == 600
    assert len({round(life.lw_a * life.linf**life.lw_b, 9) for life in lives}) == 1


def test_an_unreadable_assessment_file_is_the_only_mistake(folder):
    (found,) = folder.problems(None, settings=SS3.replace("Trawl", "Nope"), files=SS3_FILES)
    assert (found.code, found.values["fleet"]) == ("assessment_has_no_such_fleet", "Nope")


def test_check_says_what_can_run_and_shows_text_as_typed(folder, capsys):
    folder.write(more="name: |\n  [bold]Cod[/nope]\n  :fish:\n")
    assert check_workspace(folder.workspace)
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "s: [bold]Cod[/nope] :fish:"
    assert mentions(lines, "stocks/s/lengths.csv", "rows 2-4")
    assert "  can run  ML" in lines
    assert mentions(lines, "skipped", "MLCR", "index")
    assert mentions(lines, "skipped", "LB-SPR")
    assert not (folder.workspace / "results").exists()


def test_check_expects_a_conclusion_without_a_reference_f(folder, capsys):
    settings = "length_unit: cm\nlife_history: {linf: 80, k: 0.2, m: 0.3, lmat: 40}\n"
    folder.write(simulated_fish(range(2015, 2019)), settings=settings)
    assert check_workspace(folder.workspace)
    lines = capsys.readouterr().out.splitlines()
    assert mentions(lines, "status", "conclusion is judged against an SPR of 30%")
    assert mentions(lines, "status", "F ratio of each model is undetermined")


def test_check_lists_fleets_and_goes_on_past_a_faulty_stock(folder, capsys):
    folder.write(None, settings=SS3 + "length_sra:", files=SS3_FILES)
    (folder.workspace / "stocks" / "a").mkdir()
    (folder.workspace / "stocks" / "a" / "lengths.csv").write_text("year,length\n1990,40\n")
    assert not check_workspace(folder.workspace)
    lines = capsys.readouterr().out.splitlines()
    assert mentions(lines, "mistake", "stocks/a", "no stock.yaml")
    assert mentions(lines, "read", "Trawl")
    assert mentions(lines, "Length-SRA")
    assert lines[-1].startswith("1 of 2 stocks")


def test_a_new_stock_reads_once_it_is_filled_in(tmp_path):
    path = new_stock(tmp_path, "007")
    with pytest.raises(UserError, match="linf"):
        read_stock(tmp_path, "007")
    text = (path / "stock.yaml").read_text()
    for key, value in (("length_unit:", "cm"), ("  linf:", 80), ("  k:", 0.2)):
        text = text.replace(f"\n{key}", f"\n{key} {value}")
    (path / "stock.yaml").write_text(text)
    with (path / "lengths.csv").open("a") as file:
        file.write("1990,40\n")
    stock = read_stock(tmp_path, "007")
    assert (stock.settings.name, rows(stock.lengths)) == ("007", [(1990, 40, 1)])


def test_new_never_overwrites(folder):
    folder.write("mine", settings=None)
    new_stock(folder.workspace, "s")
    (folder.path / "stock.yaml").write_text("edited")
    with pytest.raises(UserError, match="already exists"):
        new_stock(folder.workspace, "s")
    assert {path.read_text() for path in folder.path.iterdir()} == {"mine", "edited"}


@pytest.mark.parametrize("stock_id", ["", "..", "../up", "a/b", ".hidden"])
def test_new_refuses_an_id_that_is_no_folder_name(tmp_path, stock_id):
    with pytest.raises(UserError, match="id"):
        new_stock(tmp_path, stock_id)
    assert not list(tmp_path.iterdir())
