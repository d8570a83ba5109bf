"""A posterior mode, told in the user's units."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.optimize.elementwise import find_root
from scipy.special import expit, logit

from meanlength.models.catch_length.biology import count_seasons, maturity
from meanlength.models.catch_length.objective import Objective
from meanlength.models.catch_length.result import CatchLengthFit, FleetFit, IndexFit, tuples
from meanlength.models.catch_length.search import TRACKED, Mode, with_covariance
from meanlength.models.catch_length.shapes import Outputs
from meanlength.models.length_bins import Floats

_LOG_F_RANGE = (math.log(1e-4), math.log(100))
_STEP = 1e-4
LINF, K, M, CV = range(4)


def _log_f_at_target(objective: Objective, x: Floats) -> tuple[Floats, Floats]:
    """Under each year's selectivity, and the slope of logit SPR there. nan where no F will do."""
    trial = np.zeros(len(objective.seen.years))

    def excess(log_f: Floats, years: np.ndarray) -> Floats:
        trial[years] = log_f
        objective.try_f(trial)
        return objective.outputs(x).trial_logit_spr[years] - logit(objective.problem.target_spr)

    years = np.arange(len(trial))
    found = find_root(excess, _LOG_F_RANGE, args=(years,), tolerances={"xatol": 1e-9})
    log_f = np.where(found.success, found.x, 0)
    slopes = (excess(log_f + _STEP, years) - excess(log_f, years)) / _STEP  # and it stays the trial
    return np.where(found.success, log_f, np.nan), np.where(found.success, slopes, np.nan)


def _errors(
    objective: Objective, root: Floats, moves: dict[str, Floats], slopes: Floats
) -> dict[str, Floats]:
    """Standard errors, and how far a refit would move if the log of a stated value moved by one.

    A stated value is the centre of a prior, and M is the centre of the prior of F as well.
    """
    of_f = root[objective.f]
    of_ratio = of_f + moves["trial_logit_spr"] / slopes[:, None]
    ways = {
        "log_f": of_f,
        "log_f_ratio": of_ratio,
        "logit_spr": moves["logit_spr"],
        "log_depletion": moves["log_depletion"],
    }
    found = {f"se_{name}": np.linalg.norm(way, axis=1) for name, way in ways.items()}
    for name, place in (("linf", LINF), ("k", K), ("m", M)):
        stated = np.zeros(objective.size)
        stated[objective.life[place]], stated[objective.f] = 1, name == "m"
        pull = root.T @ (objective.precision @ stated)
        found[f"spr_by_{name}"] = moves["logit_spr"] @ pull
        found[f"depletion_by_{name}"] = moves["log_depletion"] @ pull
    return found


def _lengths(objective: Objective, found: Outputs, place: int) -> dict[str, Any]:
    seen, linf = objective.seen, objective.problem.sexes[0].linf
    rows = np.flatnonzero(seen.effective_fish[:, place])
    fish = (found.selectivity[rows, place] * found.at_length[rows]) @ objective.given.bin_of_cell
    shares = fish[:, : len(seen.grid.firsts)] / fish.sum(axis=1, keepdims=True)
    observed, sizes = seen.length_shares[rows, place], seen.effective_fish[rows, place]
    lengths = linf * seen.grid.bin_lengths
    seen_mean, mean = observed @ lengths, shares @ lengths
    variance = (shares * (lengths - mean[:, None]) ** 2).sum(axis=1)
    return {
        "length_years": seen.years[rows],
        "observed_shares": observed,
        "predicted_shares": shares,
        "effective_fish": sizes,
        "observed_length": seen_mean,
        "predicted_length": mean,
        "length_residuals": (seen_mean - mean) / np.sqrt(variance / sizes),
    }


