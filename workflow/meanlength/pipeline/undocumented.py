"""All that is read from Snakemake beyond its documented interface, each with the promise it keeps.

Nothing of Snakemake's is changed. These four are why its version is pinned to one minor release.
"""

from typing import Any


def outputs_to_be_made(workflow: Any) -> set[str]:
    """Stale results are deleted first, and only those that this run is about to remake."""
    return {str(path) for job in workflow.dag.needrun_jobs() for path in job.output}


def only_touches(workflow: Any) -> bool:
    """`--touch` is refused, as it would delete stale results and remake none."""
    return bool(workflow.touch)


def is_submitted_job(workflow: Any) -> bool:
    """A cluster's node reads the Snakefile too, and must not judge a workspace that is in use."""
    return not workflow.is_main_process


def runs_jobs_here(workflow: Any) -> bool:
    """The fork server is for a local run: a submitted job must run where it was sent."""
    return bool(workflow.local_exec)
