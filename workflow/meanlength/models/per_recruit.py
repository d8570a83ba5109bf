"""Spawning biomass per recruit, and the F at a target SPR (supplement B)."""

import math

import numpy as np

from meanlength.models.growth import age_at_length
from meanlength.models.roots import find_root

ROUNDINGS = {
    "nearest": lambda age: math.floor(age + 0.5),
    "up": lambda age: math.ceil(age - 1e-9),
    "down": lambda age: math.floor(age + 1e-9),
}


ENDLESS_F = 50.0  # no fish survives a year of it


class PerRecruit:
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
        if self.unfished == 0 or self.spr(ENDLESS_F) >= target:
            return None
        return find_root(lambda f: math.log(max(self.spr(f), 1e-300) / target), 0.0, ENDLESS_F)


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
    return PerRecruit({**life, "t0": t0}, lc, age_rounding).solve(spr)
