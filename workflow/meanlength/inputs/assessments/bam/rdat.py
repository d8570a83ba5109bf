"""A parser for the literals that ADMB2R and R's dput write. Nothing is evaluated."""

import math
import re
from dataclasses import dataclass, field

from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import FormatError

MAX_DEPTH = 50
MAX_VALUES = 2_000_000

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
# No pattern may be possessive or atomic: early releases of Python 3.11 match those wrongly.
_BLANK = re.compile(r"\s*(?:#[^\n]*\s*){0,1000}")
_TOKEN = re.compile(
    # C runtimes each have their own spelling of a number that is not finite.
    r"(?P<missing>[-+]?(?:1\.#[A-Z]+\d*(?:e[-+]\d+)?|(?i:nan|inf)(?:\(ind\))?)(?![\w.]))"
    rf"|(?P<number>{_NUMBER})L?"
    r"""|(?P<text>"[^"\\]*(?:\\.[^"\\]*){0,10000}"|'[^'\\]*(?:\\.[^'\\]*){0,10000}')"""
    r"|(?P<name>[A-Za-z.][\w.]*|`[^`\n]*`)"
    r"|(?P<mark>[(),=:])",
    re.DOTALL,
)
# Nearly all of a file is long runs of numbers, which are read in one step.
_NUMBER_RUN = re.compile(rf"(?:\s*{_NUMBER},){{1,10000}}", re.ASCII)
_CONSTANTS: dict[str, float | None] = {
    **dict.fromkeys(("NA", "NA_real_", "NA_integer_", "NA_character_")),
    **{"TRUE": 1.0, "T": 1.0, "FALSE": 0.0, "F": 0.0},
}
_EMPTY_VECTORS = ("numeric", "double", "integer", "character", "logical")
_ATTRIBUTE_NAMES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames"}


@dataclass
class RObject:
    """A vector or a list. A missing value is None."""

    items: list["float | str | RObject | None"] = field(default_factory=list)
    attributes: dict[str, "RObject"] = field(default_factory=dict)

    def attribute(self, name: str) -> "RObject":
        return self.attributes.get(name, RObject())

    def members(self) -> dict[str, "RObject"]:
        """The named items. As in R, the first of a repeated name wins."""
        found: dict[str, RObject] = {}
        for name, item in zip(self.attribute("names").items, self.items, strict=False):
            if isinstance(name, str) and name:
                found.setdefault(name, item if isinstance(item, RObject) else RObject([item]))
        return found

    def numbers(self) -> list[float]:
        """The items as numbers, with nan for one that is missing or is no number."""
        return [_as_number(item) for item in self.items]

    def text(self) -> str | None:
        return self.items[0] if self.items and isinstance(self.items[0], str) else None


def parse_rdat(text: str) -> RObject:
    return _Parser(text).document()


