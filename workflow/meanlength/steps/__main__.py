"""`python -m meanlength.steps RULE [KEY]` runs one job in the current workspace."""

import sys
from importlib import import_module
from pathlib import Path

from meanlength.steps.job import Job

job = Job(Path.cwd(), *sys.argv[1:])
import_module(f"meanlength.steps.{job.rule}").run(job)
job.commit()
