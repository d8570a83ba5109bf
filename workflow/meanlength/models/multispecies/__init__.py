"""Several stocks whose mortality changed together: SSM, MSM1, MSM2 and MSM3."""

from meanlength.models.multispecies.estimator import fit_multispecies
from meanlength.models.multispecies.fitting import fit_problem
from meanlength.models.multispecies.problem import MODELS, ComplexProblem
from meanlength.models.multispecies.result import MultispeciesFit

__all__ = ["MODELS", "ComplexProblem", "MultispeciesFit", "fit_multispecies", "fit_problem"]
