"""`python -m meanlength.steps RULE [KEY [ARGUMENT]]` runs one job in the current workspace."""

import sys

from meanlength.steps.client import run_on_server

if not run_on_server(sys.argv[1:]):
    from meanlength.steps.runner import prepare_process, run_job

    prepare_process()
    run_job(*sys.argv[1:])
