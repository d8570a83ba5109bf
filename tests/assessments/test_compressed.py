import bz2
import gzip
import lzma

import pytest

from meanlength.errors import InputError
from meanlength.inputs.assessments.bam import reader
from support.assessment_samples import RDAT, contents, report, ss330

pytestmark = pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])


def test_a_compressed_file_reads_as_the_plain_one(ss3, bam, pack):
    assert contents(bam(pack(RDAT.encode()))) == contents(bam(RDAT))
    packed = ss3(pack(ss330().encode()), pack(report().encode("utf-16")))
    assert contents(packed) == contents(ss3(ss330(), report()))


def test_a_damaged_one_is_refused(bam, pack):
    content = pack(RDAT.encode())
    for damaged in (content[:-20], content[:60] + bytes(20) + content[80:]):
        with pytest.raises(InputError, match="cut short or damaged"):
            bam(damaged)


def test_the_limit_holds_for_the_unpacked_size(bam, monkeypatch, pack):
    monkeypatch.setattr(reader, "MAX_RDAT_BYTES", 10**6)
    with pytest.raises(InputError, match=r"Unpacked, .* limit of 1 MB"):
        bam(pack(RDAT.encode() + b" " * 10**6))
