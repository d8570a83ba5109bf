"""Reading a page's tables, and finding faults in a figure's layout."""

import re
from itertools import combinations

from markupsafe import Markup


def cells(html):
    """The text of each cell, for each row of the tables."""
    rows = re.findall(r"<tr.*?</tr>", html, re.DOTALL)
    found = (re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", row, re.DOTALL) for row in rows)
    return [[Markup(cell).striptags() for cell in row] for row in found]


def crowding(figure):
    """The panels, legends and headings that overlap, or that leave the figure."""
    figure.draw_without_rendering()
    boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends, *figure.texts)]
    outside = [box for box in boxes if not all(figure.bbox.contains(*xy) for xy in box.corners())]
    return outside + [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]
