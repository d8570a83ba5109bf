"""A stock's reference point: the F at its target SPR, or why it has none."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from meanlength.inputs.settings.derived import OFFER
from meanlength.models.per_recruit import ENDLESS_F, ROUNDINGS, PerRecruit
from meanlength.outputs.status import ReferencePoint

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings

_NEEDED = ("k", "m", "lmat", "lw_b", "max_age")


def _missing_reason(life: dict[str, Any], lc: float) -> str | None:
    if missing := [name for name in _NEEDED if life[name] is None]:
        reason = f"There is no reference point, because life_history lacks {', '.join(missing)}."
        return f"{reason} {OFFER}" if "m" in missing else reason
    for name, length in (("Lc", lc), ("Lmat", life["lmat"])):
        if length >= life["linf"]:
            return f"There is no reference point, because {name} is not below Linf."
    return None


def _unreachable_reason(stock: PerRecruit, max_age: int, target: float) -> str:
    if max(stock.tc, stock.tmat) > max_age or stock.unfished == 0:
        return (
            f"There is no reference point: fish reach Lc at age {stock.tc} and mature at "
            f"{stock.tmat}, but the maximum age is {max_age}."
        )
    return (
        f"No F brings SPR down to {100 * target:g}%. Fish mature at age {stock.tmat} and are "
        f"caught from age {stock.tc}, so SPR stays above {stock.spr(ENDLESS_F):.1%}."
    )


def reference_point(settings: Settings, lc: float, *, detail: bool = False) -> ReferencePoint:
    """A stock's reference point. `detail` adds the other roundings and the curve of SPR."""
    target, rounding = settings.reference.spr, settings.reference.age_rounding
    life = settings.life_history.model_dump()
    if reason := _missing_reason(life, lc):
        return ReferencePoint(target, lc, reason=reason, age_rounding=rounding)
    warnings = []
    if life["t0"] is None:
        life["t0"] = 0.0
        warnings.append("t0 is not given, so the reference point assumes that it is 0.")
    stock = PerRecruit(life, lc, rounding)
    f = stock.solve(target)
    point = ReferencePoint(
        spr=target,
        lc=lc,
        f_reference=f,
        reason=None if f else _unreachable_reason(stock, life["max_age"], target),
        age_rounding=rounding,
        tc=stock.tc,
        tmat=stock.tmat,
        tc_exact=stock.tc_exact,
        tmat_exact=stock.tmat_exact,
        warnings=tuple(warnings),
    )
    if not detail or stock.unfished == 0:
        return point
    grid = np.linspace(0, 3 * f if f else 3.0, 61).tolist()
    return replace(
        point,
        by_rounding={name: PerRecruit(life, lc, name).solve(target) for name in ROUNDINGS},
        curve={"f": grid, "spr": [stock.spr(value) for value in grid]},
    )
