"""One Length-SRA fit, beside scipy with finite differences.

With MEANLENGTH_DATA set it fits the real hake. Otherwise it fits a simulated stock.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, minimize

from meanlength.analyses.length_sra_inputs import sra_problem
from meanlength.home import ROOT
from meanlength.inputs.stock import read_stock
from meanlength.models.length_sra.fit import fit_problem
from meanlength.models.length_sra.problem import SraProblem
from meanlength.models.length_sra.search import Surface, first_start


def _problem() -> tuple[str, SraProblem]:
    if not (data := os.environ.get("MEANLENGTH_DATA")):
        example = read_stock(ROOT / "examples" / "length-sra", "simulated-sra")
        return "the simulated example", sra_problem(example)
    sys.path.append(str(ROOT / "tests"))
    from support.length_sra import add_real_stock

    with tempfile.TemporaryDirectory() as folder:
        add_real_stock(Path(folder), Path(data), "hake")
        return "hake", sra_problem(read_stock(Path(folder), "hake"))


def _timed(work: Callable[[], float | None]) -> str:
    """The median CPU time of five runs after a first, and the objective reached."""
    objective, seconds = work(), []
    for _ in range(5):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return f"{1000 * np.median(seconds):.0f} ms (objective {objective:.4f})"


def _plain(problem: SraProblem) -> float:
    """The same compiled objective and start, but no exact gradient, and no intervals."""
    surface = Surface(problem)
    bounds = Bounds(surface.lower, surface.upper)
    found = minimize(surface.value, first_start(surface), bounds=bounds, options={"maxfun": 10**6})
    return float(found.fun)


def rows() -> list[dict[str, str]]:
    name, problem = _problem()
    return [
        {
            "work": f"Length-SRA of {name}, one start, with intervals",
            "measured": _timed(lambda: fit_problem(problem, starts=1, seed=1).nll),
            "baseline": _timed(lambda: _plain(problem)),
            "target": "1 s",
        }
    ]


if __name__ == "__main__":
    for row in rows():
        print(*(f"{key}: {value}" for key, value in row.items()), sep="\n")
