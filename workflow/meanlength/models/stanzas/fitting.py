"""Fit a problem: decide whether it can be fitted, search, and describe the optimum."""

from __future__ import annotations

from numbers import Integral

import numpy as np

from meanlength.finding import Finding
from meanlength.models.stanzas.kernels.layout import INDEX, LENGTH
from meanlength.models.stanzas.problem import SLACK, StanzaProblem
from meanlength.models.stanzas.result import StanzaFit, unfitted

_LARGEST_LW_B = 10


def fit_problem(problem: StanzaProblem, changes: int) -> StanzaFit:
    """The maximum-likelihood fit with this many changes in Z."""
    if isinstance(changes, bool) or not isinstance(changes, int | Integral) or changes < 0:
        raise ValueError(f"changes must be a whole number, zero or more, not {changes!r}.")
    changes = int(changes)
    if unfit := obstacle(problem, changes):
        return unfit
    # Imported here, so that a job that only reads fits does not load numba.
    from meanlength.models.stanzas.optimum import describe
    from meanlength.models.stanzas.search import MOST_EXHAUSTIVE, search

    found = search(problem, changes)
    notes = []
    if changes > MOST_EXHAUSTIVE:
        text = (
            f"With more than {MOST_EXHAUSTIVE} changes the search is heuristic (it does not try "
            "every case), so a better fit may exist."
        )
        notes.append(Finding("heuristic_search", text))
    if changes > 1 and found.cells.nll > search(problem, changes - 1).cells.nll + 1e-6:
        text = (
            "The fit with one change fewer is better, because min_spacing leaves no room to add a "
            "change to it."
        )
        notes.append(Finding("fewer_changes_fit_better", text))
    how = "heuristic" if changes > MOST_EXHAUSTIVE else "exhaustive"
    return describe(problem, found.scanner, found.cells.theta, how, notes)


def obstacle(problem: StanzaProblem, changes: int) -> StanzaFit | None:
    """The skipped or failed fit, if one can be foreseen without searching."""
    if reason := _missing_input(problem):
        return unfitted(problem, changes, "skipped", reason)
    if reason := _unusable_values(problem) or _too_little_data(problem, changes):
        return unfitted(problem, changes, "failed", reason)
    return None


def _missing_input(problem: StanzaProblem) -> str | None:
    if not problem.counts[LENGTH]:
        return "No year has a mean length."
    if problem.model == "mlcr" and not problem.counts[INDEX]:
        years = problem.years
        return f"There is no index in the years of the mean lengths, {years[0]} to {years[-1]}."
    return None


def impossible_life_history(problem: StanzaProblem) -> str | None:
    if problem.lc >= problem.linf:
        return f"lc must be below linf, but they are {problem.lc:g} and {problem.linf:g}."
    lowest, highest = problem.z_bounds
    if lowest >= highest:
        return f"m must be below the largest Z that is searched, {highest:g}, but is {lowest:g}."
    if problem.lw_b is not None and problem.lw_b > _LARGEST_LW_B:
        return f"lw_b must be an exponent near 3, but is {problem.lw_b:g}."
    return None


def _unusable_values(problem: StanzaProblem) -> str | None:
    if reason := impossible_life_history(problem):
        return reason
    lengths = problem.mean_length[problem.present[LENGTH]].tolist()
    if min(lengths) >= problem.linf or max(lengths) <= problem.lc:
        side = "at or above Linf" if min(lengths) >= problem.linf else "at or below Lc"
        return f"Every mean length is {side}, which no Z can explain. Check the units."
    if problem.model == "ml" or problem.index is None:
        return None
    if not np.count_nonzero(problem.index > 0):
        return "The index is never above zero."
    if problem.index_error == "lognormal" or problem.fitted_cv is not None:
        empty = np.flatnonzero(problem.index <= 0)
        if len(empty):
            return (
                f"The index is not above zero in {problem.years[empty[0]]}. Leave that year out, "
                "or use index_error: normal without annual CVs."
            )
    return None


def _too_little_data(problem: StanzaProblem, changes: int) -> str | None:
    # With fewer, one component alone might be fitted exactly, and the likelihood has no maximum.
    needed = 2 * changes + 3
    wanted = f"A fit with {changes} change{'' if changes == 1 else 's'}"
    for name, count in zip(("mean lengths", "an index"), problem.counts, strict=True):
        if 0 < count < needed:
            return f"{wanted} needs at least {needed} years with {name}, and there are {count}."
    if (changes - 1) * problem.min_spacing > problem.latest_change + SLACK:
        return (
            f"{wanted} at least {problem.min_spacing:g} years apart needs a longer series than "
            f"these {len(problem.years)} years."
        )
    return None
