"""Numbers as ICES shows them. Nothing is computed from these."""

import math

from meanlength.words import number


def significant(value: float) -> str:
    """Three significant figures where the first is 1, and otherwise two."""
    if value == 0:
        return "0.00"
    mantissa, _, exponent = f"{abs(value):.14e}".partition("e")
    decimals = (2 if mantissa.startswith("1") else 1) - int(exponent)
    # As in R's signif, a tie is judged after scaling, and goes to the even digit.
    scale = 10 ** abs(decimals)
    rounded = round(value * scale) / scale if decimals >= 0 else round(value / scale) * scale
    return f"{rounded:.{max(decimals, 0)}f}"


def tonnage(value: float) -> str:
    """Whole tonnes, but at least three figures, since a catch may be in thousands of tonnes."""
    return f"{value:.0f}" if value >= 100 else number(value)


def index_value(value: float) -> str:
    """For harvest rates too."""
    return tonnage(value) if value > 100 else significant(value)


def length(value: float, millimetres_per_unit: float) -> str:
    """To the millimetre."""
    return f"{value:.{math.ceil(math.log10(millimetres_per_unit))}f}"
