"""The result of fitting several stocks together."""

from dataclasses import dataclass, field

from meanlength.models.fits import MeanLengthFit

ByStock = dict[str, tuple[float, ...]]


@dataclass(frozen=True, kw_only=True)
class MultispeciesFit(MeanLengthFit):
    """A fit of one model to all the stocks. The dictionaries are keyed by the stock's name.

    A Z is nan if its stanza starts after the stock's last mean length. In MSM2 and MSM3, change i
    multiplies a stock's F by `delta[i]`, and in MSM2 also by its `epsilon`. `predicted_length` and
    the standardized `length_residuals` run along `years`, and are nan outside a stock's own years.
    """

    changes: int
    n_parameters: int
    n_observations: int
    z: ByStock = field(default_factory=dict)
    change_years: ByStock = field(default_factory=dict)
    delta: tuple[float, ...] = ()
    epsilon: dict[str, float] = field(default_factory=dict)
    sigma_length: dict[str, float] = field(default_factory=dict)
    search: str | None = None
    predicted_length: ByStock = field(default_factory=dict)
    length_residuals: ByStock = field(default_factory=dict)
