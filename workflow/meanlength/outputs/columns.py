"""The page that lists the columns of every result table, made from the classes of their rows.

To write it again: python -m meanlength.outputs.columns docs
"""

import sys
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from meanlength import outputs
from meanlength.outputs.row import Row

_INTRODUCTION = """# Columns of the result tables

<!-- Made by `python -m meanlength.outputs.columns docs`. Do not edit. -->

Z, F and M are total, fishing and natural mortality. SPR is the spawning potential ratio, and Lc is
the length of full selection. `f_ratio` is F over the reference point, `f_reference`. `changes` is
the number of changes in Z, `nll` is the negative log-likelihood, and `se` is a standard error.
`lower` and `upper` are the ends of a 95% interval, unless the table says otherwise. `codes` names
the warnings of a row, separated by spaces. `origin` is `observed` or `simulated`.

The input tables in `stocks/<id>/data/` and the tables of the studies are not listed here.
"""
# By the module that has the rows. The tables of any other module are a stock's.
_STOCK = "## A stock\n\nThese tables are in `results/stocks/<id>/`."
_SECTIONS = {
    "comparison": "## The comparison\n\nThese tables are in `results/comparison/`. Except in "
    "`skill.csv`, each row starts with `stock` and `origin`.\n`status.csv` has the rows of each "
    "stock's `status.csv`.",
    "complexes": "## A complex\n\nThese tables are in `results/complexes/<name>/`.",
}


def kinds_of_row() -> dict[str, list[type[Row]]]:
    """Under the opening of each section."""
    found: dict[str, list[type[Row]]] = {_STOCK: []}
    for _, name, _ in iter_modules(outputs.__path__):
        module = import_module(f"meanlength.outputs.{name}")
        for kind in vars(module).values():
            is_row = isinstance(kind, type) and issubclass(kind, Row) and "FILE" in vars(kind)
            if is_row and kind.__module__ == module.__name__:
                found.setdefault(_SECTIONS.get(name, _STOCK), []).append(kind)
    return found


def columns_page() -> str:
    lines = [_INTRODUCTION]
    for opening, kinds in kinds_of_row().items():
        lines += [opening, "", "| file | columns | meaning |", "|---|---|---|"]
        for kind in sorted(kinds, key=lambda kind: ("/" in kind.FILE, kind.FILE)):
            meaning = " ".join(str(kind.__doc__).split())
            lines.append(f"| `{kind.FILE}.csv` | `{', '.join(kind.columns())}` | {meaning} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    Path(sys.argv[1], "columns.md").write_text(columns_page(), encoding="utf-8")
