"""Splitting bytes gives the cells that Python's CSV parser gives, or declines."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lrp2e._files.tables import byte_columns
from lrp2e._files.tables.byte_columns import split_columns

CELLS = st.text("ab é7.", max_size=20) | st.sampled_from(["", "depot north 1", "depot north 2", "x" * 200])


def cells_of(column):
    texts, places = column.distinct()
    cells = [texts[place] for place in places]
    assert column.joined("|") == "|".join(cells)
    assert list(dict.fromkeys(texts)) == list(dict.fromkeys(cells))
    return cells


def rows_of(columns):
    return [list(row) for row in zip(*map(cells_of, columns), strict=True)]


@given(
    st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.booleans(),
)
def test_regular_rows_are_split(rows, delimiter, quoting, ends_in_line_feed):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    text = buffer.getvalue() if ends_in_line_feed else buffer.getvalue()[:-1]
    assert rows_of(split_columns(text.encode(), delimiter, 3)) == rows


@pytest.mark.parametrize(
    "text",
    ["", "a,b\n", "a,b,c,d\ne,f\n", "a,b,c\n\n", '"a,b",c\n', '",",c\n', '"a""b",c,d\n', 'a,b,"c\nd",e,f\n'],
)
def test_irregular_rows_are_declined(text):
    assert split_columns(text.encode(), ",", 3) is None


def test_repeated_texts_are_given_once():
    column, _ = split_columns(b"depot north 2,1\ndepot north 1,1\ndepot north 2,1\n", ",", 2)
    texts, places = column.distinct()
    assert (texts, places.tolist()) == (["depot north 2", "depot north 1"], [0, 1, 0])


def test_texts_with_equal_hashes_stay_apart(monkeypatch):
    monkeypatch.setattr(byte_columns, "HASH_FACTOR", np.uint64(0))
    columns = split_columns(b"platform1,1\ncustomer1,2\n", ",", 2)
    assert rows_of(columns) == [["platform1", "1"], ["customer1", "2"]]
