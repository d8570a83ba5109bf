"""The factorial comparison of thirteen equilibrium estimators (Huynh et al. 2018)."""

import math
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from meanlength.analyses.equilibrium import METHODS
from meanlength.models import beverton_holt, catch_curve
from meanlength.models.length_bins import FIRST_RULES, Floats, LengthBins
from meanlength.simulation import length_frequencies as model

SEED = 2018
FISH = 2000
GROWTH_ERROR_CV = 0.1
GROWTH_ERROR_CORRELATION = -0.9
ASSUMED_CV_LENGTH = 0.1
_LBSPR_TOLERANCE = 1e-10  # enough for Z, since the study needs no selectivity or standard errors
WIDER_DOME_SD = 90.0
GROWTH_VARIABILITY = {"low": 0.03, "medium": 0.06, "high": 0.09}
RECRUITMENT_VARIABILITY = {"low": 0.6, "high": 1.0}
FACTORS = {
    "growth variability": ("growth", tuple(GROWTH_VARIABILITY)),
    "recruitment variability": ("recruitment", tuple(RECRUITMENT_VARIABILITY)),
    "selectivity": ("selectivity", model.SELECTIVITIES),
}
RATIOS = ["m_over_k", "f_over_m"]


class Cell(NamedTuple):
    m_over_k: float
    f_over_m: float
    growth: str
    recruitment: str
    selectivity: str

    def population(self) -> model.Population:
        return model.Population(
            k=model.M / self.m_over_k,
            f=model.M * self.f_over_m,
            cv_length=GROWTH_VARIABILITY[self.growth],
            shape=self.selectivity,
        )


CELLS = tuple(
    Cell(*levels)
    for levels in product(
        (0.5, 2.0),
        (0.25, 1.0, 5.0),
        GROWTH_VARIABILITY,
        RECRUITMENT_VARIABILITY,
        model.SELECTIVITIES,
    )
)


class Samples(NamedTuple):
    """A row for each replicate: the growth that the analyst assumes, and counts in 5-unit bins."""

    linf: Floats
    k: Floats
    counts: Floats
    counts_500: Floats
    counts_200: Floats


def _draw(cell: Cell, population: model.Population, replicate: int) -> tuple:
    generator = np.random.default_rng([SEED, CELLS.index(cell), replicate])
    shared, own = GROWTH_ERROR_CV * generator.standard_normal(2)
    k_error = GROWTH_ERROR_CORRELATION * shared + math.sqrt(1 - GROWTH_ERROR_CORRELATION**2) * own
    recruitment = model.draw_recruitment(generator, RECRUITMENT_VARIABILITY[cell.recruitment])
    catch = population.catch_at_length(recruitment, model.draw_growth(generator))
    counts = generator.multinomial(FISH, catch)
    subsets = [generator.multivariate_hypergeometric(counts, fish) for fish in (500, 200)]
    return model.LINF * (1 + shared), population.k * (1 + k_error), counts, *subsets


def draw_samples(cell: Cell, replicates: range, dome_sd: float = model.DOME_SD) -> Samples:
    population = replace(cell.population(), dome_sd=dome_sd)
    rows = [_draw(cell, population, replicate) for replicate in replicates]
    return Samples(*(np.array(column, dtype=float) for column in zip(*rows, strict=True)))


def rebin(counts: Floats, width: int) -> LengthBins:
    merged = round(width / model.EDGES[1])
    return LengthBins(model.EDGES[::merged], counts.reshape(len(counts), -1, merged).sum(axis=2))


def _lbspr(
    bins: LengthBins, samples: Samples, *, gtg: bool = False, one_start: bool = False
) -> Floats:
    """M is the true one, and M/K is that over the assumed K."""
    from meanlength.models.lbspr.fit import optimise  # a summary needs no numba

    z = np.full(len(samples.k), np.nan)
    for row, (linf, k) in enumerate(zip(samples.linf, samples.k, strict=True)):
        found = optimise(
            bins,
            row,
            linf,
            model.M / k,
            ASSUMED_CV_LENGTH,
            "gtg" if gtg else "absel",
            one_start=one_start,
            tolerance=_LBSPR_TOLERANCE,
        )
        if not isinstance(found, str):
            z[row] = model.M * math.exp(found[1].point[2])
    return z


def _estimate_all(bins: LengthBins, samples: Samples) -> dict[str, Floats]:
    linf, k = samples.linf, samples.k
    estimates = {
        method: catch_curve.regress(bins, catch_curve.chosen_bins(bins, method, linf), linf, k).z
        for method in catch_curve.RULES
    }
    for method in beverton_holt.RULES:
        estimates[method] = beverton_holt.estimate(bins, method, linf, k).z
    return estimates | {"LB": _lbspr(bins, samples)}


def _backward_range(bins: LengthBins, samples: Samples, method: str) -> Floats:
    """The catch curve if a first bin beyond the last counts backwards, as R's `first:last` does."""
    first_rule, last_rule = catch_curve.RULES[method]
    ends = np.stack([bins.first_bin(first_rule), bins.last_bin(last_rule, samples.linf)])[..., None]
    position = np.arange(len(bins.midpoints))
    used = bins.has_age(samples.linf) & (position >= ends.min(0)) & (position <= ends.max(0))
    return catch_curve.regress(bins, used, samples.linf, samples.k).z


