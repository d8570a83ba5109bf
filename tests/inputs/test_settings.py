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
from support.stock_folders import SETTINGS, mentions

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
    assert mentions(stock.warnings, "not UTF-8")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("modles: {}", ["key modles", "Did you mean `models`"]),
        ("models: {max_change: 1}", ["key models.max_change", "`models.max_changes`"]),
        ("m: 0.2", ["key m", "`life_history.m`"]),
        ("lc: 35", ["line 4", '"lc" is repeated', "line 3"]),
        ("reference: {spr: 30}", ["key reference.spr", '"30"', "below 1"]),
        ("uncertainty: {cv_m: 0,3}", ["line 4", "decimal point"]),
        ("reference: {spr: .nan}", ["key reference.spr"]),
        ("models: {max_changes: 1.5}", ["key models.max_changes", "whole number"]),
        ("models: {max_changes: true}", ["key models.max_changes"]),
        ("models: {criterion: bic}", ["aic or aicc"]),
        ("models: {mleffort: {initial_effort: last}}", ["initial_effort:", "first or a number"]),
        ("models: 3", ["key models", "block"]),
        ("size_limits: [{from: 2000, to: 1990, length: 20}]", ["size_limits[1]", "before"]),
        ("size_limits: [{length: 20}]", ["size_limits[1].from", "required"]),
        ("size_limits: [{from: 2000, length: 200}]", ["size_limits[1].length", "Linf"]),
        ("length_sra: {log_r0_bounds: [3, 1]}", ["log_r0_bounds", "lower"]),
        ("bam: {file: {url: x, sha256: abc}}", ["key bam.file.sha256", "64"]),
        ("bam: {file: a}\nss3: {data: b}", ["one assessment"]),
        ("lengths: {columns: {yaer: x}}", ["lengths.columns.yaer", "`year`"]),
        ("complex: ../up", ["key complex"]),
        ("format: 2\nfuture: 1", ["format 2", "Upgrade"]),
        ("source: SEDAR: 53", ["line 4", "not valid YAML", "quotes"]),
        ("---\nname: x", ["second YAML document"]),
        ("name: " + "[" * 5000, ["limit"]),
        ("name: &a [*a]", ["limit"]),
        (
            "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(9)),
            ["limit", "alias"],
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_each_mistake_gives_one_message(folder, more, words):
    (found,) = folder.mistakes(more=more)
    assert mentions([found], "stocks/s/stock.yaml", *words)


def test_growth_and_unit_are_required(folder):
    found = folder.mistakes(settings="lc: 30")
    assert mentions(found, "key length_unit") and mentions(found, "key life_history", "linf")


@pytest.mark.parametrize("lc", [80, 300])
def test_lc_must_be_below_linf(folder, lc):
    found = folder.mistakes(settings=SETTINGS.replace("lc: 30", f"lc: {lc}"))
    assert mentions(found, "key lc", "Linf (80)")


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
    assert read_workspace_settings(ROOT) == WorkspaceSettings()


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
