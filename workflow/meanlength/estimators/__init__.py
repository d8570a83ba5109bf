"""The models that give F by year, and the one list of them. See docs/estimators.md."""

from importlib import import_module
from typing import Any

from meanlength.estimators.interface import Estimator

# Each name is a module of this package that holds an ESTIMATOR. Tables and pages keep this order.
_MEMBERS = (
    "ml",
    "mlcr",
    "mleffort",
    "catch_length",
)

ESTIMATORS: tuple[Estimator[Any], ...] = tuple(
    import_module(f"meanlength.estimators.{name}").ESTIMATOR for name in _MEMBERS
)
BY_NAME = {estimator.name: estimator for estimator in ESTIMATORS}
# The first member needs only mean lengths, so other estimates of Z are shown beside it.
BASELINE = ESTIMATORS[0]
