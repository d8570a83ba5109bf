"""The equilibrium SPR of an F, with knife edges in length and no rounding of ages."""

import numpy as np
from numpy.typing import ArrayLike


def continuous_spr(
    f: ArrayLike, *, linf: float, k: float, m: float, lc: float, lmat: float, lw_b: float
) -> np.ndarray:
    """Fishing starts at `lc` and spawning at `lmat`, both below `linf`. Fish have no oldest age.

    With x = 1 - length / Linf, survival is a power of x and weight is (1 - x)^b. So biomass is an
    incomplete beta function, and t0 cancels.
    """
    from scipy.special import hyp2f1  # only the job that computes SPR pays for this import

    at_lc, at_lmat = 1 - lc / linf, 1 - lmat / linf

    def biomass_from(x: float, z: ArrayLike) -> np.ndarray:
        """Of one fish that has reached x, and then dies at the rate z."""
        a = np.asarray(z) / k
        # Euler's transformation leaves a series of positive terms.
        return (1 - x) ** (lw_b + 1) * hyp2f1(1, a + lw_b + 1, a + 1, x) / z

    f = np.asarray(f, dtype=float)
    unfished = biomass_from(at_lmat, m)
    if lc <= lmat:
        return (at_lmat / at_lc) ** (f / k) * biomass_from(at_lmat, m + f) / unfished
    lost = biomass_from(at_lc, m) - biomass_from(at_lc, m + f)
    return 1 - (at_lc / at_lmat) ** (m / k) * lost / unfished
