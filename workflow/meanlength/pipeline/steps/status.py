"""Selection, the reference point, annual mortality and status of one stock."""

from meanlength.estimators.reference import reference_point
from meanlength.outputs.status import Mortality, Predicted, Selection, Status
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_case
from meanlength.pipeline.steps.stock_files import save_tables


def run(job: Job) -> None:
    folder, case = f"results/stocks/{job.key}", load_case(job)
    reference = reference_point(case.settings, case.lc, detail=True)
    job.write_json(f"{folder}/reference.json", reference.to_dict())
    save_tables(
        job,
        {
            Selection: Selection.table(case.selection()),
            Mortality: Mortality.table(case.mortality()),
            Predicted: Predicted.table(case.predicted()),
            Status: Status.table(case.statuses.values()),
        },
    )
