"""What ML and MLCR share: a Z that is constant between change years, and a choice of how many."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from meanlength.estimators.fit import Bound, Fit, Series, Unmeasured, Values, years_without
from meanlength.estimators.interface import Alternative, Estimator, Limits, ProfilePoint
from meanlength.finding import Finding
from meanlength.models.selection import MARGIN, score, select
from meanlength.models.stanzas import StanzaFit, StanzaProblem, fit_problem, unfitted
from meanlength.models.stanzas.problem import Z_MAX
from meanlength.words import count_of, in_words, number

if TYPE_CHECKING:
    from meanlength.inputs.settings.schema import Settings
    from meanlength.models.intervals import Interval
    from meanlength.series.fit_data import FitData

OLD_CHANGE = 10  # years before the last. The timing of such a change hardly moves the last Z.


class StanzaEstimator(Estimator[StanzaFit]):
    result_type = StanzaFit
    calibrated_on = "mean_lengths"

    def problem(self, data: FitData, **options: object) -> StanzaProblem:
        life = data.settings.life_history
        return StanzaProblem.from_series(
            data.series,
            model=self.name,
            linf=life.linf,
            k=life.k or 1.0,  # without K the model is skipped, and the problem only counts the data
            lc=data.lc,
            m=life.m,
            min_spacing=data.settings.models.min_spacing,
            **options,
        )

    @property
    def first_fit(self) -> str:
        return f"{self.name}_k0"

    def fit_names(self, settings: Settings) -> tuple[str, ...]:
        return tuple(f"{self.name}_k{changes}" for changes in _counts(settings))

    def skipped(self, data: FitData, reason: str) -> list[StanzaFit]:
        problem = self.problem(data)
        return [unfitted(problem, changes, "skipped", reason) for changes in _counts(data.settings)]

    def run(self, data: FitData) -> list[StanzaFit]:
        problem = self.problem(data)
        return [fit_problem(problem, changes) for changes in _counts(data.settings)]

    def select(self, fits: Sequence[Fit[StanzaFit]], settings: Settings) -> Fit[StanzaFit]:
        return select(fits, settings.models.criterion) or fits[0]

    def refit(self, fit: Fit[StanzaFit], data: FitData) -> Fit[StanzaFit]:
        return self.summarise(fit_problem(self.problem(data), fit.result.changes), data.settings)

    def summarise(self, result: StanzaFit, settings: Settings) -> Fit[StanzaFit]:
        m = settings.life_history.m
        return Fit(
            result=result,
            years=result.years,
            unsampled_years=years_without(result.length_residuals, result.years),
            annual_z=result.annual_z,
            annual_f=tuple(math.nan if m is None else max(z - m, 0.0) for z in result.annual_z),
            predicted=_by_series(result.predicted_length, result.predicted_index),
            residuals=_by_series(result.length_residuals, result.index_residuals),
            bounds=tuple(_bound(result, parameter) for parameter in result.on_bound),
            warnings=result.warnings,
            unmeasured=_last_z_on_bound(result),
            changes=result.changes,
            change_years=result.change_years,
            stanza_z=result.z,
            nll=result.nll,
            n_parameters=result.n_parameters,
            aic=result.aic,
            aicc=result.aicc,
        )

    def describe(self, fit: Fit[StanzaFit]) -> str:
        first, *later = (number(z) for z in fit.stanza_z)
        if not later:
            return f"Z is {first} per year in all years."
        steps = (f"{z} from {year:.1f}" for z, year in zip(later, fit.change_years, strict=True))
        return f"Z is {first} per year at first, then {in_words(steps)}."

    def intervals(self, fit: Fit[StanzaFit], data: FitData) -> list[Interval]:
        from meanlength.models.stanzas.intervals import profile_intervals  # it loads numba

        return profile_intervals(self.problem(data), fit.result)

    def f_limits(
        self, fit: Fit[StanzaFit], data: FitData, limits: Limits
    ) -> dict[int, Sequence[float]]:
        """A year in which Z changes has none, since its Z mixes two stanzas."""
        m = data.settings.life_history.m or 0.0
        found: dict[int, Sequence[float]] = {}
        edges = [-math.inf, *fit.change_years, math.inf]
        for place, (start, end) in enumerate(pairwise(edges), 1):
            if ends := limits.get(f"z{place}"):
                inside = (year for year in fit.years if start <= year <= end - 1)
                found |= dict.fromkeys(inside, tuple(max(z - m, 0.0) for z in ends))
        return found

    def change_year_profiles(self, fit: Fit[StanzaFit], data: FitData) -> Iterator[ProfilePoint]:
        from meanlength.models.stanzas.intervals import change_year_profiles

        profiles = change_year_profiles(self.problem(data), fit.result)
        for parameter, year, nll in profiles[["parameter", "year", "nll"]].itertuples(False):
            yield ProfilePoint(parameter, year, nll - fit.nll)

    def alternatives(self, fits: Sequence[Fit[StanzaFit]], data: FitData) -> Iterator[Alternative]:
        """The other numbers of changes that fit about as well."""
        criterion, selected = data.settings.models.criterion, self.select(fits, data.settings)
        advice = "use the history of the fishery to choose the number of changes"
        for fit in fits:
            close = score(fit, criterion) - score(selected, criterion) <= MARGIN
            if fit.status == "ok" and fit is not selected and close:
                label = f"{count_of(fit.result.changes, 'change')} in Z"
                yield Alternative("changes", label, fit, data, advice)


def _counts(settings: Settings) -> range:
    return range(settings.models.max_changes + 1)


def _by_series(lengths: Values, index: Values) -> dict[Series, Values]:
    return {"mean_length": lengths, "index": index} if index else {"mean_length": lengths}


def _last_z_on_bound(result: StanzaFit) -> Unmeasured | None:
    if f"z{len(result.z)}" not in result.on_bound:
        return None
    z = result.z[-1]
    cause = (
        f"upper bound of {z:.3g}: the fish are barely longer than Lc"
        if math.isclose(z, Z_MAX, rel_tol=1e-3)
        else f"lower bound of {z:.3g}: the fish are at least as long as in an unfished stock"
    )
    text = (
        f"The last Z is on its {cause}. So the life history does not fit these fish, and Z cannot "
        "be estimated. Check Linf, K, M, Lc and the unit."
    )
    first_year = math.ceil(result.change_years[-1]) if result.changes else result.years[0]
    return Unmeasured(first_year, Finding("last_z_unmeasured", text, z=z))


def _bound(result: StanzaFit, parameter: str) -> Bound:
    place = int(parameter[1:])
    if parameter[0] == "z":
        return Bound(
            f"Z{place} is on a bound, at {result.z[place - 1]:.3g}.",
            "For Z, check M, Linf and Lc against the mean lengths of those years.",
        )
    year = result.change_years[place - 1]
    finding = f"Change {place} is on a bound, at {year:.1f}."
    if year < result.years[-1] - OLD_CHANGE:
        harmless = (
            f"That is more than {OLD_CHANGE} years before the end of the series, and no mortality "
            "rate is on a bound."
        )
        return Bound(finding, harmless, matters=False)
    return Bound(
        finding,
        "A change year is limited by the ends of the series or by min_spacing. Look for a year "
        "with an unusual value, and compare with a fit that has fewer changes.",
    )
