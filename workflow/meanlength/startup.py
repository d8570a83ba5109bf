"""Cheaper starts and exits for the processes that meanlength owns."""

import atexit
import gc


def collect_garbage_seldom() -> None:
    """Most of a short process is imports. They leave no garbage, yet looking for it is costly."""
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
