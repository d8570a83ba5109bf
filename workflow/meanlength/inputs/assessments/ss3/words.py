"""A data file as Stock Synthesis sees it: a stream of words, without the comments."""

import math
import re
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import FormatError

MAX_WORDS = 2_000_000
MAX_COUNT = 100_000
TERMINATOR = -9999

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_BEFORE_COMMENT = re.compile(r"^[^#\n]*", re.MULTILINE)


class Word(NamedTuple):
    text: str
    line: int
    on_line: int  # how many words its line has
    starts_line: bool


@dataclass(frozen=True)
class Rows:
    values: np.ndarray
    lines: np.ndarray

    def require(self, valid: np.ndarray, cause: Finding) -> None:
        if not valid.all():
            raise FormatError(cause, f"line {self.lines[~valid][0]}")


# Column -> what it holds and the whole numbers that it may take
Codes = Mapping[int, tuple[str, range]]


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None and math.isfinite(float(word))


class Words:
    """Lines are split only as they are needed, so bootstrap copies of the data cost nothing."""

    def __init__(self, text: str) -> None:
        self._lines = enumerate(_BEFORE_COMMENT.finditer(text), start=1)
        self._ahead: deque[Word] = deque()
        self._seen = 0
        self.line = 1

    def error(self, cause: Finding) -> FormatError:
        return FormatError(cause, f"line {self.line}")

    def peek(self, count: int) -> list[Word]:
        """Up to `count` of the coming words."""
        while len(self._ahead) < count and (entry := next(self._lines, None)):
            line, words = entry[0], entry[1][0].split(maxsplit=MAX_WORDS)
            self._seen += len(words) or 1
            if self._seen > MAX_WORDS:
                cause = Finding(
                    "ss3_too_many_values",
                    f"The data run past the limit of {MAX_WORDS:,} values and lines.",
                    limit=MAX_WORDS,
                )
                raise FormatError(cause, f"line {line}")
            self._ahead.extend(Word(w, line, len(words), i == 0) for i, w in enumerate(words))
        return list(islice(self._ahead, count))

    def word(self, what: str) -> str:
        if not self._ahead and not self.peek(1):
            raise self.error(Finding("ss3_cut_short", f"The file ends before {what}."))
        word = self._ahead.popleft()
        self.line = word.line
        return word.text

    def number(self, what: str) -> float:
        word = self.word(what)
        if not is_number(word):
            raise self.error(
                Finding(
                    "ss3_expected_number",
                    f"Expected a number for {what} and found {word[:30]!r}.",
                    what=what,
                    found=word[:30],
                )
            )
        return float(word)

    def numbers(self, count: int, what: str) -> list[float]:
        return [self.number(what) for _ in range(count)]

    def integer(self, what: str, low: int = 0, high: int = MAX_COUNT) -> int:
        return self._whole(self.number(what), what, range(low, high + 1))

    def _whole(self, value: float, what: str, allowed: range) -> int:
        if not (value.is_integer() and int(value) in allowed):
            span = f"a whole number from {allowed[0]} to {allowed[-1]}"
            raise self.error(
                Finding(
                    "ss3_number_not_allowed",
                    f"Expected {what}, {span}, and found {value:g}.",
                    what=what,
                    found=value,
                )
            )
        return int(value)

    def comes(self, value: float, offset: int = 0) -> bool:
        """Whether this number is next, or `offset` words after the next."""
        ahead = self.peek(offset + 1)[offset:]
        return bool(ahead) and is_number(ahead[0].text) and float(ahead[0].text) == value

    def next_line_width(self) -> int:
        """The number of words on the coming line, or 0 in the middle of a line."""
        return next((word.on_line for word in self.peek(1) if word.starts_line), 0)

    def width(self, usual: int, *older: int) -> int:
        """The width of a table that gained columns between releases."""
        return self.next_line_width() if self.next_line_width() in older else usual

    def table(self, count: int | None, width: int, what: str, codes: Codes | None = None) -> Rows:
        """`count` rows, or with None the rows up to one that begins with -9999."""
        rows: list[list[float]] = []
        lines = []
        line_a_row = False
        while len(rows) != count:
            on_line = self.next_line_width()
            if count is None and self.comes(TERMINATOR):
                # People seldom keep a closing row as wide as the table.
                short = line_a_row or 1 < on_line < width
                wraps = bool(rows) and not line_a_row and self._wraps(width)
                self._skip(on_line if short and not wraps else width)
                break
            # A counted table is followed by lone numbers, which would fill up a short last row.
            shortest = 2 if line_a_row and len(rows) + 1 == count else 1
            if on_line not in (0, width) and not self._wraps(width, shortest):
                self._refuse_ragged_row(on_line, width, what, line_a_row)
            line_a_row = on_line == width
            rows.append(self.numbers(width, what))
            lines.append(self.line)
            for column, (name, allowed) in (codes or {}).items():
                code = self._whole(rows[-1][column], f"{name} in {what}", allowed)
                if column == 0 and code < 0:
                    break  # a negative year switches the row off, whatever else it holds
        return Rows(np.array(rows, dtype=float).reshape(-1, width), np.array(lines))

    def _skip(self, count: int) -> None:
        for _ in self.peek(count):
            self._ahead.popleft()

    def _wraps(self, width: int, shortest: int = 1) -> bool:
        """Whether the coming lines hold exactly one row between them."""
        ahead = self.peek(width + 1)
        ends = len(ahead) == width or (len(ahead) > width and ahead[width].starts_line)
        return ends and all(word.on_line >= shortest for word in ahead[:width])

    def _refuse_ragged_row(self, on_line: int, width: int, what: str, line_a_row: bool) -> None:
        """A row may wrap, but one odd line among whole rows would shift all that follows."""
        ahead = self.peek(on_line + 1)
        if line_a_row or (len(ahead) > on_line and ahead[-1].on_line == width):
            cause = Finding(
                "ss3_row_of_wrong_width",
                f"A row of {what} has {on_line} values where {width} are needed.",
                found=on_line,
                needed=width,
            )
            raise FormatError(cause, f"line {ahead[0].line}")
