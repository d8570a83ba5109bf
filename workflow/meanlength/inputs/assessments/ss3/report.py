"""Finding values and tables in Report.sso. Any of its tables may be switched off."""

import math
import re
from itertools import islice, takewhile

import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import FormatError
from meanlength.inputs.assessments.remarks import Mend, Remarks
from meanlength.inputs.assessments.ss3.words import is_number

_MAX_TABLE_LINES = 200_000
_MAX_LINES_TO_HEADER = 12
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
# A column's name in some releases -> the name that this package asks for
_SYNONYMS = {
    "Year": "Yr", "year": "Yr", "Gender": "Sex", "BirthSeas": "Settlement", "Age": "int_Age",
    "Mean_Size": "Len_mean", "Mat_len": "Mat", "M_young": "M_age0", "M_old": "M_nages",
    "kill_bio": "dead_bio", "kill_num": "dead_num", "tot_exploit": "Tot_Exploit",
}  # fmt: skip


class Report:
    def __init__(self, text: str, remarks: Remarks) -> None:
        # Searching for a line end and a word is far quicker than for the start of a line.
        self._text = "\n" + text
        self.remarks = remarks
        if not self._line("(?:DERIVED_QUANTITIES|Growth_Parameters)"):
            raise FormatError(
                Finding(
                    "ss3_not_a_report", "It has neither DERIVED_QUANTITIES nor Growth_Parameters."
                )
            )

    def _line(self, start: str) -> re.Match[str] | None:
        return re.search(rf"\n[ \t]*{start}", self._text)

    def mentions(self, text: str) -> bool:
        return text in self._text

    def words_after(self, label: str) -> str | None:
        """The rest of the first line that begins with this pattern."""
        found = self._line(rf"(?:{label})[ \t]([^\n]*)\n")
        return found[1].strip() if found else None

    def number(self, label: str) -> float | None:
        words = (self.words_after(label) or "").split()
        return float(words[0]) if words and is_number(words[0]) else None

    def annual(self, label: str) -> pd.Series:
        """The <label>_<year> rows, forecast included, with nan for a value that is not finite."""
        found: dict[int, float] = {}
        # A value that the file's end cuts is left out.
        row = rf"\n[ \t]*{label}_([0-9]{{1,4}})[ \t]+(\S+)(?=\s)"
        for year, value in re.findall(row, self._text):
            found.setdefault(int(year), _number(value))
        return pd.Series(found, dtype=float).sort_index()

    def table(
        self, heading: str, marker: str, columns: str, *mended_by: Mend
    ) -> pd.DataFrame | None:
        """The columns that match a pattern, of the table whose header has the word `marker`.

        Text becomes nan. A damaged table gives a warning, and None as an absent one does.
        """
        spellings = f"{heading}|{heading.upper()}"
        for found in islice(re.finditer(rf"\n[ \t]*(?:{spellings})(?=\s|_[a-z])", self._text), 10):
            matches = islice(_LINE.finditer(self._text, found.end()), _MAX_TABLE_LINES)
            lines = (_words(match[0]) for match in matches)
            headers = (_names(words) for words in islice(lines, _MAX_LINES_TO_HEADER))
            header = next((names for names in headers if marker in names), None)
            if header is None:
                continue
            # Later columns are not all headed, or not all filled, so only these are judged.
            wanted = {n: header.index(n) for n in header if n == marker or re.fullmatch(columns, n)}
            width = max(wanted.values()) + 1
            if header[0] == "Fleet":  # 3.21 joins a fleet's number to its name
                lines = ([w[0].partition("_")[0], *w[1:]] if w else w for w in lines)
            rows = list(takewhile(lambda words: words and is_number(words[0]), lines))
            if any(len(row) < width for row in rows):
                self.remarks.warn(
                    Finding(
                        "ss3_table_damaged",
                        f"its table {heading} is not used, because a row has fewer values than the "
                        "table has columns",
                        table=heading,
                    ),
                    *mended_by,
                )
                return None
            values = [[_number(row[at]) for at in wanted.values()] for row in rows]
            return pd.DataFrame(values, columns=list(wanted), dtype=float) if rows else None
        return None

    def last_year(self) -> int | None:
        """The last year that the run fitted."""
        if (stated := self.number("Retro_year:") or self.number("End_year:")) is not None:
            return int(stated)
        forecast = re.search(r"\n[ \t]*[0-9]+ ([0-9]{1,4}) FORE ", self._text)
        return int(forecast[1]) - 1 if forecast else None


def within(table: pd.DataFrame | None, years: range) -> pd.DataFrame | None:
    """The rows of the fitted years, indexed by year: no equilibrium and no forecast."""
    if table is None or "Yr" not in table:
        return None
    rows = table[table["Yr"].isin(years)]
    return None if rows.empty else rows.astype({"Yr": "int64"}).set_index("Yr")


def _words(line: str) -> list[str]:
    """Without a remark, and without a last value that the file's end may have cut."""
    words = line.partition("//")[0].split()
    return words if line[-1].isspace() else words[:-1]


def _names(words: list[str]) -> list[str]:
    return [] if words and words[0].startswith("#") else [_SYNONYMS.get(w, w) for w in words]


def _number(word: str) -> float:
    return float(word) if is_number(word) else math.nan
