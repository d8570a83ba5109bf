"""A column's numbers, whichever decimal mark the file uses."""

import math
from contextlib import suppress
from typing import Literal

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.findings import listed, quoted
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.source import Stored
from meanlength.inputs.tables.table import Table

LARGEST = 1e100  # so that sums and squares stay finite
_BATCH = 1000
_MANY = 20_000  # distinct texts of a column

Kind = Literal["amount", "length", "count", "fraction"]


def plain_numbers(texts: list[str]) -> np.ndarray:
    """Nan for each cell that needs a closer look."""
    values = np.full(len(texts), math.nan)
    for start in range(0, len(texts), _BATCH):
        batch, part = texts[start : start + _BATCH], values[start : start + _BATCH]
        if not "".join(batch).encode().translate(None, b"0123456789."):
            with suppress(ValueError):
                part[:] = list(map(float, batch))
        # Only a value with three decimals or fewer can have been written as 1.234.
        for at in np.flatnonzero(
            ~(part < 1e20) | (np.minimum(part, 1e20).round(3) == part)
        ).tolist():
            part[at] = float(batch[at]) if cells.is_plain_number(batch[at]) else math.nan
    return values


def is_absent(text: str) -> bool:
    if cells.is_plain_number(text):
        return float(text) in cells.MISSING_CODES
    return cells.is_missing(text)


