"""The multispecies models for the stocks of one complex."""

from meanlength.analyses.complexes import Complex, Member
from meanlength.models.multispecies.sensitivity import MOST_FACTORIAL, SEED
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_fit_data


def run(job: Job) -> None:
    found = Complex([Member(load_fit_data(job, stock)) for stock in job.complex_members(job.key)])
    if len(found.included) > MOST_FACTORIAL:
        job.seeds["sensitivity_to_m"] = SEED
    folder = f"results/complexes/{job.key}"
    job.write_json(f"{folder}/complex.json", found.summary())
    for fit in found.fits:
        path = f"{folder}/fits/{fit.model}_k{fit.changes}.json"
        job.write_json(path, {**fit.to_dict(), "origin": found.origin})
    for kind, table in found.tables().items():
        job.write_csv(f"{folder}/{kind.FILE}.csv", table)
