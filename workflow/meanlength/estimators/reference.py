"""The papers' reference point: the F at the target SPR where fishing starts at Lc, or why not."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from meanlength.finding import Finding, from_codes, with_codes
from meanlength.inputs.settings.derived import OFFER
from meanlength.models.per_recruit import ENDLESS_F, ROUNDINGS, PerRecruit

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings

_NEEDED = ("k", "m", "lmat", "lw_b", "max_age")


@dataclass(frozen=True)
class ReferencePoint:
    """reference.json"""

    spr: float
    lc: float
    f_reference: float | None = None
    reason: Finding | None = None  # why there is none
    age_rounding: str = "nearest"
    tc: int | None = None  # the whole ages used
    tmat: int | None = None
    tc_exact: float | None = None
    tmat_exact: float | None = None
    warnings: tuple[Finding, ...] = ()
    by_rounding: dict[str, float | None] = field(default_factory=dict)
    curve: dict[str, list[float]] = field(default_factory=lambda: {"f": [], "spr": []})

    def to_dict(self) -> dict[str, Any]:
        return with_codes(asdict(self))

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> ReferencePoint:
        return cls(**from_codes(saved))


def _missing_reason(life: dict[str, Any], lc: float) -> Finding | None:
    if missing := [name for name in _NEEDED if life[name] is None]:
        reason = f"There is no reference point, because life_history lacks {', '.join(missing)}."
        reason = f"{reason} {OFFER}" if "m" in missing else reason
        return Finding("reference_lacks_values", reason, missing=missing)
    for name, length in (("Lc", lc), ("Lmat", life["lmat"])):
        if length >= life["linf"]:
            reason = f"There is no reference point, because {name} is not below Linf."
            return Finding("reference_length_above_linf", reason, length=name)
    return None


def _unreachable_reason(stock: PerRecruit, max_age: int, target: float) -> Finding:
    if max(stock.tc, stock.tmat) > max_age or stock.unfished == 0:
        return Finding(
            "reference_ages_above_oldest",
            f"There is no reference point: fish reach Lc at age {stock.tc} and mature at "
            f"{stock.tmat}, but the maximum age is {max_age}.",
        )
    return Finding(
        "reference_out_of_reach",
        f"No F brings SPR down to {100 * target:g}%. Fish mature at age {stock.tmat} and are "
        f"caught from age {stock.tc}, so SPR stays above {stock.spr(ENDLESS_F):.1%}.",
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
        assumed = "t0 is not given, so the reference point assumes that it is 0."
        warnings.append(Finding("reference_without_t0", assumed))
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
