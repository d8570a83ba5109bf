"""A stock's fits, as files under results/stocks/<id>/fits."""

from meanlength.estimators import BY_NAME, ESTIMATORS
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.stock_files import load_stock
from meanlength.series.fit_data import FitData
from meanlength.series.lc import LcChoice
from meanlength.status.case import Case, Fits


def load_fit_data(job: Job, stock_id: str) -> FitData:
    folder = f"results/stocks/{stock_id}"
    lc = job.read_json(f"{folder}/lc.json")["lc"]
    return FitData(load_stock(job, stock_id), lc, job.read_csv(f"{folder}/series.csv"))


def save_fits(job: Job, data: FitData, fits: Fits) -> None:
    for model, candidates in fits.items():
        for name, fit in zip(BY_NAME[model].fit_names(data.settings), candidates, strict=True):
            job.write_json(f"results/stocks/{job.key}/fits/{name}.json", fit.result.to_dict())


def load_case(job: Job) -> Case:
    folder, data = f"results/stocks/{job.key}", load_fit_data(job, job.key)
    fits = {
        estimator.name: [
            estimator.restore(job.read_json(f"{folder}/fits/{name}.json"), data.settings)
            for name in estimator.fit_names(data.settings)
        ]
        for estimator in ESTIMATORS
    }
    return Case(data, LcChoice.from_dict(job.read_json(f"{folder}/lc.json")), fits)
