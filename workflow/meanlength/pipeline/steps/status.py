"""Selection, the reference point, annual mortality and status of one stock."""

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_fits
from meanlength.pipeline.steps.stock_files import load_stock
from meanlength.series.years import length_years
from meanlength.status import mortality
from meanlength.status.reference import reference_point
from meanlength.status.selection import selection_table


def run(job: Job) -> None:
    folder = f"results/stocks/{job.key}"
    stock = load_stock(job, job.key)
    settings, criterion = stock.settings, stock.settings.models.criterion
    fits = load_fits(job, job.key, settings)
    chosen = fits.chosen(criterion)
    reference = reference_point(settings, job.read_json(f"{folder}/lc.json")["lc"], detail=True)
    years = length_years(job.read_csv(f"{folder}/series.csv"))
    assessment = None
    if stock.assessment is not None:
        assessment = mortality.assessment_series(stock.assessment, settings, years)
    tables = {
        "selection": selection_table((fits.ml, fits.mlcr), criterion),
        "mortality": mortality.mortality_table(chosen, settings, reference, assessment),
        "predicted": mortality.predicted_table(chosen),
        "status": mortality.status_table(chosen, settings, reference, assessment, years),
    }
    job.write_json(f"{folder}/reference.json", reference.to_dict())
    for name, table in tables.items():
        job.write_csv(f"{folder}/{name}.csv", table)
