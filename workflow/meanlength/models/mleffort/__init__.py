"""MLeffort: catchability, and optionally M, from mean lengths and fishing effort.

numba is imported by the first fit, so reading a saved result stays cheap.
"""

from meanlength.models.mleffort.fit import fit_mleffort, fit_problem
from meanlength.models.mleffort.problem import MleffortProblem
from meanlength.models.mleffort.result import MleffortFit

__all__ = ["MleffortFit", "MleffortProblem", "fit_mleffort", "fit_problem"]
