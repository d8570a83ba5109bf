"""stock.yaml and config.yaml."""

import hashlib
import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from meanlength.errors import InputError
from meanlength.inputs.settings.config import read_workspace_settings
from meanlength.inputs.settings.outline import Outline, outline
from meanlength.inputs.settings.reference import documents
from meanlength.inputs.settings.schema import WorkspaceSettings
from support.findings import codes, values_of
from support.stock_folders import SETTINGS, by_year

ROOT = Path(__file__).parents[2]
TYPED = """\
name: 007
species: no
length_unit: CM
Life History:
\tLinf: "80"
\tK: 0,2
\tt0: −0.5
\tm: NA
\tlw_a: 7e-5
\tmax_age: 010
lc: 30.
size_limits: {from: 1992, length: 25}
models: {criterion:AICc, mleffort: {estimate_m: Yes}}
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_yaml_as_people_type_it(folder, encoding):
    settings = folder.read(settings=TYPED.encode(encoding)).settings
    assert (settings.name, settings.species, settings.length_unit) == ("007", "no", "cm")
    life = settings.life_history.model_dump(exclude_none=True)
    assert life == {"linf": 80, "k": 0.2, "t0": -0.5, "lw_a": 7e-5, "max_age": 10}
    assert (settings.lc, settings.size_limits[0].first_year) == (30, 1992)
    assert settings.models.criterion == "aicc"
    assert settings.models.mleffort.estimate_m is True


def test_a_legacy_code_page_is_read_with_a_warning(folder):
    stock = folder.read(settings=f"name: Mérou\n{SETTINGS}".encode("cp1252"))
    assert stock.settings.name == "Mérou"
    assert codes(stock.harmless_warnings) == ["yaml_not_utf8"]


@pytest.mark.parametrize(
    ("more", "code", "where"),
    [
        ("modles: {}", "setting_unknown", "key modles"),
        ("lc: 35", "yaml_key_repeated", "line 4"),
        ("uncertainty: {cv_m: 0,3}", "yaml_comma_in_number", "line 4"),
        ("reference: {spr: .nan}", "setting_not_allowed", "key reference.spr"),
        ("models: {max_changes: true}", "setting_not_allowed", "key models.max_changes"),
        (
            "size_limits: [{from: 2000, to: 1990, length: 20}]",
            "size_limit_ends_before_start",
            "key size_limits[1]",
        ),
        ("size_limits: [{length: 20}]", "setting_missing", "key size_limits[1].from"),
        (
            "size_limits: [{from: 2000, length: 200}]",
            "length_setting_reaches_linf",
            "key size_limits[1].length",
        ),
        ("length_sra: {log_r0_bounds: [3, 1]}", "bounds_reversed", "key length_sra.log_r0_bounds"),
        ("lengths: {columns: {yaer: x}}", "columns_key_unknown", "key lengths.columns.yaer"),
        ("lengths: {main: Trawl}", "lengths_fleet_without_by", "key lengths.main"),
        ("complex: ../up", "complex_name_unusable", "key complex"),
        ("format: 2\nfuture: 1", "format_too_new", "key format"),
        ("source: SEDAR: 53", "yaml_invalid", "line 4"),
        ("---\nname: x", "yaml_second_document", "line 4"),
        ("name: " + "[" * 5000, "yaml_too_large", ""),
        ("name: &a [*a]", "yaml_too_large", ""),
        (
            "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(9)),
            "yaml_too_large",
            "",
        ),
        (f"source: &a {'x' * 10_000}\ncaveats: [{'*a,' * 300}]", "yaml_too_large", ""),
        (f"? {'x' * 10_000}\n: [{'a,' * 300}]", "yaml_too_large", ""),
    ],
    ids=lambda value: str(value)[:30],
)
def test_each_mistake_gives_one_message(folder, more, code, where):
    (found,) = folder.problems(more=more)
    assert (found.file, found.where, found.code) == ("stocks/s/stock.yaml", where, code)


@pytest.mark.parametrize(
    ("more", "meant"),
    [
        ("modles: {}", "models"),
        ("models: {max_change: 1}", "models.max_changes"),
        ("m: 0.2", "life_history.m"),
        ("lengths: {columns: {yaer: x}}", "year"),
    ],
)
def test_an_unknown_key_gets_the_nearest_one(folder, more, meant):
    (found,) = folder.problems(more=more)
    assert found.values == {"nearest": meant}
    assert f"`{meant}`" in found.remedy


@pytest.mark.parametrize(
    ("more", "allowed"),
    [
        ("reference: {spr: 30}", "below 1"),
        ("models: {max_changes: 1.5}", "whole number"),
        ("models: {criterion: bic}", "aic or aicc"),
        ("models: {mleffort: {initial_effort: last}}", "first or a number"),
        ("models: 3", "block"),
        ("bam: {file: {url: x, sha256: abc}}", "64"),
    ],
)
def test_the_remedy_says_what_is_allowed(folder, more, allowed):
    (found,) = folder.problems(more=more)
    assert found.code == "setting_not_allowed"
    assert allowed in found.remedy


def test_a_stock_takes_one_assessment(folder):
    (found,) = folder.problems(more="bam: {file: a}\nss3: {data: b}")
    assert (found.where, found.code) == ("key bam", "two_assessments")


def test_a_choice_with_no_value_keeps_every_row(folder):
    table = "year,length,sex\n1990,40,F\n1990,50,\n"
    stock = folder.read(table, more="lengths: {where: {sex: }}")
    assert by_year(stock) == {1990: (2, 45)}
    assert values_of("where_has_no_value", stock.warnings) == {"key": "lengths.where.sex"}
    assert by_year(folder.read(table, more='lengths: {where: {sex: ""}}')) == {1990: (1, 50)}


def test_growth_and_unit_are_required(folder):
    found = folder.problems(settings="lc: 30")
    assert codes(found) == ["setting_missing"] * 2
    assert [problem.values["key"] for problem in found] == ["length_unit", "life_history"]


@pytest.mark.parametrize("lc", [80, 300])
def test_lc_must_be_below_linf(folder, lc):
    found = folder.problems(settings=SETTINGS.replace("lc: 30", f"lc: {lc}"))
    assert values_of("length_setting_reaches_linf", found) == {"key": "lc", "linf": 80}


@pytest.mark.parametrize(
    ("table", "width"),
    [
        ("year,length\n1990,30\n1990,60\n", 0.01),
        ("year,length\n1990,30\n", 1e-7),
        ("year,length,count\n1990,30,5\n", 1e-7),
    ],
)
def test_bins_that_are_too_narrow(folder, table, width):
    (found,) = folder.problems(table, more=f"lengths: {{bin_width: {width}}}")
    assert (found.where, found.code) == ("key lengths.bin_width", "bin_width_too_small")
    assert folder.read(table, more="lengths: {bin_width: 0.02}").lengths["count"].sum() > 0


def test_a_stock_wins_over_the_workspace_key_by_key(folder):
    folder.configure("models: {max_changes: 1, mleffort: {seasons: 4, timing: 0.5}}")
    stock = folder.read(more="models: {mleffort: {seasons: 12}}")
    models = stock.settings.models
    assert (models.max_changes, models.mleffort.seasons, models.mleffort.timing) == (1, 12, 0.5)
    keys = ("mleffort.seasons", "mleffort.timing", "criterion")
    assert [stock.setting_sources[f"models.{key}"] for key in keys] == [
        "stock",
        "workspace",
        "default",
    ]
    assert stock.settings.name == "s"


@pytest.mark.parametrize("text", ["split_year: 2001", "comparison: {split_year: 2001}"])
def test_split_year(folder, text):
    folder.configure(text)
    assert read_workspace_settings(folder.workspace).comparison.split_year == 2001


def test_a_mistake_in_the_workspace_file_names_that_file(folder):
    folder.configure("models: {max_changes: 99}")
    with pytest.raises(InputError, match=r"config/config.yaml, key models.max_changes"):
        read_workspace_settings(folder.workspace)
    (found,) = folder.mistakes()
    assert found.startswith("config/config.yaml")


def test_the_shipped_config_holds_the_defaults():
    assert read_workspace_settings(ROOT) == WorkspaceSettings(figures={"formats": ["png"]})


def test_outline(folder):
    sha256 = hashlib.sha256(b"data").hexdigest()
    pin = f"{{url: 'https://example.org/a', sha256: {sha256.upper()}}}"
    folder.write(more=f"complex: 007\nlength_sra:\nss3: {{data: {pin}, report: {{url: b}}}}")
    assert outline(folder.path) == Outline("007", True, (("https://example.org/a", sha256),))
    folder.write(more=f"bam: {{file: {{url: a, sha256: {'0' * 64}}}}}")
    assert outline(folder.path).pinned == ()
    folder.write(more="complex: [")
    assert outline(folder.path) == outline(folder.path / "absent") == Outline()


@pytest.mark.parametrize("name", documents())
def test_the_reference_has_not_drifted(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == documents()[name], (
        "Run: python -m meanlength.inputs.settings.reference docs"
    )


def test_the_schema_judges_files_as_the_reader_does():
    schema = jsonschema.Draft202012Validator(json.loads(documents()["stock.schema.json"]))
    assert schema.is_valid(yaml.safe_load(SETTINGS + "size_limits: [{from: 1990, length: 3}]"))
    assert schema.is_valid({"bam": {"file": "bam.rdat"}, "life_history": {"m": 0.2}})
    assert not schema.is_valid({"length_unit": "cm", "life_history": {"linf": 80}})
    assert not schema.is_valid(yaml.safe_load(SETTINGS + "modles: {}"))


def test_caveats_are_kept_as_typed(folder):
    assert folder.read().settings.caveats == ()
    assert folder.read(more="caveats: Few fish, in 1990.").settings.caveats == (
        "Few fish, in 1990.",
    )
    assert folder.read(more="caveats:\n  - One.\n  - 2019\n").settings.caveats == ("One.", "2019")
