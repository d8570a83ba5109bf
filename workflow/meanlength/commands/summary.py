"""The table that ends a run."""

import csv
from collections.abc import Collection
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from meanlength.estimators import BY_NAME
from meanlength.outputs.labels import MODELS, STATUS_LABELS, model_label
from meanlength.outputs.text import read_json
from meanlength.workspace import stock_ids

_MODELS = (*MODELS, "assessment")
_COLOURS = {"overfishing": "red", "not_overfishing": "green"}


def show_status(workspace: Path, chosen: Collection[str], stale: Collection[str]) -> None:
    """`chosen` is empty for every stock. `stale` holds paths, from the workspace."""
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:
        console.width = 200
    table = Table(
        title="F/FMSY in each model's last year", box=box.SIMPLE_HEAD, collapse_padding=True
    )
    for heading in ("Stock", "Data", *map(model_label, _MODELS), "Checks failed"):
        table.add_column(heading, overflow="fold")
    stocks = [stock for stock in stock_ids(workspace) if stock in chosen or not chosen]
    for stock in stocks:
        folder = f"results/stocks/{stock}"
        outdated = f"{folder}/status.csv" in stale or f"{folder}/checks.csv" in stale
        cells = [Text("stale", "bold red")] if outdated else _cells(workspace / folder)
        table.add_row(Text(stock), *cells)
    if stocks:
        console.print(table)
    if not chosen and not (workspace / "results" / "comparison" / "status.csv").exists():
        print("There is no comparison: it is made only when every stock has finished.")
    print(f"Results: {workspace / 'results'}")
    pages = [f"reports/stocks/{stock}.html" for stock in stocks]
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


def _cells(results: Path) -> list[Text]:
    if not (results / "checks.csv").exists():
        return [Text("not finished", "bold red")]
    origin = read_json(results / "data" / "stock.json")["settings"]["origin"]
    status = {row["model"]: row for row in _rows(results / "status.csv")}
    failed = sum(row["passed"] == "false" for row in _rows(results / "checks.csv"))
    verdicts = [_verdict(results, status.get(model)) for model in _MODELS]
    return [Text(origin), *verdicts, Text(str(failed))]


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
