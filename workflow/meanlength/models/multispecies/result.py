"""The result of fitting several stocks together."""

from dataclasses import asdict, dataclass, field
from typing import Any

ByStock = dict[str, tuple[float, ...]]


@dataclass(frozen=True, kw_only=True)
class MultispeciesFit:
    """A fit of one model to all the stocks. The dictionaries are keyed by the stock's name.

    `status` is "ok", or else "skipped" or "failed" with a `reason` and no estimates. A Z is nan if
    its stanza starts after the stock's last mean length. In MSM2 and MSM3, change i multiplies a
    stock's F by `delta[i]`, and in MSM2 also by its `epsilon`. `predicted_length` and the
    standardized `length_residuals` run along `years`, and are nan outside a stock's own years.
    """

    model: str
    status: str
    reason: str | None = None
    changes: int
    nll: float | None = None
    n_parameters: int
    n_observations: int
    aic: float | None = None
    aicc: float | None = None
    z: ByStock = field(default_factory=dict)
    change_years: ByStock = field(default_factory=dict)
    delta: tuple[float, ...] = ()
    epsilon: dict[str, float] = field(default_factory=dict)
    sigma_length: dict[str, float] = field(default_factory=dict)
    search: str | None = None
    warnings: tuple[str, ...] = ()
    years: tuple[int, ...] = ()
    predicted_length: ByStock = field(default_factory=dict)
    length_residuals: ByStock = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
