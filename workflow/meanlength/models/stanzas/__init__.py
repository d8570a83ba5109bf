"""ML and MLCR: total mortality that is constant within stanzas, between estimated change years."""

from meanlength.models.stanzas.estimators import fit_ml, fit_mlcr
from meanlength.models.stanzas.fitting import fit_problem
from meanlength.models.stanzas.problem import StanzaProblem
from meanlength.models.stanzas.result import StanzaFit, unfitted

__all__ = ["StanzaFit", "StanzaProblem", "fit_ml", "fit_mlcr", "fit_problem", "unfitted"]
