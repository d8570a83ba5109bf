"""The settings that a workspace gives all its stocks."""

from pathlib import Path
from typing import Any

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings
from meanlength.inputs.settings.schema import WorkspaceSettings
from meanlength.inputs.settings.validation import tidy, validate
from meanlength.inputs.settings.yaml_file import read_yaml

CONFIG = "config/config.yaml"
MISNAMED_CONFIG = "config/config.yml"
SHARED_SECTIONS = ("models", "reference", "uncertainty")


def read_workspace_settings(workspace: Path) -> WorkspaceSettings:
    findings = Findings()
    values: dict[str, Any] = {}
    if (workspace / CONFIG).exists():
        values = read_yaml(workspace / CONFIG, CONFIG, findings)
    elif (workspace / MISNAMED_CONFIG).exists():
        cause = Finding("config_misnamed", "Settings are not read from a file with this name.")
        findings.refuse(MISNAMED_CONFIG, "", cause, "Rename it to config.yaml.")
    if "split_year" in values:
        _move_split_year(values, findings)
    values = tidy(values, WorkspaceSettings, CONFIG, findings)
    settings = validate(values, WorkspaceSettings, CONFIG, findings)
    findings.raise_problems()
    assert settings is not None
    return settings


def _move_split_year(values: dict[str, Any], findings: Findings) -> None:
    year = values.pop("split_year")
    comparison = values.setdefault("comparison", {})
    if isinstance(comparison, dict) and comparison.setdefault("split_year", year) != year:
        cause = Finding("split_year_given_twice", "It differs from comparison.split_year.")
        findings.refuse(CONFIG, "key split_year", cause, "Keep one of them.")


def shared_values(workspace: Path) -> dict[str, Any]:
    """Only what the file itself sets for stocks, so that a default is not credited to it."""
    settings = read_workspace_settings(workspace)
    return settings.model_dump(include=set(SHARED_SECTIONS), exclude_unset=True)
