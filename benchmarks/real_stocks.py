"""The calibration of the conclusion, and the tables of docs/real-stocks.md.

Usage: python benchmarks/real_stocks.py calibrate|scores|checks WORKSPACE

The workspace holds assessed stocks, and `meanlength run` has been run on it.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from check_rates import markdown
from scipy.stats import permutation_test

from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.inputs.stock import read_stock
from meanlength.inputs.stock_data import StockData
from meanlength.outputs.results import ComparisonResults
from meanlength.series.fit_data import changed
from meanlength.status.case import Case
from meanlength.status.conclusion import experience
from meanlength.status.conclusion.calibration import left_out
from meanlength.status.conclusion.conclude import conclude
from meanlength.status.conclusion.findings import Findings, findings
from meanlength.status.conclusion.levels import CATCH, LEVELS
from meanlength.status.conclusion.pairs import gather
from meanlength.status.conclusion.scores import scores
from meanlength.status.spr import model_spr
from meanlength.workspace import stock_ids

TARGET, SEED, DRAWS = 0.3, 2017, 3
WRONG = {"linf": 0.1, "m": 0.3}  # SDs on the log scale
FEWEST_IN_A_GROUP = 4


def assess(stock: StockData) -> tuple[Case, Findings]:
    case = Case.from_stock(stock)
    equilibrium = estimate_each_year(case.data.composition, stock.settings).estimates
    return case, findings(stock, case.fitted.values(), model_spr(case, [], equilibrium))


def stocks(workspace: Path) -> Iterator[StockData]:
    return (read_stock(workspace, stock) for stock in stock_ids(workspace))


def calibrate(workspace: Path) -> None:
    for name, text in gather(map(assess, stocks(workspace))).files().items():
        Path(experience.__file__).with_name(name).write_text(text, encoding="utf-8", newline="")


def misstated(stock: StockData, rng: np.random.Generator) -> StockData:
    settings = stock.settings
    for name, sd in WRONG.items():
        factor = rng.lognormal(0, sd)
        for key, sex in (("", settings.life_history), ("male.", settings.life_history.male)):
            if value := getattr(sex, name, None):
                settings = changed(settings, f"life_history.{key}{name}", value * factor)
    return replace(stock, settings=settings)


def without_catch(found: Findings) -> Findings:
    return replace(found, spr=found.spr.drop(columns=list(CATCH.models)))


def beliefs(stock: StockData, found: Findings, name: str, **doubt: float) -> pd.DataFrame:
    stated = stock.settings.uncertainty.model_copy(update=doubt)
    conclusion, annual = conclude(found, experience.shipped(), stated, TARGET)
    accepted = stock.assessment.set_index("year")["spr"].reindex(annual.index)
    table = annual.assign(stock=name, assessment_spr=accepted, conclusion=conclusion.conclusion)
    return table.rename_axis("year").reset_index().dropna()


def score_row(table: pd.DataFrame) -> dict[str, str]:
    found = scores(table, TARGET)
    return {
        **{name: f"{found[name]:.3f}" for name in ("error_last", "error_all")},
        "trend": f"{found['trend']:.2f}",
        "inside the interval": f"{found['coverage']:.0%}",
        "its width": f"{found['width']:.2f}",
        "likely or unlikely": f"{found['decided']:.0f} of {found['stocks']:.0f}",
        "of those, agree": f"{found['agreeing']:.0f}",
    }


def print_scores(workspace: Path) -> None:
    rng, parts = np.random.default_rng(SEED), dict[str, list[pd.DataFrame]]()
    stated = {f"cv_{name}": sd for name, sd in WRONG.items()}
    for stock in stocks(workspace):
        for draw in range(1 + DRAWS):
            given = misstated(stock, rng) if draw else stock
            found = assess(given)[1]
            for data, known in (("with catch", found), ("without catch", without_catch(found))):
                doubts = {"Linf and M wrong": {}, "wrong, and that doubt stated": stated}
                for case, doubt in doubts.items() if draw else [("as given", {})]:
                    table = beliefs(given, known, f"{stock.id} {draw}", **doubt)
                    parts.setdefault(f"{data}, {case}", []).append(table)
    rows = {name: score_row(pd.concat(parts[name], ignore_index=True)) for name in sorted(parts)}
    print(markdown(pd.DataFrame(rows).T.rename_axis("the conclusion")), end="\n\n")
    pairs = experience.shipped().pairs
    rows = {level.name: score_row(left_out(pairs, level, TARGET)) for level in LEVELS}
    print(markdown(pd.DataFrame(rows).T.rename_axis("level")))


def _chance(failed: pd.Series, passed: pd.Series) -> float:
    """Of so much more error among the stocks that fail, if the check told nothing."""

    def excess(first: np.ndarray, second: np.ndarray, axis: int) -> np.ndarray:
        return first.mean(axis) - second.mean(axis)

    groups = (failed.to_numpy(), passed.to_numpy())
    return permutation_test(groups, excess, alternative="greater", rng=SEED).pvalue


def print_checks(workspace: Path) -> None:
    results = ComparisonResults(workspace, split_year=0)
    errors = results.csv("skill_by_stock").query("model == 'combined'").set_index("stock")
    checks = pd.concat(stock.csv("checks").assign(stock=stock.id) for stock in results.stocks)
    rows = {}
    for check, own in checks.groupby("check", sort=False):
        passes = own.groupby("stock")["passed"].all()
        error = errors["error_last"][passes.index]
        failed, passed = error[~passes], error[passes]
        tested = min(len(failed), len(passed)) >= FEWEST_IN_A_GROUP
        rows[f"`{check}`"] = {
            "fails": f"{len(failed)} of {len(error)}",
            "error if it fails": f"{failed.mean():.2f}" if len(failed) else None,
            "error if it passes": f"{passed.mean():.2f}" if len(passed) else None,
            "p": f"{_chance(failed, passed):.2f}" if tested else None,
        }
    print(markdown(pd.DataFrame(rows).T.rename_axis("check")))
    print(f"\n{checks.groupby('stock')['passed'].all().sum()} stocks pass every check.")


if __name__ == "__main__":
    tasks = {"calibrate": calibrate, "scores": print_scores, "checks": print_checks}
    if len(sys.argv) != 3 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](Path(sys.argv[2]))
