"""Which code a rule depends on, and its hash. It is found in the text: nothing is imported."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path, PurePosixPath

from meanlength import home
from meanlength.files import hash_bytes, write_files

_STEPS = "meanlength/pipeline/steps"
_NOTEBOOKS = "workflow/notebooks/"
# Kept only so that a later run can name the file that changed. No result depends on them.
_LISTS = ".meanlength/code"
# Parsing the package would take ten times as long. A test holds these to Python's own parser.
_FROM = re.compile(r"^[ \t]*from ((?:meanlength|\.)[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_PLAIN = re.compile(r"^[ \t]*import (meanlength[\w.]*)", re.MULTILINE)
_BY_NAME = re.compile(r"""import_module\(\s*f?["'](meanlength\.[\w.]+)""")


@cache
def code_files() -> dict[str, Path]:
    """The workflow's files, under names that are the same in a checkout and in a wheel."""
    files = {"Snakefile": home.SNAKEFILE}
    for base, folder in (
        (home.PACKAGE.parent, home.PACKAGE),
        (home.ROOT, home.ROOT / "workflow" / "rules"),
        (home.ROOT, home.NOTEBOOKS),
    ):
        for parent, folders, names in os.walk(folder):
            folders[:] = [name for name in folders if name not in ("__pycache__", "bundled")]
            for name in names:
                if not name.startswith(".") and not name.endswith("~"):
                    path = Path(parent, name)
                    files[path.relative_to(base).as_posix()] = path
    return dict(sorted(files.items()))


@cache
def _contents() -> dict[str, bytes]:
    """Read once, so that an edit during a run makes that run's results stale."""
    return {name: path.read_bytes() for name, path in code_files().items() if path.is_file()}


def _hashes(names: Iterable[str]) -> dict[str, str]:
    return {name: hash_bytes(_contents()[name]) for name in sorted(names)}


def _hash_of(names: Iterable[str]) -> str:
    return hash_bytes("".join(f"{name} {sha}\n" for name, sha in _hashes(names).items()).encode())


@cache
def code_hash() -> str:
    """The hash of all the code."""
    return _hash_of(_contents())


@cache
def rule_hash(rule: str) -> str | None:
    """None for a download, which its own hash fixes."""
    return None if rule == "fetch" else _hash_of(rule_files(rule))


def has_step(rule: str) -> bool:
    return f"{_STEPS}/{rule}.py" in _contents()


@cache
def rule_files(rule: str) -> frozenset[str]:
    """The rule's step, all that it imports, their data files, and the templates of its page."""
    files = _reached([f"{_STEPS}/{rule}.py"] if has_step(rule) else [])
    if f"{_STEPS}/notebook.py" in files:
        templates = [name for name in _contents() if name.startswith(_NOTEBOOKS)]
        own = (f"{_NOTEBOOKS}{rule.removesuffix('_report')}", f"{_NOTEBOOKS}page/")
        if any(name.startswith(own[0]) for name in templates):
            templates = [name for name in templates if name.startswith(own)]
        files |= _reached(templates)
    return frozenset(files)


def _reached(starts: Iterable[str]) -> set[str]:
    found, queue = set(starts), list(starts)
    for name in queue:
        new = _needs(name) - found
        found |= new
        queue += new
    return found


@cache
def _needs(name: str) -> set[str]:
    if not name.endswith(".py"):
        return set()
    packages = (f"{folder}/__init__.py" for folder in PurePosixPath(name).parents)
    return {*packages, *imported_files(name), *_data_files(name)} & _contents().keys()


def imported_files(name: str) -> set[str]:
    """The modules that one file imports, at its top or within a function."""
    text = _contents()[name].decode(errors="replace")
    stems = [module.replace(".", "/") for module in _PLAIN.findall(text)]
    for module, members in _FROM.findall(text):
        dots = len(module) - len(module.lstrip("."))
        package = PurePosixPath(name).parents[dots - 1] if dots else PurePosixPath()
        stem = package.joinpath(*module.split(".")).as_posix()
        stems += [stem, *(f"{stem}/{member}" for member in re.findall(r"\w+", members))]
    files = {stem + ending for stem in stems for ending in (".py", "/__init__.py")}
    # A name that is completed at run time may be any module that begins so.
    for start in _BY_NAME.findall(text):
        files.update(other for other in _contents() if other.startswith(start.replace(".", "/")))
    return files & _contents().keys()


def _data_files(name: str) -> Iterator[str]:
    for data, package in _package_data().items():
        if name == package or PurePosixPath(data).name.encode() in _contents()[name]:
            yield data


@cache
def _package_data() -> dict[str, str | None]:
    """A data file belongs to the modules that name it or, if none does, to its whole package."""
    modules = {name: text for name, text in _contents().items() if name.endswith(".py")}
    owners: dict[str, str | None] = {}
    for name in _contents().keys() - modules.keys():
        if name.startswith("meanlength/"):
            path = PurePosixPath(name)
            packages = (f"{folder}/__init__.py" for folder in path.parents)
            named = any(path.name.encode() in text for text in modules.values())
            owners[name] = None if named else next(filter(modules.__contains__, packages))
    return owners


def keep_file_lists(workspace: Path, rules: Iterable[str]) -> None:
    lists = {workspace / _LISTS / str(rule_hash(rule)): rule for rule in rules if rule_hash(rule)}
    write_files(
        {path: json.dumps(_hashes(rule_files(rule))).encode() for path, rule in lists.items()}
    )


def changed_files(workspace: Path, rule: str, recorded_hash: str | None) -> list[str]:
    """Empty where the list that was kept for that hash is lost."""
    try:
        before = dict(json.loads((workspace / _LISTS / str(recorded_hash)).read_bytes()))
    except (OSError, ValueError, TypeError):
        return []
    now = _hashes(rule_files(rule))
    # Edits first, since a file usually joins or leaves a rule because another was edited.
    edited = [name for name in now if name in before and before[name] != now[name]]
    return [*edited, *sorted(now.keys() ^ before.keys())]
