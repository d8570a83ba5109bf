"""A small plot of one stock's SPR, for a row of a table."""

from collections.abc import Sequence

from markupsafe import Markup

from meanlength.outputs.status import Spr

_WIDTH, _HEIGHT, _MARGIN = 120, 34, 3


def sparkline(rows: Sequence[Spr], target: float) -> Markup:
    """The estimate, its interval and the target, on a scale from 0 to 1."""
    if not rows:
        return Markup()
    first, last = rows[0], rows[-1]

    def x(year: int) -> float:
        share = (year - first.year) / (last.year - first.year) if len(rows) > 1 else 1
        return _MARGIN + share * (_WIDTH - 2 * _MARGIN)

    def y(spr: float | None) -> float:
        return _HEIGHT * (1 - (spr or 0))

    def points(name: str, step: int = 1) -> str:
        return " ".join(f"{x(row.year):.1f},{y(getattr(row, name)):.1f}" for row in rows[::step])

    # One year has no width of its own.
    wide = ' stroke-width="5"' * (len(rows) == 1)
    label = f"SPR is {last.spr:.2f} in {last.year}"
    if len(rows) > 1:
        label += f", and was {first.spr:.2f} in {first.year}"
    return Markup(
        f'<svg class="sparkline" width="{_WIDTH}" height="{_HEIGHT}" role="img" '
        f'aria-label="{label}"><polygon{wide} points="{points("lower")} {points("upper", -1)}"/>'
        f'<line x2="{_WIDTH}" y1="{y(target):.1f}" y2="{y(target):.1f}"/>'
        f'<polyline points="{points("spr")}"/>'
        f'<circle cx="{x(last.year):.1f}" cy="{y(last.spr):.1f}" r="2"/></svg>'
    )
