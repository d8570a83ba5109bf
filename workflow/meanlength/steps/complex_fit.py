"""The multispecies models for the stocks of one complex."""

import pandas as pd

from meanlength.status.assess import fit_stanza_model
from meanlength.steps.job import Job
from meanlength.steps.stock_files import load_settings


def run(job: Job) -> None:
    members, origins = [], set()
    for stock in job.complex_members(job.key):
        folder, settings = f"results/stocks/{stock}", load_settings(job, stock)
        series, lc = job.read_csv(f"{folder}/series.csv"), job.read_json(f"{folder}/lc.json")["lc"]
        members.append(fit_stanza_model("ml", series, settings, lc))
        origins.add(settings.origin)
    rows = []
    for changes, fits in enumerate(zip(*members, strict=False)):
        size, count = sum(f.n_parameters for f in fits), sum(f.n_observations for f in fits)
        if all(fit.status == "ok" for fit in fits) and count > size + 1:
            nll = sum(fit.nll or 0.0 for fit in fits)
            aicc = 2 * nll + 2 * size * count / (count - size - 1)
            rows.append(("ssm", changes, nll, size, aicc, max(origins)))
    columns = ["model", "changes", "nll", "n_parameters", "aicc", "origin"]
    job.write_csv(f"results/complexes/{job.key}/selection.csv", pd.DataFrame(rows, columns=columns))