def _fleet(objective: Objective, x: Floats, found: Outputs, place: int, shown: slice) -> FleetFit:
    fleet, seen = objective.arrangement.fleets[place], objective.seen
    linf, parameters = objective.problem.sexes[0].linf, objective.parameters(x)
    sl50 = linf * np.exp(parameters.log_sl50[place, : len(seen.years)])
    # A domed curve may peak well below 1, and a fleet's F is that at its peak.
    peaks = found.selectivity.max(axis=2)
    fishing = found.f_shares * peaks
    arrays = {
        "sl50": sl50[shown],
        "sl95": sl50[shown] + math.log(19) * linf * math.exp(parameters.curves[0, place]),
        "selectivity": found.selectivity[-1, place, : len(seen.grid.lengths)] / peaks[-1, place],
        "f_share": (fishing[:, place] / fishing.sum(axis=1))[shown],
        "catch_share": seen.catch_shares()[shown, place],
        **_lengths(objective, found, place),
    }
    return FleetFit(
        name=fleet.samples.name,
        fishes=fleet.fishes,
        flat=fleet.flat,
        joined=tuple(catch.name for catch in fleet.catches if catch.name != fleet.samples.name),
        **tuples(arrays),
    )


def _index(objective: Objective, found: Outputs, place: int, shown: slice) -> IndexFit:
    (index, fleet), seen = objective.arrangement.indices[place], objective.seen
    predicted = seen.index_units[place] * np.exp(found.log_index[:, place])
    return IndexFit(
        name=index.name,
        measure=index.measure,
        selectivity_of=objective.arrangement.fleets[fleet].samples.name,
        **tuples({"observed": seen.by_year(index)[shown], "predicted": predicted[shown]}),
    )


def summarise(objective: Objective, mode: Mode, *, errors: bool) -> CatchLengthFit | None:
    """None if the mode is no minimum. The caller adds the warnings and the main fleet's fields."""
    problem, seen, female = objective.problem, objective.seen, objective.problem.sexes[0]
    log_reference, slopes = _log_f_at_target(objective, mode.x)
    root, moves = (
        np.full((objective.size, 1), np.nan),
        dict.fromkeys(TRACKED, np.full((len(seen.years), 1), np.nan)),
    )
    if errors:
        mode, moves = with_covariance(objective, mode)
        if not mode.converged:
            return None
        root, (log_reference, slopes) = mode.root, _log_f_at_target(objective, mode.x)
    x, found = mode.x, objective.outputs(mode.x)
    life = np.exp(x[objective.life]).tolist()
    # The fleets peak at different lengths, so no fish feels the whole sum of their F.
    highest = np.einsum("yf,yfc->yc", found.f_shares, found.selectivity).max(axis=1)
    f = np.exp(x[objective.f]) * seen.is_fished * highest
    amounts = seen.catch_unit * math.exp(x[objective.scales[0]]) * objective.given.catch_amount
    annual = {
        "years": seen.years,
        "annual_f": f,
        "annual_z": f + female.m * life[M],
        "spr": expit(found.logit_spr),
        "f_reference": np.exp(log_reference) * highest,
        "f_ratio": f / (np.exp(log_reference) * highest),
        "depletion": np.exp(found.log_depletion),
        "biomass": found.at_length @ amounts,
        "mature_biomass": found.at_length @ (amounts * maturity(problem, objective.given.lengths)),
        "recruitment": np.exp(found.log_recruits),
        "observed_catch": np.where(np.isnan(seen.log_catch), np.nan, seen.by_year(problem.catch)),
        "predicted_catch": seen.catch_unit * np.exp(found.log_catch),
        **_errors(objective, root, moves, slopes),
    }
    shown = slice(min(seen.sampled[0], np.flatnonzero(~np.isnan(seen.log_catch))[0]), None)
    arrangement = objective.arrangement
    return CatchLengthFit(
        status="ok",
        converged=True,
        nll=mode.value,
        n_parameters=objective.size,
        target_spr=problem.target_spr,
        linf=female.linf * life[LINF],
        m=female.m * life[M],
        cv_length=life[CV],
        seasons=count_seasons(problem),
        fleets=tuple(
            _fleet(objective, x, found, at, shown) for at in range(len(arrangement.fleets))
        ),
        indices=tuple(
            _index(objective, found, at, shown) for at in range(len(arrangement.indices))
        ),
        **tuples({name: values[shown] for name, values in annual.items()}),
        **tuples(
            {
                "sampled_years": problem.length_years,
                "edges": female.linf * seen.grid.edges,
                "lengths": female.linf * seen.grid.lengths,
            }
        ),
    )
