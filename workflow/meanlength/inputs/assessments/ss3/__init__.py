"""The data file and Report.sso of Stock Synthesis 3.24 and 3.30."""

from meanlength.inputs.assessments.ss3.reader import read_ss3

__all__ = ["read_ss3"]
