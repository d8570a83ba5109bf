"""Every diagnostic table of one stock, each computed when it is first needed."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from meanlength.diagnostics import lengths, monte_carlo, residual_tests, retrospective
from meanlength.diagnostics.case import Case
from meanlength.diagnostics.robustness import robustness


@dataclass(frozen=True)
class Evidence:
    case: Case

    @cached_property
    def draws(self) -> pd.DataFrame:
        return monte_carlo.monte_carlo(self.case)

    @cached_property
    def draw_summary(self) -> pd.DataFrame:
        return monte_carlo.summarise(self.draws)

    @cached_property
    def runs(self) -> pd.DataFrame:
        return residual_tests.runs_table(self.case)

    @cached_property
    def correlation(self) -> pd.DataFrame:
        return residual_tests.paired_correlation(self.case)

    @cached_property
    def modal_lengths(self) -> pd.DataFrame:
        return lengths.modal_lengths(self.case)

    @cached_property
    def z_against_lc(self) -> pd.DataFrame:
        return lengths.z_against_lc(self.case)

    @cached_property
    def retrospective(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        return retrospective.retrospective(self.case)

    @cached_property
    def rho(self) -> pd.DataFrame:
        return retrospective.mohns_rho(self.retrospective[0])

    @cached_property
    def robustness(self) -> pd.DataFrame:
        return robustness(self.case)
