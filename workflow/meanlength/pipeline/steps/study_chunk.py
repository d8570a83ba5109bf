"""Simulate and fit one range of a study's replicates. The key is `study/first-stop`."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.studies import design


def run(job: Job) -> None:
    study, chunk = job.key.split("/")
    first, stop = map(int, chunk.split("-"))
    job.seeds["study"] = design(study).SEED
    replicates = design(study).run_replicates(first, stop).assign(origin="simulated")
    job.write_csv(f"results/studies/{study}/chunks/{chunk}.csv", replicates)
