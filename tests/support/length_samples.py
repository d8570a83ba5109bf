"""Length frequencies whose true mortality is known."""

import numpy as np
import pandas as pd


def table(counts, first=0.5, width=1.0):
    return pd.DataFrame({"length": first + width * np.arange(len(counts)), "count": counts})


def steady_state(edges, *, linf=100.0, k=0.2, z=0.5, fish=1e4):
    """Exact counts where every fish above the first edge follows one growth curve."""
    edges = np.asarray(edges, dtype=float)
    alive = ((linf - edges) / (linf - edges[0])) ** (z / k)
    lower, upper = edges[:-1], edges[1:]
    counts = -fish * np.diff(alive)
    return pd.DataFrame(
        {"length": (lower + upper) / 2, "lower": lower, "upper": upper, "count": counts}
    )


def logistic(length, l50, l95):
    return 1 / (1 + 19.0 ** (-(length - l50) / (l95 - l50)))


def fished_groups(edges, *, m_over_k=1.5, f_over_m=1.0, fish=1e4):
    """Catch and SPR of fish with their own Linf, followed through age in small steps.

    Mean Linf is 100, selectivity is 40 to 50, and maturity is 55% to 62% of a fish's own Linf.
    """
    deviations = np.linspace(-2, 2, 121)[:, None]
    step = 0.004
    relative = 1 - np.exp(-step * (np.arange(2000) + 0.5))
    length = 100 * (1 + 0.1 * deviations) * relative
    selected = logistic(length, 40, 50)

    def numbers(ratio):
        loss = step * m_over_k * (1 + ratio * selected)
        return np.exp(-(deviations**2) / 2 - np.cumsum(loss, axis=1) + loss / 2)

    counts, _ = np.histogram(length, edges, weights=numbers(f_over_m) * selected)
    eggs = length**3 * logistic(relative, 0.55, 0.62)
    spr = (eggs * numbers(f_over_m)).sum() / (eggs * numbers(0)).sum()
    lower, upper = np.asarray(edges[:-1], dtype=float), np.asarray(edges[1:], dtype=float)
    lengths = {"length": (lower + upper) / 2, "lower": lower, "upper": upper}
    return pd.DataFrame(lengths | {"count": fish * counts / counts.sum()}), spr
