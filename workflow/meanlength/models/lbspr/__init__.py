"""Length-based spawning potential ratio (Hordyk et al. 2015)."""

from meanlength.models.lbspr.fit import LbsprFit, fit_lbspr

__all__ = ["LbsprFit", "fit_lbspr"]
