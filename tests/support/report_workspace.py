"""A simulated workspace of awkward stocks, taken through the steps in this process."""

import json

import numpy as np

from support.core_steps import STOCK_RULES, run_step

AWKWARD_NAME = '<b>$5 & $6</b> *x* {{7*7}} <img src="/a.png">'
LIFE = {"linf": 100, "k": 0.2, "t0": -0.5, "m": 0.2, "lmat": 50, "lw_b": 3, "max_age": 20}
YEARS = range(1990, 2006)
ONE_YEAR = "one year #1 %20"


def _binned(years, z):
    rng = np.random.default_rng(1)
    edges = np.arange(40, 100, 4)
    share = -np.diff((1 - edges / 100) ** (z / LIFE["k"]))
    return "year,length,count\n" + "".join(
        f"{year},{edge + 2},{count}\n"
        for year in years
        for edge, count in zip(edges, rng.multinomial(400, share / share.sum()), strict=False)
    )


def _annual(column, level, tail=""):
    values = level * np.random.default_rng(len(column)).lognormal(0, 0.02, len(YEARS))
    rows = (f"{year},{value:.4f}{tail}\n" for year, value in zip(YEARS, values, strict=True))
    return f"year,{column}\n" + "".join(rows)


def _write_stock(workspace, stock_id, tables, **settings):
    folder = workspace / "stocks" / stock_id
    folder.mkdir(parents=True)
    defaults = {"origin": "simulated", "length_unit": "cm", "life_history": LIFE, "lc": 40}
    quick = {"uncertainty": {"draws": 20}, "models": {"max_changes": 1}}
    (folder / "stock.yaml").write_text(json.dumps(defaults | quick | settings))
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)


def write_stocks(workspace):
    full = {
        "lengths": _binned(YEARS, z=0.9),
        "index": _annual("index", 3),
        "landings": _annual("landings", 500),
        "assessment": _annual("f_ratio", 2.5),
    }
    _write_stock(
        workspace,
        "007",
        full,
        name=AWKWARD_NAME,
        source="=1+1 " + "long" * 40,
        size_limits=[{"from": 1995, "length": 36}],
        assessment={"model": "simulated truth"},
    )
    _write_stock(workspace, ONE_YEAR, {"lengths": _binned([2005], z=0.5)}, name="=1+1")
    # It claims to be observed only so that the workspace holds both kinds.
    _write_stock(
        workspace,
        "means-without-m",
        {"lengths": _annual("mean_length,n", 57, ",200")},
        name="真鯛",
        origin="observed",
        life_history={"linf": 100, "k": 0.2},
    )


def assess(workspace):
    stock_ids = sorted(folder.name for folder in (workspace / "stocks").iterdir())
    for stock_id in stock_ids:
        for rule in STOCK_RULES:
            run_step(workspace, rule, stock_id)
    run_step(workspace, "compare")
    return stock_ids
