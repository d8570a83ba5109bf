"""`python -m meanlength.pipeline RULE [KEY [ARGUMENT]]` runs one job in the current workspace."""

import sys

from meanlength.pipeline.client import run_on_server

try:
    if not run_on_server(sys.argv[1:]):
        import signal

        from meanlength.pipeline.runner import prepare_process, run_job

        signal.signal(signal.SIGTERM, signal.default_int_handler)  # to clear temporary files
        prepare_process()
        run_job(*sys.argv[1:])
except KeyboardInterrupt:
    sys.exit("The job was stopped.")
