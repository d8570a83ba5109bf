"""The table that ends a run."""

import csv
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from meanlength.estimators import BY_NAME
from meanlength.outputs.labels import STATUS_LABELS, VERDICT_MODELS, model_label
from meanlength.outputs.stock_size import DEPLETION_MEANS, LITTLE_SKILL
from meanlength.outputs.text import read_json
from meanlength.words import count_of, probability
from meanlength.workspace import job_key, printable, stock_ids

_MODELS = (*VERDICT_MODELS, "assessment")
_COLOURS = {"overfishing": "red", "not_overfishing": "green", "likely": "red", "unlikely": "green"}
_SKILL, _FEWEST_SCORED = "results/comparison/skill.csv", 10
_KEY = (
    "SPR is the spawning potential ratio, with its 80% interval.\n"
    "F/FMSY is fishing mortality divided by its reference point.\n"
    "ML uses mean lengths alone, MLCR adds a catch rate, and MLeffort adds effort."
)


def show_status(workspace: Path, chosen: Collection[str], stale: Collection[str]) -> None:
    """`chosen` is empty for every stock. `stale` holds paths, from the workspace."""
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = 200
    table = Table(
        title="The conclusion on overfishing, and each model's F/FMSY, in the last year",
        box=box.SIMPLE_HEAD,
        collapse_padding=True,
    )
    for heading in ("Stock", "Data", "Overfishing", "SPR (80%)", *map(model_label, _MODELS)):
        table.add_column(heading, overflow="fold")
    stocks = [stock for stock in stock_ids(workspace) if stock in chosen or not chosen]
    notes: list[str] = []
    concluded: dict[str, Path] = {}
    for stock in stocks:
        folder = f"results/stocks/{job_key(stock)}"
        outdated = f"{folder}/status.csv" in stale or f"{folder}/conclusion.json" in stale
        cells = [Text("stale", "bold red")] if outdated else _cells(workspace / folder)
        table.add_row(Text(printable(stock)), *cells)
        if not outdated and (workspace / folder / "conclusion.json").exists():
            concluded[stock] = workspace / folder
            notes += [f"{stock}: {note}" for note in _notes(workspace / folder / "conclusion.json")]
    if stocks:
        console.print(table)
        console.print("\n".join([*notes, _KEY]))
        _show_sizes(console, concluded)
    if not chosen and _SKILL not in stale:
        _show_score(console, workspace / _SKILL)
    if not chosen and not (workspace / "results" / "comparison" / "status.csv").exists():
        print("There is no comparison, because it is made only when every stock has finished.")
    print(f"Results: {workspace / 'results'}")
    pages = [f"reports/stocks/{job_key(stock)}.html" for stock in stocks]
    index = "reports/index.html"
    current = [
        page for page in (index, *pages) if page not in stale and (workspace / page).exists()
    ]
    if index in current and not chosen:
        print(f"Reports: {workspace / index}")
    else:
        for page in filter(current.__contains__, pages):
            print(f"Report:  {workspace / page}")


def _rows(path: Path) -> list[dict[str, str]]:
    # Not pandas: importing it would be a fifth of a run that has nothing to do.
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _notes(path: Path) -> list[str]:
    """Why a conclusion is withheld, and what to check before it is quoted."""
    found = read_json(path)
    withheld = found["outside_calibration"] or found["spr"] is None
    return [found["reason"]] * withheld + found["questions"]


def _origin(results: Path) -> Text:
    return Text(read_json(results / "data" / "stock.json")["settings"]["origin"])


def _show_sizes(console: Console, concluded: Mapping[str, Path]) -> None:
    table = Table(title="The size of the stock, in the last year", box=box.SIMPLE_HEAD)
    for heading in ("Stock", "Data", "Depletion (80%)", "Limit", "Probability overfished"):
        table.add_column(heading, overflow="fold")
    for stock, results in concluded.items():
        found = read_json(results / "conclusion.json")
        if found.get("depletion") is not None:
            doubt = " (may be wrong)" * found["outside_calibration"]
            table.add_row(
                Text(printable(stock)),
                _origin(results),
                "{depletion:.2f} ({depletion_lower:.2f}-{depletion_upper:.2f})".format(**found),
                f"{found['depletion_limit']:g}",
                probability(found["p_overfished"]) + doubt,
            )
    if table.row_count:
        console.print("", table, f"{DEPLETION_MEANS}.\n{LITTLE_SKILL}")
    if unknown := len(concluded) - table.row_count:
        console.print(
            f"The size of {count_of(unknown, 'other stock' if table.row_count else 'stock')} is "
            "unknown. Low fishing does not mean a healthy stock."
        )


def _cells(results: Path) -> list[Text]:
    if not (results / "conclusion.json").exists():
        return [Text("not finished", "bold red")]
    status = {row["model"]: row for row in _rows(results / "status.csv")}
    verdicts = [_verdict(results, status.get(model)) for model in _MODELS]
    return [_origin(results), *_conclusion(read_json(results / "conclusion.json")), *verdicts]


def _conclusion(found: dict[str, Any]) -> tuple[Text, Text]:
    word = Text(found["conclusion"], _COLOURS.get(found["conclusion"], "") + " bold")
    known = found["spr"] is not None
    return word, Text("{spr:.2f} ({lower:.2f}-{upper:.2f})".format(**found) if known else "-")


def _show_score(console: Console, path: Path) -> None:
    rows = _rows(path) if path.exists() else []
    if not rows or int(rows[0]["stocks"]) < _FEWEST_SCORED:
        return
    marked = " (with simulated data)" * any(row["origin"] == "simulated" for row in rows)
    table = Table(title=f"SPR against the assessments{marked}", box=box.SIMPLE_HEAD)
    scores = {"error_last": "Error, last year", "error_all": "Error, all years", "trend": "Trend"}
    for heading in ("Model", "Stocks", *scores.values(), "Inside 80% interval"):
        table.add_column(heading)
    for row in rows:
        values = [row[name] and f"{float(row[name]):.3f}" for name in (*scores, "coverage")]
        table.add_row(model_label(row["model"]), row["stocks"], *values)
    console.print(table)


def _verdict(results: Path, row: dict[str, str] | None) -> Text:
    if row is None:
        return Text("-")
    words = STATUS_LABELS[row["status"]].lower()
    if row["status"] in _COLOURS:
        return Text(f"{float(row['f_ratio']):.2f} {words}", _COLOURS[row["status"]])
    if estimator := BY_NAME.get(row["model"]):
        outcome = read_json(results / "fits" / f"{estimator.first_fit}.json")["status"]
        words = words if outcome == "ok" else outcome
    return Text(words, "dim")
