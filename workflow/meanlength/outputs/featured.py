"""The one catch curve and the one Beverton-Holt estimate that figures and pages show."""

import pandas as pd

from meanlength.models import beverton_holt, catch_curve

# Huynh et al. (2018) found B1 best at a low M/K. At a high M/K no rule was best, and they show L5.
_BY_PREFERENCE = (("L5", *catch_curve.RULES), ("B1", *beverton_holt.RULES))


def featured(estimates: pd.DataFrame) -> pd.DataFrame:
    """The rows of LB-SPR and of one rule of each kind, the same in every year.

    Another rule stands in only for one that gave no estimate in any year.
    """
    fitted = set(estimates.loc[estimates["status"] == "ok", "method"])
    chosen = [next(filter(fitted.__contains__, rules), rules[0]) for rules in _BY_PREFERENCE]
    return estimates[estimates["method"].isin([*chosen, "LB"])]
