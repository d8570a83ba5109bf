"""Simulated stocks for the tests of the diagnostics."""

from dataclasses import replace

import numpy as np

from meanlength.diagnostics.evidence import Evidence
from meanlength.inputs.settings.schema import Settings
from meanlength.series.fit_data import changed
from meanlength.simulation.textbook_stock import Departures, simulate_stock
from meanlength.status.case import Case

# F30% is 0.21, so the stock goes from half of that to well over twice.
RISING_F = (0.1,) * 10 + (0.5,) * 14


def textbook(f=RISING_F, *, seed=1, fish=1000, draws=10, **departures):
    rng = np.random.default_rng(seed)
    stock = simulate_stock(f, rng, fish=fish, departures=Departures(**departures))
    return with_settings(stock, {"uncertainty.draws": draws})


def with_settings(stock, values):
    settings = stock.settings
    for key, value in values.items():
        settings = changed(settings, key, value)
    saved = settings.model_dump(by_alias=True, warnings=False)
    return replace(stock, settings=Settings.model_validate(saved))


def evidence_of(stock):
    return Evidence(Case.from_stock(stock))


def as_means(stock):
    series = Case.from_stock(stock).series
    return replace(stock, layout="means", bins=None, lengths=series[["year", "mean_length", "n"]])


def as_records(stock):
    lengths = stock.lengths[stock.lengths["count"] > 0]
    return replace(stock, layout="records", bins=None, lengths=lengths)


def until(stock, year):
    names = ("lengths", "index", "effort", "catch")
    tables = {name: rows for name in names if (rows := getattr(stock, name)) is not None}
    return replace(stock, **{name: rows[rows["year"] <= year] for name, rows in tables.items()})
