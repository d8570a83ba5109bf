"""The result of fitting ML or MLCR."""

from dataclasses import dataclass

from meanlength.models.fits import MeanLengthFit
from meanlength.models.stanzas.problem import StanzaProblem


@dataclass(frozen=True, kw_only=True)
class StanzaFit(MeanLengthFit):
    """A fit with Z constant between change years.

    A number that does not exist is None. The tuples from `annual_z` on run along `years`, and a
    residual is nan in a year with no observation. `on_bound` names parameters, as in "z1" or "d2".
    """

    changes: int
    n_parameters: int
    n_observations: int
    z: tuple[float, ...] = ()
    change_years: tuple[float, ...] = ()
    sigma_length: float | None = None
    sigma_index: float | None = None
    q: float | None = None
    search: str | None = None
    on_bound: tuple[str, ...] = ()
    annual_z: tuple[float, ...] = ()
    predicted_length: tuple[float, ...] = ()
    predicted_index: tuple[float, ...] = ()
    length_residuals: tuple[float, ...] = ()
    index_residuals: tuple[float, ...] = ()

    def _is_listed(self, name: str) -> bool:
        return True


def unfitted(problem: StanzaProblem, changes: int, status: str, reason: str) -> StanzaFit:
    """A fit with no estimates, whose `status` is "skipped" or "failed"."""
    return StanzaFit(
        model=problem.model,
        status=status,
        reason=reason,
        changes=changes,
        n_parameters=problem.parameter_count(changes),
        n_observations=sum(problem.counts),
    )
