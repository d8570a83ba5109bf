"""A stock's fits, as files under results/stocks/<id>/fits."""

from meanlength.inputs.settings import Settings
from meanlength.models.mleffort import MleffortFit
from meanlength.models.stanzas import StanzaFit
from meanlength.pipeline.job import Job
from meanlength.status.assess import Fits


def _path(stock_id: str, model: str, changes: int | None = None) -> str:
    name = model if changes is None else f"{model}_k{changes}"
    return f"results/stocks/{stock_id}/fits/{name}.json"


def save_fits(job: Job, stock_id: str, fits: Fits) -> None:
    for fit in (*fits.ml, *fits.mlcr):
        job.write_json(_path(stock_id, fit.model, fit.changes), fit.to_dict())
    job.write_json(_path(stock_id, "mleffort"), fits.mleffort.to_dict())


def load_fits(job: Job, stock_id: str, settings: Settings) -> Fits:
    def load(model: str) -> tuple[StanzaFit, ...]:
        return tuple(
            StanzaFit.from_dict(job.read_json(_path(stock_id, model, changes)))
            for changes in range(settings.models.max_changes + 1)
        )

    effort_fit = MleffortFit.from_dict(job.read_json(_path(stock_id, "mleffort")))
    return Fits(ml=load("ml"), mlcr=load("mlcr"), mleffort=effort_fit)
