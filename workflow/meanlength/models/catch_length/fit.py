"""The public catch-and-length fit, and the reasons why there may be none."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from meanlength.models.catch_length.arguments import build_problem
from meanlength.models.catch_length.observations import LARGEST, Observations, usable_catch
from meanlength.models.catch_length.problem import CatchLengthProblem, Measure
from meanlength.models.catch_length.result import CatchLengthFit

if TYPE_CHECKING:
    import pandas as pd

_FEWEST_BINS = 3


def fit_catch_length(
    lengths: pd.DataFrame,
    catch: pd.DataFrame,
    index: pd.DataFrame | None = None,
    *,
    linf: float,
    k: float,
    m: float,
    lmat: float,
    t0: float | None = None,
    lmat95: float | None = None,
    lw_b: float = 3.0,
    max_age: int | None = None,
    male: Mapping[str, float | None] | None = None,
    catch_measure: Measure = "weight",
    index_measure: Measure = "number",
    selectivity_changes: Iterable[int] = (),
    spr: float = 0.3,
    bin_width: float | None = None,
) -> CatchLengthFit:
    """Estimate F and SPR in each year from one fleet's lengths, the total catch and any index.

    `lengths` has year, length (bin midpoints) and count, and `lower` and `upper` if bins are
    unequal. The first and last bins take all smaller and larger fish. `catch` has year and catch:
    all removals, in any unit, as far back as they are known. `index` has year and index. A missing
    year is unknown, and not zero. The fit ends with the last lengths.

    The life history is the females'. `male` holds any of linf, k, t0 and m that differ. Without
    `t0` it is 0, and without `lmat95` it is 15% above `lmat`. Selectivity drifts slowly, and may
    jump in each year of `selectivity_changes`, such as the first year of a size limit. `spr` is
    the target that `f_ratio` refers to.

    Too little input gives a `skipped` fit, and an invalid argument a ValueError.
    """
    problem = build_problem(
        lengths,
        catch,
        index,
        linf=linf,
        k=k,
        m=m,
        lmat=lmat,
        t0=t0,
        lmat95=lmat95,
        lw_b=lw_b,
        max_age=max_age,
        male=male,
        catch_measure=catch_measure,
        index_measure=index_measure,
        selectivity_changes=selectivity_changes,
        spr=spr,
        bin_width=bin_width,
    )
    return fit_problem(problem)


def skip_reason(problem: CatchLengthProblem) -> str | None:
    """Why the model cannot run, found without fitting."""
    if not len(problem.length_years):
        return "No year has any fish."
    if not len(usable_catch(problem).years):
        return f"There is no catch up to {problem.length_years[-1]}, the last year with lengths."
    linf = max(sex.linf for sex in problem.sexes)
    if problem.lmat >= LARGEST * problem.sexes[0].linf:
        return "Lmat is far above Linf, so no fish would mature. Check both, and their unit."
    if problem.counts[:, problem.edges[:-1] > 1.2 * linf].sum() > problem.counts.sum() / 2:
        return "Most fish are far longer than Linf. Check Linf and the unit of length."
    if np.count_nonzero(Observations(problem, ages=0).shares.sum(axis=0)) < _FEWEST_BINS:
        return (
            f"The fish fall in fewer than {_FEWEST_BINS} of the model's length bins. "
            "Check Linf and the unit of length."
        )
    return None


def fit_problem(problem: CatchLengthProblem, *, errors: bool = True) -> CatchLengthFit:
    """Without `errors` it is twice as fast, and standard errors and sensitivities are nan."""
    if reason := skip_reason(problem):
        return CatchLengthFit(status="skipped", reason=reason)
    # These load numba, which a stock that skips the model need not wait for.
    from meanlength.models.catch_length.objective import Objective
    from meanlength.models.catch_length.population import Population
    from meanlength.models.catch_length.search import find_mode
    from meanlength.models.catch_length.summary import summarise

    objective = Objective(Population(problem))
    mode = find_mode(objective, covariance=errors)
    if not mode.converged:
        reason = (
            "The search did not converge. Check that the catch, the lengths and the life history "
            "describe the same stock."
        )
        return CatchLengthFit(status="failed", reason=reason)
    return summarise(objective, mode)
