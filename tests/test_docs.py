"""The manual is short, and each of its links leads to a file, and to a heading in that file."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]
GENERATED = {"settings.md", "columns.md"}
MOST_WORDS = 18_000

CODE_BLOCK = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
CODE_SPAN = re.compile(r"`[^`]*`")
HEADING = re.compile(r"^#+ +(.*?) *$", re.MULTILINE)
TARGET = re.compile(r"\]\(([^)\s]+)[^)]*\)")


def prose(page):
    return CODE_BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them. A repeated heading gets -1, -2 and so on."""
    headings = (TARGET.sub("", heading).lower() for heading in HEADING.findall(prose(page)))
    counts = Counter(re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings)
    return {f"{name}-{n}" if n else name for name, count in counts.items() for n in range(count)}


def broken_links(page):
    for link in TARGET.findall(CODE_SPAN.sub("", prose(page))):
        url = urlsplit(link)
        if url.scheme or url.netloc:
            continue
        target = page.parent / unquote(url.path) if url.path else page
        names_heading = url.fragment and target.suffix == ".md"
        if not target.exists() or (names_heading and unquote(url.fragment) not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_resolves(page):
    broken = list(broken_links(page))
    assert not broken, f"Broken links: {', '.join(broken)}"


def test_a_missing_file_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A stock's `fit.json`\n## Files\n## Files\n"
        "```sh\n# comment\n[code](absent.md)\n```\n"
        "`[code](absent.md)` [web](https://example.org/absent.md)\n"
        "[a](#a-stocks-fitjson) [b](page.md#files-1) [c](page.md)\n"
        "[on two\nlines](absent.md) ![image](absent.png) [d](#comment) [e](page.md#files-2)\n"
    )
    assert list(broken_links(page)) == ["absent.md", "absent.png", "#comment", "page.md#files-2"]


def test_the_readme_leads_to_every_page():
    linked = {ROOT / urlsplit(link).path for link in TARGET.findall(prose(README))}
    assert set(PAGES) - linked == {README}


def test_the_manual_stays_short():
    written = [page for page in PAGES if page.name not in GENERATED]
    assert sum(len(page.read_text(encoding="utf-8").split()) for page in written) <= MOST_WORDS
