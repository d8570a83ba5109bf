"""What each model would have said with fewer years of data."""

import pandas as pd

from meanlength.diagnostics.case import Case, Row, reselect, sampled_years
from meanlength.status.assess import Fit, annual_f

PEELS = 5
PATH_COLUMNS = ["model", "peel", "year", "z"]
PEEL_COLUMNS = ["model", "peel", "year", "changes", "z", "z_full", "f", "f_full", "reason"]
RHO_COLUMNS = ["model", "peels", "rho_z", "rho_f"]


def _peel_row(full: Fit, fit: Fit, m: float | None) -> Row:
    if fit.status != "ok":
        return {"reason": fit.reason}
    position = full.years.index(fit.years[-1])
    return {
        "year": fit.years[-1],
        "changes": getattr(fit, "changes", None),
        "z": fit.annual_z[-1],
        "z_full": full.annual_z[position],
        "f": annual_f(fit, m)[-1],
        "f_full": annual_f(full, m)[position],
    }


def retrospective(case: Case) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each peel's last year beside the full fit's, and its whole path of Z.

    A peel ends in a year with lengths and chooses its own number of changes. Lc stays.
    """
    peels: list[Row] = []
    paths: list[tuple[str, int, int, float]] = []
    for model, full in case.fitted.items():
        earlier = [int(year) for year in sampled_years(full) if year < full.years[-1]]
        for peel, end in enumerate(earlier[::-1][:PEELS], 1):
            fit = reselect(model, case.series[case.series["year"] <= end], case.settings, case.lc)
            row = {"model": model, "peel": peel, "year": end}
            peels.append(row | _peel_row(full, fit, case.settings.life_history.m))
            paths += [(model, peel, *point) for point in zip(fit.years, fit.annual_z, strict=True)]
    return pd.DataFrame(peels, columns=PEEL_COLUMNS), pd.DataFrame(paths, columns=PATH_COLUMNS)


def mohns_rho(peels: pd.DataFrame) -> pd.DataFrame:
    """The mean relative difference of the peels from the full fit. F has none where it is 0."""
    rows = []
    for model, own in peels.dropna(subset="z").groupby("model", sort=False):
        rho_f = (own["f"] / own["f_full"] - 1).mean() if (own["f_full"] > 0).all() else None
        rows.append((model, len(own), (own["z"] / own["z_full"] - 1).mean(), rho_f))
    return pd.DataFrame(rows, columns=RHO_COLUMNS)
