"""Every diagnostic table of one stock, each computed when it is first needed."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from meanlength.diagnostics import lengths, monte_carlo, residual_tests, retrospective
from meanlength.diagnostics.robustness import Rerun, reruns
from meanlength.estimators import BASELINE
from meanlength.outputs.diagnostics import Robustness
from meanlength.status.case import Case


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
        return lengths.modal_lengths(self.case.data)

    @cached_property
    def z_against_lc(self) -> pd.DataFrame:
        return lengths.z_against_lc(self.case.data, self.case.fitted.get(BASELINE.name))

    @cached_property
    def retrospective(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        return retrospective.retrospective(self.case)

    @cached_property
    def rho(self) -> pd.DataFrame:
        return retrospective.mohns_rho(self.retrospective[0])

    @cached_property
    def reruns(self) -> list[Rerun]:
        return reruns(self.case)

    @cached_property
    def robustness(self) -> pd.DataFrame:
        return Robustness.table(rerun.outcome for rerun in self.reruns)
