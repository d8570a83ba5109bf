"""An age-structured model of length compositions, the total catch and any index."""

from meanlength.models.catch_length.arguments import build_problem
from meanlength.models.catch_length.fit import fit_catch_length, fit_problem
from meanlength.models.catch_length.problem import Assumptions, CatchLengthProblem
from meanlength.models.catch_length.result import CatchLengthFit

__all__ = [
    "Assumptions",
    "CatchLengthFit",
    "CatchLengthProblem",
    "build_problem",
    "fit_catch_length",
    "fit_problem",
]
