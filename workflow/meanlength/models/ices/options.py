"""The arguments of `ices_advice` other than its tables, checked."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from meanlength.models.ices.result import Rule
from meanlength.models.length_bins import require_positive

_REQUIRED = ("mk", "gamma", "w", "harvest_multiplier")
_OPTIONAL = ("linf", "k", "lc", "lfem", "previous_advice", "multiplier")


@dataclass(frozen=True, kw_only=True)
class Options:
    rule: Rule | Literal["auto"]
    linf: float | None
    k: float | None
    previous_advice: float | None
    catch_years: tuple[int, ...]
    lc: float | None
    lc_years: tuple[int, ...]
    lc_method: Literal["pooled", "mean"]
    include_lc: bool
    mk: float
    gamma: float
    lfem: float | None
    loss_year: int | None
    w: float
    multiplier: float | None
    harvest_years: tuple[int, ...]
    harvest_multiplier: float
    index_span: int
    discard_rate: float | None
    discard_survival: float
    previous_discards: float | None

    def __post_init__(self) -> None:
        values = vars(self)
        if self.rule not in ("auto", "rfb", "rb", "chr"):
            raise ValueError(f"rule must be auto, rfb, rb or chr, not {self.rule!r}.")
        if self.lc_method not in ("pooled", "mean"):
            raise ValueError(f"lc_method must be pooled or mean, not {self.lc_method!r}.")
        require_positive(**{name: values[name] for name in _REQUIRED})
        require_positive(**{name: values[name] for name in _OPTIONAL if values[name] is not None})
        if not (isinstance(self.index_span, Integral) and self.index_span >= 1):
            raise ValueError(f"index_span must be a whole number from 1, not {self.index_span!r}.")
        if not isinstance(self.loss_year, Integral | None):
            raise ValueError(f"loss_year must be a year, not {self.loss_year!r}.")
        if not (self.discard_rate is None or _within(self.discard_rate, 1 - 1e-9)):
            raise ValueError("discard_rate must be a fraction, from 0 to below 1.")
        if not _within(self.discard_survival, 1):
            raise ValueError("discard_survival must be a fraction, from 0 to 1.")
        if not (self.previous_discards is None or _within(self.previous_discards, 1e300)):
            raise ValueError("previous_discards must be a number that is not negative.")
        if self.previous_advice and self.catch_years:
            raise ValueError("Give previous_advice or catch_years, and not both.")
        if self.lc and self.lc_years:
            raise ValueError("Give lc or lc_years, and not both.")


def _within(value: object, most: float) -> bool:
    return isinstance(value, Real) and 0 <= float(value) <= most


def distinct_years(name: str, years: Iterable[int]) -> tuple[int, ...]:
    given = list(years) if isinstance(years, Iterable) else [None]
    if not all(isinstance(year, Integral) for year in given):
        raise ValueError(f"{name} must be a list of years, not {years!r}.")
    return tuple(sorted({int(year) for year in given if year is not None}))
