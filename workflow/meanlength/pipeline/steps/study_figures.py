"""Draw a study's figures."""

from importlib import import_module
from pathlib import PurePosixPath

from meanlength.inputs.settings.config import CONFIG
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.pipeline.steps.studies import module_name
from meanlength.provenance.sources import figure_formats


def run(job: Job) -> None:
    job.use_outputs_of("study_summary", job.key)
    if "pdf" not in figure_formats(job.workspace):
        job.use(CONFIG)  # no other job of a study reads it, and an export would be stale without it
    paths = [path for path in job.inputs if path.endswith(".csv")]
    tables = {PurePosixPath(path).stem: job.read_csv(path) for path in paths}
    plots = import_module(f"meanlength.figures.study_{module_name(job.key)}").plots(tables)
    save_plots(job, f"reports/figures/studies/{job.key}", plots, simulated=True)
