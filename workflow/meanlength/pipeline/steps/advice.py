"""The ICES length indicators of one stock, and its catch advice if it asks for that."""

from meanlength.analyses.advice import advise, indicator_rows
from meanlength.outputs.advice import ADVICE_FILE, Indicator, advice_document
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_stock, save_tables


def run(job: Job) -> None:
    stock = load_stock(job, job.key)
    save_tables(job, {Indicator: Indicator.table(indicator_rows(stock))})
    if stock.settings.advice:
        job.write_json(f"results/stocks/{job.key}/{ADVICE_FILE}", advice_document(advise(stock)))
