"""Length-SRA for a stock that has the length_sra block."""

from meanlength.analyses.length_sra import assess
from meanlength.analyses.length_sra_inputs import options_of
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_stock, save_tables


def run(job: Job) -> None:
    stock = load_stock(job, job.key)
    job.seeds["length_sra"] = options_of(stock).seed
    result = assess(stock)
    summary = result.fit.to_dict() | {"quality": result.quality, "notes": result.notes}
    job.write_json(f"results/stocks/{job.key}/length_sra/fit.json", summary)
    save_tables(job, result.tables())
