"""A figure as the bytes of a PNG or a PDF, the same on every run."""

import io
from typing import cast

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from meanlength.figures.palette import palette_png
from meanlength.figures.style import STAMP_HEIGHT


def stamp(figure: Figure, text: str) -> None:
    """Write a warning in a strip of its own, so that it travels with the picture."""
    engine = figure.get_layout_engine()
    if isinstance(engine, ConstrainedLayoutEngine):
        engine.set(rect=(0, 0, 1, 1 - STAMP_HEIGHT / figure.get_figheight()))
    top = 1 - 0.03 / figure.get_figheight()
    figure.text(0.995, top, text, ha="right", va="top", size=7.5, color="#8a5a00")


def _lay_out_once(figure: Figure) -> None:
    """Left to itself, matplotlib lays out and draws a figure anew before each save."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)


def file_bytes(figure: Figure, suffix: str) -> bytes:
    _lay_out_once(figure)
    if suffix == "png":
        canvas = cast(FigureCanvasAgg, figure.canvas)
        canvas.draw()
        return palette_png(np.asarray(canvas.buffer_rgba()), figure.dpi)
    file = io.BytesIO()
    figure.savefig(
        file, format=suffix, metadata={"CreationDate": None, "Creator": None, "Producer": None}
    )
    return file.getvalue()
