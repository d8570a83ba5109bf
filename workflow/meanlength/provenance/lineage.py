"""The chain from a result back to the raw files."""

from collections.abc import Iterable

from meanlength.provenance.records import Record, Records, producers
from meanlength.provenance.sources import is_file


def ancestry(records: Records, starts: Iterable[Record]) -> list[Record]:
    """These records and all that they depend on, each before the ones that it read from."""
    made_by = producers(records)
    ordered: Records = {}

    def visit(record: Record) -> None:
        if record.job not in ordered:
            for path in record.inputs:
                if path in made_by and made_by[path] is not record:
                    visit(made_by[path])
            ordered[record.job] = record

    for start in starts:
        visit(start)
    return list(reversed(ordered.values()))


def raw_inputs(records: Iterable[Record]) -> dict[str, str]:
    """The files that these jobs read, and that no fit or report wrote, with their hashes."""
    found = {
        path: digest
        for record in records
        for path, digest in record.inputs.items()
        if digest and is_file(path) and not path.startswith(("results/", "reports/"))
    }
    return dict(sorted(found.items()))
