"""Length-SRA: stock reduction analysis from catch at length (Wor and others, 2017)."""

from meanlength.models.length_sra.fit import fit_length_sra
from meanlength.models.length_sra.result import LengthSraFit

__all__ = ["LengthSraFit", "fit_length_sra"]
