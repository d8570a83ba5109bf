"""A PNG with a palette is the picture that matplotlib drew."""

import io

import numpy as np
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image

from meanlength.figures.palette import palette_png
from meanlength.figures.style import COLOURS, new_figure


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))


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
