"""Length-SRA for a stock that has the length_sra block."""

from meanlength.analyses.length_sra import assess
from meanlength.analyses.length_sra_inputs import options_of
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_stock


def run(job: Job) -> None:
    stock = load_stock(job, job.key)
    job.seeds["length_sra"] = options_of(stock).seed
    result = assess(stock)
    fit, folder = result.fit, f"results/stocks/{job.key}/length_sra"
    job.write_csv(f"{folder}.csv", fit.annual)
    job.write_json(
        f"{folder}/fit.json", fit.to_dict() | {"quality": result.quality, "notes": result.notes}
    )
    for name, table in {
        "parameters": fit.parameters,
        "at_length": fit.at_length,
        "at_age": fit.at_age,
        "starts": fit.starts,
        "checks": result.checks,
        "sensitivity": result.sensitivity,
        "sensitivity_depletion": result.paths,
    }.items():
        job.write_csv(f"{folder}/{name}.csv", table)
