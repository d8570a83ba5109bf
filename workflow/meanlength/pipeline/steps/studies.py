"""What the steps of a study share."""

from importlib import import_module
from types import ModuleType


def module_name(study: str) -> str:
    return study.replace("-", "_")


def design(study: str) -> ModuleType:
    return import_module(f"meanlength.simulation.studies.{module_name(study)}")
