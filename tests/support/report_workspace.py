"""A simulated workspace of awkward stocks, taken through the steps in this process."""

import json

import numpy as np

from meanlength.simulation.fished_stock import SPECIES, Conditions, Gear, simulate_fished_stock
from support.core_steps import STOCK_RULES, run_step

AWKWARD_NAME = '<b>$5 & $6</b> *x* {{7*7}} <img src="/a.png">'
LIFE = {"linf": 100, "k": 0.2, "t0": -0.5, "m": 0.2, "lmat": 50, "lw_b": 3, "max_age": 20}
YEARS = range(1990, 2006)
ONE_YEAR = "one year #1 %20"
_LONG = "WESTERN BOTTOM TRAWL AND MIDWATER TRAWL WITH DISCARDS, " * 2
FLEETS = ("<b>", "$5 & $6", "_line", f"{_LONG}A", f"{_LONG}B", "真鯛", "pots", "nets", "acoustic")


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


def _fished(gears):
    conditions = Conditions(
        gears=[Gear(sl50_factor=0.6 + 0.05 * at, dome=2, f_factor=0.4) for at in range(gears)]
    )
    spr, rng = np.linspace(0.7, 0.15, 25), np.random.default_rng(2)
    return simulate_fished_stock(SPECIES["cod"], spr, rng, conditions)


def _named(table, fleets):
    names = {f"fleet {number}": name for number, name in enumerate(FLEETS[:fleets], 1)}
    kept = table.assign(fleet=table["fleet"].map(names)).dropna(subset="fleet")
    return kept.drop(columns=["survey", "measure"], errors="ignore")


def write_stocks_with_catch(workspace):
    one, nine = _fished(0), _fished(8)
    by_fleet = {"by": "fleet", "main": FLEETS[0]}
    stocks = {
        "one-fleet": ({"lengths": one.lengths, "catch": one.catch}, {}),
        "one-year": ({"lengths": one.lengths.query("year == 2004"), "catch": one.catch}, {}),
        "nine-fleets": (
            {
                "lengths": _named(nine.fleet_lengths, 9),
                "catch": _named(nine.fleet_catches, 6),
                "index": _named(nine.indices, 6),
                "assessment": nine.truth,
            },
            {
                "lengths": by_fleet,
                "index": by_fleet,
                "catch": {"by": "fleet"},
                "assessment": {"model": "simulated truth"},
            },
        ),
        "in-turn": (
            {"lengths": _named(nine.fleet_lengths, 3), "catch": nine.catch, "index": nine.index},
            {"lengths": by_fleet},
        ),
    }
    life = SPECIES["cod"].life_history() | {"lw_b": 3}
    for stock_id, (tables, settings) in stocks.items():
        texts = {name: table.to_csv(index=False) for name, table in tables.items()}
        _write_stock(
            workspace, stock_id, texts, name=stock_id, life_history=life, lc=60, **settings
        )


def assess(workspace):
    stock_ids = sorted(folder.name for folder in (workspace / "stocks").iterdir())
    for stock_id in stock_ids:
        for rule in STOCK_RULES:
            run_step(workspace, rule, stock_id)
    run_step(workspace, "compare")
    return stock_ids
