"""How often each check fails on simulated stocks. Prints the measured tables of the docs.

Usage: python benchmarks/check_rates.py [STOCKS]
"""

import sys
from dataclasses import replace

import numpy as np
import pandas as pd

from meanlength.diagnostics.checks import CHECKS, checklist
from meanlength.diagnostics.evidence import Evidence
from meanlength.diagnostics.intervals import interval_table
from meanlength.models.per_recruit import f_at_spr
from meanlength.series.fit_data import changed
from meanlength.simulation.textbook_stock import LC, LIFE_HISTORY, Departures, simulate_stock
from meanlength.status.case import Case

SEED = 2017
STOCKS = 240
# Refitting to drawn life histories costs more than all else, so only every ninth stock gets it.
WITH_DRAWS = 9
# Each design with its share of STOCKS. Only the first measures false alarms.
DESIGNS = {
    "assumptions met": (Departures(), 1.0),
    "growth varies": (Departures(cv_length=0.1), 0.125),
    "recruitment varies": (Departures(sigma_r=0.6), 0.125),
    "dome": (Departures(dome=4.0), 0.125),
}
F_REFERENCE = f_at_spr(lc=LC, **LIFE_HISTORY)


def history(rng: np.random.Generator, number: int) -> np.ndarray:
    """F for 20 to 30 years: low, high, rising or falling in turn, never near the reference."""
    low, high = rng.uniform(0.4, 0.6), rng.uniform(1.7, 2.5)
    before, after = [(low, low), (high, high), (low, high), (high, low)][number % 4]
    years = rng.integers(20, 31)
    ratio = np.where(np.arange(years) < rng.integers(5, years - 9), before, after)
    return ratio * F_REFERENCE


def assess(design: str, number: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One stock's checks, and whether each model's interval holds the true last F ratio."""
    rng = np.random.default_rng([SEED, number])
    f, fish = history(rng, number), int(rng.choice([100, 300, 1000]))
    stock = simulate_stock(f, rng, fish=fish, departures=DESIGNS[design][0])
    if number % WITH_DRAWS:
        stock = replace(stock, settings=changed(stock.settings, "uncertainty.draws", 0))
    case = Case.from_stock(stock)
    checks = checklist(Evidence(case))
    ratios, truth = interval_table(case).query("parameter == 'f_ratio'"), f[-1] / F_REFERENCE
    covered = (ratios["lower"] <= truth) & (truth <= ratios["upper"])
    return (
        checks.assign(design=design, stock=number, failed=~checks["passed"]),
        ratios.assign(design=design, covered=covered),
    )


def markdown(table: pd.DataFrame) -> str:
    lines = [[table.index.name, *table.columns], ["---"] * (1 + table.shape[1])]
    lines += [[name, *cells] for name, cells in table.fillna("–").iterrows()]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def percent(share: float) -> str:
    return f"{share:.1%}"


def main(stocks: int) -> None:
    stocks_assessed = [
        assess(design, number)
        for design, (_, share) in DESIGNS.items()
        for number in range(round(share * stocks))
    ]
    rows, ratios = (pd.concat(tables) for tables in zip(*stocks_assessed, strict=True))
    rates = rows.pivot_table("failed", "check", "design").map(percent, na_action="ignore")
    order = [check.__name__ for check in CHECKS if check.__name__ in rates.index]
    print("Simulated data. Share of a check's rows that fail:\n")
    print(markdown(rates.loc[order, list(DESIGNS)]))
    failures = rows.groupby(["design", "stock"])["failed"].sum().groupby("design")
    totals = {
        "simulated": failures.size().map(str),
        "with a failed check": failures.agg(lambda counts: (counts > 0).mean()).map(percent),
        "with three or more": failures.agg(lambda counts: (counts > 2).mean()).map(percent),
    }
    print()
    print(markdown(pd.DataFrame(totals).T.rename_axis("stocks")[list(DESIGNS)]))
    print("\nShare of 95% intervals that hold the true last F ratio, after selection:\n")
    print(markdown(ratios.pivot_table("covered", "model", "design").map(percent)[list(DESIGNS)]))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else STOCKS)
