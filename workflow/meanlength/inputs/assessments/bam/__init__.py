"""The output of the Beaufort Assessment Model (BAM)."""

from meanlength.inputs.assessments.bam.reader import read_bam

__all__ = ["read_bam"]
