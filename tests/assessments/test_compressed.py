import bz2
import gzip
import lzma

import pytest

from meanlength.inputs.assessments.bam import reader
from support.assessment_samples import RDAT, contents, refused, report, ss330

pytestmark = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])


def test_a_compressed_file_reads_as_the_plain_one(ss3, bam, pack):
    assert contents(bam(pack(RDAT.encode()))) == contents(bam(RDAT))
    packed = ss3(pack(ss330().encode()), pack(report().encode("utf-16")))
    assert contents(packed) == contents(ss3(ss330(), report()))


def test_a_damaged_one_is_refused(bam, pack):
    content = pack(RDAT.encode())
    for damaged in (content[:-20], content[:60] + bytes(20) + content[80:]):
        with refused("assessment_archive_damaged"):
            bam(damaged)


def test_the_limit_holds_for_the_unpacked_size(bam, monkeypatch, pack):
    monkeypatch.setattr(reader, "MAX_RDAT_BYTES", 10**6)
    with refused("assessment_file_too_large_unpacked", limit=10**6):
        bam(pack(RDAT.encode() + b" " * 10**6))
