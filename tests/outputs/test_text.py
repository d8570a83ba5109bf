import io
import json

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from meanlength.outputs.text import csv_text, json_text, read_csv

TEXT = st.text(st.sampled_from("=+-@'\", \t\n<b>$07eNA"), min_size=1).filter(str.strip)


@given(st.lists(st.tuples(TEXT, st.floats(allow_nan=False, allow_infinity=False)), min_size=1))
def test_text_and_numbers_come_back_exactly(pairs):
    table = pd.DataFrame(pairs, columns=["stock", "z"])
    again = read_csv(io.BytesIO(csv_text(table).encode()))
    assert list(again.itertuples(index=False, name=None)) == pairs


def test_the_form_of_each_kind_of_cell():
    table = pd.DataFrame(
        {"name": ["=1+1", None], "year": [1990.0, np.nan], "ok": [True, False], "z": [-0.5, np.inf]}
    )
    assert csv_text(table) == "name,year,ok,z\n'=1+1,1990,true,-0.5\n,,false,\n"


def test_json_has_null_for_what_is_not_a_number():
    text = json_text({"z": np.array([0.5, np.nan]), "n": np.int64(3)})
    assert json.loads(text) == {"z": [0.5, None], "n": 3}