class NumberReader:
    """Reads the columns of one table. `summarise` then tells what it met."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.units: dict[str, tuple[int, int]] = {}  # typed beside a length -> its row and column
        self.missing: set[str] = set()
        self.marks: set[str] = set()
        self.guess = ""
        self._shown: dict[int, set[str]] = {}

    def read(self, at: int, kind: Kind = "amount") -> np.ndarray:
        """Nan for what is missing, and for what is refused."""
        table, column = self.table, self.table.columns[at]
        values = self._quickly(at) if len(column.texts) > _MANY else plain_numbers(column.texts)
        bad = np.zeros(len(values), dtype=bool)
        doubts = {}
        for code in np.flatnonzero(np.isnan(values)).tolist():
            if cells.is_missing(column.texts[code]):
                self.missing.add(column.texts[code].strip())
                continue
            point, comma = self._readings(at, code, kind)
            if math.isnan(point) or math.isnan(comma) or point == comma:
                values[code] = comma if math.isnan(point) else point
                bad[code] = not abs(values[code]) < LARGEST
                self.marks |= {"comma"} if math.isnan(point) and not bad[code] else set()
            else:
                doubts[code] = {"point": point, "comma": comma}
        if doubts:
            self._settle(at, kind, values, doubts)
        coded = np.isin(values, cells.MISSING_CODES)
        self.missing.update(f"{code:g}" for code in values[coded])
        values[coded | bad] = math.nan
        self._refuse_text(at, bad)
        negative = values < 0
        what = kind if kind in ("length", "count") else "value"
        cause = Finding("cell_negative", f"{{}} is a negative {what}.")
        table.refuse(negative[column.codes], at, cause, "Correct it, or leave the cell empty.")
        values[negative] = math.nan
        return np.abs(values)[column.codes]

    def _quickly(self, at: int) -> np.ndarray:
        """Once the decimal mark is certain, a cell such as 1.234 needs no closer look."""
        table, texts = self.table, self.table.columns[at].texts
        marks = {table.decimal} if table.decimal else self._marks_near(at)
        if marks == {"comma"}:
            self.marks.add("comma")
        elif marks != {"point"} and (marks or table.source.separator != ","):
            return plain_numbers(texts)
        sign = "," if marks == {"comma"} else "."
        values = (
            float(text.replace(",", "."))
            if text.replace(sign, "", 1).isdecimal() and len(text) < 40
            else math.nan
            for text in texts
        )
        return np.fromiter(values, float, len(texts))

    def read_fractions(self, at: int) -> np.ndarray:
        """The heading may say that they are percentages, or each cell may."""
        values = self.read(at, "fraction")
        if names.read_heading(self.table.heading(at)).percent:
            return values / np.where(self.table.columns[at].test(lambda text: "%" in text), 1, 100)
        return values

    def _readings(self, at: int, code: int, kind: Kind) -> tuple[float, float]:
        column = self.table.columns[at]
        word = cells.clean(column.texts[code])
        if kind == "length":
            word, unit = cells.split_unit(word)
            if unit and unit not in self.units:
                self.units[unit] = int(np.argmax(column.codes == code)), at
        if kind in ("count", "fraction") and word.endswith("%"):
            point, comma = cells.readings(word[:-1].strip())
            return point / 100, comma / 100
        return cells.readings(word)

    def _refuse_text(self, at: int, bad: np.ndarray) -> None:
        if bad.any():
            column = self.table.columns[at]
            formulas = column.test(lambda text: text.startswith("="))
            remedy = "Open the file in a spreadsheet and save it, so that it holds the results."
            rows = bad[column.codes]
            cause = Finding("formula_without_result", "{} is a formula with no result.")
            self.table.refuse(rows & formulas, at, cause, remedy)
            remedy = "Write the number alone, or leave the cell empty if it is missing."
            cause = Finding("cell_not_a_number", "{} is not a number.")
            self.table.refuse(rows & ~formulas, at, cause, remedy)

    def _settle(
        self, at: int, kind: Kind, values: np.ndarray, doubts: dict[int, dict[str, float]]
    ) -> None:
        """1,234 and 1.234 have two readings each. Take one only where the file shows which."""
        column = self.table.columns[at]
        shown = self._marks_near(at)
        remedy = f"Add `{self.table.name}: {{decimal: point}}` or `comma` to stock.yaml."
        unsettled = np.zeros(len(values), dtype=bool)
        others = values[values > 0]
        for sign, as_decimal, as_thousands in ((".", "point", "comma"), (",", "comma", "point")):
            codes = [code for code in doubts if sign in cells.clean(column.texts[code])]
            mark = self.table.decimal or (next(iter(shown)) if len(shown) == 1 else None)
            if codes and not mark and not shown:
                small = np.median([doubts[code][as_decimal] for code in codes])
                is_decimal = self._is_decimal(sign, kind, float(small), others)
                mark = None if is_decimal is None else as_decimal if is_decimal else as_thousands
                if mark and (sign, mark) != (".", "point") and self.table.source.separator != ",":
                    example = quoted(column.texts[codes[0]].strip())
                    self.guess = (
                        f"{example} is read as {doubts[codes[0]][mark]:g}. If that is right, add "
                        f"`{self.table.name}: {{decimal: {mark}}}` to stock.yaml. If not, write "
                        f"`{'point' if mark == 'comma' else 'comma'}` in place of `{mark}`."
                    )
            if codes and mark:
                values[codes] = [doubts[code][mark] for code in codes]
                if self.table.source.separator != "," or (sign, mark) != (".", "point"):
                    self.marks.add(mark)
            else:
                unsettled[codes] = True
        cause = Finding(
            "decimal_mark_ambiguous",
            "{} is ambiguous: the point or comma may mark decimals or thousands.",
        )
        self.table.refuse(unsettled[column.codes], at, cause, remedy)

    def _marks_near(self, at: int) -> set[str]:
        return self._marks_shown(at) or set().union(*map(self._marks_shown, self.table.columns))

    def _marks_shown(self, at: int) -> set[str]:
        """The decimal marks of a column's cells that have only one reading."""
        if at not in self._shown:
            texts = self.table.columns[at].texts[:_MANY]
            texts = [t for t in texts if ("," in t or "." in t) and not isinstance(t, Stored)]
            pairs = (cells.readings(cells.split_unit(text)[0]) for text in texts)
            self._shown[at] = {
                "comma" if math.isnan(point) else "point"
                for point, comma in pairs
                if math.isnan(point) != math.isnan(comma)
            }
        return self._shown[at]

    def _is_decimal(self, sign: str, kind: Kind, small: float, others: np.ndarray) -> bool | None:
        """Where no cell shows the mark, the separator or the size of the other values may."""
        separator = self.table.source.separator
        if sign == "." and separator in (",", " ", "|"):
            return True
        if kind == "count" and self._counts_are_whole(others):
            return False
        # The readings are a thousandfold apart, and the other values are usually near one of them.
        ratio = np.median(others) / small if len(others) else None
        if sign == "," and (separator == "," or (not separator and ratio is not None)):
            return False if ratio is None or ratio > 10 else None
        if ratio is not None:
            return None if 5 < ratio < 50 else bool(ratio <= 5)
        may_be_large = kind == "count" or self.table.name in ("landings", "catch", "effort")
        return True if sign == "." or separator == ";" or not may_be_large else None

    def _counts_are_whole(self, others: np.ndarray) -> bool:
        texts = (text for at in self.table.header.bins for text in self.table.columns[at].texts)
        plain = np.array([*others, *(float(text) for text in texts if cells.is_plain_number(text))])
        return bool(plain.any() and (plain == plain.round()).all())

    def summarise(self) -> None:
        if self.guess:
            sentence = f"No cell shows the decimal mark for certain. {self.guess}"
            self.table.ask(Finding("decimal_mark_guessed", sentence))
        for mark in sorted(self.marks):
            self.table.remarks.append(f"Numbers were read with a decimal {mark}.")
        if marks := sorted(self.missing - {""}):
            self.table.remarks.append(f"Taken as missing: {listed(map(quoted, marks))}.")
