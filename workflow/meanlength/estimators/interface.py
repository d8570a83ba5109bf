"""What every estimator says about itself. Nothing outside this package asks which one it holds."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal, NamedTuple

from meanlength.estimators.fit import Fit, R, Reference, Series, Support
from meanlength.estimators.reference import ReferencePoint, reference_point
from meanlength.finding import Finding
from meanlength.models.continuous_spr import continuous_spr

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings
    from meanlength.models.intervals import Interval
    from meanlength.series.fit_data import FitData

Limits = Mapping[str, tuple[float, float]]  # the ends of a fit's intervals, by parameter
_ISOMETRIC = 3.0


@dataclass(frozen=True)
class Alternative:
    """A fit under another choice that an analyst could defend."""

    choice: str  # the kind of choice, such as lc or seasons
    label: str
    fit: Fit[Any]
    data: FitData
    advice: str = ""  # how to decide, where this choice reverses the verdict
    # From this fit's F/FMSY, what is always said beside the verdict.
    caveat: Callable[[float], Finding] | None = None


class ProfilePoint(NamedTuple):
    parameter: str
    change_year: float
    delta_nll: float


class SprPoint(NamedTuple):
    year: int
    spr: float
    lower: float | None  # 95%
    upper: float | None


class StockSize(NamedTuple):
    year: int
    depletion: float
    lower: float  # 95%
    upper: float
    biomass: float
    mature_biomass: float


class Scatter(NamedTuple):
    """The scatter of one series around a joint fit, over that around a fit to it alone."""

    series: Series
    ratio: float
    freed: int  # parameters that the fit alone has to itself
    spare: int  # its remaining degrees of freedom


class Estimator(ABC, Generic[R]):
    name: str  # in files and tables; the same as its module's
    label: str
    description: str  # follows the label, as in "ML, from mean lengths alone"
    colour: str
    # matplotlib's names. They keep the models apart in a greyscale print.
    dashes: str
    marker: str
    result_type: type[R]

    in_verdict = True  # it has a say in the verdict that the mean-length models share
    # The data that it stands for in the conclusion. Setting this needs a new calibration.
    calibrated_on: Literal["catch", "mean_lengths"] | None = None
    uses_lc = True
    refits_quickly = True  # so it is refitted to every draw of the life history
    smoothed = False  # its F varies from year to year, so its trend gets a loess
    interval_warning = ""  # a sentence on why its intervals are narrower than others
    remedies: ClassVar[Mapping[str, str]] = {}  # by check, in place of the general next step

    @abstractmethod
    def skip_reason(self, data: FitData) -> str | None:
        """Why the model cannot run on these data. This must not fit or compile anything."""

    @abstractmethod
    def run(self, data: FitData) -> Sequence[R]:
        """One result for each of `fit_names`. It is called only where nothing is missing."""

    @abstractmethod
    def summarise(self, result: R, settings: Settings) -> Fit[R]:
        """A result of any status, in the shared terms."""

    @abstractmethod
    def describe(self, fit: Fit[R]) -> str:
        """A sentence on a fit that succeeded."""

    @property
    def first_fit(self) -> str:
        """The one of `fit_names` that exists under any settings."""
        return self.name

    def fit_names(self, settings: Settings) -> tuple[str, ...]:
        """The candidates' files under fits/, without the suffix."""
        return (self.first_fit,)

    def skipped(self, data: FitData, reason: str) -> Sequence[R]:
        values = {"model": self.name, "status": "skipped", "reason": reason}
        return (self.result_type.from_dict(values),)

    def select(self, fits: Sequence[Fit[R]], settings: Settings) -> Fit[R]:
        """The fit to report or, where none succeeded, the one that says why."""
        return fits[0]

    def refit(self, fit: Fit[R], data: FitData) -> Fit[R]:
        """The same candidate, fitted afresh to other data."""
        return self.selected(data)

    def peel(self, data: FitData) -> Fit[R]:
        """The selected fit to fewer years, of which only F and Z are used."""
        return self.selected(data)

    def reference(self, fit: Fit[R], settings: Settings, shared: ReferencePoint) -> Reference:
        """The papers' reference point, unless the model has a selectivity of its own."""
        mixed = _two_values_of_m(fit, settings, shared)
        return Reference(
            (shared.f_reference or math.nan,), shared.reason, (*mixed, *shared.warnings)
        )

    def support(self, fit: Fit[R]) -> Support:
        return Support()

    def intervals(self, fit: Fit[R], data: FitData) -> Sequence[Interval]:
        """95% intervals. Those of z_terminal or f_terminal are carried on to F/FMSY."""
        return ()

    def alternatives(self, fits: Sequence[Fit[R]], data: FitData) -> Iterable[Alternative]:
        """Choices that only this model has. The diagnostics vary Lc and the reference point."""
        return ()

    def change_year_profiles(self, fit: Fit[R], data: FitData) -> Iterable[ProfilePoint]:
        return ()

    def scatter_against_lone_fits(self, fit: Fit[R], data: FitData) -> Sequence[Scatter]:
        """For a model of several series: whether they tell the same story."""
        return ()

    def f_limits(self, fit: Fit[R], data: FitData, limits: Limits) -> Mapping[int, Sequence[float]]:
        """The ends of the interval of F, in the years that have one."""
        return {fit.years[-1]: limits["f_terminal"]} if "f_terminal" in limits else {}

    def spr(self, fit: Fit[R], data: FitData, limits: Limits) -> Iterable[SprPoint]:
        """The equilibrium SPR of each year's F. Here fishing starts at Lc, as a knife edge."""
        life = data.settings.life_history
        m = fit.estimated_m or life.m
        if not (m and life.k and life.lmat) or max(life.lmat, data.lc) >= life.linf:
            return
        f_limits = self.f_limits(fit, data, limits)
        for year, f in zip(fit.years, fit.annual_f, strict=True):
            least, most = f_limits.get(year, (math.nan, math.nan))
            values = continuous_spr(
                [f, most, least],
                linf=life.linf,
                k=life.k,
                m=m,
                lc=data.lc,
                lmat=life.lmat,
                lw_b=life.lw_b or _ISOMETRIC,
            )
            yield SprPoint(year, *values.tolist())

    def stock_size(self, fit: Fit[R]) -> Iterable[StockSize]:
        """For a model that follows the fish, and not only their mortality."""
        return ()

    def candidates(self, data: FitData) -> tuple[Fit[R], ...]:
        reason = self.skip_reason(data)
        results = self.skipped(data, reason) if reason else self.run(data)
        return tuple(self.summarise(result, data.settings) for result in results)

    def selected(self, data: FitData) -> Fit[R]:
        """What a full run would report."""
        return self.select(self.candidates(data), data.settings)

    def restore(self, saved: dict[str, Any], settings: Settings) -> Fit[R]:
        return self.summarise(self.result_type.from_dict(saved), settings)


def _two_values_of_m(
    fit: Fit[Any], settings: Settings, shared: ReferencePoint
) -> Iterator[Finding]:
    """The models share one reference point, so a fit with its own M mixes two values of M."""
    if fit.estimated_m is None or fit.unmeasured or shared.f_reference is None:
        return
    life = settings.life_history.model_copy(update={"m": fit.estimated_m})
    own = reference_point(settings.model_copy(update={"life_history": life}), shared.lc).f_reference
    ratio = own and fit.annual_f[-1] / own
    outcome = f"the ratio is {ratio:.2f}" if own else "there is no reference point"
    text = (
        f"The reference point uses the given M of {settings.life_history.m:.3g}. "
        f"With the estimated M of {fit.estimated_m:.3g}, {outcome}."
    )
    yield Finding("two_values_of_m", text, ratio=ratio)
