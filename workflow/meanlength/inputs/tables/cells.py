"""What the text of one cell can mean."""

import math
import re
import unicodedata
from datetime import date, timedelta

from meanlength.inputs.settings.section import FIRST_YEAR, LAST_YEAR
from meanlength.inputs.settings.vocabulary import LENGTH_UNITS

_MISSING = {"", "-", "--", "---", ".", "..", "...", "?", "*", "\\n"}
_MISSING |= {"na", "n/a", "n.a.", "n.a", "<na>", "nan", "null", "none", "nil", "missing"}
_MISSING |= {"nd", "n/d", "n.d.", "no data", "#n/a", "#na", "#nv", "#n/d", "#n/b", "#div/0!"}
MISSING_CODES = (-99.0, -999.0, -9999.0, -99999.0)

_TOTAL = re.compile(
    r"(?:(?:grand|sub|overall|column|row|annual|\d{4})[ -]?)?"
    r"(?:totals?|totale|totaal|totalt|totaux|tot|sum|summe|suma|soma|somme|gesamt\w*|all|overall"
    r"|mean|average|avg|median|min|max|sd|合計|合计|总计|итого|всего)"
    r"(?:[ :.(].*)?"
)
_PART_OF_A_TOTAL = re.compile("tot|s[uo]m|ges|all|me|av|min|max|sd")
_SPELLING = str.maketrans({"−": "-", "–": "-", "—": "-", "’": "'", "\u200b": None})
_WITH_UNIT = re.compile(rf"(.*?[\d+\])]) ?({'|'.join(LENGTH_UNITS)})\.?( ?\+)?")

# A number that every locale reads alike. 1.234 is not one: its point may mark thousands.
is_plain_number = re.compile(r"(?!-?[1-9]\d{0,2}\.\d{3}$)-?\d{1,20}(?:\.\d+)?", re.ASCII).fullmatch


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{thousands}\d{{2}})*(?:[{thousands} ']\d{{3}})+)"
    return re.compile(
        rf"[+-]?(?:{whole}(?:{decimal}\d*)?|{decimal}\d+)(?:e[+-]?\d{{1,3}})?", re.ASCII
    )


_POINT = _number_pattern(r"\.", ",")
_COMMA = _number_pattern(",", r"\.")

_MONTH = r"[^\W\d_]{3,10}\.?"
_TIME = r"(?:[ t,]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?)?"
_DAY = r"(?:0?[1-9]|[12]\d|3[01])"
_YEARS = [
    re.compile(pattern)
    for pattern in (
        r"(?:x|y|fy ?)?(\d{4})(?:[.,]\d+)? ?\**",  # SPiCT's 1993.125 is early in 1993
        r"(?:\[|x\.)(\d{4})[\].]",  # FishStatJ's [1950], and what R makes of it
        r"(\d{4})[-_. ]?q[1-4]",
        r"(\d[,.' ]\d{3})(?:[.,]00)?",
        rf"(\d{{4}})[-/.](?:0?[1-9]|1[0-2])[-/.]{_DAY}{_TIME}",
        r"(\d{4})[-/](?:0?[1-9]|1[0-2])",
        r"(\d{4})(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])",
        rf"(\d{{4}})[-/ ]{_MONTH}[-/ ]{_DAY}",
        r"(\d{4})年(?:\d\d?月(?:\d\d?日)?)?",
        rf"{_DAY}[-/.] ?{_DAY}[-/.] ?(\d{{4}}){_TIME}",
        r"(?:0?[1-9]|1[0-2])[-/](\d{4})",
        rf"{_DAY}[-/. ]*{_MONTH}[-/, ]*(\d{{4}}){_TIME}",
        rf"(?:\w+day, )?{_MONTH} {_DAY},? (\d{{4}}){_TIME}",
        r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]+(\d{4})",
    )
]
_EXPONENT = re.compile(r"[12](\.\d{1,3}0*)?[eE]\+?0*3")  # R writes the year 2000 as 2e3
_SEASON = re.compile(r"(\d{4}) ?[-/] ?(\d\d|\d{4})")
SHORT_DATE = re.compile(rf"\d\d?[-/. ](?:\d\d?|{_MONTH})[-/. ]\d\d{_TIME}|\d\d")


def clean(text: str) -> str:
    """In lower case, with plain spaces, digits and dashes."""
    if not text.isascii():
        # A superscript is a footnote's mark, and must not become a digit.
        text = re.sub("[¹²³⁰⁴-⁹]", "^", text)
        text = unicodedata.normalize("NFKC", text).translate(_SPELLING)
    text = " ".join(text.lower().split())
    # Spreadsheets keep a number as text with ="30" or '30.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def is_missing(text: str) -> bool:
    return clean(text) in _MISSING


def is_plain_year(text: str) -> bool:
    """A year alone, and not a date or a season."""
    return bool(re.fullmatch(r"\W*[xX]?\d{4}(\.0+)?\W*", text) or _EXPONENT.fullmatch(text))


def is_total(text: str) -> bool:
    may_be = _PART_OF_A_TOTAL.search(text.lower()) or not text.isascii()  # a million names are slow
    return bool(may_be and _TOTAL.fullmatch(clean(text)))


def split_unit(text: str) -> tuple[str, str | None]:
    """`30 cm` as its number and its unit of length."""
    word = clean(text)
    match = _WITH_UNIT.fullmatch(word) if len(word) < 60 else None
    return (match[1] + (match[3] or "").strip(), LENGTH_UNITS[match[2]]) if match else (word, None)


def readings(word: str) -> tuple[float, float]:
    """A clean cell's value with a decimal point and with a decimal comma, or else nan."""
    if len(word) > 400:
        return math.nan, math.nan
    point = float(re.sub("[, ']", "", word)) if _POINT.fullmatch(word) else math.nan
    comma = math.nan
    if _COMMA.fullmatch(word):
        comma = float(re.sub("[. ']", "", word).replace(",", "."))
    if "e" in word and point != comma and not math.isnan(point + comma):
        # No one groups the digits of 1.234e5.
        return (point, math.nan) if "." in word else (math.nan, comma)
    return point, comma


def is_number(text: str) -> bool:
    if is_plain_number(text):
        return True
    point, comma = readings(split_unit(text)[0].removesuffix("%").strip())
    return not (math.isnan(point) and math.isnan(comma))


def read_year(text: str, *, serial: bool = False) -> int | None:
    """The year of a year, a date or a season such as 1990/91. Day and month may be either way."""
    word = clean(text)
    year = round(float(word)) if _EXPONENT.fullmatch(word) else None
    if season := _SEASON.fullmatch(word):
        year = int(season[1]) if str(int(season[1]) + 1).endswith(season[2]) else None
    if year is None:
        match = next(filter(None, (pattern.fullmatch(word) for pattern in _YEARS)), None)
        year = int(re.sub(r"\D", "", match[1])) if match else None
    if year is None and serial and re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", word):
        year = (date(1899, 12, 30) + timedelta(days=int(word[:5]))).year
    return year if year is not None and FIRST_YEAR <= year <= LAST_YEAR else None
