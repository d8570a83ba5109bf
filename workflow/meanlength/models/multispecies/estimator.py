"""The public function for the multispecies models."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from meanlength.models.multispecies.fitting import fit_problem
from meanlength.models.multispecies.problem import ComplexProblem
from meanlength.models.multispecies.result import MultispeciesFit
from meanlength.models.stanzas import StanzaProblem

if TYPE_CHECKING:
    import pandas as pd


def fit_multispecies(
    series: Mapping[str, pd.DataFrame],
    *,
    linf: Mapping[str, float],
    k: Mapping[str, float],
    lc: Mapping[str, float],
    model: str,
    changes: int,
    m: Mapping[str, float | None] | None = None,
    min_spacing: float = 3,
) -> MultispeciesFit:
    """Estimate total mortality Z for several stocks at once, from their annual mean lengths.

    `series`, `linf`, `k`, `lc` and `m` map each stock's name to what `fit_ml` takes. The stocks
    may differ in years and units. `model` says what they share: "ssm" nothing, "msm1" the change
    years, "msm3" also the proportional changes in F, and "msm2" those up to a factor for each
    stock. The last two need every `m`. No starting values are needed.

    Invalid arguments raise ValueError. Data that cannot be fitted gives a result whose `status`
    is not "ok", with a `reason`.
    """
    if not isinstance(series, Mapping) or not series:
        raise ValueError("series must be a dictionary from each stock's name to its DataFrame.")
    given = {"linf": linf, "k": k, "lc": lc, "m": {} if m is None else m}
    for argument, values in given.items():
        _check_names(argument, values, list(series))
    stocks = {}
    for name, table in series.items():
        life = {argument: values.get(name) for argument, values in given.items()}
        try:
            stock = StanzaProblem.from_series(table, model="ml", min_spacing=min_spacing, **life)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        if stock.lc >= stock.linf:
            raise ValueError(f"{name}: lc ({stock.lc:g}) must be below linf ({stock.linf:g}).")
        if stock.z_bounds[0] >= stock.z_bounds[1]:
            raise ValueError(f"{name}: m must be below the largest Z, {stock.z_bounds[1]:g}.")
        stocks[name] = stock
    return fit_problem(ComplexProblem(stocks), model, changes)


def _check_names(argument: str, values: Any, names: list[str]) -> None:
    if not hasattr(values, "keys"):
        raise ValueError(f"{argument} must be a dictionary from each stock's name to a number.")
    given = list(values.keys())
    if unknown := [name for name in given if name not in names]:
        raise ValueError(f"{argument} names {unknown[0]!r}, which is not a stock of series.")
    if argument != "m" and (missing := [name for name in names if name not in given]):
        raise ValueError(f"{argument} has no value for {missing[0]!r}.")
