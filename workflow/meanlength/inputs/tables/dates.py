"""The year of each date in a header, as people, spreadsheets and R spell it."""

import re
from collections.abc import Sequence

from meanlength.inputs.settings.section import FIRST_YEAR, LAST_YEAR
from meanlength.inputs.tables import cells

_MONTH = (
    r"(?:jan|ene|gen|f[eé][bv]|m[aä]r|a[pbv]r|ma[yig]|mei|ju[nli]|giu|lug|aug|ago|ao[uû]|se[pt]"
    r"|o[ckut]t|nov|d[eéi][csz])[^\W\d_]{0,7}"
)
_PERIOD = rf"(?:{_MONTH}|[qt][1-4]|spring|summer|autumn|fall|winter)"
_GAP = r"[-/._, ]"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_FULL_YEARS = [
    re.compile(pattern)
    for pattern in (
        rf"(\d{{4}})(?:{_GAP}\d\d?){{1,5}}",  # day and month either way, and R's time of day
        r"(\d{4})(?:0[1-9]|1[0-2])",
        rf"(\d{{4}}){_GAP}?[mw]\d\d?",  # a month or a week
        r"[0-3]?\d[0-3]\d((?:19|20)\d\d)",
        rf"(?:\d\d? de )?{_MONTH} de (\d{{4}})",
        rf"(\d{{4}}){_GAP}*{_PERIOD}(?:{_GAP}*{_DAY})?",
        rf"(?:\d\d?{_GAP}){{1,2}}(\d{{4}})(?:\.\d)?",
        rf"(?:{_DAY}{_GAP}*)?{_PERIOD}{_GAP}*(?:{_DAY}{_GAP}+)?(\d{{4}})(?:\.\d)?",
    )
]
_PREFIX = re.compile(r"^x(?=\d)|^(?:year|yr|n|no|num|number|freq|count|catch)[ _.]?(?=\d{4})")
_SHORT_BY_NAME = re.compile(rf"(?:(\d\d?){_GAP}*)?{_PERIOD}{_GAP}*'?(\d\d)")
_SHORT_BY_NUMBER = re.compile(r"(\d\d?)[-/.]\d\d?[-/.](\d\d)")
_DAY_NUMBER = re.compile(r"[2-5]\d{4}")  # 1954 to 2064
_LAST_SHORT_YEAR = 49  # of this century


def _bare(text: str) -> str:
    """Without the X that R puts before a digit, or a word as in `Year 2018` and `N_2018`."""
    return _PREFIX.sub("", cells.clean(text[:60]))


def _full_year(text: str) -> int | None:
    word = _bare(text)
    if year := cells.read_year(text) or cells.read_year(word):
        return year
    match = next(filter(None, (pattern.fullmatch(word) for pattern in _FULL_YEARS)), None)
    return int(match[1]) if match and FIRST_YEAR <= int(match[1]) <= LAST_YEAR else None


def _short_years(row: Sequence[str]) -> dict[str, int]:
    """The year is a date's last part, or the first of 18-02-25. The dates must then be in order."""
    matches = {
        text: match
        for text in row
        if (
            match := _SHORT_BY_NAME.fullmatch(_bare(text))
            or _SHORT_BY_NUMBER.fullmatch(_bare(text))
        )
    }
    year_first = all(re.fullmatch(r"\d\d-\d\d-\d\d", _bare(text)) for text in matches)
    for part in (2, 1) if year_first and list(matches) == sorted(matches) else (2,):
        short = [int(match[part]) for match in matches.values()]
        years = [year + (2000 if year <= _LAST_SHORT_YEAR else 1900) for year in short]
        if years == sorted(years):
            return dict(zip(matches, years, strict=True))
    return {}


def is_period(text: str) -> bool:
    """A month, a quarter or a season, with no year."""
    return bool(re.fullmatch(_PERIOD, cells.clean(text[:60]).rstrip(".")))


def years_across(row: Sequence[str]) -> tuple[dict[str, int], dict[str, int]]:
    """Text -> year for every date of a header, and the same for those that needed a guess."""
    sure = {text: year for text in row if text and (year := _full_year(text))}
    rest = [text for text in row if text and text not in sure]
    guessed = _short_years(rest)
    numbers = [text for text in rest if cells.is_number(_bare(text))]
    if len(numbers) > 1 and all(_DAY_NUMBER.fullmatch(_bare(text)) for text in numbers):
        guessed |= {text: cells.read_year(_bare(text), serial=True) or 0 for text in numbers}
    return sure | guessed, guessed
