"""The pieces of a page. Each escapes a `str` and keeps a `Markup`, so users' text stays text."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from html import unescape
from numbers import Real
from typing import Any, Literal
from urllib.parse import quote

import numpy as np
import pandas as pd
from markupsafe import Markup, escape

from meanlength.outputs.results import SavedFigure
from meanlength.words import MISSING as MISSING
from meanlength.words import number as number

_LONG_WORD, _TAG = re.compile(r"\S{25}"), re.compile(r"<[^>]*>")
Format = str | Callable[[Any], str]
Tone = Literal["plain", "good", "bad", "warning", "simulated"]


def join(*parts: str | None) -> Markup:
    """Blocks one after another. None and empty ones are left out."""
    return Markup("\n").join(part for part in parts if part)


def show(*parts: str | None) -> None:
    """Make blocks the output of a notebook's cell."""
    from IPython.display import publish_display_data

    if html := join(*parts):
        publish_display_data({"text/html": str(html)})


def title(text: str, subtitle: str = "") -> Markup:
    """The page's one main heading, which also names the browser's tab."""
    return join(
        Markup("<h1>{}</h1>").format(text),
        subtitle and Markup('<p class="subtitle">{}</p>').format(subtitle),
    )


def anchor(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")


def heading(text: str, level: int = 2) -> Markup:
    """Level 2 opens a section, and is listed in the page's contents."""
    if level == 2:
        return Markup('<h2 id="{}">{}</h2>').format(anchor(text), text)
    return Markup("<h{0}>{1}</h{0}>").format(level, text)


def paragraph(*parts: str) -> Markup:
    return Markup("<p>{}</p>").format(Markup(" ").join(part for part in parts if part))


def note(text: str, tone: Tone = "plain") -> Markup:
    """A box for what a reader must not miss, such as why a model was skipped."""
    return Markup('<div class="note {}">{}</div>').format(tone, text)


def headline(text: str) -> Markup:
    """The finding that opens a note."""
    return Markup('<p class="headline">{}</p>').format(text)


def small_print(block: Markup) -> Markup:
    return block and Markup('<div class="small-print">{}</div>').format(block)


def badge(text: str, tone: Tone = "plain") -> Markup:
    return Markup('<span class="badge {}">{}</span>').format(tone, text)


def strong(text: str) -> Markup:
    return Markup("<strong>{}</strong>").format(text)


def code(text: str) -> Markup:
    return Markup("<code>{}</code>").format(text)


def with_code(message: str) -> Markup:
    """A message, with what stands between two backticks set as code."""
    parts = enumerate(re.split(r"`([^`]+)`", message))
    return Markup().join(code(part) if at % 2 else part for at, part in parts)


def bullets(items: Iterable[str]) -> Markup:
    listed = join(*(Markup("<li>{}</li>").format(item) for item in items))
    return listed and Markup("<ul>{}</ul>").format(listed)


def details(summary: str, *parts: str | None) -> Markup:
    """Long matter, folded away on screen."""
    return Markup("<details><summary>{}</summary>\n{}</details>").format(summary, join(*parts))


def folded(section: Markup, contents: str) -> Markup:
    """A whole section, of which only the heading and a line on its `contents` show at first."""
    opening, end, body = section.partition(Markup("</h2>"))
    return section and Markup(
        '<details class="section"><summary>{}{} <span>{}</span></summary>{}</details>'
    ).format(opening, end, contents, body)


def opening(*parts: str | None) -> Markup:
    """The blocks of a page's first screen, which are set closer together."""
    return Markup('<div class="opening">{}</div>').format(join(*parts))


def aside(text: str) -> Markup:
    """A second, smaller line in a table's cell."""
    return Markup('<span class="small">{}</span>').format(text)


def together(text: str) -> Markup:
    """Text that must not break across lines."""
    return Markup('<span class="together">{}</span>').format(text)


def link(text: str, path: str) -> Markup:
    """A link to a file of the workspace. Rendering makes it relative to the page."""
    return Markup('<a href="/{}">{}</a>').format(quote(path), text)


def is_missing(value: Any) -> bool:
    return value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value))


def _cell_text(value: Any, form: Format | None) -> str:
    if is_missing(value):
        return MISSING
    if callable(form):
        return form(value)
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Real):
        return format(value, form).replace("-", "−") if form else number(value)
    return value if isinstance(value, str) else str(value)


def _cell(text: str, attributes: str) -> str:
    html = escape(text)
    # One long word, such as a web address, must not push the other columns off the page.
    if _LONG_WORD.search(unescape(_TAG.sub(" ", str(html)))):
        attributes = ' class="long"'
    return f"<td{attributes}>{html}</td>"


def _is_numeric(values: list[Any]) -> bool:
    present = [value for value in values if not is_missing(value)]
    return all(isinstance(value, Real) and not isinstance(value, bool) for value in present)


def table(
    rows: pd.DataFrame | Iterable[Mapping[str, Any]],
    caption: str,
    *,
    simulated: bool,
    columns: Mapping[str, str] | None = None,
    formats: Mapping[str, Format] | None = None,
    highlight: Iterable[bool] = (),
    source: str | None = None,
) -> Markup:
    """A captioned table, or nothing where there are no rows.

    `columns` picks the columns and gives their headings. `formats` holds a format such as ".2f",
    or a function, for a column; other numbers get three significant digits. Give rows as
    dictionaries where cells hold Markup. `source` links to the file behind the table.
    """
    records: list[Any] = rows.to_dict("records") if isinstance(rows, pd.DataFrame) else list(rows)
    if not records:
        return Markup()
    headings = columns or {key: str(key) for record in records for key in record}
    forms: dict[str, Format] = {"year": ".0f", **(formats or {})}
    kinds = {
        key: ' class="number"' if _is_numeric([record.get(key) for record in records]) else ""
        for key in headings
    }
    head = "".join(
        f'<th scope="col"{kinds[key]}>{escape(text)}</th>' for key, text in headings.items()
    )
    marked = {position for position, chosen in enumerate(highlight) if chosen}
    body = "\n".join(
        ('<tr class="highlight">' if position in marked else "<tr>")
        + "".join(
            _cell(_cell_text(record.get(key), forms.get(key)), kinds[key]) for key in headings
        )
        + "</tr>"
        for position, record in enumerate(records)
    )
    label = join(
        caption,
        badge("Simulated data", "simulated") if simulated else None,
        source and Markup('<span class="files">{}</span>').format(link("CSV", source)),
    )
    return Markup(
        f'<div class="table"><table><caption>{label}</caption>\n'
        f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>"
    )


def figure(saved: SavedFigure | None) -> Markup:
    """A saved figure with its caption and files, or nothing where it was not drawn."""
    if saved is None:
        return Markup()
    files = join(*(link(suffix.upper(), f"{saved.stem}.{suffix}") for suffix in saved.formats))
    return Markup(
        '<figure><img src="/{}.png" alt="{}">\n'
        '<figcaption>{} <span class="files">{}</span></figcaption></figure>'
    ).format(quote(saved.stem), saved.alt, saved.caption, files)
