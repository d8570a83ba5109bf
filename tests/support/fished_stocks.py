"""Simulated stocks with a total catch, and the conclusion that the pipeline would draw."""

import numpy as np

from meanlength import fit_catch_length
from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.diagnostics.robustness import reruns
from meanlength.simulation.fished_stock import SPECIES, Conditions, Gear, simulate_fished_stock
from meanlength.status import spr as spr_of
from meanlength.status.case import Case

# A fishery that develops, overfishes and partly recovers.
HISTORY = np.interp(range(40), [0, 24, 39], [0.95, 0.18, 0.4])
SMALL_AND_DOMED = Gear(sl50_factor=0.7, dome=6)


def fished(species="cod", spr=HISTORY, seed=1, **conditions):
    rng = np.random.default_rng(seed)
    species = SPECIES[species] if isinstance(species, str) else species
    return simulate_fished_stock(species, spr, rng, Conditions(**conditions))


def fit_to(stock, **changes):
    tables = {"lengths": stock.lengths, "catch": stock.catch, "index": stock.index}
    if stock.fleet_lengths is not None:
        tables = {
            "lengths": stock.fleet_lengths,
            "catch": stock.fleet_catches,
            "index": stock.indices,
            "by": "fleet",
        }
    return fit_catch_length(**tables | stock.species.life_history() | changes)


def concluded(stock, refits=False):
    case = Case.from_stock(stock)
    equilibrium = estimate_each_year(case.data.composition, case.settings).estimates
    rows = spr_of.model_spr(case, [], equilibrium)
    others = [rerun.outcome for rerun in reruns(case)] if refits else []
    found = spr_of.concluded(case, spr_of.case_findings(case, rows, equilibrium, others))
    return found.conclusion, found.spr
