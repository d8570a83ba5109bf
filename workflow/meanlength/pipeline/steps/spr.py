"""Every model's SPR and depletion by year for one stock, and the conclusion that combines them."""

from meanlength.outputs.diagnostics import Estimate, Robustness
from meanlength.outputs.status import Biomass, Spr
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.fit_files import load_case
from meanlength.pipeline.steps.stock_files import save_tables
from meanlength.status.spr import biomass_table, case_findings, concluded, model_spr, spr_table


def run(job: Job) -> None:
    folder, case = f"results/stocks/{job.key}", load_case(job)
    intervals = Estimate.rows(job.read_csv(f"{folder}/intervals.csv"))
    equilibrium = job.read_csv(f"{folder}/equilibrium.csv")
    reruns = Robustness.rows(job.read_csv(f"{folder}/robustness.csv"))
    rows = model_spr(case, intervals, equilibrium)
    found = concluded(case, case_findings(case, rows, equilibrium, reruns))
    job.write_json(f"{folder}/conclusion.json", found.conclusion.to_dict())
    save_tables(job, {Spr: spr_table(case, rows, found), Biomass: biomass_table(case, found)})
