"""Lc, the length composition and the annual series of one stock."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_stock
from meanlength.series.annual import annual_series
from meanlength.series.composition import composition
from meanlength.series.lc import choose_lc


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    stock = load_stock(job, job.key)
    choice = choose_lc(stock)
    job.write_json(f"{folder}/lc.json", choice.to_dict())
    job.write_csv(f"{folder}/series.csv", annual_series(stock, choice.lc))
    job.write_csv(f"{folder}/composition.csv", composition(stock))
