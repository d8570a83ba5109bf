"""A warning, doubt, question or mistake: a sentence with a code, and the values that it states."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Self

_KEY = "findings"  # of a saved document


class Finding(str):
    """It is its own sentence, because released results give their warnings as text.

    A code names one kind of finding, and is made in one place. Programs and tests read `code` and
    `values`, so the wording is free to improve. The values must be such as JSON can hold.
    """

    code: str
    values: dict[str, Any]

    def __new__(cls, code: str, sentence: str, /, **values: Any) -> Self:
        finding = super().__new__(cls, sentence)
        finding.code, finding.values = code, values
        return finding

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)

    def worded(self, sentence: str) -> Self:
        """The same finding in a longer sentence, such as one that begins with its file."""
        return type(self)(self.code, sentence, **self.values)


def codes_of(findings: Iterable[Finding]) -> str:
    """For the column `codes` of a table."""
    return " ".join(finding.code for finding in findings)


def _within(values: Iterable[Any]) -> Iterator[Finding]:
    for value in values:
        if isinstance(value, Finding):
            yield value
        elif isinstance(value, list | tuple):
            yield from (item for item in value if isinstance(item, Finding))


def _with_texts(document: Mapping[str, Any], texts: Mapping[str, str]) -> dict[str, Any]:
    def swapped(value: Any) -> Any:
        if type(value) in (list, tuple) and value and isinstance(value[0], str):
            return type(value)(map(swapped, value))
        return texts.get(value, value) if isinstance(value, str) else value

    return {key: swapped(value) for key, value in document.items()}


def with_codes(document: Mapping[str, Any]) -> dict[str, Any]:
    """For saving: the fields hold plain text, and one more field lists the codes and values."""
    found = dict.fromkeys(_within(document.values()))
    listed = [{"code": one.code, "text": str(one), "values": one.values} for one in found]
    return _with_texts(document, {one: str(one) for one in found}) | {_KEY: listed}


def from_codes(saved: Mapping[str, Any]) -> dict[str, Any]:
    """The inverse of `with_codes`, also by way of JSON."""
    fields = dict(saved)
    listed = (Finding(one["code"], one["text"], **one["values"]) for one in fields.pop(_KEY, ()))
    return _with_texts(fields, {one: one for one in listed})
