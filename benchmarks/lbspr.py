"""The CPU time of one LB-SPR fit, beside Nelder-Mead on the same compiled objective."""

import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from meanlength import fit_lbspr
from meanlength.models.lbspr import optimum
from meanlength.models.lbspr.problem import build_problem, evaluate
from meanlength.simulation.length_frequencies import LINF, M
from meanlength.simulation.studies.length_methods import CELLS, draw_samples, rebin

WIDTH = 10


def _median_time(calls: list[Callable[[], object]]) -> str:
    calls[0]()  # loads the kernels
    seconds = []
    for call in calls:
        start = time.process_time()
        call()
        seconds.append(time.process_time() - start)
    return f"{1000 * statistics.median(seconds):.1f} ms"


def _nelder_mead(lengths: pd.DataFrame, k: float, variant: str) -> object:
    """One start and no standard errors, so it does less than the fit that it is timed against."""
    edges = np.arange(len(lengths) + 1) * WIDTH / LINF
    counts = lengths["count"].to_numpy(float, copy=True)
    problem = build_problem(edges, counts, M / k, 0.1, gtg=variant == "gtg", plus_group=False)
    return minimize(
        lambda point: evaluate(problem, point).nll_per_fish,
        optimum.package_start(problem),
        method="Nelder-Mead",
        bounds=optimum.BOUNDS.T,
    )


def rows() -> list[dict[str, str]]:
    samples = []
    for cell in CELLS:
        bins = rebin(draw_samples(cell, range(1)).counts, WIDTH)
        lengths = pd.DataFrame({"length": bins.midpoints, "count": bins.counts[0]})
        samples.append((lengths, cell.population().k))
    fit = partial(fit_lbspr, linf=LINF, m=M, lmat=300, lmat95=350)
    return [
        {
            "work": f"LB-SPR ({variant}) with SPR and standard errors, 80 simulated bins",
            "measured": _median_time(
                [partial(fit, lengths, k=k, variant=variant) for lengths, k in samples]
            ),
            "baseline": _median_time([partial(_nelder_mead, *one, variant) for one in samples]),
            "target": "5 ms",
        }
        for variant in ("absel", "gtg")
    ]


if __name__ == "__main__":
    for row in rows():
        print("{work}: {measured} (baseline {baseline}, target {target})".format(**row))
