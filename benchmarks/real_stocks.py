"""The calibration of the conclusion, and the tables of docs/real-stocks.md.

Usage: python benchmarks/real_stocks.py calibrate|scores|risks|checks WORKSPACE

The workspace holds assessed stocks, and `meanlength run` has been run on it.
"""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from check_rates import markdown
from scipy.stats import permutation_test

from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.inputs.settings.schema import Reference
from meanlength.inputs.stock import read_stock
from meanlength.inputs.stock_data import StockData
from meanlength.outputs.results import ComparisonResults
from meanlength.pipeline.runner import prepare_process
from meanlength.series.fit_data import changed
from meanlength.status.case import Case
from meanlength.status.conclusion import experience
from meanlength.status.conclusion.calibration import DEPLETION, SPR, Quantity, left_out
from meanlength.status.conclusion.conclude import conclude
from meanlength.status.conclusion.findings import Findings
from meanlength.status.conclusion.levels import CATCH, LEVELS
from meanlength.status.conclusion.pairs import gather, main_only, refitted
from meanlength.status.conclusion.scores import risks, scores, verdicts
from meanlength.status.spr import case_findings, model_spr
from meanlength.workspace import stock_ids

LIMITS, SEED, DRAWS = Reference(), 2017, 2
WRONG = {"linf": 0.1, "m": 0.3}  # SDs on the log scale
FEWEST_IN_A_GROUP = 4


def assess(stock: StockData) -> tuple[Case, Findings]:
    case = Case.from_stock(stock)
    equilibrium = estimate_each_year(case.data.composition, stock.settings).estimates
    return case, case_findings(case, model_spr(case, [], equilibrium), equilibrium)


def for_each_stock(task: Callable[[Path, str], Any], workspace: Path) -> list[Any]:
    prepare_process()  # as a job is, which the workers inherit
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        return list(pool.map(partial(task, workspace), stock_ids(workspace)))


def _experience(workspace: Path, stock_id: str) -> experience.Experience:
    return gather([assess(read_stock(workspace, stock_id))])


def calibrate(workspace: Path) -> None:
    each = for_each_stock(_experience, workspace)
    whole = experience.Experience(
        *(pd.concat(getattr(own, name) for own in each) for name in ("pairs", "stocks"))
    )
    for name, text in whole.files().items():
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
    return replace(found, spr=found.spr.drop(columns=list(CATCH.models)).dropna(how="all"))


def beliefs(stock: StockData, found: Findings, name: str) -> dict[Quantity, pd.DataFrame]:
    concluded = conclude(found, experience.shipped(), stock.settings.uncertainty, LIMITS)
    accepted = stock.assessment.set_index("year").add_prefix("assessment_")
    tables = {}
    for of in (SPR, DEPLETION):
        table = getattr(concluded, of.name).join(accepted[of.accepted], how="inner")
        table = table.assign(stock=name, conclusion=concluded.conclusion.conclusion)
        tables[of] = table.rename_axis("year").reset_index().dropna()
    return tables


def score_row(table: pd.DataFrame, of: Quantity) -> dict[str, str]:
    found = scores(table, of)
    errors = ("error_last", "constant_last", "error_all", "constant_all")
    row = {
        "stocks": f"{found['stocks']:.0f}",
        **{name: f"{found[name]:.3f}" for name in errors},
        "trend": f"{found['trend']:.2f}",
        "inside the interval": f"{found['coverage']:.0%}",
        "its width": f"{found['width']:.2f}",
    }
    if of is SPR:
        counts = verdicts(table, LIMITS.spr)
        row["decided and right"] = f"{counts['agreeing']} of {counts['decided']}"
        row["overfishing given 50%"] = f"{counts['found']} of {counts['overfishing']}"
    return row


def print_table(title: str, tables: dict[str, pd.DataFrame], of: Quantity) -> None:
    rows = {name: score_row(table, of) for name, table in tables.items() if len(table)}
    print(markdown(pd.DataFrame(rows).T.rename_axis(title)), end="\n\n")


def _beliefs_by_case(
    workspace: Path, stock_id: str
) -> list[tuple[str, dict[Quantity, pd.DataFrame]]]:
    stock, found = read_stock(workspace, stock_id), []
    rng = np.random.default_rng([SEED, *stock_id.encode()])
    for draw in range(1 + DRAWS):
        given = misstated(stock, rng) if draw else stock
        case, known = assess(given)
        data = {
            "all data": known,
            "one fleet and index": refitted(main_only(case.data)),
            "without catch": without_catch(known),
        }
        life = "Linf and M wrong" if draw else "as given"
        found += [
            (f"{name}, {life}", beliefs(given, own, f"{stock_id} {draw}"))
            for name, own in data.items()
        ]
    return found


def print_scores(workspace: Path) -> None:
    parts = dict[str, list[dict[Quantity, pd.DataFrame]]]()
    for row, tables in chain.from_iterable(for_each_stock(_beliefs_by_case, workspace)):
        parts.setdefault(row, []).append(tables)
    pairs = experience.shipped().pairs
    for of in (SPR, DEPLETION):
        tables = {
            row: pd.concat((own[of] for own in parts[row]), ignore_index=True)
            for row in sorted(parts)
        }
        print_table(f"the conclusion's {of.name}", tables, of)
        known = [level for level in LEVELS if of is SPR or level.uses_catch]
        print_table(
            "level",
            {level.name: left_out(pairs, level, getattr(LIMITS, of.name), of) for level in known},
            of,
        )


def print_risks(workspace: Path) -> None:
    """The last year's risk as the run gave it, and each class's record over all years."""
    results, pairs = ComparisonResults(workspace, split_year=0), experience.shipped().pairs
    last = results.csv("conclusions").dropna(subset="assessment_spr")
    overfishing = (
        (last["assessment_spr"] < last["target"])
        .map({True: "yes", False: "no"})
        .rename("overfishing")
    )
    print(markdown(pd.crosstab(overfishing, last["risk"])), end="\n\n")
    asked = pd.DataFrame(
        {"stock": stock.id, "code": found.code}
        for stock in results.stocks
        for found in (*stock.conclusion.questions, *stock.conclusion.doubts)
    )
    print(markdown(asked.groupby("code")["stock"].nunique().to_frame("stocks")), end="\n\n")
    for level in LEVELS:
        years = left_out(pairs, level, LIMITS.spr)
        years = years.assign(
            risk=risks(years, level, LIMITS.spr), overfishing=years["assessment_spr"] < LIMITS.spr
        )
        ends = years.sort_values("year").drop_duplicates("stock", keep="last")
        table = ends.groupby("risk")["overfishing"].agg(stocks="size", with_overfishing="sum")
        table["years with overfishing"] = (
            years.groupby("risk")["overfishing"].mean().map("{:.0%}".format)
        )
        print(markdown(table.rename_axis(level.name)), end="\n\n")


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
    tasks = {
        "calibrate": calibrate,
        "scores": print_scores,
        "risks": print_risks,
        "checks": print_checks,
    }
    if len(sys.argv) != 3 or sys.argv[1] not in tasks:
        sys.exit(__doc__)
    tasks[sys.argv[1]](Path(sys.argv[2]))
