"""Finding values and tables in Report.sso. Any of its tables may be switched off."""

import math
import re
from itertools import islice, takewhile

import pandas as pd

from meanlength.inputs.assessment_files import FormatError
from meanlength.inputs.ss3.words import is_number

_MAX_TABLE_LINES = 100_000
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class Report:
    def __init__(self, text: str) -> None:
        # Searching for a line end and a word is far quicker than for the start of a line.
        self._text = "\n" + text
        if not self._line("(?:DERIVED_QUANTITIES|Growth_Parameters)"):
            raise FormatError("It has neither DERIVED_QUANTITIES nor Growth_Parameters.")

    def _line(self, start: str) -> re.Match[str] | None:
        return re.search(rf"\n[ \t]*+{start}", self._text)

    def mentions(self, text: str) -> bool:
        return text in self._text

    def words_after(self, label: str) -> str | None:
        """The rest of the first line that begins with this pattern."""
        found = self._line(rf"(?:{label})[ \t]++([^\n]*)\n")
        return found[1].strip() if found else None

    def number(self, label: str) -> float | None:
        words = (self.words_after(label) or "").split()
        return float(words[0]) if words and is_number(words[0]) else None

    def annual_f(self) -> pd.Series:
        """The F_<year> rows, forecast included. A value that the file's end cuts is left out."""
        found: dict[int, float] = {}
        for year, value in re.findall(r"\n[ \t]*+F_([0-9]{1,4})[ \t]++(\S++)(?=\s)", self._text):
            found.setdefault(int(year), _number(value))
        return pd.Series(found, dtype=float).sort_index()

    def table(self, heading: str, column: str) -> pd.DataFrame | None:
        """The table under a heading, known by one of its columns. Text becomes nan."""
        for found in islice(re.finditer(rf"\n[ \t]*+{heading}", self._text), 10):
            matches = islice(_LINE.finditer(self._text, found.end()), _MAX_TABLE_LINES)
            lines = (match[0].split() for match in matches)
            header = next((words for words in islice(lines, 5) if column in words), None)
            if header is None:
                continue
            rows = list(takewhile(lambda words: words and is_number(words[0]), lines))
            # Columns for each fleet follow the fixed ones, and are not all headed.
            width = min(len(header), 30)
            if any(len(row) < width for row in rows):
                raise FormatError("A row has fewer values than the table has columns.", heading)
            values = [[_number(word) for word in row[:width]] for row in rows]
            table = pd.DataFrame(values, columns=header[:width], dtype=float)
            return table.loc[:, ~table.columns.duplicated()] if rows else None
        return None

    def last_year(self) -> int | None:
        """The last year that the run fitted."""
        if (stated := self.number("Retro_year:") or self.number("End_year:")) is not None:
            return int(stated)
        forecast = re.search(r"\n[ \t]*+[0-9]++ ([0-9]{1,4}) FORE ", self._text)
        return int(forecast[1]) - 1 if forecast else None


def _number(word: str) -> float:
    return float(word) if is_number(word) else math.nan
