"""Typed text to settings: forgiving about spelling, and exact about what is wrong."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, listed, nearest, quoted
from meanlength.inputs.settings.derived import FROM_MAX_AGE
from meanlength.inputs.settings.schema import FORMAT
from meanlength.inputs.settings.section import Section
from meanlength.inputs.settings.vocabulary import KEYS, LENGTH_TYPES, LENGTH_UNITS

Model = TypeVar("Model", bound=Section)

_SPELLINGS = {
    **LENGTH_UNITS,
    **LENGTH_TYPES,
    "numbers": "number",
    "females": "female",
    "biomass": "weight",
}
_SPELLINGS |= {".": "point", ",": "comma", "log-normal": "lognormal", "midpoints": "midpoint"}
_BOUNDS = {
    "greater_than": "above",
    "greater_than_equal": "at least",
    "less_than": "below",
    "less_than_equal": "at most",
}
_REQUIRED = {
    "length_unit": "Add `length_unit:` with mm, cm or in.",
    "life_history": "Every model needs growth. Add `life_history: {linf: ..., k: ...}`.",
    "life_history.linf": "Every model needs growth. Add the von Bertalanffy `linf`.",
    "life_history.k": "Every model needs growth. Add the von Bertalanffy `k`, or `mk` for M/K.",
}


def keys_of(model: type[Section]) -> dict[str, FieldInfo]:
    """Fields under the names they have in a file."""
    return {info.serialization_alias or name: info for name, info in model.model_fields.items()}


def alternatives(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for part in get_args(annotation) for kind in alternatives(part)]
    return [annotation]


def section_in(annotation: Any) -> type[Section] | None:
    kinds = alternatives(annotation)
    return next((k for k in kinds if isinstance(k, type) and issubclass(k, Section)), None)


def flatten(values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested settings by dotted key."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        if isinstance(value, dict):
            flat |= flatten(value, f"{prefix}{key}.")
        else:
            flat[prefix + key] = value
    return flat


def merge(below: Mapping[str, Any], above: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(below)
    for key, value in above.items():
        both = isinstance(value, dict) and isinstance(merged.get(key), dict)
        merged[key] = merge(merged[key], value) if both else value
    return merged


def tidy(
    values: dict[str, Any], model: type[Section], file: str, findings: Findings
) -> dict[str, Any]:
    """Values as the schema spells them. Unknown keys are reported and dropped."""
    version = str(values.get("format", FORMAT))
    if version.isascii() and version.isdigit() and float(version) > FORMAT:
        cause = Finding(
            "format_too_new",
            f"The file is in format {version}, and this meanlength reads up to {FORMAT}.",
            format=version,
        )
        findings.refuse(file, "key format", cause, "Upgrade meanlength.")
        findings.raise_problems()
    return _Tidier(model, file, findings).section(values, model, "")


class _Tidier:
    def __init__(self, root: type[Section], file: str, findings: Findings) -> None:
        self.root = root
        self.file = file
        self.findings = findings

    def section(self, values: dict[str, Any], model: type[Section], prefix: str) -> dict[str, Any]:
        known = keys_of(model)
        tidied = {}
        for key, value in values.items():
            if key not in known:
                meant, remedy = self._suggest(key, list(known), prefix)
                cause = Finding("setting_unknown", "This key is unknown.", nearest=meant)
                where = f"key {quoted(prefix + key)[1:-1]}"
                self.findings.refuse(self.file, where, cause, remedy)
            elif (item := self._value(value, known[key].annotation, prefix + key)) is not None:
                tidied[key] = item
        return tidied

    def _suggest(self, key: str, known: list[str], prefix: str) -> tuple[str, str]:
        """The dotted key that may be meant, and the remedy."""
        meant = KEYS.get("".join(filter(str.isalnum, key)), key)
        homes = [path for path in _paths(self.root) if f".{path}".endswith(f".{meant}")]
        if homes and meant not in known:
            home = min(homes, key=len)
            return home, f"Did you mean `{home}`? Write it nested under its section."
        if match := meant if meant in known else nearest(key, known):
            return prefix + match, f"Did you mean `{prefix}{match}`?"
        match = nearest(key, known, 0)
        return (
            f"{prefix}{match}",
            f"The nearest is `{match}`; the keys here are {listed(known, 30)}.",
        )

    def _value(self, value: Any, annotation: Any, key: str) -> Any:
        kinds = alternatives(annotation)
        if isinstance(value, dict) and (model := section_in(annotation)):
            return self.section(value, model, f"{key}.")
        for kind in kinds:
            if get_origin(kind) is tuple:
                items = value if isinstance(value, list) else [value]
                return [self._value(item, get_args(kind)[0], key) for item in items]
        if not isinstance(value, str):
            return value
        if key.endswith(".sha256"):
            return value.lower()
        return value if str in kinds else _scalar(value, kinds)


def _scalar(text: str, kinds: list[Any]) -> str | None:
    word = unicodedata.normalize("NFKC", text).strip("“”‘’ ").lower().replace("−", "-")  # noqa: RUF001
    choices = [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]
    spelt = re.sub(r"[\s_]+", "-", word.rstrip(".") or word)
    for candidate in (spelt, _SPELLINGS.get(spelt), spelt.removesuffix("-length")):
        if candidate in choices:
            return candidate
    if word in ("na", "n/a", "none") and type(None) in kinds:
        return None
    word = word.replace("–", "-")
    # 0,213 can only be a decimal; 1,234 could be either, and is left to be refused.
    if re.fullmatch(r"-?\d+,\d+(e[+-]?\d+)?", word) and not re.fullmatch(
        r"-?[1-9]\d{0,2},\d{3}", word
    ):
        word = word.replace(",", ".")
    if int in kinds and re.fullmatch(r"\d(\.\d+)?e\+?\d\d?", word):
        return f"{float(word):f}"
    return word if re.fullmatch(r"[\d.e+-]+", word) else text


def _paths(model: type[Section], prefix: str = "") -> Iterator[str]:
    for key, info in keys_of(model).items():
        yield prefix + key
        if inner := section_in(info.annotation):
            yield from _paths(inner, f"{prefix}{key}.")


def validate(
    values: dict[str, Any], model: type[Model], file: str, findings: Findings, prefix: str = ""
) -> Model | None:
    try:
        return model.model_validate(values)
    except ValidationError as failure:
        by_key: dict[str, list[Any]] = {}
        for error in failure.errors():
            by_key.setdefault(prefix + _key(error["loc"]), []).append(error)
    for key, errors in by_key.items():
        # Of a union's alternatives, the one that got furthest is what the user meant.
        if not any(other.startswith(f"{key}.") for other in by_key):
            findings.refuse_setting(file, key, *_explain(key, errors))
    return None


def _key(location: tuple[int | str, ...]) -> str:
    """Pydantic's location, without its names for the members of a union."""
    key = ""
    for part in location:
        if isinstance(part, int):
            key += f"[{part + 1}]"
        elif re.fullmatch(r"[a-z][a-z0-9_]*", part) and part not in ("str", "float"):
            key += f".{part}"
    return key.lstrip(".")


