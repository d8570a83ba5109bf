"""What each model would have said with fewer years of data.

The check uses rho for Z, because rho for F becomes very large where F is near 0.
"""

from typing import Any

import pandas as pd

from meanlength.estimators import BY_NAME
from meanlength.estimators.fit import Fit
from meanlength.outputs.diagnostics import MohnsRho, Peel, PeelPath
from meanlength.status.case import Case

PEELS = 5


def _peel(number: int, end: int, full: Fit[Any], fit: Fit[Any]) -> Peel:
    if fit.status != "ok":
        return Peel(full.model, number, end, reason=fit.reason)
    position = full.years.index(fit.years[-1])
    return Peel(
        full.model,
        number,
        fit.years[-1],
        fit.changes,
        z=fit.annual_z[-1],
        z_full=full.annual_z[position],
        f=fit.annual_f[-1],
        f_full=full.annual_f[position],
    )


def retrospective(case: Case) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each peel's last year beside the full fit's, and its whole path of Z.

    A peel ends in a year with lengths and chooses its own number of changes. Lc stays.
    """
    peels, paths = [], list[PeelPath]()
    for model, full in case.fitted.items():
        earlier = [year for year in full.sampled_years if year < full.years[-1]]
        for number, end in enumerate(earlier[::-1][:PEELS], 1):
            fit = BY_NAME[model].peel(case.data.until(end))
            peels.append(_peel(number, end, full, fit))
            points = zip(fit.years, fit.annual_z, strict=True)
            paths += [PeelPath(model, number, year, z) for year, z in points]
    return Peel.table(peels), PeelPath.table(paths)


def mohns_rho(peels: pd.DataFrame) -> pd.DataFrame:
    """The mean relative difference of the peels from the full fit. F has none where it is 0."""
    rows = []
    for model, own in peels.dropna(subset="z").groupby("model", sort=False):
        rho_f = (own["f"] / own["f_full"] - 1).mean() if (own["f_full"] > 0).all() else None
        rows.append(MohnsRho(str(model), len(own), (own["z"] / own["z_full"] - 1).mean(), rho_f))
    return MohnsRho.table(rows)
