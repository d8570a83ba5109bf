"""The pages as a reader meets them: from the disk, in Chromium."""

import shutil
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import sync_playwright

from support.report_workspace import AWKWARD_NAME

pytestmark = pytest.mark.slow
NAMES = [AWKWARD_NAME, "真鯛", "=1+1"]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "This test needs Chromium on the PATH. On Debian: apt-get install chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True)
    yield context.new_page()
    context.close()


def watch(page):
    """A list that gathers each error, and each request for anything but the page itself."""
    faults = []

    def requested(request):
        if not (request.is_navigation_request() and request.url.startswith("file:")):
            faults.append(request.url)

    page.on("request", requested)
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    return faults


def broken_images(page):
    return page.evaluate(
        "[...document.images].filter(i => !i.naturalWidth || !i.alt).map(i => i.src.slice(0, 99))"
    )


def dead_links(page):
    def alive(link):
        url = urlsplit(link)
        if url.fragment:
            return page.locator(f'[id="{url.fragment}"]').count() == 1
        # The command writes the run's record after the last page.
        path = Path(url2pathname(url.path))
        return url.scheme == "file" and (path.is_file() or path.name == "provenance.json")

    links = page.evaluate("[...document.links].map(a => a.href)")
    return [link for link in links if not alive(link)]


def check(page):
    assert page.locator("figure img").count() > 0
    assert broken_images(page) == []
    assert dead_links(page) == []
    assert page.locator("script, b").count() == 0
    assert page.evaluate(OVERFLOW) == 0


def test_the_index_leads_to_each_stock_and_back(page, reported):
    faults = watch(page)
    index = (reported / "reports/index.html").as_uri()
    page.goto(index)
    check(page)
    for name in NAMES:
        page.get_by_role("link", name=name, exact=True).first.click()
        page.wait_for_url("**/stocks/*.html")
        assert page.title() == page.locator("h1").inner_text() == name
        check(page)
        page.get_by_role("link", name="All stocks").click()
        page.wait_for_url(index)
    assert faults == []


@pytest.mark.parametrize("name", ["index.html", "stocks/007.html"])
def test_a_page_fits_on_paper_with_nothing_folded_away(page, reported, name):
    page.goto((reported / "reports" / name).as_uri())
    folded = page.locator("details table").first
    assert not folded.is_visible()
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # A4 within its margins
    assert page.evaluate(OVERFLOW) == 0
    assert folded.evaluate("table => table.checkVisibility()")


@pytest.mark.parametrize("width", [1000, 1400])
def test_the_first_screen_has_the_contents_and_the_four_answers(page, reported, width):
    page.set_viewport_size({"width": width, "height": 900})
    page.goto((reported / "reports/stocks/007.html").as_uri())
    for part in ("nav", ".headline", "#how-sure-is-that + p"):
        box = page.locator(part).first.bounding_box()
        assert 0 < box["y"] + box["height"] < 900, part


def test_a_faulty_page_would_be_noticed(page, tmp_path):
    faulty = tmp_path / "faulty.html"
    faulty.write_text('<img src="a.png" alt="a"><a href="b">b</a><script>missing()</script>')
    faults = watch(page)
    page.goto(faulty.as_uri())
    assert len(broken_images(page)) == len(dead_links(page)) == 1
    assert (tmp_path / "a.png").as_uri() in faults
    assert any("missing" in str(fault) for fault in faults)
