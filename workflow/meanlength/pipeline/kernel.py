"""The program that starts a page's kernel: on the run's fork server, where there is one."""

import os
import signal
import sys
import threading
import time

from meanlength.pipeline.client import ADDRESS_VARIABLE, run_on_server

REQUEST = "--kernel"  # in place of a rule's name


def _end_with(job: int) -> None:
    """A kernel has a session of its own, so it would outlive a job that is killed."""
    while os.getppid() == job:
        time.sleep(0.2)
    os._exit(1)


def _run(connection_file: str) -> None:
    if ADDRESS_VARIABLE in os.environ:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # the job sends this as it ends the kernel
        job = int(os.environ["JPY_PARENT_PID"])
        threading.Thread(target=_end_with, args=[job], daemon=True).start()
    if not run_on_server([REQUEST, connection_file]):
        from meanlength.reports.kernel_process import serve

        serve(connection_file)


if __name__ == "__main__":
    _run(sys.argv[1])
