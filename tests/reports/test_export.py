"""The quick way of saving a figure gives the picture that matplotlib alone would give."""

import io
import re
import zlib

import matplotlib as mpl
import numpy as np
import pytest
from fontTools.ttLib import TTFont
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image

from meanlength.figures import shortcuts, stock
from meanlength.figures.export import png_and_pdf
from meanlength.figures.palette import palette_png
from meanlength.figures.style import COLOURS, log_scale, new_figure, shared_legend
from meanlength.outputs.results import StockResults


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))


def awkward_figure(title):
    figure, (first, second, third) = new_figure(1, 3, height=2)
    first.plot([1, 2, 3], [-1, 5, 2], label="Year")
    first.set(title=title, xlabel="Year", ylabel="Year")
    first.twinx().plot([1, 3], [100, 900])
    second.plot([1, 2], [0.1, 30], label="Two\nlines")
    second.set_xticks([1, 2], ["Year", "−1"], rotation=40, size=6)
    log_scale(second)
    figure.colorbar(third.imshow([[0, 1], [2, 3]]))
    shared_legend(figure)
    return figure


def marks_and_letters(pdf):
    """What the page draws, and the outline that each of its character codes stands for."""

    def stream(number):
        found = re.search(rb"\n%s 0 obj.*?stream\n(.*?)\nendstream" % number, pdf, re.S)
        return zlib.decompress(found[1])

    outlines = []
    for file, codes in zip(
        re.findall(rb"/FontFile2 (\d+)", pdf), re.findall(rb"/CIDToGIDMap (\d+)", pdf), strict=True
    ):
        font = TTFont(io.BytesIO(stream(file)))
        glyphs = (font["glyf"][font.getGlyphName(n)] for n in np.frombuffer(stream(codes), ">u2"))
        outlines.append([list(glyph.getCoordinates(font["glyf"])[0]) for glyph in glyphs])
    assert outlines
    return stream(re.search(rb"/Contents (\d+)", pdf)[1]), outlines


def assert_same_without_shortcuts(draw, monkeypatch):
    assert mpl.__version_info__[:2] == shortcuts.TESTED_RELEASE, "Check them, then raise this."
    quick = list(map(png_and_pdf, draw()))
    monkeypatch.setattr(shortcuts, "TESTED_RELEASE", None)
    for (png, pdf), figure in zip(quick, draw(), strict=True):
        plain_png, plain_pdf = png_and_pdf(figure)
        assert png == plain_png
        assert marks_and_letters(pdf) == marks_and_letters(plain_pdf)


@pytest.mark.parametrize("title", ["Overfishing", "Треска é"])
def test_the_shortcuts_change_nothing_in_an_awkward_figure(title, monkeypatch):
    assert_same_without_shortcuts(lambda: [awkward_figure(title)], monkeypatch)


@pytest.mark.slow
def test_the_shortcuts_change_nothing_in_a_stocks_figures(assessed, monkeypatch):
    results = StockResults(assessed, "007")
    assert_same_without_shortcuts(lambda: [p.figure for p in stock.plots(results)], monkeypatch)


@given(array_shapes(min_dims=2, max_dims=2, max_side=16).flatmap(lambda s: arrays("u1", (*s, 4))))
def test_a_picture_of_256_colours_or_fewer_is_kept_exactly(rgba):
    rgba[..., 3] = 255
    np.testing.assert_array_equal(pixels(palette_png(rgba, 200)), rgba[..., :3])


def test_the_palette_keeps_white_and_each_models_colour_and_stays_near_the_rest():
    figure, (axes,) = new_figure()
    rng = np.random.default_rng(0)
    for colour in COLOURS.values():
        points = rng.random((2, 9))
        axes.plot(*points, color=colour)
        axes.plot(*points[::-1], "o", color=colour, alpha=0.6)
    figure.canvas.draw()
    rgba = np.asarray(figure.canvas.buffer_rgba())
    drawn, saved = rgba[..., :3], pixels(palette_png(rgba, 200))
    assert len(Image.fromarray(drawn).getcolors(10**6)) > 2000
    for colour in ("#ffffff", *COLOURS.values()):
        wanted = list(bytes.fromhex(colour[1:]))
        assert (saved[(drawn == wanted).all(axis=2)] == wanted).all()
    errors = np.abs(saved.astype(int) - drawn).max(axis=2)
    assert errors.mean() < 1 and errors.max() < 50