def _as_number(item: object) -> float:
    try:
        number = float(item) if isinstance(item, float | str) else math.nan
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.values = 0

    def document(self) -> RObject:
        self.check_room(self.text.count(","))  # refuses a huge file before any work is done
        value = self.value(depth=0)
        if self.next_position() < len(self.text):
            raise self.error(
                Finding("rdat_text_after_end", "There is more text after the end of the list.")
            )
        return value

    def next_position(self) -> int:
        position = self.position
        while (blank := _BLANK.match(self.text, position)) and blank.end() > position:
            position = blank.end()
        return position

    def error(self, cause: Finding) -> FormatError:
        line = self.text.count("\n", 0, self.next_position()) + 1
        return FormatError(cause, where=f"line {line}")

    def token(self) -> tuple[str, str]:
        start = self.next_position()
        match = _TOKEN.match(self.text, start)
        if match is None or match.lastgroup is None:
            if start == len(self.text):
                raise self.error(Finding("rdat_cut_short", "The file ends before its list does."))
            raise self.error(
                Finding("rdat_not_r_data", f"{self.text[start : start + 20]!r} is not R data.")
            )
        self.position = match.end()
        return match.lastgroup, match[match.lastgroup]

    def accept(self, mark: str) -> bool:
        start = self.next_position()
        found = self.text.startswith(mark, start)
        if found:
            self.position = start + 1
        return found

    def check_room(self, values: float) -> None:
        if self.values + values > MAX_VALUES:
            raise self.error(
                Finding(
                    "rdat_too_many_values",
                    f"The file holds more than {MAX_VALUES:,} values, which is the limit.",
                    limit=MAX_VALUES,
                )
            )

    def count(self, values: float) -> None:
        self.check_room(values)
        self.values += int(values)

    def value(self, depth: int) -> RObject:
        return self.value_from(*self.token(), depth)

    def value_from(self, kind: str, word: str, depth: int) -> RObject:
        self.count(1)
        if kind == "number":
            return self.sequence(float(word)) if self.accept(":") else RObject([float(word)])
        if kind == "missing":
            return RObject([None])
        if kind == "text":
            return RObject([_unquote(word)])
        if kind == "name" and self.accept("("):
            return self.call(word, depth + 1)
        if word in _CONSTANTS:
            return RObject([_CONSTANTS[word]])
        if word == "NULL":
            return RObject()
        raise self.error(
            Finding("rdat_expected_value", f"Expected a value and found {word[:20]!r}.")
        )

    def sequence(self, first: float) -> RObject:
        kind, word = self.token()
        if kind != "number" or not math.isfinite(span := float(word) - first):
            raise self.error(Finding("rdat_bad_range", "A range must have a number at each end."))
        self.count(abs(span))
        return RObject([first + math.copysign(step, span) for step in range(int(abs(span)) + 1)])

    def call(self, function: str, depth: int) -> RObject:
        if depth > MAX_DEPTH:
            raise self.error(
                Finding(
                    "rdat_nested_too_deep",
                    f"Lists are nested more than {MAX_DEPTH} deep, which is the limit.",
                    limit=MAX_DEPTH,
                )
            )
        if function not in ("c", "list", "structure", *_EMPTY_VECTORS):
            raise self.error(
                Finding(
                    "rdat_is_code",
                    f"{function[:40]}() is R code and not data, and R is never run.",
                    function=function[:40],
                )
            )
        arguments = self.arguments(depth, runs=function == "c")
        if function == "c":
            return _joined(arguments)
        if function == "list":
            names = RObject([name for name, _ in arguments])
            return RObject([value for _, value in arguments], {"names": names})
        if function == "structure" and arguments:
            body = arguments[0][1]
            body.attributes |= {_ATTRIBUTE_NAMES.get(n, n): value for n, value in arguments[1:]}
            return body
        return RObject()

    def arguments(self, depth: int, runs: bool) -> list[tuple[str, RObject]]:
        found: list[tuple[str, RObject]] = []
        if self.accept(")"):
            return found
        while True:
            if runs and (run := _NUMBER_RUN.match(self.text, self.position)):
                words = run[0].split(",")[:-1]
                self.count(len(words))
                found.append(("", RObject([float(word) for word in words])))
                self.position = run.end()
                continue
            kind, word = self.token()
            if kind in ("name", "text", "missing") and self.accept("="):
                found.append((_unquote(word), self.value(depth)))
            else:
                found.append(("", self.value_from(kind, word, depth)))
            kind, word = self.token()
            if word == ")":
                return found
            if word != ",":
                raise self.error(
                    Finding(
                        "rdat_expected_comma",
                        f"Expected a comma or a bracket and found {word[:20]!r}.",
                    )
                )


def _unquote(word: str) -> str:
    return re.sub(r"\\([\"'\\])", r"\1", word[1:-1]) if word[0] in "\"'`" else word


def _joined(arguments: list[tuple[str, RObject]]) -> RObject:
    joined = RObject([item for _, value in arguments for item in value.items])
    if any(name for name, _ in arguments):
        names = RObject([name for name, value in arguments for _ in value.items])
        joined.attributes["names"] = names
    return joined
