import pytest

from meanlength.inputs.assessments.bam import read_bam
from meanlength.inputs.assessments.ss3 import read_ss3


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assessment")

    def save(name, content):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    return save


@pytest.fixture(scope="session")
def ss3(saved):
    def read(data, report=None, *, fleets=("Trawl",), index="Trawl", **choices):
        report = None if report is None else saved("Report.sso", report)
        return read_ss3(saved("data.ss", data), report, fleets=fleets, index=index, **choices)

    return read


@pytest.fixture(scope="session")
def bam(saved):
    def read(text, *, fleets=("rHB",), index="rHB", **choices):
        return read_bam(saved("bam.rdat", text), fleets=fleets, index=index, **choices)

    return read
