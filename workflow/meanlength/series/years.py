"""The years that a series covers. This loads no library, so the rules can import it."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd


def length_years(series: pd.DataFrame) -> range:
    """From the first to the last year with a mean length."""
    years = series["year"][series["mean_length"].notna() & (series["n"] > 0)]
    return range(int(years.min()), int(years.max()) + 1) if len(years) else range(0)


def sampled_years(lengths: pd.DataFrame) -> list[int]:
    """The years in which any fish was measured, in a stock's `lengths` of any layout."""
    fish = lengths["count" if "count" in lengths else "n"]
    return sorted(set(lengths["year"][fish > 0].tolist()))
