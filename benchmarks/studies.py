"""The three simulation studies at full size, from nothing to their reports."""

import tempfile
from collections.abc import Iterator

from commands import MEANLENGTH, cost, row

TARGETS = {"mlcr": "5 min", "length-methods": "15 min", "length-sra": ""}


def rows() -> Iterator[dict[str, str]]:
    for study, target in TARGETS.items():
        with tempfile.TemporaryDirectory() as folder:
            seconds = cost(*MEANLENGTH, "study", study, folder, "--cores=2").seconds
        yield row(f"the `{study}` study", f"{seconds / 60:.1f} min", target)
