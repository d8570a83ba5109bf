"""A cut or damaged file gives a sound result or a clear error, and a cut one no wrong value."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meanlength.errors import InputError
from support import assessment_samples as samples
from support.assessment_samples import contents

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

TEXTS = {
    "3.24": samples.ss324(discards=True, mean_sizes=True, bin_method=3),
    "3.30": samples.ss330(discards=True, mean_sizes=True, bycatch=True, release="late"),
    "report": samples.report(
        prefix="End_year: 2003", series=samples.time_series(), spr=samples.SPR_SERIES
    ),
    "rdat": samples.RDAT,
}
WORDS = [
    *["", "0", "1", "2", "-1", "0.5", "2001", "-9999", "-99999", "1e308", "-1e308", "1e999"],
    *["1e-320", "1e18", "nan", "NA", "NULL", "x", "é", "٣", "#", "\n", "%", '"', "(", ")", ","],
    *["list()", "c()", '"a"', "list(1, 2)", "1:3"],
]
each_format = pytest.mark.parametrize("kind", TEXTS)


@pytest.fixture(scope="module")
def read(ss3, bam):
    def result_or_none(kind, content):
        try:
            if kind == "rdat":
                files = bam(content, fleets=["rHB", "cHL"])
            else:
                files = ss3(TEXTS["3.30"], content) if kind == "report" else ss3(content)
        except InputError as error:
            assert all(
                problem.file and problem.code and problem.remedy for problem in error.problems
            )
            json.dumps([problem.values for problem in error.problems], allow_nan=False)
            return None
        assert_sound(files)
        return files

    return result_or_none


def assert_sound(files):
    json.dumps([warning.values for warning in files.warnings], allow_nan=False)
    for measure, table in files.fleet_catches.items():
        added = table.groupby("year")["catch"].sum().to_numpy()
        assert added == pytest.approx(files.catches[measure]["catch"].to_numpy())
    for table, column in ((files.fleet_lengths, "count"), (files.all_indices, "index")):
        assert table is None or np.isfinite(table[column]).all()
    assert np.isfinite(list(files.life_history.values())).all()
    for table in (files.lengths, files.bins, files.index, files.landings, *files.catches.values()):
        assert table is None or np.isfinite(table.to_numpy()).all()
    for table in (files.index, files.landings, files.assessment):
        assert table is None or (np.diff(table["year"]) > 0).all()
    assert files.assessment is None or not np.isinf(files.assessment.to_numpy()).any()
    assert files.lengths is None or (files.lengths["count"] >= 0).all()


@pytest.mark.parametrize("kind", ["3.24", "3.30", "rdat"])
def test_a_cut_file_is_refused_or_complete(read, kind):
    text = TEXTS[kind]
    whole = contents(read(kind, text))
    for end in range(0, len(text), 5):
        files = read(kind, text[:end])
        assert files is None or contents(files) == whole


@pytest.mark.slow
def test_a_cut_report_gives_no_wrong_value_and_says_what_it_lacks(read):
    text = TEXTS["report"]
    whole = read("report", text)
    for end in range(0, len(text), 7):
        if (files := read("report", text[:end])) is not None:
            assert files.life_history.items() <= whole.life_history.items()
            assert files.f_reference in (None, whole.f_reference)
            if files.assessment is not None:
                assert set(files.assessment["f"]) <= set(whole.assessment["f"])
            if files.assessment is not None:
                assert set(files.assessment["spr"].dropna()) <= set(whole.assessment["spr"])
            # SPR is optional, and a note says that it is absent.
            lacks = files.warnings or any("no SPR series" in note for note in files.notes)
            assert lacks or contents(files) == contents(whole)


@each_format
@settings(max_examples=100)
@given(data=st.data())
@pytest.mark.slow
def test_replaced_words(read, kind, data):
    pieces = re.split(r"([\s,()]+)", samples.without_comments(TEXTS[kind].replace("# 1", "")))
    places = st.sampled_from(range(0, len(pieces), 2))
    for place, word in data.draw(st.lists(st.tuples(places, st.sampled_from(WORDS)), max_size=3)):
        pieces[place] = word
    read(kind, "".join(pieces))


@each_format
@given(data=st.data())
def test_lost_and_repeated_lines(read, kind, data):
    lines = TEXTS[kind].splitlines(keepends=True)
    place = data.draw(st.sampled_from(range(len(lines))))
    lines[place] *= data.draw(st.sampled_from([0, 2]))
    read(kind, "".join(lines))


@each_format
@given(data=st.data(), noise=st.binary(max_size=6), lost=st.integers(0, 30))
@pytest.mark.slow
def test_damaged_bytes(read, kind, data, noise, lost):
    content = TEXTS[kind].encode()
    start = data.draw(st.sampled_from(range(len(content))))
    read(kind, content[:start] + noise + content[start + lost :])


@each_format
@pytest.mark.parametrize("filler", ["1", " ", "\n", '"', "#", "(", "1,", "1 ", "\nF_1 "])
def test_long_runs_do_not_hang(read, kind, filler):
    for start in ("", "c(", "DERIVED_QUANTITIES\nF_report_basis: (F)/("):
        files = read(kind, start + filler * 30_000)
        assert files is None or files.assessment is None