def _run_cell(cell: Cell, replicates: range) -> pd.DataFrame:
    samples = draw_samples(cell, replicates)
    bins = rebin(samples.counts, 10)
    runs = {
        "main": _estimate_all(bins, samples),
        "500 fish": _estimate_all(rebin(samples.counts_500, 10), samples),
        "200 fish": _estimate_all(rebin(samples.counts_200, 10), samples),
        "width 25": _estimate_all(rebin(samples.counts, 25), samples),
        "width 50": _estimate_all(rebin(samples.counts, 50), samples),
        # The rest are not in the paper. They show where its results may come from.
        "backward range": {rule: _backward_range(bins, samples, rule) for rule in ("L5", "L8")},
        "gtg": {"LB": _lbspr(bins, samples, gtg=True)},
        "one start": {"LB": _lbspr(bins, samples, one_start=True)},
    }
    if cell.selectivity == "dome":
        wider = draw_samples(cell, replicates, WIDER_DOME_SD)
        runs["wider dome"] = _estimate_all(rebin(wider.counts, 10), wider)
    values = {"linf": samples.linf, "k": samples.k} | {
        f"{run}/{method}": z for run, estimates in runs.items() for method, z in estimates.items()
    }
    rounded = {name: column.round(4) for name, column in values.items()}
    return pd.DataFrame(cell._asdict() | {"replicate": replicates} | rounded)


def run_replicates(first: int, stop: int) -> pd.DataFrame:
    """A row for each cell and replicate. Z is in columns `<run>/<method>`, nan if unfeasible."""
    return pd.concat([_run_cell(cell, range(first, stop)) for cell in CELLS], ignore_index=True)


def _performance(replicates: pd.DataFrame) -> pd.DataFrame:
    """Equations 17 and 18, over the feasible estimates of each cell, run and method."""
    columns = [name for name in replicates.columns if "/" in name]
    rows = []
    for cell, group in replicates.groupby(list(Cell._fields)):
        errors = 100 * (group[columns] / (model.M * (1 + cell[1])) - 1)
        measures = [errors.mean(), (errors**2).mean() ** 0.5, 100 * errors.notna().mean()]
        for name, *values in zip(columns, *measures, strict=True):
            if cell[-1] == "dome" or not name.startswith("wider dome"):
                rows.append((*cell, *name.split("/"), *values))
    return pd.DataFrame(rows, columns=[*Cell._fields, "run", "method", "bias", "rmse", "feasible"])


def median_tables(cells: pd.DataFrame) -> pd.DataFrame:
    """Tables S1-S6 of the paper, from the cells of one run."""
    rows = []
    tables = product(FACTORS.items(), ("bias", "rmse"))
    for number, ((factor, (column, levels)), statistic) in enumerate(tables, start=1):
        medians = cells.groupby([*RATIOS, column, "method"])[statistic].median()
        for ratios, level in product(dict.fromkeys(cell[:2] for cell in CELLS), levels):
            values = [medians[(*ratios, level, method)] for method in METHODS]
            rows.append((f"S{number}", statistic, factor, level, *ratios, *values))
    return pd.DataFrame(rows, columns=["table", "statistic", "factor", "level", *RATIOS, *METHODS])


def _length_frequencies(replicates: range) -> pd.DataFrame:
    """The sum of the samples, drawn again from their seeds."""
    tables = []
    for cell in CELLS:
        if (cell.growth, cell.recruitment) == ("medium", "low"):
            bins = rebin(draw_samples(cell, replicates).counts, 10)
            shares = bins.counts.sum(axis=0) / bins.counts.sum()
            tables.append(
                pd.DataFrame(cell._asdict() | {"length": bins.midpoints, "proportion": shares})
            )
    return pd.concat(tables, ignore_index=True)


def _example() -> pd.DataFrame:
    """One sample, and the bin at which each rule starts."""
    bins = rebin(draw_samples(Cell(2.0, 1.0, "high", "low", "gradual"), range(1)).counts, 10)
    table = pd.DataFrame({"length": bins.midpoints, "count": bins.counts[0]})
    return table.assign(rule=pd.Series({bins.first_bin(rule)[0]: rule for rule in FIRST_RULES}))


def featured_method(m_over_k: float) -> str:
    """The method that the paper's Figures 5-9 show."""
    return "B1" if m_over_k < 1 else "L5"


def _growth_error(replicates: pd.DataFrame) -> pd.DataFrame:
    """Each estimate beside the growth that it assumed, for the paper's two featured methods."""
    chosen = replicates.query("growth == 'medium' and recruitment == 'low'")
    chosen = chosen[chosen["selectivity"] == "gradual"].sort_values([*RATIOS, "replicate"])
    method = chosen["m_over_k"].map(featured_method)
    return chosen[[*RATIOS, "replicate", "linf", "k"]].assign(
        method=method,
        z=chosen["main/B1"].where(method == "B1", chosen["main/L5"]),
        true_linf=model.LINF,
        true_k=model.M / chosen["m_over_k"],
        true_z=model.M * (1 + chosen["f_over_m"]),
    )


def summarise(replicates: pd.DataFrame) -> dict[str, pd.DataFrame]:
    cells = _performance(replicates)
    by_ratios = cells.groupby(["run", *RATIOS, "method"], sort=False)
    curves = {shape: model.selectivity(shape, model.MIDPOINTS) for shape in model.SELECTIVITIES}
    numbers = replicates["replicate"]
    return {
        "summary": median_tables(cells[cells["run"] == "main"]),
        "cells": cells,
        "medians": by_ratios[["bias", "rmse", "feasible"]].median().reset_index(),
        "selectivity": pd.DataFrame({"length": model.MIDPOINTS} | curves),
        "example": _example(),
        "length_frequencies": _length_frequencies(range(numbers.min(), numbers.max() + 1)),
        "growth_error": _growth_error(replicates),
    }
