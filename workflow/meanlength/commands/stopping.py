"""Ending a long command in good order, when the user or the system asks it to stop."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# Ctrl-C, `kill`, and a terminal that is closed. Windows lacks the last.
_REQUESTS = [number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGHUP")]


@contextmanager
def stopping_with(message: str) -> Iterator[None]:
    """Any request to stop interrupts the block, and the command ends even if the block catches it.

    Snakemake does catch it, and would report the jobs that it stopped as failures.
    """
    received: list[int] = []

    def interrupt(number: int, _frame: object) -> None:
        received.append(number)
        # One request may arrive twice, by way of a parent, and must not cut the clearing up short.
        if len(received) == 1 or number == signal.SIGINT:
            raise KeyboardInterrupt

    # A signal that is ignored, as under `nohup`, or that a calling program handles, is left alone.
    before = {
        number: handler
        for number in _REQUESTS
        if (handler := signal.getsignal(number)) in (signal.SIG_DFL, signal.default_int_handler)
        if threading.current_thread() is threading.main_thread()
    }
    for number in before:
        signal.signal(number, interrupt)
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if received:
            with suppress(OSError):  # the terminal may be gone
                print(f"Stopped. {message}", file=sys.stderr)
            raise SystemExit(128 + received[0])
