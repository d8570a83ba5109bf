import io

from hypothesis import given
from hypothesis import strategies as st

from meanlength.outputs.diagnostics import Check, Verdict
from meanlength.outputs.text import csv_text, read_csv

numbers = st.none() | st.floats(allow_nan=False, allow_infinity=False)
verdicts = st.builds(
    Verdict,
    model=st.just("ml"),
    year=st.none() | st.integers(1900, 2100),
    f_ratio=numbers,
    lower=numbers,
    status=st.just("undetermined"),
    reason=st.sampled_from(["", "=1+1", "NA", "007"]),
    draws=st.none() | st.integers(0, 100),
)


def through_a_file(kind, rows):
    return kind.rows(read_csv(io.BytesIO(csv_text(kind.table(rows)).encode())))


@given(st.lists(verdicts, max_size=4))
def test_rows_come_back_from_their_file_with_their_types(rows):
    assert repr(through_a_file(Verdict, rows)) == repr(rows)


def test_a_check_of_the_data_keeps_its_empty_model():
    rows = [Check("", "few_years", False, "Add years.")]
    assert through_a_file(Check, rows) == rows
