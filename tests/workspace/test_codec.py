from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shipmon.history import Event
from shipmon.workspace import codec
from tests.support.records import log

leaves = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text() | st.dates()
trees = st.recursive(leaves, lambda inner: st.lists(inner) | st.tuples(inner) | st.dictionaries(st.text(), inner))


@given(trees)
def test_plain_values_come_back_equal(value):
    assert codec.loads(codec.dumps(value)) == value


def test_arrays_tables_and_dataclasses_come_back_equal():
    frame, array = log().assign(note="Łódź").iloc[2:], np.arange(6.0).reshape(2, 3).T
    plain = [Event(date(2024, 1, 1), "other"), pd.Timestamp("2024-01-01", tz="UTC"), np.datetime64("2024-01-01")]
    back = codec.loads(codec.dumps([frame, array, plain]))
    pd.testing.assert_frame_equal(back[0], frame)
    np.testing.assert_array_equal(back[1], array, strict=True)
    assert back[2] == plain


@pytest.mark.parametrize("rows", [slice(None), slice(1, None), slice(None, None, -1)])
@pytest.mark.parametrize("more", [{}, {"note": "Łódź"}, {"day": np.datetime64("2024-01-01", "s")}])
def test_a_long_table_comes_back_equal_and_can_be_changed(rows, more):
    time = pd.date_range("2024-01-01", periods=1500, freq="min", tz="UTC", unit="us")
    frame = pd.DataFrame({"time": time, "kn": np.r_[np.nan, 1:1500], "code": np.int8(3), "sea": True, **more})[rows]
    back = codec.loads(codec.dumps(frame))
    pd.testing.assert_frame_equal(back, frame, check_exact=True)
    back.loc[5, "kn"] = 0.0
    assert back["kn"][5] == 0


@pytest.mark.parametrize("name", ["fractions:Fraction", "shipmon.workspace.store:WorkspaceStore"])
def test_only_result_classes_are_built(name):
    tree = f'{{"object": ["{name}", {{"dict": []}}]}}'.encode()
    with pytest.raises(ValueError, match="not a class of results"):
        codec.loads(len(tree).to_bytes(8) + tree)
