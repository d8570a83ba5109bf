"""MLeffort: F in proportion to effort, from mean lengths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar

from meanlength.estimators import needs
from meanlength.estimators.fit import Bound, Fit, Unmeasured, years_without
from meanlength.estimators.interface import Alternative, Estimator, Limits
from meanlength.finding import Finding
from meanlength.models.mleffort import MleffortFit, MleffortProblem, fit_problem
from meanlength.models.mleffort.problem import MissingInput
from meanlength.words import count_of, number

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings
    from meanlength.models.intervals import Interval
    from meanlength.series.fit_data import FitData

_Q_ON_BOUND = Finding(
    "q_unmeasured",
    "q is on its upper bound: the fish are barely longer than Lc. So the life history does not "
    "fit these fish, and F cannot be estimated. Check Linf, K, Lc and the unit.",
)
_M_ON_BOUND = Finding(
    "ratio_on_bound", "An estimate is on a bound, so the data do not determine the ratio."
)


class Mleffort(Estimator[MleffortFit]):
    name = "mleffort"
    label = "MLeffort"
    description = "from mean lengths and effort"
    colour, dashes, marker = "#009E73", "-.", "^"
    result_type = MleffortFit
    calibrated_on = "mean_lengths"
    smoothed = True
    interval_warning = "This matters most for MLeffort, which assumes that effort is known exactly."
    remedies: ClassVar = {"residual_runs": "Check that effort measures the fishing of this stock"}

    def skip_reason(self, data: FitData) -> str | None:
        if reason := needs.no_mean_lengths(data):
            return reason
        try:
            _problem(data)
        except MissingInput as missing:
            return str(missing)
        return None

    def run(self, data: FitData) -> list[MleffortFit]:
        return [fit_problem(_problem(data))]

    def refit(self, fit: Fit[MleffortFit], data: FitData) -> Fit[MleffortFit]:
        # Asking first whether the model can run would cost as much as the fit.
        try:
            problem = _problem(data)
        except ValueError as refusal:
            return Fit(result=MleffortFit(status="failed", reason=str(refusal)))
        return self.summarise(fit_problem(problem), data.settings)

    def summarise(self, result: MleffortFit, settings: Settings) -> Fit[MleffortFit]:
        return Fit(
            result=result,
            years=result.years,
            unsampled_years=years_without(result.length_residuals, result.years),
            annual_z=result.annual_z,
            annual_f=result.annual_f,
            predicted={"mean_length": result.predicted_length},
            residuals={"mean_length": result.length_residuals},
            bounds=tuple(_bound(result, parameter) for parameter in result.on_bound),
            unmeasured=Unmeasured(result.years[0], _Q_ON_BOUND) if "q" in result.on_bound else None,
            warnings=result.warnings,
            caveats=(_M_ON_BOUND,) * ("m" in result.on_bound) + result.warnings,
            estimated_m=result.m if result.m_estimated else None,
        )

    def describe(self, fit: Fit[MleffortFit]) -> str:
        result = fit.result
        return (
            f"F is effort times a catchability of {number(result.q)}, with M "
            f"{'estimated' if result.m_estimated else 'fixed'} at {number(result.m)} and "
            f"{count_of(result.seasons or 1, 'season')} a year. "
            f"F is {number(fit.annual_f[-1])} per year in {fit.years[-1]}."
        )

    def intervals(self, fit: Fit[MleffortFit], data: FitData) -> list[Interval]:
        from meanlength.models.mleffort.intervals import profile_intervals  # it loads numba

        return profile_intervals(_problem(data), fit.result)

    def f_limits(
        self, fit: Fit[MleffortFit], data: FitData, limits: Limits
    ) -> dict[int, Sequence[float]]:
        if "q" not in limits:
            return {}
        efforts = zip(fit.years, fit.result.effort, strict=True)
        return {year: [q * effort for q in limits["q"]] for year, effort in efforts}

    def alternatives(
        self, fits: Sequence[Fit[MleffortFit]], data: FitData
    ) -> Iterator[Alternative]:
        advice = "use models.mleffort.seasons: 12 unless fish recruit in one pulse a year"
        own = data.settings.models.mleffort.seasons
        for seasons in (1, 12):
            if seasons != own:
                other = data.with_setting("models.mleffort.seasons", seasons)
                label, caveat = f"seasons: {seasons}", _one_season if own == 1 else None
                yield Alternative("seasons", label, self.selected(other), other, advice, caveat)


def _problem(data: FitData) -> MleffortProblem:
    """Raises MissingInput where the model is skipped."""
    life = data.settings.life_history
    assert life.k is not None
    return MleffortProblem.from_series(
        data.series,
        linf=life.linf,
        k=life.k,
        lc=data.lc,
        m=life.m,
        t0=life.t0,
        max_age=life.max_age,
        **data.settings.models.mleffort.model_dump(),
    )


def _one_season(ratio: float) -> Finding:
    """One season is biased low by far more than the interval shows."""
    text = (
        "One season a year understates F where fish recruit all year round. With twelve seasons, "
        f"the ratio is {ratio:.2f}."
    )
    return Finding("one_season", text, ratio=ratio)


def _bound(result: MleffortFit, parameter: str) -> Bound:
    if parameter == "q":
        advice = "For q, check Lc and the growth parameters."
        return Bound(f"q is on a bound, at {result.q:.3g}.", advice)
    return Bound(
        f"M is on a bound, at {result.m:.3g}.", "For M, use a fixed value instead of estimating it."
    )


ESTIMATOR = Mleffort()
