"""A made-up stock whose advice can be worked by hand.

r = 9 / 10. Iloss = 5, so Itrigger = 7 and b = 1. Lc = 30 and Linf = 70, so LF=M = 40. The mean
lengths from 30 up are 42 in 2019 and 38 in 2020, so f = 0.95. Catch over index is 100 in 2019.
"""

import pandas as pd

INDEX = pd.DataFrame({"year": range(2015, 2021), "index": [5.0, 12, 10, 8, 10, 8]})
CATCH = pd.DataFrame(
    {
        "year": [2018, 2019, 2020, 2021],
        "catch": [1100, 1000, 600, None],
        "advice": [None, 1300, 1200, 1000],
        "discards": [100, 200, 300, None],
    }
)
LENGTHS = pd.DataFrame(
    {
        "year": [2019] * 4 + [2020] * 4,
        "length": [20, 30, 40, 50] * 2,
        "count": [10, 30, 20, 50, 10, 40, 40, 20],
    }
)


def write_stock(folder, advice="{}", *, life="", more="lengths: {bins: lower}\n", **tables):
    """`folder` is a `stock_folders.Folder`. With `advice=None` there is no such block."""
    settings = (
        "origin: simulated\nlength_unit: cm\nlc: 40\nindex: {measure: weight}\n"
        f"life_history: {{linf: 70, {life or 'k: 0.1, lmat: 35'}}}\n"
    )
    frames = {"lengths": LENGTHS, "index": INDEX, "catch": CATCH} | tables
    texts = {
        name: table.to_csv(index=False) if isinstance(table, pd.DataFrame) else table
        for name, table in frames.items()
    }
    block = f"advice: {advice}\n" if advice else ""
    return folder.read(settings=settings + block + more, **texts)
