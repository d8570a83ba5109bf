"""The simulated stock in examples/length-sra."""

from dataclasses import replace

import numpy as np
import pandas as pd

from meanlength.outputs.text import csv_text
from meanlength.simulation.length_sra import PROGRAM, YEARS, simulate

STOCK = "stocks/simulated-sra"
# Catch is in fish and weight in kg, so this q gives an index in tonnes.
POPULATION = replace(PROGRAM, r0=100_000, q=0.001, sigma_index=0.1)
_FIRST_YEAR = 1991


def example_tables() -> dict[str, str]:
    """The text of each table, by its path in the example's workspace."""
    # numpy promises never to change the stream of RandomState.
    data = simulate("VC", POPULATION, np.random.RandomState(1))
    years = _FIRST_YEAR + np.arange(YEARS)
    bins = (f"{midpoint:g}" for midpoint in POPULATION.midpoints)
    tables = {
        f"{STOCK}/lengths.csv": {
            "year": years,
            **dict(zip(bins, data.catch.round().astype(int).T, strict=True)),
        },
        f"{STOCK}/index.csv": {"year": years, "index": data.index.round(1)},
        f"{STOCK}/at_age.csv": {
            "age": 1 + np.arange(POPULATION.ages),
            "weight": POPULATION.weight.round(4),
            "fecundity": POPULATION.fecundity.round(4),
            "survey_vulnerability": POPULATION.survey_vulnerability,
        },
        "simulated_truth.csv": {
            "year": years,
            "depletion": data.depletion.round(4),
            "recruits": data.recruits.round().astype(int),
            "origin": "simulated",
        },
    }
    return {path: csv_text(pd.DataFrame(table)) for path, table in tables.items()}
