"""Summarise all the replicates of a study."""

import pandas as pd

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.studies import design
from meanlength.simulation.study_sizes import STUDIES, chunk_names


def run(job: Job, size: str) -> None:
    study, replicates = job.key, int(size)
    source = "default" if replicates == STUDIES[study].replicates else "command"
    job.settings["replicates"] = {"value": replicates, "source": source}
    job.seeds["study"] = design(study).SEED
    folder = f"results/studies/{study}"
    chunks = [
        job.read_csv(f"{folder}/chunks/{name}.csv") for name in chunk_names(study, replicates)
    ]
    fitted = pd.concat(chunks, ignore_index=True).drop(columns="origin")
    for stem, table in design(study).summarise(fitted).items():
        # That one table keeps to the published table's columns; study.json labels it.
        as_published = (study, stem) == ("length-methods", "summary")
        labelled = table if as_published else table.assign(origin="simulated")
        job.write_csv(f"{folder}/{stem}.csv", labelled)
    job.write_json(f"{folder}/study.json", {"origin": "simulated", "replicates": replicates})