def _explain(key: str, errors: list[Any]) -> tuple[Finding, str]:
    first = errors[0]
    if first["type"] == "missing":
        return Finding("setting_missing", "This is required, and missing.", key=key), _REQUIRED.get(
            key, "Add it."
        )
    if first["type"] == "value_error":
        return first["ctx"]["error"].cause, first["ctx"]["error"].remedy
    value = first["input"]
    shown = {"dict": "A block of keys", "list": "This list"}.get(
        type(value).__name__, quoted(value)
    )
    wanted = " or ".join(dict.fromkeys(map(_wanted, errors)))
    wanted += f", or {FROM_MAX_AGE}" if key == "life_history.m" else ""
    return Finding(
        "setting_not_allowed", f"{shown} is not allowed here.", key=key
    ), f"Write {wanted}."


def _wanted(error: Any) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind in _BOUNDS:
        return f"a number that is {_BOUNDS[kind]} {next(iter(context.values())):g}"
    if kind == "literal_error":
        return str(context["expected"]).replace("'", "")
    return {
        "float": "a number, with a decimal point and no unit",
        "finite": "a finite number",
        "int": "a whole number",
        "bool": "true or false",
        "string": "a hash of 64 hexadecimal digits" if "pattern" in kind else "text",
        "too": "two numbers in brackets, such as [1, 2]",
        "tuple": "a list in brackets",
    }.get(kind.split("_")[0], "a block of `key: value` lines")
