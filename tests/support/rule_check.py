"""Holds what the rules declare to what their jobs recorded."""

import re

from meanlength.provenance.records import is_output_path, producers, read_records
from support.workspaces import snakemake

# The data decide whether these exist.
UNDECLARED = re.compile(
    r".*/advice\.json|.*/data/(?!lengths)\w+\.csv|.*/fits/\w+_k[1-9]\.json|.*\.(png|pdf)"
)
COMPLEX_FIT = re.compile(r"results/complexes/.*/fits/.*")


def declared(workspace, arguments):
    """The inputs and outputs of each job, by the path of its record."""
    shown = snakemake(workspace, "--dry-run", "--forceall", *arguments)
    jobs = re.findall(r"(?:input: (.*)\n +)?output: (.*)", shown)
    return {
        outputs.split(", ")[-1]: (set(inputs.split(", ")), set(outputs.split(", ")))
        for inputs, outputs in jobs
    }


def assert_rules_match_records(workspace, *arguments):
    records, jobs = read_records(workspace), declared(workspace, arguments)
    made_by = producers(records)
    assert jobs.keys() == {record.path for record in records.values()}
    for record in records.values():
        inputs, outputs = jobs[record.path]
        for path in record.outputs.keys() - outputs:
            assert UNDECLARED.fullmatch(path) or COMPLEX_FIT.fullmatch(path), record.job
        for path in filter(record.inputs.get, record.inputs):
            if path in made_by:
                assert inputs & set(made_by[path].files), (record.job, path)
            elif not is_output_path(path) and (workspace / path).is_file():
                assert path in inputs, record.job
