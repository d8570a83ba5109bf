"""The few things that would most improve a stock's conclusion, with the most urgent first."""

from collections.abc import Iterator
from itertools import islice

from meanlength.outputs.diagnostics import Check
from meanlength.outputs.results import StockResults
from meanlength.status.conclusion import levels

MOST_STEPS = 3
# Checks that find a mistake in the input. docs/real-stocks.md shows why no other is here.
_INPUT_CHECKS = {
    "fish_above_linf": "Check Linf and the unit of length. Many fish are longer than Linf.",
    "input_warnings": "Read the warnings about your files, under Data.",
}
_MORE_DATA = {
    levels.FEW_LENGTHS.name: (
        f"Add more years of lengths. With {levels.LONG_LENGTHS} years or more, the interval is "
        "narrower."
    ),
    levels.SHORT_CATCH.name: (
        f"Extend the catch table to {levels.LONG_CATCH} years or more, up to the last lengths. "
        "Approximate early catches also help."
    ),
}


def _data_for_the_catch_model(stock: StockResults) -> str:
    by_bin = " and lengths by bin or by fish" * (stock.record.layout == "means")
    if "catch" not in stock.record.tables:
        return (
            f"Add the total catch of all fleets (catch.csv){by_bin}. Without the catch, the "
            "method found overfishing in none of the tested stocks."
        )
    return "See below why the catch-and-length model could not be used. It gives the best results."


def _steps(stock: StockResults) -> Iterator[str]:
    found = stock.conclusion
    if found.outside_calibration:
        yield "Check the life history and the number of fish, for the reason given above."
    failed = {check.check for check in stock.rows(Check) if not check.passed}
    yield from (step for check, step in _INPUT_CHECKS.items() if check in failed)
    if found.level != levels.CATCH.name:
        yield _MORE_DATA.get(found.level or "") or _data_for_the_catch_model(stock)
    if found.year and "catch" in stock.record.tables:
        latest = stock.csv("data/catch").dropna(subset="catch")["year"].max()
        if latest > found.year + 1:
            yield (
                f"Add newer lengths. The catch continues to {latest}, but the lengths end earlier."
            )
    sources = stock.record.setting_sources
    stated = (sources.get(f"uncertainty.cv_{name}", "default") for name in ("linf", "k", "m"))
    if found.spr is not None and set(stated) == {"default"}:
        yield (
            "State how well you know growth and natural mortality, under uncertainty in "
            "stock.yaml. The interval uses general defaults."
        )


def next_steps(stock: StockResults) -> list[str]:
    return list(islice(_steps(stock), MOST_STEPS))
