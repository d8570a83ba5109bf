"""The length-based indicators of one year, and when each is good.

The mode is the fullest class. ICES's code of 2017 takes the first peak, which lets a few small
fish make Lc much too low.
"""

from dataclasses import dataclass

import numpy as np

from meanlength.models.ices.lengths import Frequencies, length_at_f_equal_m
from meanlength.models.length_bins import ROUNDING, Floats

_TOP_SHARE = 0.05


@dataclass(frozen=True)
class Criterion:
    label: str
    meaning: str
    threshold: float
    inclusive: bool = False

    def is_met(self, value: float) -> bool:
        """ICES rounds first, so the verdict always agrees with the two decimals shown."""
        shown = round(value, 2)
        return shown >= self.threshold if self.inclusive else shown > self.threshold


CRITERIA = {
    "Lc_Lmat": Criterion("Lc/Lmat", "Immature fish", 1),
    "L25_Lmat": Criterion("L25/Lmat", "Immature fish", 1),
    "Lmax5_Linf": Criterion("Lmax5/Linf", "Large fish", 0.8),
    "Pmega": Criterion("Pmega", "Large fish", 0.3),
    "Lmean_Lopt": Criterion("Lmean/Lopt", "Optimal yield", 0.9),
    "Lmean_LFeM": Criterion("Lmean/LF=M", "MSY", 1, inclusive=True),
}


def _percentile(midpoints: Floats, shares: Floats, share: float) -> float:
    return float(midpoints[np.argmax(shares.cumsum() >= share * (1 - ROUNDING))])


def _mean_of_longest(midpoints: Floats, shares: Floats) -> float:
    midpoints, shares = midpoints[::-1], shares[::-1]
    # ICES's code rounds the cumulative shares, which moves the fifth digit of the result.
    reached = shares.cumsum().round(5)
    whole = int((reached <= _TOP_SHARE).sum())
    rest = _TOP_SHARE - (reached[whole - 1] if whole else 0)
    return float(np.average(midpoints[: whole + 1], weights=[*shares[:whole], rest]))


def indicators(
    frequencies: Frequencies, year: int, *, linf: float, mk: float, lmat: float | None
) -> dict[str, float]:
    """The keys of `CRITERIA`, then the lengths behind them. Two of them need `lmat`."""
    midpoints, counts = frequencies.lengths, frequencies.counts[year]
    shares, lc = counts / counts.sum(), frequencies.lc(counts)
    lmean = frequencies.mean_length(year, lc)
    assert lmean is not None  # the class of Lc has fish
    l25, lmax5 = _percentile(midpoints, shares, 0.25), _mean_of_longest(midpoints, shares)
    lopt, lfem = 3 * linf / (3 + mk), length_at_f_equal_m(lc, linf, mk)
    return {
        **({"Lc_Lmat": lc / lmat, "L25_Lmat": l25 / lmat} if lmat else {}),
        "Lmax5_Linf": lmax5 / linf,
        "Pmega": float(shares[midpoints >= 1.1 * lopt * (1 - ROUNDING)].sum()),
        "Lmean_Lopt": lmean / lopt,
        "Lmean_LFeM": lmean / lfem,
        "Lc": lc,
        "L25": l25,
        "L95": _percentile(midpoints, shares, 0.95),
        "Lmax5": lmax5,
        "Lmean": lmean,
        "Lopt": lopt,
        "LFeM": lfem,
    }
