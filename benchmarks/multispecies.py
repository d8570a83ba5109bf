"""The multispecies models' global search, beside the tests' plain search of every cell."""

import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path

import pandas as pd

from meanlength.models.multispecies import fit_multispecies

YEARS = 30
F = [[0.2, 0.5], [0.3, 0.75], [0.15, 0.4]]


def _cpu_time(work: Callable[[], object]) -> str:
    start = time.process_time()
    work()
    return f"{1000 * (time.process_time() - start):.0f} ms"


def rows() -> list[dict[str, str]]:
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    support = import_module("support.multispecies")
    series = support.simulate_complex(1, F, [12.4], YEARS)
    fit = partial(fit_multispecies, series, **support.arguments(support.LIVES))
    fit(model="msm1", changes=1)  # loads the kernels
    found = []
    for model, changes in (("msm1", 1), ("msm3", 1), ("msm3", 2)):
        plain = partial(support.SlowModel(series, support.LIVES, model, changes).search, starts=1)
        found.append(
            {
                "work": f"{model.upper()}, 3 simulated stocks, {YEARS} years, changes: {changes}",
                "measured": _cpu_time(partial(fit, model=model, changes=changes)),
                "baseline": f"{_cpu_time(plain)} (numpy and SLSQP in every cell)",
                "target": "none",
            }
        )
    return found


if __name__ == "__main__":
    print(pd.DataFrame(rows()).to_string(index=False))
