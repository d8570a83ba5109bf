import math
import re
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength.outputs.results import SavedFigure
from meanlength.reports import blocks


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(str(html))
        self.close()

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, [name for name, _ in attrs]))

    def handle_data(self, data):
        self.text += data


BLOCKS = [
    lambda text: blocks.title(text, text),
    blocks.heading,
    blocks.paragraph,
    blocks.note,
    blocks.badge,
    blocks.code,
    blocks.with_code,
    lambda text: blocks.with_code(f"Set `{text}`."),
    lambda text: blocks.bullets([text]),
    lambda text: blocks.details(text, text),
    lambda text: blocks.link(text, text),
    lambda text: blocks.figure(SavedFigure(text, text, text)),
    lambda text: blocks.table([{text: text}], text, simulated=True, source=text),
    lambda text: blocks.table(pd.DataFrame({"a": [text]}), "", simulated=False, formats={"a": str}),
]


@given(st.lists(st.sampled_from([*"<>&\"'{}$ b/", "<b>", "&amp;", "<!--"]), min_size=1))
def test_text_never_becomes_markup(pieces):
    text = "".join(pieces)
    for block in BLOCKS:
        parsed = Parsed(block(text))
        assert parsed.tags == Parsed(block(re.sub(r"\S", "x", text))).tags
        assert text in parsed.text


def test_a_setting_in_a_message_is_code_and_a_lone_backtick_stays():
    assert blocks.with_code("Set `m` for O`ahu.") == "Set <code>m</code> for O`ahu."


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.24968, "0.250"),
        (0.99961, "1.00"),
        (-0.5, "−0.500"),
        (1997.4, "1997"),
        (123456.7, "123,457"),
        (np.int64(2012), "2012"),
        (7e-5, "7.00e−05"),
        (0.0, "0"),
        (math.inf, "∞"),
        (math.nan, "–"),
        (None, "–"),
        (pd.NA, "–"),
    ],
)
def test_number(value, text):
    assert blocks.number(value) == text


@given(st.floats(-1e12, 1e12, allow_subnormal=False))
def test_a_number_reads_back_to_three_digits(value):
    read = float(blocks.number(value).replace("−", "-").replace(",", ""))
    assert read == pytest.approx(value, rel=0.00501, abs=0)


def test_table_formats_each_kind_of_cell():
    frame = pd.DataFrame({"year": [2001.0, None], "ok": [True, False], "z": [0.5, None]})
    html = blocks.table(frame, "Z", simulated=False, highlight=[False, True])
    assert '<tr><td class="number">2001</td><td>yes</td><td class="number">0.500</td>' in html
    assert '<tr class="highlight"><td class="number">–</td><td>no</td>' in html
    assert "Simulated" not in html
    assert "Simulated data" in blocks.table(frame, "Z", simulated=True)


def test_nothing_is_shown_of_nothing():
    assert not blocks.join(
        blocks.table([], "Z", simulated=True), blocks.figure(None), blocks.bullets([]), None
    )


def test_links_are_quoted():
    assert 'href="/stocks/a%20%231%3F%2520.html"' in blocks.link("a", "stocks/a #1?%20.html")
