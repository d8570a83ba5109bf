"""The assessed stocks that the calibration rests on, and whether another stock is like them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas as pd

from meanlength.finding import Finding
from meanlength.outputs import text

PAIRS_FILE, STOCKS_FILE = "calibration_pairs.csv", "calibration_stocks.csv"
# Each trait's name for a reader, and the factors by which it may lie below and above those seen.
TRAITS = {
    "m": ("M", 1.5, 1.5),
    "k": ("K", 1.5, 1.5),
    "m_over_k": ("M/K", 1.5, 1.5),
    "lmat_over_linf": ("Lmat/Linf", 1.5, 1.5),
    # Fish too long for their Linf look lightly fished, which is the more harmful mistake.
    "large_over_linf": ("The 95th percentile of length, divided by Linf,", 1.15, 1.05),
}


@dataclass(frozen=True)
class Experience:
    pairs: pd.DataFrame  # as `calibration.py` describes them
    stocks: pd.DataFrame  # stock, fingerprint and the traits

    @classmethod
    def read(cls, folder: Path) -> Experience:
        return cls(text.read_csv(folder / PAIRS_FILE), text.read_csv(folder / STOCKS_FILE))

    def files(self) -> dict[str, str]:
        return {PAIRS_FILE: text.csv_text(self.pairs), STOCKS_FILE: text.csv_text(self.stocks)}

    def without(self, fingerprint: str) -> Experience:
        same = self.stocks["fingerprint"] == fingerprint
        own = self.pairs["stock"].isin(self.stocks.loc[same, "stock"])
        return Experience(self.pairs[~own], self.stocks[~same])

    def unfamiliar(self, traits: Mapping[str, float]) -> Iterator[Finding]:
        """A sentence for each trait that is well outside those seen."""
        for name, value in traits.items():
            label, below, above = TRAITS[name]
            least, most = self.stocks[name].min(), self.stocks[name].max()
            if not least / below <= value <= most * above:
                sentence = (
                    f"{label} is {value:.2g}, outside the range of the stocks that the "
                    f"conclusion was calibrated on ({least:.2g} to {most:.2g})."
                )
                yield Finding("unfamiliar_trait", sentence, trait=name, value=value)


@cache
def shipped() -> Experience:
    return Experience.read(Path(__file__).parent)
