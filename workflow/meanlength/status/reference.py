"""The fishing mortality at a target spawning potential ratio (supplement B)."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from meanlength.models.mleffort.problem import age_at_length
from meanlength.models.roots import find_root

if TYPE_CHECKING:
    from meanlength.inputs.settings import Settings

ROUNDINGS = {
    "nearest": lambda age: math.floor(age + 0.5),
    "up": lambda age: math.ceil(age - 1e-9),
    "down": lambda age: math.floor(age + 1e-9),
}
_ENDLESS_F = 50.0  # no fish survives a year of it
_NEEDED = ("m", "lmat", "lw_b", "max_age")


@dataclass(frozen=True)
class ReferencePoint:
    spr: float
    lc: float
    f_reference: float | None = None
    reason: str | None = None  # why there is none
    age_rounding: str = "nearest"
    tc: int | None = None  # the whole ages used
    tmat: int | None = None
    tc_exact: float | None = None
    tmat_exact: float | None = None
    warnings: tuple[str, ...] = ()
    by_rounding: dict[str, float | None] = field(default_factory=dict)
    curve: dict[str, list[float]] = field(default_factory=lambda: {"f": [], "spr": []})

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


class _PerRecruit:
    """Ages 1 to a plus group, with knife-edge selection and maturity at whole ages."""

    def __init__(self, life: dict[str, float], lc: float, rounding: str) -> None:
        growth = {name: life[name] for name in ("linf", "k", "t0")}
        self.tc_exact = age_at_length(lc, **growth)
        self.tmat_exact = age_at_length(life["lmat"], **growth)
        self.tc = ROUNDINGS[rounding](self.tc_exact)
        self.tmat = ROUNDINGS[rounding](self.tmat_exact)
        ages = np.arange(1, int(life["max_age"]) + 1)
        size = np.maximum(-np.expm1(-life["k"] * (ages - life["t0"])), 0)
        self._spawn = size ** life["lw_b"] * (ages >= self.tmat)
        self._fished = ages >= self.tc
        self._m = life["m"]
        self.unfished = self._biomass(0.0)

    def _biomass(self, f: float) -> float:
        z = self._m + f * self._fished
        alive = np.exp(z - z.cumsum())
        alive[-1] /= -math.expm1(-z[-1])
        return float((alive * self._spawn).sum())

    def spr(self, f: float) -> float:
        return self._biomass(f) / self.unfished

    def solve(self, target: float) -> float | None:
        if self.unfished == 0 or self.spr(_ENDLESS_F) >= target:
            return None
        return find_root(lambda f: math.log(max(self.spr(f), 1e-300) / target), 0.0, _ENDLESS_F)


def f_at_spr(
    *,
    linf: float,
    k: float,
    t0: float,
    m: float,
    lc: float,
    lmat: float,
    lw_b: float,
    max_age: int,
    spr: float = 0.3,
    age_rounding: str = "nearest",
) -> float | None:
    """The F that leaves `spr` of the unfished spawning biomass per recruit, or None if none does.

    The ages at `lc` and `lmat` become whole by `age_rounding`: nearest, up or down.
    """
    life = {"linf": linf, "k": k, "m": m, "lmat": lmat, "lw_b": lw_b, "max_age": max_age}
    for name, value in life.items():
        if not 0 < value < math.inf:
            raise ValueError(f"{name} must be a positive number, not {value}.")
    if not (0 <= lc < linf and lmat < linf):
        raise ValueError(f"lc ({lc}) and lmat ({lmat}) must lie between 0 and linf ({linf}).")
    if max_age % 1 or not math.isfinite(t0):
        raise ValueError(f"max_age ({max_age}) must be a whole number, and t0 ({t0}) finite.")
    if not 0 < spr < 1:
        raise ValueError(f"spr must lie between 0 and 1, not {spr}.")
    if age_rounding not in ROUNDINGS:
        raise ValueError(f"age_rounding must be nearest, up or down, not {age_rounding!r}.")
    return _PerRecruit({**life, "t0": t0}, lc, age_rounding).solve(spr)


def _missing_reason(life: dict[str, Any], lc: float) -> str | None:
    if missing := [name for name in _NEEDED if life[name] is None]:
        return f"There is no reference point, because life_history lacks {', '.join(missing)}."
    for name, length in (("Lc", lc), ("Lmat", life["lmat"])):
        if length >= life["linf"]:
            return f"There is no reference point, because {name} is not below Linf."
    return None


def _unreachable_reason(stock: _PerRecruit, max_age: int, target: float) -> str:
    if max(stock.tc, stock.tmat) > max_age or stock.unfished == 0:
        return (
            f"There is no reference point: fish reach Lc at age {stock.tc} and mature at "
            f"{stock.tmat}, but the maximum age is {max_age}."
        )
    return (
        f"No F brings SPR down to {100 * target:g}%. Fish mature at age {stock.tmat} and are "
        f"caught from age {stock.tc}, so SPR stays above {stock.spr(_ENDLESS_F):.1%}."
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
        warnings.append("t0 is not given, and the reference point takes it as 0.")
    stock = _PerRecruit(life, lc, rounding)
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
        by_rounding={name: _PerRecruit(life, lc, name).solve(target) for name in ROUNDINGS},
        curve={"f": grid, "spr": [stock.spr(value) for value in grid]},
    )
