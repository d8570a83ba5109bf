"""Choosing the number of changes in mortality."""

import math
from collections.abc import Iterable
from typing import Protocol, TypeVar

MARGIN = 2.0


class Candidate(Protocol):
    @property
    def status(self) -> str: ...

    @property
    def changes(self) -> int | None: ...

    @property
    def aic(self) -> float | None: ...

    @property
    def aicc(self) -> float | None: ...


C = TypeVar("C", bound=Candidate)


def score(fit: Candidate, criterion: str) -> float:
    """A fit's AIC or AICc. Infinite where there are too few years to define it."""
    if criterion not in ("aic", "aicc"):
        raise ValueError(f"criterion must be aic or aicc, not {criterion!r}.")
    value = fit.aic if criterion == "aic" else fit.aicc
    return math.inf if value is None or math.isnan(value) else float(value)


def select(fits: Iterable[C], criterion: str = "aic") -> C | None:
    """From the fewest changes up, a fit replaces the choice only if it is better by more than 2."""
    choice = None
    fitted = (fit for fit in fits if fit.status == "ok")
    for fit in sorted(fitted, key=lambda fit: fit.changes or 0):
        if choice is None or score(fit, criterion) < score(choice, criterion) - MARGIN:
            choice = fit
    return choice
