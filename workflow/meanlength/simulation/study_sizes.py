"""The size of each study, kept apart from the studies so that planning a run imports none."""

from typing import NamedTuple


class StudySize(NamedTuple):
    replicates: int  # the paper's, for each cell of the design
    chunk: int  # replicates in one job


STUDIES = {
    "mlcr": StudySize(replicates=10_000, chunk=500),
    "length-methods": StudySize(replicates=1_000, chunk=50),
    "length-sra": StudySize(replicates=200, chunk=10),
}


def chunk_names(study: str, replicates: int) -> list[str]:
    """Ranges of replicates, written `first-stop`. A larger study reuses a smaller one's chunks."""
    size = STUDIES[study].chunk
    return [f"{first}-{min(first + size, replicates)}" for first in range(0, replicates, size)]
