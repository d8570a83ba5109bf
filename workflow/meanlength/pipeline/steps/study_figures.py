"""Draw a study's figures."""

from importlib import import_module
from pathlib import PurePosixPath

from meanlength.pipeline.job import Job
from meanlength.pipeline.steps.figure_files import save_plots
from meanlength.pipeline.steps.studies import module_name


def run(job: Job) -> None:
    job.use_outputs_of("study_summary", job.key)
    paths = [path for path in job.inputs if path.endswith(".csv")]
    tables = {PurePosixPath(path).stem: job.read_csv(path) for path in paths}
    plots = import_module(f"meanlength.figures.study_{module_name(job.key)}").plots(tables)
    save_plots(job, f"reports/figures/studies/{job.key}", plots, simulated=True)
