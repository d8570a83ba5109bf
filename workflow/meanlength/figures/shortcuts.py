"""Spares matplotlib the work that it would repeat while it saves one finished figure.

No pixel changes. These reach into matplotlib, so they apply only to the release that they were
tested with. Any other release draws without them, more slowly.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from copy import copy
from functools import cache
from types import SimpleNamespace
from typing import Any

import matplotlib as mpl
from matplotlib.axis import Axis
from matplotlib.backends import _backend_pdf_ps
from matplotlib.font_manager import FontManager, get_font
from matplotlib.ft2font import FT2Font
from matplotlib.spines import Spine
from matplotlib.text import Text

TESTED_RELEASE = (3, 11)
# Cutting a font down for a PDF takes as long as drawing the figure, so the PDFs share two cuts.
# matplotlib embeds the signs and the ligatures apart from the letters.
_SIGNS = "−–…×σα’\ufb00\ufb01\ufb02\ufb03\ufb04"
_USUAL_CUTS = (_SIGNS, "".join(map(chr, range(32, 127))) + _SIGNS)
_PDF: Any = _backend_pdf_ps

Method = Callable[..., Any]
# Gives what a question is about, and the state that its answer holds for.
Key = Callable[..., tuple[Hashable, object]]
_text_layouts: dict[Hashable, Any] = {}
_letter_places: dict[Hashable, Any] = {}


@cache
def _glyphs(file: Any, letters: str) -> frozenset[int]:
    """With glyph 0, the sign for a missing letter."""
    return frozenset([0, *map(get_font(file).get_char_index, map(ord, letters))])


@cache
def _saved_cut(cut_font: Method, file: Any, letters: str) -> SimpleNamespace:
    with cut_font(file, _glyphs(file, letters)) as cut:
        content = _PDF.font_as_file(cut.font).getvalue()
    font = SimpleNamespace(save=lambda stream, **_: stream.write(content))
    return SimpleNamespace(font=font, glyph_index_map=cut.glyph_index_map)


def _sharing_cuts(cut_font: Method) -> Method:
    def shared(file: Any, glyphs: Any) -> AbstractContextManager[Any]:
        for letters in _USUAL_CUTS:
            if _glyphs(file, letters).issuperset(glyphs):
                return nullcontext(_saved_cut(cut_font, file, letters))
        return cut_font(file, glyphs)

    return shared


def _copying_ticks(get_ticks: Method) -> Method:
    """matplotlib builds each further tick anew, and then gives it the style of the first."""

    def copied(axis: Any, count: int | None = None) -> Any:
        while count and 0 < len(axis.majorTicks) < count:
            tick = copy(axis.majorTicks[0])
            for part in ("tick1line", "tick2line", "gridline", "label1", "label2"):
                setattr(tick, part, copy(getattr(tick, part)))
            axis.majorTicks.append(tick)
        return get_ticks(axis, count)

    return copied


def _remembering(key: Key, answers: dict[Hashable, Any]) -> Callable[[Method], Method]:
    def wrap(method: Method) -> Method:
        def remembered(*arguments: Any, **options: Any) -> Any:
            subject, state = key(*arguments, **options)
            if subject not in answers or answers[subject][0] != state:
                answers[subject] = state, method(*arguments, **options)
            return answers[subject][1]

        return remembered

    return wrap


def _look(text: Any, renderer: Any) -> tuple[tuple[Any, ...], None]:
    """All that decides the size of a text, and its place around its anchor."""
    return (
        *(text._get_wrapped_text(), hash(text._fontproperties), text.get_parse_math()),
        *(text._horizontalalignment, text._verticalalignment, text._multialignment),
        *(text.get_rotation(), text._rotation_mode, text._linespacing),
        *(text.figure.dpi, type(renderer)),
    ), None


def _span(axis: Any) -> tuple[Hashable, object]:
    """In a finished figure, an axis's ticks change only with its limits and its place."""
    return axis, (axis.get_view_interval().tobytes(), axis.axes._position.get_points().tobytes())


def _label_places(axis: Any, _ticks: object, renderer: Any) -> tuple[Hashable, object]:
    return axis, (_span(axis), axis.figure.dpi, type(renderer))


def _spine_place(spine: Any, renderer: Any = None) -> tuple[Hashable, object]:
    return spine, (_span(spine.axes.xaxis), _span(spine.axes.yaxis), spine.figure.dpi)


def _font_wanted(_manager: object, properties: Any) -> tuple[Hashable, None]:
    return hash(properties), None


def _size_wanted(font: FT2Font, *size: float) -> tuple[Hashable, object]:
    """matplotlib sets the size before each letter, and FreeType then prepares the font anew."""
    return font, size


@contextmanager
def shortcuts() -> Iterator[None]:
    sizes: dict[Hashable, Any] = {}

    def words(font: FT2Font, *text: object, **options: object) -> tuple[Hashable, None]:
        unknown_size = object()
        return (font, sizes.get(font, unknown_size), text, *options.items()), None

    wrappers: list[tuple[object, str, Callable[[Method], Method]]] = [
        (_PDF, "get_glyphs_subset", _sharing_cuts),
        (Axis, "get_major_ticks", _copying_ticks),
        (Text, "_get_layout", _remembering(_look, _text_layouts)),
        (Axis, "_update_ticks", _remembering(_span, {})),
        (Axis, "_get_ticklabel_bboxes", _remembering(_label_places, {})),
        (Spine, "get_window_extent", _remembering(_spine_place, {})),
        (FontManager, "_find_fonts_by_props", _remembering(_font_wanted, {})),
        (FT2Font, "set_size", _remembering(_size_wanted, sizes)),
        (FT2Font, "_layout", _remembering(words, _letter_places)),
    ]
    with ExitStack() as undo:
        for owner, name, wrap in wrappers if mpl.__version_info__[:2] == TESTED_RELEASE else []:
            original = getattr(owner, name)
            undo.callback(setattr, owner, name, original)
            setattr(owner, name, wrap(original))
        yield
